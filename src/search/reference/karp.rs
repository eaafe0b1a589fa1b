//! Karp's algorithm for the minimum mean, on each strong component.
//!
//! R. M. Karp, Discrete Mathematics 23 (1978). With `D(k, v)` the least cost of a walk of `k` edges from
//! `v`, the optimum is the least over `v` of the greatest over `k < n` of `(D(n, v) - D(k, v)) / (n - k)`.
//! The rows of `D` are computed twice rather than stored. A cycle on the walk that attains the optimum
//! need not be recoverable without them (Chaturvedi and McConnell, 2017), so the cycle is taken from the
//! edges that are tight at the optimum. O(nm) time and O(n + m) space.

use super::for_each_component;
use crate::error::Fallible;
use crate::graph::Net;
use crate::graph::components::any_timed_cycle;
use crate::host::Run;
use crate::host::memory::{tabulate, zeroed};
use crate::kernel::best::Best;
use crate::number::{Extent, Scalar};

pub fn search<W: Scalar>(run: &Run, net: &Net<W>, best: &mut Best) -> Fallible<()> {
    for_each_component(run, net, |component| {
        let mean = least_mean(run, component)?;
        if mean < best.value && mean.is_finite() {
            let mut cycle = tight_cycle(run, component, mean)?;
            component.lift(&mut cycle);
            best.consider(run, net, &cycle)?;
        }
        Ok(())
    })
}

fn least_mean<W: Scalar>(run: &Run, net: &Net<W>) -> Fallible<f64> {
    let n = net.num_vertices();
    let longest = for_each_row(run, net, 0.0, |_, _| ())?;
    let mut greatest = tabulate(run, n, |_| f64::NEG_INFINITY)?;
    for_each_row(run, net, 0.0, |k, row| {
        for ((greatest, longest), cost) in greatest.iter_mut().zip(&longest).zip(row) {
            *greatest = greatest.max((longest - cost) / (n - k) as f64);
        }
    })?;
    Ok(greatest.into_iter().fold(f64::INFINITY, f64::min))
}

/// At the optimum, the least weight of any walk from each vertex is a potential with no negative slack.
fn tight_cycle<W: Scalar>(run: &Run, net: &Net<W>, mean: f64) -> Fallible<Vec<u32>> {
    let mut potentials: Vec<f64> = zeroed(net.num_vertices())?;
    for_each_row(run, net, mean, |_, row| {
        potentials.iter_mut().zip(row).for_each(|(potential, &weight)| *potential = potential.min(weight));
    })?;
    let slack =
        |vertex: usize, edge| net.weight(edge, mean) + potentials[net.target(edge)] - potentials[vertex];
    // Rounding leaves tight edges a little slack, so widen the net until it holds a cycle.
    let scale = mean.abs() + Extent::of(run, &potentials)?.magnitude();
    let mut limit = f64::EPSILON * scale;
    for _ in 0..12 {
        let cycle = any_timed_cycle(run, net, |vertex, edge| slack(vertex, edge) <= limit)?;
        if !cycle.is_empty() {
            return Ok(cycle);
        }
        limit *= 16.0;
    }
    Ok(Vec::new())
}

/// Visits rows 0 to n - 1 of `D` under the costs less `shift`, and returns row n.
fn for_each_row<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    shift: f64,
    mut visit: impl FnMut(usize, &[f64]),
) -> Fallible<Vec<f64>> {
    let n = net.num_vertices();
    let (mut row, mut next_row): (Vec<f64>, Vec<f64>) = (zeroed(n)?, zeroed(n)?);
    for k in 0..n {
        run.count_iteration();
        visit(k, &row);
        for (vertex, least) in next_row.iter_mut().enumerate() {
            let walks = net.row(vertex).map(|edge| net.cost(edge) - shift + row[net.target(edge)]);
            *least = walks.fold(f64::INFINITY, |least, walk| if walk < least { walk } else { least });
            run.tick(net.row(vertex).len())?;
        }
        std::mem::swap(&mut row, &mut next_row);
    }
    Ok(row)
}
