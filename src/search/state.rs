//! What the engines share, and what each of them can do.

use std::fmt;

use crate::error::Fallible;
use crate::host::Run;
use crate::kernel::best::Best;
use crate::number::Extent;
use crate::paths::labels::Labels;
use crate::paths::order::Order;
use crate::proof::Guess;

pub struct State {
    pub best: Best,
    /// For the best value. An engine leaves them when it converges, or nearly does.
    pub potentials: Option<Potentials>,
    /// From policy iteration: the order of its last sweep, and a number that falls along each path of its policy.
    pub levels: Option<(Order, Vec<u32>)>,
}

pub struct Potentials {
    /// With the vertices that wait to be scanned, or that have been.
    pub labels: Labels<f64>,
    /// From before any were raised.
    pub extent: Extent<f64>,
    /// A violation below this is taken for rounding error.
    pub tolerance: f64,
    /// Whether every violated edge leaves a vertex that waits to be scanned.
    pub is_seeded: bool,
}

impl State {
    pub fn new(best: Best) -> State {
        State { best, potentials: None, levels: None }
    }

    pub fn into_guess(self) -> Guess {
        let potentials = self.potentials.map(|found| found.labels.labels);
        Guess { cycle: self.best.edges, potentials, levels: self.levels }
    }

    pub fn hold(&mut self, run: &Run, potentials: Vec<f64>, tolerance: f64) -> Fallible<()> {
        let extent = Extent::of(run, &potentials)?;
        self.potentials =
            Some(Potentials { labels: Labels::new(potentials), extent, tolerance, is_seeded: false });
        Ok(())
    }
}

pub trait Engine {
    /// Goes on until the run's work reaches `deadline`, or to the end of the step that passes it.
    fn advance(&mut self, state: &mut State, deadline: u64) -> Fallible<Outcome>;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    /// The state has potentials for its best cycle.
    Converged,
    /// Few edges are violated under the state's potentials, which took this much work.
    NearlyConverged {
        work: u64,
    },
    Paused,
    /// It can do no more: the best cycle is final, there is none, or the numbers are out of its range.
    Declined,
}

impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Outcome::Converged => "converged",
            Outcome::NearlyConverged { .. } => "nearly converged",
            Outcome::Paused => "paused",
            Outcome::Declined => "declined",
        })
    }
}
