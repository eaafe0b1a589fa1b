//! Every method minimizes. This turns a maximum into a minimum, and back.

/// Whether to find the least or the greatest value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Objective {
    /// The cycle of least value.
    #[default]
    Minimize,
    /// The cycle of greatest value.
    Maximize,
}

impl Objective {
    /// The factor that turns the caller's costs and values into those of a minimization, and back.
    pub(crate) fn sign(self) -> f64 {
        match self {
            Objective::Minimize => 1.0,
            Objective::Maximize => -1.0,
        }
    }

    /// A value of the minimization as the caller sees it. A zero stays positive.
    pub(crate) fn orient(self, value: f64) -> f64 {
        self.sign() * value + 0.0
    }

    /// The caller's lower and upper bound, from those of the minimization.
    pub(crate) fn orient_bounds(self, lower: f64, upper: f64) -> (f64, f64) {
        match self {
            Objective::Minimize => (lower, upper),
            Objective::Maximize => (self.orient(upper), self.orient(lower)),
        }
    }
}
