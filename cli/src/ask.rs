//! Asks the library, and puts its answers into the file's own units.

use std::borrow::Cow;
use std::io::{Write, stderr};

use cyclemean::{
    Error, Options, Progress, Solution, Status, Weight, critical_cycles, edge_margins, negative_cycle, solve,
    write_mps,
};
use cyclemean_files::quoted;
use dashu_ratio::RBig;

use crate::answer::{Answer, Cycle};
use crate::arguments::Question;
use crate::figures::shortest;
use crate::graph::{Column, Graph};
use crate::meter::Meter;
use crate::stop::Stop;

/// Integers have no infinity. So an absent edge leads to one more vertex, where it lies on no cycle.
pub fn targets_without_absent(graph: &Graph) -> (usize, Cow<'_, [u32]>) {
    let (n, mut targets) = (graph.names.count(), Cow::from(&graph.targets));
    graph.costs.absent.iter().for_each(|&edge| targets.to_mut()[edge as usize] = n as u32);
    (n + usize::from(!graph.costs.absent.is_empty()), targets)
}

pub fn arrays<'a, W: Weight>(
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

/// The algorithm, the threads and the trace.
pub fn method<'a>(options: Options<'a>, question: &Question) -> Options<'a> {
    let options = options.algorithm(question.algorithm.into());
    // There is nowhere to report a failure to write to standard error.
    let options = if question.trace {
        options.trace(&|line| drop(writeln!(stderr(), "trace: {line}")))
    } else {
        options
    };
    usize::try_from(question.threads).map_or(options.all_cores(), |threads| options.threads(threads))
}

pub fn find(graph: &Graph, question: &Question, stop: &Stop) -> Result<Answer, Error> {
    let (targets, times, asker) =
        (targets_without_absent(graph), graph.times.as_ref(), Asker { graph, question, stop });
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
    if graph.costs.is_whole() && times.is_none_or(Column::is_whole) {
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
    stop: &'a Stop,
}

impl Asker<'_> {
    fn ask<W: Weight>(&self, arrays: &cyclemean::Graph<W>) -> Result<Answer, Error> {
        let (question, meter) = (self.question, Meter::default());
        let cost_scale = self.graph.costs.scale().to_f64().value();
        let value_scale =
            cost_scale / self.graph.times.as_ref().map_or(1.0, |times| times.scale().to_f64().value());
        let watch = |progress: &Progress| {
            meter.show(|| {
                format!(
                    "{:.1} s: best {}, work {}",
                    self.stop.seconds(),
                    shortest(progress.best_value / value_scale),
                    progress.work
                )
            });
            self.stop.flow()
        };
        let mut plain = method(objective(question), question).progress(&watch);
        if let Some(name) = &question.from {
            let unknown =
                || Error::Argument(format!("--from is {}, but no edge has that vertex", quoted(name)));
            plain = plain.source(*self.graph.vertices_by_name().get(name.as_str()).ok_or_else(unknown)?);
        }
        let options = plain.potentials(question.potentials).components(question.components);
        // A cap that was scaled may round down. Whatever passes the true one is dropped below.
        let cap = self.cap().map_or(f64::INFINITY, |cap| cap.to_f64().value() * cost_scale * (1.0 + 1e-15));
        let mut solution = match question.critical_cycles {
            _ if question.negative_cycle => self.negative_cycle(arrays, plain)?,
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

    fn cap(&self) -> Option<&RBig> {
        self.question.max_slack.as_ref()?.0.as_ref()
    }

    /// The library's threshold is a double, so the one below the true one asks first.
    fn negative_cycle<W: Weight>(
        &self,
        arrays: &cyclemean::Graph<W>,
        options: Options,
    ) -> Result<Solution, Error> {
        let Some(threshold) =
            self.question.threshold.as_ref().map_or(Some(RBig::ZERO), |given| given.0.clone())
        else {
            return negative_cycle(arrays, &options.threshold(f64::INFINITY));
        };
        let scaled = &threshold * self.graph.costs.scale();
        let near = scaled.to_f64().value().min(f64::MAX);
        let below =
            if RBig::try_from(near).is_ok_and(|near| near > scaled) { near.next_down() } else { near };
        let passes = |found: &Solution| {
            let total = self.graph.costs.total(&found.cycle_edges);
            (if self.question.max { total } else { -total })
                > &threshold * RBig::from(found.cycle_edges.len())
        };
        let found = negative_cycle(arrays, &options.threshold(below))?;
        if found.status != Status::Found || passes(&found) {
            return Ok(found);
        }
        let best = solve(arrays, &options)?;
        if passes(&best) { Ok(best) } else { negative_cycle(arrays, &options.threshold(below.next_up())) }
    }

    /// The total of `cost - optimum * time`, as a distance.
    fn slack(&self, edges: &[usize], optimum: &RBig) -> RBig {
        let time = self.graph.times.as_ref().map_or(edges.len().into(), |times| times.total(edges));
        let difference = self.graph.costs.total(edges) - optimum * time;
        if difference < RBig::ZERO { -difference } else { difference }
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
        let limits = self.cap().zip(best.exact.as_ref());
        if let Some((cycles, (cap, optimum))) = critical_cycles.as_mut().zip(limits) {
            cycles.retain(|cycle| self.slack(&cycle.edges, optimum) <= *cap);
        }
        // Exact weights put every margin on a grid, so the cap can be moved to the last point within it.
        let cap = limits.map_or(f64::INFINITY, |(cap, optimum)| match &self.graph.costs.rounded {
            Some(_) => cap.to_f64().value(),
            None => {
                let scale = self.graph.costs.scale();
                let time_scale = self.graph.times.as_ref().map_or(RBig::ONE, Column::scale);
                let steps = RBig::from((optimum * &scale / time_scale).denominator().clone());
                (RBig::from((cap * scale * &steps).floor()) / steps).to_f64().value()
            }
        });
        let margin = |scaled: f64| if scaled <= cap { scaled / cost_scale } else { f64::INFINITY };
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
        let exact = (!time.is_zero()).then(|| cost / time);
        let slack = optimum.map_or(slack, |optimum| self.slack(&edges, optimum).to_f64().value());
        Cycle { edges, value: exact.as_ref().map_or(value, |exact| exact.to_f64().value()), exact, slack }
    }
}
