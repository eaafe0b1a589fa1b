//! Turns a fuzzer's bytes into valid graphs, a few bytes an edge.

use cyclemean::{Graph, Objective, Options, Weight};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

pub trait Number: Weight + PartialOrd + Default + std::fmt::Debug {
    /// Mostly small numbers, which tie; sometimes any.
    fn cost(bytes: &mut Unstructured, objective: Objective) -> Result<Self>;
    fn time(bytes: &mut Unstructured) -> Result<Self>;
}

impl Number for i64 {
    fn cost(bytes: &mut Unstructured, _: Objective) -> Result<i64> {
        Ok(match bytes.arbitrary::<i8>()? {
            127 => bytes.arbitrary()?,
            small @ 100.. => i64::MAX - i64::from(small - 100),
            small @ ..=-100 => i64::MIN - i64::from(small + 100),
            small => small.into(),
        })
    }

    fn time(bytes: &mut Unstructured) -> Result<i64> {
        Ok(i64::cost(bytes, Objective::Minimize)?.saturating_abs())
    }
}

impl Number for f64 {
    fn cost(bytes: &mut Unstructured, objective: Objective) -> Result<f64> {
        let cost = match bytes.arbitrary::<i8>()? {
            127 => bytes.arbitrary()?,
            small @ 100.. => 10f64.powi(25 * i32::from(small - 113)),
            small @ ..=-100 => f64::from(small + 114) * 5e-324,
            small => f64::from(small) / 10.0,
        };
        let absent = if objective == Objective::Minimize { f64::INFINITY } else { f64::NEG_INFINITY };
        Ok(if cost.is_finite() { cost } else { absent })
    }

    fn time(bytes: &mut Unstructured) -> Result<f64> {
        Ok(f64::cost(bytes, Objective::Minimize)?.abs().min(f64::MAX))
    }
}

pub struct Case<W> {
    pub n: usize,
    pub sources: Vec<usize>,
    pub targets: Vec<usize>,
    pub costs: Vec<W>,
    pub times: Option<Vec<W>>,
    pub objective: Objective,
}

impl<W: Number> Case<W> {
    /// Some get spare vertices or repeated edges, which takes them past the solver for small graphs.
    pub fn new(bytes: &mut Unstructured) -> Result<Self> {
        let (used, m, flags): (usize, usize, u8) =
            (bytes.int_in_range(1..=40)?, bytes.int_in_range(1..=100)?, bytes.arbitrary()?);
        let objective = if flags & 1 == 0 { Objective::Minimize } else { Objective::Maximize };
        let (n, copies) = match flags >> 2 {
            1..16 => (1100, 1),
            16 => (used, 1100 / m),
            _ => (used, 1),
        };
        let (mut sources, mut targets, mut costs, mut times) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for _ in 0..m {
            sources.push(bytes.choose_index(used)?);
            targets.push(bytes.choose_index(used)?);
            costs.push(W::cost(bytes, objective)?);
            times.push(W::time(bytes)?);
        }
        let times = (flags & 2 != 0).then(|| times.repeat(copies));
        Ok(Case {
            n,
            sources: sources.repeat(copies),
            targets: targets.repeat(copies),
            costs: costs.repeat(copies),
            times,
            objective,
        })
    }

    pub fn graph(&self) -> Graph<'_, W> {
        let graph = Graph::edge_list(self.n, &self.sources, &self.targets, &self.costs);
        self.times.as_deref().map_or(graph, |times| graph.with_times(times))
    }

    pub fn options<'a>(&self) -> Options<'a> {
        Options::new().objective(self.objective).certificate(true)
    }
}
