//! Seeded graphs of the kinds that the plan must tell apart.

use crate::Graph;
use crate::graph::{AnyNet, Net, Vertices, prepare};
use crate::host::Run;

struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }

    fn cost(&mut self) -> f64 {
        1.0 + self.below(10_000) as f64
    }
}

/// Source, target, cost and time.
type Edges = Vec<(usize, usize, f64, f64)>;

pub struct Kind {
    pub name: &'static str,
    /// Of about this many edges.
    build: fn(usize, &mut Random) -> Edges,
    /// What the default may take, with its proof, in any form.
    pub most_passes: f64,
    /// Cycles that differ by rounding alone can need the exact step.
    pub most_repairs: u64,
}

const fn kind(name: &'static str, build: fn(usize, &mut Random) -> Edges, most_passes: f64) -> Kind {
    Kind { name, build, most_passes, most_repairs: 0 }
}

pub const KINDS: [Kind; 10] = [
    kind("sparse", sparse, 40.0),
    kind("dense", dense, 10.0),
    kind("band", band, 25.0),
    kind("battery", battery, 15.0),
    kind("pendulum", pendulum, 150.0),
    kind("circuit", circuit, 20.0),
    kind("nested", nested, 30.0),
    kind("two-way ring", two_way_ring, 30.0),
    kind("one cycle", one_cycle, 20.0),
    Kind { most_repairs: 2, ..kind("prices", prices, 60.0) },
];

fn sparse(m: usize, random: &mut Random) -> Edges {
    (0..m).map(|edge| (edge / 4, random.below(m / 4), random.cost(), 1.0)).collect()
}

fn dense(m: usize, random: &mut Random) -> Edges {
    let n = m.isqrt();
    (0..n * n).map(|edge| (edge / n, edge % n, random.cost(), 1.0)).collect()
}

/// Short jumps round a ring, so every cycle is long.
fn band(m: usize, random: &mut Random) -> Edges {
    (0..m).map(|edge| (edge / 4, (edge / 4 + 1 + random.below(16)) % (m / 4), random.cost(), 1.0)).collect()
}

/// Ten levels of charge, through hours with random prices.
fn battery(m: usize, random: &mut Random) -> Edges {
    let (hours, mut edges) = (m / 30, Vec::new());
    for hour in 0..hours {
        let price = random.cost();
        for (level, after) in
            (0..100usize).map(|at| (at / 10, at % 10)).filter(|pair| pair.0.abs_diff(pair.1) <= 1)
        {
            let cost = price * if after > level { 10.0 } else { 9.0 * (after as f64 - level as f64) };
            edges.push((10 * hour + level, (hour + 1) % hours * 10 + after, cost, 1.0));
        }
    }
    edges
}

/// Steps both ways round a circle, with a smooth cost.
fn pendulum(m: usize, _: &mut Random) -> Edges {
    let n = m / 7;
    let edge = |place: usize, step: usize| {
        let (speed, angle) = (0.8 * (step as f64 - 3.0), std::f64::consts::TAU * place as f64 / n as f64);
        (
            place,
            (place + n + step - 3) % n,
            (1e6 * (speed * speed / 2.0 - 1.5 * speed - angle.cos())).round(),
            1.0,
        )
    };
    (0..7 * n).map(|at| edge(at / 7, at % 7)).collect()
}

/// Deep logic that gains in no time, between a few registers.
fn circuit(m: usize, random: &mut Random) -> Edges {
    let n = m / 3;
    let mut edge = |gate: usize| match gate + 1 + random.below(30) {
        ahead if ahead < n && random.below(20) > 0 => (gate, ahead, -random.cost(), 0.0),
        _ => (gate, random.below(n), 0.0, 1.0),
    };
    (0..3 * n).map(|at| edge(at / 3)).collect()
}

/// Loops within loops.
fn nested(m: usize, random: &mut Random) -> Edges {
    let n = 2 * m / 3;
    let steps = (1..n).map(|step| (step - 1, step, random.cost(), 0.0));
    steps.chain((0..n / 2).map(|outer| (n - 1 - outer, outer, 0.0, (n / 2 - outer) as f64))).collect()
}

fn two_way_ring(m: usize, random: &mut Random) -> Edges {
    let n = m / 2;
    let both =
        |at| [(at, (at + 1) % n, random.cost(), 1.0), ((at + 1) % n, at, 20_000.0 + random.cost(), 1.0)];
    (0..n).flat_map(both).collect()
}

fn one_cycle(m: usize, random: &mut Random) -> Edges {
    let rising = sparse(m, random).into_iter().map(|(a, b, cost, time)| (a.min(b), a.max(b) + 1, cost, time));
    rising.chain([(m / 8, m / 8, 5000.0, 1.0)]).collect()
}

/// All cycles tie but for rounding.
fn prices(m: usize, random: &mut Random) -> Edges {
    let price: Vec<_> = (0..m / 4).map(|_| random.cost() / 997.0).collect();
    sparse(m, random)
        .into_iter()
        .map(|(from, to, ..)| (from, to, price[from] - price[to] + 0.1, 1.0))
        .collect()
}

/// Ways to pose a graph that leave its optimum as it is, if its costs are whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Given,
    Reversed,
    Shuffled,
    Retimed,
}

pub const FORMS: [Form; 4] = [Form::Given, Form::Reversed, Form::Shuffled, Form::Retimed];

impl Kind {
    /// Calls `test` with a fresh run.
    pub fn with<T>(&self, m: usize, form: Form, test: impl FnOnce(&Run, &Net<f64>) -> T) -> T {
        let mut random = Random(1);
        let edges = (self.build)(m, &mut random);
        let n = edges.iter().map(|edge| 1 + edge.0.max(edge.1)).max().unwrap();
        let mut names: Vec<_> = (0..n).collect();
        (1..n).for_each(|at| names.swap(at, random.below(at + 1)));
        let posed = |&(from, to, cost, time): &(usize, usize, f64, f64)| match form {
            Form::Given => ((from, to), (cost, time)),
            Form::Reversed => ((to, from), (cost, time)),
            Form::Shuffled => ((names[from], names[to]), (cost, time)),
            Form::Retimed => ((from, to), (cost + 16.0 * (names[from] as f64 - names[to] as f64), time)),
        };
        let ((sources, targets), (costs, times)): ((Vec<_>, Vec<_>), (Vec<_>, Vec<_>)) =
            edges.iter().map(posed).unzip();
        let graph = Graph::edge_list(n, &sources, &targets, &costs);
        let graph = if times.iter().all(|&time| time == 1.0) { graph } else { graph.with_times(&times) };
        Run::with(Default::default(), |run| match prepare(run, &graph.input(), None, Vertices::All) {
            Ok(AnyNet::Real(net)) => test(run, &net),
            _ => panic!("the graph is refused"),
        })
    }
}
