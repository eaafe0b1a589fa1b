//! A cycle among the edges that tie for the best ratio, which is optimal if there is one.
//!
//! Where such edges are many, any trial value above theirs makes them all negative at once, but a depth-first
//! search soon closes a cycle. The time is capped by a budget; the space is O(n).

use crate::error::Fallible;
use crate::graph::Net;
use crate::graph::bits::Bits;
use crate::host::Run;
use crate::host::memory::{Grow, collect};
use crate::number::Scalar;

/// A cycle of edges whose ratio is at most `floor`. No edges if there is none, or the work passes `deadline`.
pub fn cycle_at<W: Scalar>(run: &Run, net: &Net<W>, floor: f64, deadline: u64) -> Fallible<Vec<u32>> {
    let (mut entered, mut left) = (Bits::new(net.num_vertices())?, Bits::new(net.num_vertices())?);
    let ties = |edge: usize| net.cost(edge) / net.time(edge) <= floor;
    // Each vertex of the path, and the edge after the one that it is trying.
    let (mut path, mut roots) = (Vec::<(u32, usize)>::new(), 0..net.num_vertices() as u32);
    while run.work() <= deadline {
        let next = match path.last_mut() {
            None => roots.next(),
            Some((vertex, after)) => {
                let Some(edge) = (*after..net.row(*vertex as usize).end).find(|&edge| ties(edge)) else {
                    left.insert(*vertex);
                    path.pop();
                    continue;
                };
                *after = edge + 1;
                Some(net.targets[edge])
            }
        };
        let Some(vertex) = next else { break };
        run.tick(2)?;
        if !entered.insert(vertex) {
            continue;
        }
        let row = net.row(vertex as usize);
        run.tick(row.len())?;
        // Try every way back before going deeper, which finds a short cycle sooner.
        let is_on_path = |vertex| entered.contains(vertex) && !left.contains(vertex);
        let closing = row.clone().find(|&edge| ties(edge) && is_on_path(net.targets[edge]));
        path.try_push((vertex, closing.map_or(row.start, |edge| edge + 1)))?;
        if let Some(start) =
            closing.and_then(|edge| path.iter().rposition(|step| step.0 == net.targets[edge]))
        {
            return collect(path[start..].iter().map(|&(_, after)| after as u32 - 1));
        }
    }
    Ok(Vec::new())
}
