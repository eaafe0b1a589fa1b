//! Seeded random graphs with hard numbers.

use std::fmt::Debug;

use cyclemean::{Algorithm, Graph, Objective, Options, Solution, Weight, solve};
use num_rational::BigRational;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::Union;
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub trait Number: Weight + Debug + PartialEq + Default + Send + Sync {
    const ABSENT: Option<Self>;

    /// `None` is an absent edge.
    fn exact(self) -> Option<BigRational>;
    /// Infinite costs take the sign that makes an edge absent.
    fn suited_to(self, objective: Objective) -> Self;
    /// Integers ignore the unit.
    fn in_units(count: i64, unit: f64) -> Self;
    fn costs() -> Vec<BoxedStrategy<Self>>;
    fn times() -> Vec<BoxedStrategy<Self>>;
}

impl Number for i64 {
    const ABSENT: Option<i64> = None;

    fn exact(self) -> Option<BigRational> {
        Some(BigRational::from_integer(self.into()))
    }

    fn suited_to(self, _: Objective) -> Self {
        self
    }

    fn in_units(count: i64, _: f64) -> i64 {
        count
    }

    fn costs() -> Vec<BoxedStrategy<i64>> {
        vec![
            Just(7).boxed(),
            (-2..3i64).boxed(),
            (1..10_000i64).boxed(),
            any::<i64>().boxed(),
            prop_oneof![i64::MIN..i64::MIN + 3, i64::MAX - 2..=i64::MAX].boxed(),
            (i64::MAX - 3..=i64::MAX).boxed(),
            (-3..4i64).prop_map(|step| (1 << 53) + step).boxed(),
            prop_oneof![-3..4i64, Just(1 << 60), Just(-1 << 60)].boxed(),
        ]
    }

    fn times() -> Vec<BoxedStrategy<i64>> {
        vec![
            (0..2i64).boxed(),
            (0..4i64).boxed(),
            (1..30i64).boxed(),
            prop_oneof![5 => Just(0), 1 => Just(1)].boxed(),
            prop_oneof![0..2i64, i64::MAX - 2..=i64::MAX].boxed(),
            (0..4i64).prop_map(|step| (1 << 53) + step).boxed(),
        ]
    }
}

impl Number for f64 {
    const ABSENT: Option<f64> = Some(f64::INFINITY);

    fn exact(self) -> Option<BigRational> {
        BigRational::from_float(self)
    }

    fn suited_to(self, objective: Objective) -> Self {
        if self.is_infinite() { worst(objective) } else { self }
    }

    fn in_units(count: i64, unit: f64) -> f64 {
        count as f64 * unit
    }

    fn costs() -> Vec<BoxedStrategy<f64>> {
        use proptest::num::f64::*;
        vec![
            Just(0.1).boxed(),
            (-5..6).prop_map(|tenths| f64::from(tenths) / 10.0).boxed(),
            (1..40).prop_map(|picoseconds| f64::from(picoseconds) * 1e-12).boxed(),
            (0..4u64).prop_map(|ulps| f64::from_bits(0.3f64.to_bits() + ulps)).boxed(),
            (-1e7..1e7).boxed(),
            select(vec![1e30, -1e30, 0.5, 0.25, -0.5]).boxed(),
            select(vec![5e-324, 1e-323, -5e-324, 1e308, -1e308, f64::MAX, f64::MIN, -0.0]).boxed(),
            (0..5u64).prop_map(f64::from_bits).boxed(),
            select(vec![1.0, -2.0, 3.0, 0.0, f64::INFINITY]).boxed(),
            (POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO).boxed(),
        ]
    }

    fn times() -> Vec<BoxedStrategy<f64>> {
        use proptest::num::f64::*;
        vec![
            select(vec![0.0, -0.0, 1.0]).boxed(),
            (1..30).prop_map(f64::from).boxed(),
            (0..4).prop_map(|tenths| f64::from(tenths) / 10.0).boxed(),
            select(vec![0.0, 5e-324, 1.0, 1e308, f64::MAX]).boxed(),
            (POSITIVE | NORMAL | SUBNORMAL | ZERO).boxed(),
        ]
    }
}

pub fn worst(objective: Objective) -> f64 {
    if objective == Objective::Minimize { f64::INFINITY } else { f64::NEG_INFINITY }
}

#[derive(Clone, Debug)]
pub struct Case<W> {
    pub n: usize,
    pub sources: Vec<usize>,
    pub targets: Vec<usize>,
    pub costs: Vec<W>,
    pub times: Option<Vec<W>>,
    pub objective: Objective,
}

impl<W: Number> Case<W> {
    pub fn graph(&self) -> Graph<'_, W> {
        let graph = Graph::edge_list(self.n, &self.sources, &self.targets, &self.costs);
        self.times.as_deref().map_or(graph, |times| graph.with_times(times))
    }

    pub fn options<'a>(&self) -> Options<'a> {
        Options::new().objective(self.objective)
    }

    pub fn every_output<'a>(&self) -> Options<'a> {
        self.options().potentials(true).policy(true).critical_edges(true).certificate(true)
    }

    pub fn solve(&self, options: Options) -> Solution {
        solve(&self.graph(), &options).unwrap()
    }

    pub fn algorithms(&self) -> Vec<Algorithm> {
        use Algorithm::*;
        [Auto, Howard, Parametric, Bisection, Lp, Karp][..if self.times.is_some() { 5 } else { 6 }].to_vec()
    }
}

/// Multigraphs with loops, sinks and many components, each with one kind of costs and one of times.
pub fn cases<W: Number>(most_vertices: usize) -> impl Strategy<Value = Case<W>> {
    (1..=most_vertices, 1..4usize).prop_flat_map(|(n, degree)| (Just(n), 0..=degree * n)).prop_flat_map(
        |(n, m)| {
            let column =
                |kinds: Vec<BoxedStrategy<W>>| Union::new(kinds.into_iter().map(|kind| vec![kind; m]));
            let objectives = select(vec![Objective::Minimize, Objective::Maximize]);
            (
                vec![0..n; m],
                vec![0..n; m],
                column(W::costs()),
                prop::option::of(column(W::times())),
                objectives,
            )
                .prop_map(move |(sources, targets, costs, times, objective)| {
                    let costs = costs.into_iter().map(|cost| cost.suited_to(objective)).collect();
                    Case { n, sources, targets, costs, times, objective }
                })
        },
    )
}

pub fn is_quick() -> bool {
    std::env::var_os("CYCLEMEAN_QUICK").is_some()
}

/// `CYCLEMEAN_SEED` tries other cases than the usual ones.
pub fn check<T: Debug>(count: u32, inputs: impl Strategy<Value = T>, property: impl Fn(T)) {
    let seed = std::env::var("CYCLEMEAN_SEED").map_or(1, |seed| seed.parse().unwrap());
    let config = Config {
        cases: if is_quick() { count.div_ceil(5) } else { count },
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&inputs, |input| {
        property(input);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// Declares a property's test for integers and for doubles.
macro_rules! for_both_types {
    ($property:ident, $count:expr, $inputs:expr) => {
        mod $property {
            use super::*;

            #[test]
            fn integers() {
                crate::cases::check($count, $inputs, super::$property::<i64>);
            }

            #[test]
            fn doubles() {
                crate::cases::check($count, $inputs, super::$property::<f64>);
            }
        }
    };
}
pub(crate) use for_both_types;

/// A seeded generator (SplitMix64) for graphs too large for proptest.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ bits >> 31) % limit as u64) as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Scattered,
    /// Scattered, under a random potential that leaves no local clue.
    Hidden,
    Band,
    ShuffledBand,
    Components,
    Ties,
}

impl Shape {
    pub const ALL: [Shape; 6] =
        [Shape::Scattered, Shape::Hidden, Shape::Band, Shape::ShuffledBand, Shape::Components, Shape::Ties];

    /// Four edges a vertex, with costs in thousandths.
    pub fn case(self, n: usize, timed: bool) -> Case<f64> {
        let mut random = Random(n as u64);
        let hiding = if matches!(self, Shape::Hidden | Shape::Ties) { 100_000 } else { 1 };
        let heights: Vec<f64> = (0..n).map(|_| random.below(hiding) as f64).collect();
        let name =
            |vertex: usize| if matches!(self, Shape::ShuffledBand) { vertex * 7919 % n } else { vertex };
        let (mut sources, mut targets, mut costs) = (Vec::new(), Vec::new(), Vec::new());
        for source in (0..4 * n).map(|edge| edge / 4) {
            let target = match self {
                Shape::Band | Shape::ShuffledBand => (source + 1 + random.below(16)) % n,
                Shape::Components => (source / 16 * 16 + random.below(24)).min(n - 1),
                _ => random.below(n),
            };
            let cost = 1 + random.below(if matches!(self, Shape::Ties) { 3 } else { 10_000 });
            sources.push(name(source));
            targets.push(name(target));
            costs.push(0.001 * (cost as f64 + heights[source] - heights[target]));
        }
        let times = timed.then(|| (0..4 * n).map(|_| 1.0 + random.below(3) as f64).collect());
        Case { n, sources, targets, costs, times, objective: Objective::Minimize }
    }
}
