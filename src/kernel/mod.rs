//! The tuned loops over a net's edges, and the thresholds that choose among methods.

pub mod best;
mod bound;
pub mod rows;
pub mod sample;
pub mod scan;
pub mod tuning;
