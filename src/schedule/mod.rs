//! Schedules: starts under which each edge from `v` to `u` has `start[u] >= start[v] + cost - period * time`.
//!
//! The net maximizes, so its weight at the value `-period` is `period * time - cost`. A period is feasible if no cycle
//! has a negative weight, and the starts are then potentials.

mod bounds;
mod periods;
mod starts;
mod system;

pub use self::bounds::Bounds;
pub use self::periods::{Feasible, Periods};
pub use self::starts::starts;
pub use self::system::{Demand, System};
