//! Evenly spread samples, from which a search learns the scale of a graph without reading it all.

/// `count` positions below `length`. The golden ratio keeps them off any period that the data has.
pub fn positions(length: usize, count: usize) -> impl ExactSizeIterator<Item = usize> {
    (0..count.min(length)).map(move |index| {
        let fraction = (index as u32).wrapping_mul(0x9e37_79b9);
        ((u64::from(fraction) * length as u64) >> 32) as usize
    })
}
