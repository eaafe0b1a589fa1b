//! The right answers, from every simple cycle in rational arithmetic. All values are those of the minimization.

use cyclemean::{Objective, Solution, Status};
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::cases::{Case, Number, worst};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Unbounded,
    Finite(BigRational),
    NoCycle,
}

impl<W: Number> Case<W> {
    pub fn signed(&self, number: BigRational) -> BigRational {
        if self.objective == Objective::Maximize { -number } else { number }
    }

    pub fn cost(&self, edge: usize) -> BigRational {
        self.signed(self.costs[edge].exact().unwrap())
    }

    pub fn time(&self, edge: usize) -> BigRational {
        self.times.as_ref().map_or(BigRational::one(), |times| times[edge].exact().unwrap())
    }

    pub fn edges(&self) -> impl Iterator<Item = usize> {
        (0..self.costs.len()).filter(|&edge| self.costs[edge].exact().is_some())
    }

    pub fn total_cost(&self, cycle: &[usize]) -> BigRational {
        cycle.iter().map(|&edge| self.cost(edge)).sum()
    }

    pub fn value_of(&self, cycle: &[usize]) -> Value {
        let (cost, time) =
            (self.total_cost(cycle), cycle.iter().map(|&edge| self.time(edge)).sum::<BigRational>());
        match (time.is_zero(), cost.is_negative()) {
            (false, _) => Value::Finite(cost / time),
            (true, true) => Value::Unbounded,
            (true, false) => Value::NoCycle,
        }
    }

    /// Each simple cycle once, from its lowest vertex.
    pub fn simple_cycles(&self) -> Vec<Vec<usize>> {
        let edges: Vec<usize> = self.edges().collect();
        let mut paths: Vec<Vec<usize>> = edges.iter().map(|&edge| vec![edge]).collect();
        let mut cycles = Vec::new();
        while let Some(path) = paths.pop() {
            let (start, end) = (self.sources[path[0]], self.targets[path[path.len() - 1]]);
            if end == start {
                cycles.push(path);
            } else if end > start && path.iter().all(|&edge| self.sources[edge] != end) {
                let onward = edges.iter().filter(|&&edge| self.sources[edge] == end);
                paths.extend(onward.map(|&edge| [&path[..], &[edge]].concat()));
            }
        }
        cycles
    }

    pub fn optimum(&self) -> Value {
        self.simple_cycles().iter().map(|cycle| self.value_of(cycle)).min().unwrap_or(Value::NoCycle)
    }

    pub fn reachable(&self, start: usize) -> Vec<bool> {
        let mut reached: Vec<bool> = (0..self.n).map(|vertex| vertex == start).collect();
        for _ in 0..self.n {
            self.edges().for_each(|edge| reached[self.targets[edge]] |= reached[self.sources[edge]]);
        }
        reached
    }

    pub fn rounded(&self, value: &Value) -> f64 {
        match value {
            Value::Unbounded => -worst(self.objective),
            Value::Finite(value) => self.signed(value.clone()).to_f64().unwrap(),
            Value::NoCycle => worst(self.objective),
        }
    }

    pub fn assert_simple_cycle(&self, solution: &Solution) {
        self.assert_simple_walk(&solution.cycle_edges, &solution.cycle_vertices);
    }

    pub fn fraction(&self, value: &Value) -> Option<(i64, i64)> {
        let Value::Finite(value) = value else { return None };
        let value = self.signed(value.clone());
        value.numer().to_i64().zip(value.denom().to_i64())
    }

    pub fn assert_simple_walk(&self, edges: &[usize], vertices: &[usize]) {
        assert!(edges.iter().map(|&edge| &self.sources[edge]).eq(vertices));
        assert!(
            edges.iter().map(|&edge| &self.targets[edge]).eq(vertices
                .iter()
                .cycle()
                .skip(1)
                .take(edges.len()))
        );
        assert_eq!(vertices.iter().collect::<std::collections::BTreeSet<_>>().len(), vertices.len());
        assert_eq!(vertices.first(), vertices.iter().min());
    }

    pub fn assert_solves(&self, solution: &Solution, optimum: &Value) {
        self.assert_simple_cycle(solution);
        assert_eq!(self.value_of(&solution.cycle_edges), *optimum);
        let status = match optimum {
            Value::Unbounded => Status::Unbounded,
            Value::NoCycle => Status::NoCycle,
            Value::Finite(_) => Status::Found,
        };
        assert_eq!((solution.status, solution.fraction), (status, self.fraction(optimum)));
        assert_eq!(solution.cycle_edges.is_empty(), status == Status::NoCycle);
        assert_eq!([solution.value, solution.lower_bound, solution.upper_bound], [self.rounded(optimum); 3]);
    }

    /// The sign of an edge's slack, or 0 if rounding the potentials can account for it. `None` if a
    /// potential has overflowed.
    pub fn slack_sign(&self, potentials: &[f64], value: &BigRational, edge: usize) -> Option<i32> {
        let ends = [self.sources[edge], self.targets[edge]].map(|vertex| potentials[vertex].exact());
        let [from, to] = [self.signed(ends[0].clone()?), self.signed(ends[1].clone()?)];
        let rounding = (from.abs() + to.abs()) * (f64::EPSILON / 2.0).exact()? + 5e-324.exact()?;
        let slack = self.cost(edge) - value * self.time(edge) + to - from;
        Some(if slack.abs() <= rounding { 0 } else { slack.signum().to_i32()? })
    }
}
