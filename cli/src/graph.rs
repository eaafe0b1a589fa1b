//! A graph as it was read, with the file's own names and numbers.

use std::borrow::Cow;

use dashu_ratio::RBig;

pub struct Graph {
    pub sources: Vec<u32>,
    pub targets: Vec<u32>,
    pub names: Names,
    pub costs: Column,
    pub times: Option<Column>,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
}

pub enum Names {
    /// Vertex `v` is called `first + v`.
    Consecutive {
        first: u32,
        count: u32,
    },
    Numbers(Vec<u32>),
    Words(Vec<String>),
}

impl Names {
    pub fn count(&self) -> usize {
        match self {
            Names::Consecutive { count, .. } => *count as usize,
            Names::Numbers(numbers) => numbers.len(),
            Names::Words(words) => words.len(),
        }
    }

    /// The file's own number, or if it has words the place of this one among them, from 1.
    pub fn number_of(&self, vertex: usize) -> usize {
        match self {
            Names::Consecutive { first, .. } => *first as usize + vertex,
            Names::Numbers(numbers) => numbers[vertex] as usize,
            Names::Words(_) => vertex + 1,
        }
    }

    /// Just as in the file, so it must be escaped for wherever it goes.
    pub fn of(&self, vertex: usize) -> Cow<'_, str> {
        match self {
            Names::Words(words) => words[vertex].as_str().into(),
            _ => self.number_of(vertex).to_string().into(),
        }
    }
}

/// One number an edge.
#[derive(Default)]
pub struct Column {
    /// In units of `10^-places`, unless `rounded` has them.
    pub exact: Vec<i64>,
    pub places: u32,
    pub rounded: Option<Vec<f64>>,
    /// The edges whose cost is infinite, ascending. Their entries are 0.
    pub absent: Vec<u32>,
}

impl Column {
    /// What one unit of `exact` is divided by.
    pub fn scale(&self) -> RBig {
        RBig::from(10u8).pow(self.places as _)
    }

    pub fn total(&self, edges: &[usize]) -> RBig {
        match &self.rounded {
            Some(rounded) => edges
                .iter()
                .fold(RBig::ZERO, |sum, &edge| sum + RBig::try_from(rounded[edge]).unwrap_or_default()),
            None => {
                RBig::from(edges.iter().map(|&edge| i128::from(self.exact[edge])).sum::<i128>())
                    / self.scale()
            }
        }
    }

    pub fn nearest_double(&self, edge: usize) -> f64 {
        self.rounded
            .as_ref()
            .map_or_else(|| to_double(self.exact[edge], self.places), |rounded| rounded[edge])
    }

    pub fn is_absent(&self, edge: usize) -> bool {
        self.absent.binary_search(&(edge as u32)).is_ok()
    }

    /// Gives up exactness.
    pub fn round(&mut self) -> &mut Vec<f64> {
        let (exact, places) = (std::mem::take(&mut self.exact), std::mem::take(&mut self.places));
        self.rounded.get_or_insert_with(|| exact.into_iter().map(|units| to_double(units, places)).collect())
    }
}

/// The double nearest to `units * 10^-places`.
pub fn to_double(units: i64, places: u32) -> f64 {
    match places {
        0 => units as f64,
        1..=18 if units.unsigned_abs() < 1 << 53 => units as f64 / 10i64.pow(places) as f64,
        _ => format!("{units}e-{places}").parse().unwrap_or_default(),
    }
}
