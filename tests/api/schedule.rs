//! Schedules against Bellman-Ford in rational arithmetic, with times of both signs and with bounds.

use cyclemean::{Chain, Graph, Options, Schedule, Status, Timing, negative_cycle, schedule, verify};
use num_rational::BigRational as Rational;
use num_traits::{Signed, ToPrimitive, Zero};
use proptest::prelude::*;

use crate::cases::{Number, Random, for_both_types};

struct System<W> {
    n: usize,
    ends: [Vec<usize>; 2],
    costs: Vec<W>,
    times: Vec<W>,
    bounds: [Vec<Option<W>>; 2],
}

/// Its source, target, cost and time. Vertex `n` is the origin.
type Demand = (usize, usize, Rational, Rational);

fn whole(number: i64) -> Rational {
    Rational::from_integer(number.into())
}

impl<W: Number> System<W> {
    /// Built round a hidden schedule, so that many are feasible. Edges are in the order of their targets.
    fn new(random: &mut Random, n: usize) -> Self {
        let (period, noise, lowest) =
            (1 + random.below(9) as i64, [0, 0, 3][random.below(3)], random.below(3) as i64);
        let (unit, m) = ([1.0, 0.1, 1e-40][random.below(3)], random.below(3 * n + 1));
        let hidden: Vec<i64> = (0..n).map(|_| random.below(20) as i64).collect();
        let mut ends = [(); 2].map(|()| (0..m).map(|_| random.below(n)).collect::<Vec<_>>());
        ends[1].sort_unstable();
        let times: Vec<i64> = (0..m).map(|_| random.below(3 + lowest as usize) as i64 - lowest).collect();
        let cost = |edge: usize| {
            let most = hidden[ends[1][edge]] - hidden[ends[0][edge]] + period * times[edge];
            W::in_units(most + noise - random.below(9) as i64, unit)
        };
        let costs = (0..m).map(cost).collect();
        let bounds = [-1, 1].map(|side| {
            let share = random.below(4);
            let bound = |start: &i64| {
                (random.below(3) < share)
                    .then(|| W::in_units(start + side * (random.below(9) as i64 - noise), unit))
            };
            hidden.iter().map(bound).collect()
        });
        System {
            n,
            ends,
            costs,
            times: times.into_iter().map(|time| W::in_units(time, 0.5)).collect(),
            bounds,
        }
    }

    fn edge(&self, edge: usize) -> Demand {
        (
            self.ends[0][edge],
            self.ends[1][edge],
            self.costs[edge].exact().unwrap(),
            self.times[edge].exact().unwrap(),
        )
    }

    fn demands(&self) -> Vec<Demand> {
        let bound = |side: usize, vertex: usize| self.bounds[side][vertex].and_then(W::exact);
        let before = (0..self.n).filter_map(|vertex| Some((self.n, vertex, bound(0, vertex)?, whole(0))));
        let after = (0..self.n).filter_map(|vertex| Some((vertex, self.n, -bound(1, vertex)?, whole(0))));
        (0..self.costs.len()).map(|edge| self.edge(edge)).chain(before).chain(after).collect()
    }

    /// The longest paths from the vertices that have a label, or `None` if they never settle.
    fn longest(
        &self,
        period: &Rational,
        mut labels: Vec<Option<Rational>>,
        backwards: bool,
    ) -> Option<Vec<Option<Rational>>> {
        let steps: Vec<_> = self
            .demands()
            .into_iter()
            .map(|(from, to, cost, time)| (from, to, cost - period * time))
            .collect();
        for _ in 0..self.n + 2 {
            let before = labels.clone();
            for (from, to, gain) in &steps {
                let (from, to) = if backwards { (*to, *from) } else { (*from, *to) };
                labels[to] = labels[to].clone().max(labels[from].as_ref().map(|label| label + gain));
            }
            if labels == before {
                return Some(labels);
            }
        }
        None
    }

    fn is_feasible(&self, period: &Rational) -> bool {
        self.longest(period, vec![Some(whole(0)); self.n + 1], false).is_some()
    }

    /// Checks that it is a cycle or a path between bounds, and returns its cost and time.
    fn add_up(&self, chain: &Chain) -> (Rational, Rational) {
        let (mut cost, mut time, count) = (whole(0), whole(0), chain.vertices.len());
        for (at, (from, to, own_cost, own_time)) in
            chain.edges.iter().map(|&edge| self.edge(edge)).enumerate()
        {
            assert_eq!((from, to), (chain.vertices[at], chain.vertices[(at + 1) % count]));
            (cost, time) = (cost + own_cost, time + own_time);
        }
        if count > chain.edges.len() {
            let bound =
                |side: usize, at: usize| self.bounds[side][chain.vertices[at]].unwrap().exact().unwrap();
            cost += bound(0, 0) - bound(1, count - 1);
        }
        assert_eq!((chain.cost, chain.time), (cost.to_f64().unwrap(), time.to_f64().unwrap()));
        (cost, time)
    }

    fn check_starts(&self, plan: &Schedule, period: &Rational) {
        assert!(self.is_feasible(period) && plan.period == period.to_f64().unwrap());
        let origin = || (0..=self.n).map(|vertex| (vertex == self.n).then(|| whole(0))).collect();
        let [earliest, negated] =
            [false, true].map(|backwards| self.longest(period, origin(), backwards).unwrap());
        let rounded = |label: &Option<Rational>| {
            label.as_ref().map_or(f64::NEG_INFINITY, |label| label.to_f64().unwrap())
        };
        assert_eq!(plan.earliest, earliest[..self.n].iter().map(rounded).collect::<Vec<_>>());
        assert_eq!(plan.latest, negated[..self.n].iter().map(|label| -rounded(label)).collect::<Vec<_>>());
        for (edge, (from, to, cost, time)) in (0..self.costs.len()).map(|edge| self.edge(edge)).enumerate() {
            let excess = earliest[from]
                .as_ref()
                .map(|start| earliest[to].as_ref().unwrap() - start - cost + period * time);
            assert_eq!(plan.slack[edge], excess.map_or(f64::INFINITY, |excess| excess.to_f64().unwrap()));
        }
    }
}

fn agrees_with_brute_force<W: Number>(seed: u64) {
    let random = &mut Random(seed);
    let n = if random.below(40) == 0 { 100 + random.below(50) } else { 1 + random.below(7) };
    let system = System::<W>::new(random, n);
    let [sources, targets] = &system.ends;
    let offsets: Vec<usize> =
        (0..=n).map(|vertex| targets.partition_point(|&target| target < vertex)).collect();
    let layouts =
        [Graph::edge_list(n, sources, targets, &system.costs), Graph::csc(&offsets, sources, &system.costs)];
    let graph = layouts[random.below(2)].with_times(&system.times);
    let none = W::ABSENT.map_or([i64::MIN, i64::MAX].map(|end| W::in_units(end, 1.0)), |_| {
        [-1, 1].map(|sign| W::in_units(sign, f64::INFINITY))
    });
    let bounds = [0, 1]
        .map(|side| system.bounds[side].iter().map(|bound| bound.unwrap_or(none[side])).collect::<Vec<_>>());
    let (rule, thirds) = (random.below(3), random.below(30) as i64 - 6);
    let (timing, asked) =
        (Timing::new().not_before(&bounds[0]).not_after(&bounds[1]), whole(thirds) / whole(3));
    let timing =
        if rule == 2 { timing.period((thirds, 3)) } else { timing.min_period((thirds, 3)).whole(rule == 1) };
    let plan = schedule(&graph, &timing, &Options::new()).unwrap();
    let allowed = |least: Option<Rational>| {
        let least = least.into_iter().chain([asked.clone()]).max().unwrap();
        if rule == 1 { least.ceil() } else { least }
    };
    let lower = |chain: &Chain| {
        let (cost, time) = system.add_up(chain);
        assert!(time.is_positive() && rule != 2);
        cost / time
    };
    match (plan.status, &plan.conflict[..]) {
        (Status::Found, []) => system.check_starts(&plan, &allowed(plan.limit.as_ref().map(lower))),
        (Status::Infeasible, [longer @ .., last]) => {
            let (cost, time) = system.add_up(last);
            assert!(cost > allowed(longer.first().map(lower)) * &time && (rule == 2 || !time.is_positive()));
        }
        _ => panic!("{plan:?}"),
    }
    let exact = |period: f64| Rational::from_float(period).unwrap();
    match plan.max_period {
        f64::INFINITY => assert!(system.is_feasible(&whole(1 << 40))),
        none if none.is_nan() => {
            assert!(plan.status == Status::Infeasible && !system.is_feasible(&whole(1 << 40)))
        }
        greatest => {
            assert!(!system.is_feasible(&exact(greatest.next_up())));
            let again = schedule(
                &graph,
                &Timing::new().not_before(&bounds[0]).not_after(&bounds[1]).min_period(greatest.next_down()),
                &Options::new(),
            );
            assert!(
                again.unwrap().status == Status::Found
                    && (exact(greatest).is_zero() || plan.status != Status::Found || plan.period <= greatest)
            );
        }
    }
}
for_both_types!(agrees_with_brute_force, 1500, any::<u64>());

#[test]
fn rings_chains_and_many_negative_times_take_linear_work() {
    let (n, random) = (100_000, &mut Random(1));
    let name = |vertex: usize| vertex % n * 7919 % n;
    let (sources, targets): (Vec<_>, Vec<_>) =
        (0..n).flat_map(|at| [(name(at), name(at + 1)), (name(at + 1), name(at))]).unzip();
    // Each step takes some time, and at most 200 more, across a period or not.
    let steps: Vec<(i64, i64)> = (0..n).map(|_| (random.below(100) as i64, random.below(2) as i64)).collect();
    let (costs, times): (Vec<_>, Vec<_>) =
        steps.iter().flat_map(|&(cost, time)| [(cost, time), (-cost - 200, -time)]).unzip();
    for (count, stride) in [(n - 1, 2), (n, 2), (2 * n, 1)] {
        let some = |values: &[usize]| values.iter().step_by(stride).take(count).copied().collect::<Vec<_>>();
        let weights = |values: &[i64]| values.iter().step_by(stride).take(count).copied().collect::<Vec<_>>();
        let (sources, targets, costs, times) =
            (some(&sources), some(&targets), weights(&costs), weights(&times));
        let graph = Graph::edge_list(n, &sources, &targets, &costs).with_times(&times);
        let plan =
            schedule(&graph, &Timing::new().whole(true).not_after(&[1 << 40]), &Options::new()).unwrap();
        assert!(plan.status == Status::Found && plan.slack.iter().all(|&slack| slack >= 0.0));
        assert!(plan.work < 1000 * (n + count) as u64, "{count} edges took {}", plan.work);
    }
}

#[test]
fn bad_requests_are_named() {
    let graph = Graph::edge_list(3, &[0], &[1], &[1.0]);
    let refusal = |graph: Graph<f64>, timing: Timing<f64>| {
        schedule(&graph, &timing, &Options::new()).unwrap_err().to_string()
    };
    assert!(refusal(graph, Timing::new().period(1).whole(true)).contains("whole"));
    assert!(refusal(graph, Timing::new().period(f64::NAN)).contains("period is NaN"));
    assert!(refusal(graph, Timing::new().min_period(f64::NEG_INFINITY)).contains("no period is the least"));
    assert!(refusal(graph, Timing::new().not_after(&[1.0, 2.0])).contains("not_after has 2 entries"));
    assert!(refusal(graph, Timing::new().not_before(&[f64::INFINITY])).contains("not_before[0]"));
    assert!(refusal(graph.with_times(&[f64::NAN]), Timing::new()).contains("times[0]"));
    assert_eq!(
        schedule(&graph, &Timing::new(), &Options::new().interrupt(&|| true)).unwrap().status,
        Status::Stopped
    );
}

#[test]
fn a_source_sees_only_the_negative_cycles_that_it_reaches() {
    let absent = f64::INFINITY;
    // 0 -> 1, and a negative loop at 1. Vertex 2 has only absent edges.
    let by_rows = [1.0, 5.0, absent, absent, -1.0, absent, absent, absent, absent];
    let by_columns: Vec<f64> = (0..9).map(|at| by_rows[at % 3 * 3 + at / 3]).collect();
    for graph in [Graph::row_major(3, &by_rows), Graph::column_major(3, &by_columns)] {
        for (source, edges) in [(0, &[4][..]), (1, &[4]), (2, &[])] {
            let options = Options::new().source(source).certificate(true);
            let found = negative_cycle(&graph, &options).unwrap();
            assert_eq!(found.cycle_edges, edges);
            verify(&graph, &options, &found).unwrap();
            assert_eq!(verify(&graph, &Options::new(), &found).is_ok(), source < 2);
        }
        assert!(negative_cycle(&graph, &Options::new().source(3)).is_err());
    }
}
