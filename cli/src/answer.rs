//! Asks the library, and puts its answers into the file's own units.

use std::borrow::Cow;
use std::io::Write;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use cyclemean::{
    Error, Options, Progress, Solution, Status, Weight, critical_cycles, edge_margins, negative_cycle, solve,
    write_mps,
};
use dashu_ratio::RBig;

use crate::arguments::Question;
use crate::graph::{Column, Graph};
use crate::meter::Meter;
use crate::write::text::shortest;

pub struct Answer {
    pub status: Status,
    pub best: Cycle,
    pub bounds: (f64, f64),
    pub components: Option<Vec<Cycle>>,
    pub vertex_components: Option<Vec<Option<usize>>>,
    pub critical_cycles: Option<Vec<Cycle>>,
    pub margins: Option<Vec<f64>>,
    pub potentials: Option<Vec<f64>>,
}

pub struct Cycle {
    pub edges: Vec<usize>,
    pub value: f64,
    /// `None` if the value is infinite.
    pub exact: Option<RBig>,
    pub slack: f64,
}

impl Cycle {
    /// In lowest terms. Rounded weights give one only if it fits 64 bits, as a longer one says nothing of the file.
    pub fn fraction(&self, graph: &Graph) -> Option<String> {
        let fits = |exact: &RBig| {
            i64::try_from(exact.numerator()).is_ok() && i64::try_from(exact.denominator()).is_ok()
        };
        let exact = self.exact.as_ref().filter(|exact| graph.costs.rounded.is_none() || fits(exact))?;
        Some(format!("{}/{}", exact.numerator(), exact.denominator()))
    }
}

/// Integers have no infinity. So an absent edge leads to one more vertex, where it lies on no cycle.
fn targets_without_absent(graph: &Graph) -> (usize, Cow<'_, [u32]>) {
    let (n, mut targets) = (graph.names.count(), Cow::from(&graph.targets));
    graph.costs.absent.iter().for_each(|&edge| targets.to_mut()[edge as usize] = n as u32);
    (n + usize::from(!graph.costs.absent.is_empty()), targets)
}

fn arrays<'a, W: Weight>(
    graph: &'a Graph,
    (n, targets): &'a (usize, Cow<[u32]>),
    costs: &'a [W],
    times: Option<&'a [W]>,
) -> cyclemean::Graph<'a, W> {
    let arrays = cyclemean::Graph::edge_list(*n, &graph.sources, targets, costs);
    times.map_or(arrays, |times| arrays.with_times(times))
}

fn objective<'a>(question: &Question) -> Options<'a> {
    if question.max { Options::new().maximize() } else { Options::new() }
}

pub fn find(graph: &Graph, question: &Question, interrupted: &AtomicBool) -> Result<Answer, Error> {
    let (targets, times, asker) =
        (targets_without_absent(graph), graph.times.as_ref(), Asker { graph, question, interrupted });
    match &graph.costs.rounded {
        Some(costs) => {
            asker.ask(&arrays(graph, &targets, costs, times.and_then(|times| times.rounded.as_deref())))
        }
        None => asker.ask(&arrays(graph, &targets, &graph.costs.exact, times.map(|times| &times.exact[..]))),
    }
}

/// Whole weights are written as they are, and others as doubles. Edges and vertices count from 1.
pub fn write_program(graph: &Graph, question: &Question, mut file: impl Write) -> Result<(), Error> {
    let (mut text, targets, times) = (Vec::new(), targets_without_absent(graph), graph.times.as_ref());
    let is_whole = |column: &Column| column.places == 0 && column.rounded.is_none();
    if is_whole(&graph.costs) && times.is_none_or(is_whole) {
        write_mps(
            &arrays(graph, &targets, &graph.costs.exact, times.map(|times| &times.exact[..])),
            &objective(question),
            &mut text,
        )?;
    } else {
        let doubles = |column: &Column| {
            (0..graph.sources.len()).map(|edge| column.nearest_double(edge)).collect::<Vec<_>>()
        };
        write_mps(
            &arrays(graph, &targets, &doubles(&graph.costs), times.map(doubles).as_deref()),
            &objective(question),
            &mut text,
        )?;
    }
    for word in String::from_utf8_lossy(&text).split_inclusive([' ', '\n']) {
        let (name, ending) = word.split_at(word.len() - 1);
        match (name.get(..1), name.get(1..).and_then(|number| number.parse::<usize>().ok())) {
            (Some("Z"), Some(edge)) => write!(file, "Z{}{ending}", edge + 1),
            (Some("V"), Some(vertex)) if vertex == graph.names.count() => write!(file, "ABSENT{ending}"),
            (Some("V"), Some(vertex)) => write!(file, "V{}{ending}", graph.names.number_of(vertex)),
            _ => file.write_all(word.as_bytes()),
        }?;
    }
    Ok(file.flush()?)
}

struct Asker<'a> {
    graph: &'a Graph,
    question: &'a Question,
    interrupted: &'a AtomicBool,
}

impl Asker<'_> {
    fn ask<W: Weight>(&self, arrays: &cyclemean::Graph<W>) -> Result<Answer, Error> {
        let (question, meter, started) = (self.question, Meter::default(), Instant::now());
        let cost_scale = self.graph.costs.scale().to_f64().value();
        let value_scale =
            cost_scale / self.graph.times.as_ref().map_or(1.0, |times| times.scale().to_f64().value());
        let limit =
            Duration::try_from_secs_f64(question.time_limit).ok().filter(|_| question.time_limit > 0.0);
        let watch = |progress: &Progress| {
            meter.show(|| {
                format!(
                    "{:.1} s: best {}, work {}",
                    started.elapsed().as_secs_f64(),
                    shortest(progress.best_value / value_scale),
                    progress.work
                )
            });
            let must_stop = self.interrupted.load(Ordering::Relaxed)
                || limit.is_some_and(|limit| started.elapsed() >= limit);
            if must_stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let plain = objective(question).algorithm(question.algorithm.into()).progress(&watch);
        let plain =
            usize::try_from(question.threads).map_or(plain.all_cores(), |threads| plain.threads(threads));
        let options = plain.potentials(question.potentials).components(question.components);
        // A cap that was scaled may round down. Whatever passes the true one is dropped below.
        let cap = question.max_slack * cost_scale * (1.0 + 1e-15);
        let mut solution = match question.critical_cycles {
            _ if question.negative_cycle => {
                negative_cycle(arrays, &plain.threshold(question.threshold.unwrap_or(0.0) * cost_scale))?
            }
            Some(count) => critical_cycles(arrays, &options, count, cap)?,
            None if question.margins => edge_margins(arrays, &options, None, cap)?,
            None => solve(arrays, &options)?,
        };
        if question.margins && question.critical_cycles.is_some() && solution.status != Status::Stopped {
            let second = edge_margins(arrays, &plain, None, cap)?;
            (solution.status, solution.margins) = (second.status, second.margins);
        }
        Ok(self.in_file_units(solution, cost_scale, value_scale))
    }

    fn in_file_units(&self, solution: Solution, cost_scale: f64, value_scale: f64) -> Answer {
        let question = self.question;
        let best = self.cycle(solution.cycle_edges, solution.value, 0.0, None);
        let list = |cycles: Vec<cyclemean::Cycle>| {
            cycles
                .into_iter()
                .map(|found| self.cycle(found.edges, found.value, found.slack, best.exact.as_ref()))
                .collect::<Vec<_>>()
        };
        let mut critical_cycles = solution.critical_cycles.map(list);
        critical_cycles
            .iter_mut()
            .for_each(|cycles| cycles.retain(|cycle| cycle.slack <= question.max_slack));
        let margin = |scaled: f64| {
            Some(scaled / cost_scale).filter(|&margin| margin <= question.max_slack).unwrap_or(f64::INFINITY)
        };
        let bound = |scaled: f64, outwards: fn(f64) -> f64| match scaled {
            _ if scaled == solution.value => best.value,
            _ if value_scale == 1.0 || scaled.is_infinite() => scaled,
            _ => outwards(outwards(outwards(scaled / value_scale))),
        };
        Answer {
            status: solution.status,
            bounds: (bound(solution.lower_bound, f64::next_down), bound(solution.upper_bound, f64::next_up)),
            components: solution.components.map(list),
            vertex_components: solution.vertex_components,
            critical_cycles,
            margins: solution.margins.map(|margins| margins.into_iter().map(margin).collect()),
            potentials: solution
                .potentials
                .filter(|_| question.potentials)
                .map(|all| all.into_iter().map(|potential| potential / cost_scale).collect()),
            best,
        }
    }

    /// The library's `value` and `slack` stand where they are infinite.
    fn cycle(&self, edges: Vec<usize>, value: f64, slack: f64, optimum: Option<&RBig>) -> Cycle {
        let cost = self.graph.costs.total(&edges);
        let time = match &self.graph.times {
            _ if self.question.negative_cycle && !edges.is_empty() => RBig::ONE,
            Some(times) => times.total(&edges),
            None => edges.len().into(),
        };
        let exact = (!time.is_zero()).then(|| &cost / &time);
        let slack = optimum.map_or(slack, |optimum| (cost - optimum * time).to_f64().value().abs());
        Cycle { edges, value: exact.as_ref().map_or(value, |exact| exact.to_f64().value()), exact, slack }
    }
}
