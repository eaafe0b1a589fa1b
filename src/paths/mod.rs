//! Tools for shortest paths that the searches, the proof and the outputs share.

pub mod heap;
pub mod labels;
pub mod order;
pub mod peel;
pub mod weights;
