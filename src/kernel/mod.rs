//! The tuned loops that the searches, the proof and the outputs share.

pub mod best;
pub mod detector;
pub mod labels;
pub mod sample;
pub mod scan;
