//! A first cycle, from a few walks along the edges of least ratio. The time is capped at about a pass; the space
//! is O(n).

use std::hint::black_box;

use crate::error::Fallible;
use crate::graph::Net;
use crate::host::Run;
use crate::host::memory::{Grow, zeroed};
use crate::kernel::best::Best;
use crate::kernel::gather::has_long_rows;
use crate::kernel::sample;
use crate::number::Scalar;

/// Once there is a cycle, no walk starts after this share of a pass.
const SHARE_OF_A_PASS: u64 = 64;

const ON_PATH: u8 = 1;
const SPENT: u8 = 2;

/// Offers `best` the cycles that the walks close. They back out of dead ends, and shun forbidding costs.
pub fn offer_cycles<W: Scalar>(run: &Run, net: &Net<W>, best: &mut Best) -> Fallible<()> {
    let (n, started, forbidding) = (net.num_vertices(), run.work(), sample::forbidding_cost(net, 0.0));
    let (weigher, targets) = (net.weigher(0.0), net.targets.view());
    let (mut marks, mut path): (Vec<u8>, Vec<u32>) = (zeroed(n)?, Vec::new());
    // On long rows a pass of the searches is far quicker than one of these walks.
    let deadline = started + if has_long_rows(net) { net.size() / 8 } else { 2 * net.size() };
    let promise = |&vertex: &usize| net.row(vertex).next().map_or(f64::INFINITY, |edge| weigher.ratio(edge));
    let promising = sample::positions(n, 16).min_by(|a, b| promise(a).total_cmp(&promise(b)));
    for start in promising.into_iter().chain(sample::positions(n, n)) {
        if run.work() > started + net.size() / SHARE_OF_A_PASS && best.value < f64::INFINITY {
            break;
        }
        let (mut vertex, mut work) = (start, 0);
        while marks[vertex] != SPENT {
            if run.work() > deadline {
                return Ok(());
            }
            marks[vertex] = ON_PATH;
            let (mut least, mut chosen) = (f64::INFINITY, usize::MAX);
            for (edge, &target) in net.row(vertex).zip(&targets[net.row(vertex)]) {
                let ratio = weigher.ratio(edge);
                let is_open = (marks[target as usize] != SPENT) & (weigher.cost(edge) < forbidding);
                if is_open && (ratio < least || chosen == usize::MAX) {
                    // A long walk is mostly a regular one, through which a predicted branch runs ahead.
                    (least, chosen) = (ratio, black_box(edge));
                }
            }
            run.tick_lazily(&mut work, 1 + net.row(vertex).len())?;
            if chosen != usize::MAX {
                path.try_push(chosen as u32)?;
                let target = targets[chosen] as usize;
                if marks[target] != ON_PATH {
                    vertex = target;
                    continue;
                }
                let row = net.row(target);
                let first = path.iter().rposition(|&edge| row.contains(&(edge as usize))).unwrap_or(0);
                if best.consider(run, net, &path[first..])? < f64::INFINITY {
                    marks[start] = SPENT;
                    path.drain(..).for_each(|edge| marks[targets[edge as usize] as usize] = SPENT);
                    break;
                }
                path.pop();
            }
            marks[vertex] = SPENT;
            path.pop();
            vertex = path.last().map_or(start, |&edge| targets[edge as usize] as usize);
        }
        run.tick(work + 1)?;
    }
    Ok(())
}
