//! Graphs: as the caller describes them, and as the algorithms see them.

pub mod bits;
mod centred;
mod check;
pub mod components;
mod convert;
pub mod group;
mod input;
mod net;
mod rank;
pub mod scaled;
mod subnet;
mod weigher;

pub use check::{check_costs, check_length, check_size, check_times};
pub(crate) use convert::with_net;
pub use convert::{AnyNet, Vertices, prepare};
pub use input::{Graph, Index, Indices, Input, Layout, Weight, Weights};
pub use net::{Cycle, NONE, Net};
pub use subnet::{Arc, Partition};
pub use weigher::Weigher;
