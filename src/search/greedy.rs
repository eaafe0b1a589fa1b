//! A first cycle, from a few walks along the edges of least ratio. The time is capped at about a pass; the space
//! is O(n).

use std::hint::black_box;

use crate::error::Fallible;
use crate::graph::Net;
use crate::host::Run;
use crate::host::memory::{Grow, zeroed};
use crate::kernel::best::Best;
use crate::kernel::sample;
use crate::kernel::tuning::{GREEDY_PARTS_OF_A_PASS, GREEDY_STEPS};
use crate::number::Scalar;

const ON_PATH: u8 = 1;
const SPENT: u8 = 2;

/// Offers `best` the cycles that the walks close. They back out of dead ends, and shun forbidding costs.
/// Returns whether they closed any.
pub fn offer_cycles<W: Scalar>(run: &Run, net: &Net<W>, best: &mut Best) -> Fallible<bool> {
    let (n, started, forbidding) = (net.num_vertices(), run.work(), sample::forbidding_cost(net, 0.0));
    let (weigher, targets) = (net.weigher(0.0), net.targets.view());
    let (mut marks, mut path): (Vec<u8>, Vec<u32>) = (zeroed(n)?, Vec::new());
    let (mut steps_left, mut has_cycle) = (GREEDY_STEPS * n.isqrt(), false);
    let promise = |&vertex: &usize| net.row(vertex).next().map_or(f64::INFINITY, |edge| weigher.ratio(edge));
    let promising = sample::positions(n, 16).min_by(|a, b| promise(a).total_cmp(&promise(b)));
    for start in promising.into_iter().chain(sample::positions(n, n)) {
        if run.work() > started + net.size() / GREEDY_PARTS_OF_A_PASS && has_cycle || best.is_final() {
            break;
        }
        let (mut vertex, mut work) = (start, 0);
        while marks[vertex] != SPENT {
            if steps_left == 0 {
                return run.tick(work).map(|()| has_cycle);
            }
            steps_left -= 1;
            marks[vertex] = ON_PATH;
            let (mut least, mut chosen) = (f64::INFINITY, usize::MAX);
            for (edge, &target) in net.row(vertex).zip(&targets[net.row(vertex)]) {
                let ratio = weigher.ratio(edge);
                let is_open = (marks[target as usize] != SPENT) & (weigher.cost(edge) < forbidding);
                if is_open && (ratio < least || chosen == usize::MAX) {
                    // `black_box` keeps the branch. On a regular graph the CPU predicts it, and loads the next row early.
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
                    has_cycle = true;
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
    Ok(has_cycle)
}
