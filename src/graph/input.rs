//! The caller's arrays, not yet checked.

/// A directed multigraph over borrowed arrays, with vertices numbered from 0.
///
/// Making one costs nothing. The arrays are checked by the call that uses them.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Graph<'a, W> {
    layout: Layout<'a>,
    num_vertices: usize,
    costs: &'a [W],
    times: Option<&'a [W]>,
}

impl<'a, W: Weight> Graph<'a, W> {
    /// The edges that leave vertex `v` are those from `offsets[v]` up to `offsets[v + 1]`.
    pub fn csr<I: Index>(offsets: &'a [I], targets: &'a [I], costs: &'a [W]) -> Self {
        let layout = Layout::Csr { offsets: I::erase(offsets), targets: I::erase(targets) };
        Graph { layout, num_vertices: offsets.len().saturating_sub(1), costs, times: None }
    }

    /// The edges that enter vertex `v` are those from `offsets[v]` up to `offsets[v + 1]`.
    pub fn csc<I: Index>(offsets: &'a [I], sources: &'a [I], costs: &'a [W]) -> Self {
        let layout = Layout::Csc { offsets: I::erase(offsets), sources: I::erase(sources) };
        Graph { layout, num_vertices: offsets.len().saturating_sub(1), costs, times: None }
    }

    /// Edge `e` runs from `sources[e]` to `targets[e]`.
    pub fn edge_list<I: Index>(
        num_vertices: usize,
        sources: &'a [I],
        targets: &'a [I],
        costs: &'a [W],
    ) -> Self {
        let layout = Layout::EdgeList { sources: I::erase(sources), targets: I::erase(targets) };
        Graph { layout, num_vertices, costs, times: None }
    }

    /// A full matrix: `costs[v * num_vertices + u]` is the cost of the edge from `v` to `u`, and that position is
    /// the edge's index. An infinite cost is an absent edge.
    pub fn row_major(num_vertices: usize, costs: &'a [W]) -> Self {
        Graph { layout: Layout::RowMajor, num_vertices, costs, times: None }
    }

    /// As [`Graph::row_major`], with the edge from `v` to `u` at `u * num_vertices + v`.
    pub fn column_major(num_vertices: usize, costs: &'a [W]) -> Self {
        Graph { layout: Layout::ColumnMajor, num_vertices, costs, times: None }
    }

    /// Gives each edge a time, which turns the mean into a ratio.
    pub fn with_times(self, times: &'a [W]) -> Self {
        Graph { times: Some(times), ..self }
    }

    pub(crate) fn input(&self) -> Input<'a> {
        Input {
            layout: self.layout,
            num_vertices: self.num_vertices,
            costs: W::erase(self.costs),
            times: self.times.map(W::erase),
            base: 0,
        }
    }
}

/// A graph with its types erased. Costs and times have the same type.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub layout: Layout<'a>,
    pub num_vertices: usize,
    pub costs: Weights<'a>,
    pub times: Option<Weights<'a>>,
    pub base: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Layout<'a> {
    Csr { offsets: Indices<'a>, targets: Indices<'a> },
    Csc { offsets: Indices<'a>, sources: Indices<'a> },
    EdgeList { sources: Indices<'a>, targets: Indices<'a> },
    RowMajor,
    ColumnMajor,
}

#[derive(Clone, Copy, Debug)]
pub enum Indices<'a> {
    I32(&'a [i32]),
    I64(&'a [i64]),
    U32(&'a [u32]),
    Usize(&'a [usize]),
}

#[derive(Clone, Copy, Debug)]
pub enum Weights<'a> {
    F64(&'a [f64]),
    I64(&'a [i64]),
    F32(&'a [f32]),
    I32(&'a [i32]),
}

impl Weights<'_> {
    pub fn len(self) -> usize {
        match self {
            Weights::F64(values) => values.len(),
            Weights::I64(values) => values.len(),
            Weights::F32(values) => values.len(),
            Weights::I32(values) => values.len(),
        }
    }
}

/// A type of vertex numbers and offsets: `i32`, `i64`, `u32` or `usize`.
pub trait Index: sealed::Index {}

/// A type of costs and times: `f64`, `i64`, `f32` or `i32`.
pub trait Weight: sealed::Weight {}

pub(super) mod sealed {
    use super::{Indices, Weights};

    pub trait Index: Copy + Ord + Sync + std::fmt::Display + 'static {
        fn erase(values: &[Self]) -> Indices<'_>;

        /// The value, with negative ones wrapped round to huge ones.
        fn unsigned(self) -> u64;
    }

    pub trait Weight: Copy + 'static {
        fn erase(values: &[Self]) -> Weights<'_>;
    }
}

macro_rules! index_types {
    ($($type:ty => $variant:ident),*) => {$(
        impl Index for $type {}
        impl sealed::Index for $type {
            fn erase(values: &[Self]) -> Indices<'_> {
                Indices::$variant(values)
            }

            #[inline(always)]
            fn unsigned(self) -> u64 {
                self as u64
            }
        }
    )*};
}
index_types!(i32 => I32, i64 => I64, u32 => U32, usize => Usize);

macro_rules! weight_types {
    ($($type:ty => $variant:ident),*) => {$(
        impl Weight for $type {}
        impl sealed::Weight for $type {
            fn erase(values: &[Self]) -> Weights<'_> {
                Weights::$variant(values)
            }
        }
    )*};
}
weight_types!(f64 => F64, i64 => I64, f32 => F32, i32 => I32);

/// Evaluates `$body` with `$values` bound to the typed slice.
macro_rules! with_indices {
    ($indices:expr, $values:ident => $body:expr) => {
        match $indices {
            Indices::I32($values) => $body,
            Indices::I64($values) => $body,
            Indices::U32($values) => $body,
            Indices::Usize($values) => $body,
        }
    };
}
pub(super) use with_indices;
