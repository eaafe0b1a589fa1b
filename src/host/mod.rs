//! Good manners inside someone else's process: memory, threads, the CPU's modes, and stopping on request.

pub mod cancellation;
mod cores;
pub mod float_mode;
pub mod memory;
pub mod message;
pub mod quiet;
mod run;
pub mod simd;
mod threads;

pub(crate) use run::trace;
pub use run::{Limits, Pulse, Run, blocks};
