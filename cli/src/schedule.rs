//! Asks the library for a schedule, in the file's own units.

use cyclemean::{Error, Exact, Options, Progress, Schedule, Weight, schedule};
use dashu_ratio::RBig;

use crate::arguments::{Question, Timing};
use crate::ask::{arrays, method, targets_without_absent};
use crate::graph::{Column, Graph};
use crate::meter::Meter;
use crate::read::number::Number;
use crate::stop::Stop;

fn exact(number: &RBig) -> Result<Exact, Error> {
    match (i128::try_from(number.numerator()), i128::try_from(number.denominator())) {
        (Ok(above), Ok(below)) => Ok((above, below).into()),
        _ => Err(Error::Limit(
            "a period or a weight has too many decimal places for a schedule; use a smaller unit".into(),
        )),
    }
}

/// `bounds` are as [`crate::read::bounds::read`] gives them.
pub fn find(
    graph: &Graph,
    bounds: Option<&Column>,
    asked: (&Question, &Timing),
    stop: &Stop,
) -> Result<Schedule, Error> {
    let times = graph.times.as_ref();
    match &graph.costs.rounded {
        Some(costs) => {
            let bounds = bounds.and_then(|bounds| Some((bounds, bounds.rounded.as_deref()?)));
            let weights = (&costs[..], times.and_then(|times| times.rounded.as_deref()));
            ask(graph, weights, sides(bounds, [f64::NEG_INFINITY, f64::INFINITY]), asked, stop)
        }
        None => {
            let sides = sides(bounds.map(|bounds| (bounds, &bounds.exact[..])), [i64::MIN, i64::MAX]);
            ask(graph, (&graph.costs.exact, times.map(|times| &times.exact[..])), sides, asked, stop)
        }
    }
}

fn sides<W: Copy>(bounds: Option<(&Column, &[W])>, none: [W; 2]) -> [Vec<W>; 2] {
    let Some((column, values)) = bounds else { return Default::default() };
    let n = values.len() / 2;
    // The last is for the vertex that absent edges lead to.
    [0, 1].map(|side| {
        (side * n..(side + 1) * n)
            .map(|at| if column.is_absent(at) { none[side] } else { values[at] })
            .chain([none[side]])
            .collect()
    })
}

fn ask<W: Weight>(
    graph: &Graph,
    (costs, times): (&[W], Option<&[W]>),
    mut bounds: [Vec<W>; 2],
    (question, asked): (&Question, &Timing),
    stop: &Stop,
) -> Result<Schedule, Error> {
    let (targets, meter) = (targets_without_absent(graph), Meter::default());
    bounds.iter_mut().for_each(|side| side.truncate(targets.0));
    let scales =
        (exact(&graph.costs.scale())?, exact(&graph.times.as_ref().map_or(RBig::ONE, Column::scale))?);
    let mut timing =
        cyclemean::Timing::new().not_before(&bounds[0]).not_after(&bounds[1]).scales(scales.0, scales.1);
    if let Some(given) = asked.period.or(asked.min_period) {
        let given = if let Number::Real(real) = given {
            real.into()
        } else {
            exact(&given.exact().unwrap_or_default())?
        };
        timing = if asked.period.is_some() { timing.period(given) } else { timing.min_period(given) };
    }
    let watch = |progress: &Progress| {
        meter.show(|| format!("{:.1} s: work {}", stop.seconds(), progress.work));
        stop.flow()
    };
    let options = method(Options::new(), question).progress(&watch);
    let mut found = schedule(&arrays(graph, &targets, costs, times), &timing.whole(asked.whole), &options)?;
    if !found.slack.is_empty() {
        graph.costs.absent.iter().for_each(|&edge| found.slack[edge as usize] = f64::INFINITY);
    }
    Ok(found)
}
