//! Evenly spread samples, from which a search learns the scale of a graph without reading it all.

use super::tuning::FORBIDDEN;
use crate::error::Fallible;
use crate::graph::{Arc, Net};
use crate::host::memory::collect;
use crate::number::Scalar;

/// `count` positions below `length`. The golden ratio keeps them off any period that the data has.
pub fn positions(length: usize, count: usize) -> impl ExactSizeIterator<Item = usize> {
    (0..count.min(length)).map(move |index| {
        let fraction = (index as u32).wrapping_mul(0x9e37_79b9);
        ((u64::from(fraction) * length as u64) >> 32) as usize
    })
}

/// How many of `length` things to look at.
pub fn size(length: usize) -> usize {
    (length / 64).clamp(32, 256)
}

pub fn arcs<W: Scalar>(net: &Net<W>) -> Fallible<Vec<Arc>> {
    collect(positions(net.num_edges(), size(net.num_edges())).map(|edge| net.arc(edge)))
}

/// The cost from which an edge counts as forbidden, where weights may be shifted by up to `shift`.
pub fn forbidding_cost<W: Scalar>(net: &Net<W>, shift: f64) -> f64 {
    let usual = usual_cost(net).max(shift);
    if usual > 0.0 { (FORBIDDEN * usual).min(f64::MAX) } else { f64::MAX }
}

/// The usual magnitude of a row's least cost, or 0.
pub fn usual_cost<W: Scalar>(net: &Net<W>) -> f64 {
    let (mut sample, mut count) = ([0.0; 15], 0);
    for vertex in positions(net.num_vertices(), sample.len()) {
        let least = net.row(vertex).take(64).map(|edge| net.cost(edge)).fold(f64::INFINITY, f64::min).abs();
        sample[count] = least;
        count += usize::from(least.is_finite() && least > 0.0);
    }
    sample[..count].sort_unstable_by(f64::total_cmp);
    if count > 0 { sample[count / 2] } else { 0.0 }
}

/// About what share of the edges `holds` is true of, among those that it has an answer for.
pub fn share_of_edges<W: Scalar>(net: &Net<W>, holds: impl Fn(usize) -> Option<bool>) -> f64 {
    let answers = positions(net.num_edges(), (net.num_edges() / 64).clamp(64, 512)).filter_map(holds);
    let (count, total) =
        answers.fold((0, 0), |(count, total), answer| (count + u32::from(answer), total + 1));
    f64::from(count) / f64::from(total.max(1))
}
