//! The tuned loops that the searches, the proof and the outputs share.

pub mod best;
mod bound;
pub mod detector;
pub mod gather;
pub mod heap;
pub mod labels;
pub mod order;
pub mod peel;
pub mod sample;
pub mod scan;
