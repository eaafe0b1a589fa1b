//! The period of a dataflow graph as text, JSON or CSV.

use std::io::{Result, Write};

use cyclemean::Status;
use cyclemean_dataflow::{Answer, Bounds, Dataflow, Fraction};

use super::{escape, input, status_name};
use crate::figures::shortest;
use crate::report::Report;

/// On a terminal, a longer list is cut short.
const LONGEST_LIST: usize = 40;

/// As doubles that hold the true ones between them.
pub fn outwards(bounds: &Bounds) -> [f64; 2] {
    let step = |exact: &Option<Fraction>, is_upper: bool| match (exact, Fraction::try_from(near(exact))) {
        (Some(exact), Ok(rounded)) if is_upper && rounded < *exact => near(&Some(rounded)).next_up(),
        (Some(exact), Ok(rounded)) if !is_upper && rounded > *exact => near(&Some(rounded)).next_down(),
        _ => near(exact),
    };
    [step(&bounds.lower, false), step(&bounds.upper, true)]
}

fn near(exact: &Option<Fraction>) -> f64 {
    exact.as_ref().map_or(f64::INFINITY, |exact| exact.to_f64().value())
}

fn written(exact: &Fraction) -> String {
    format!("{}/{}", exact.numerator(), exact.denominator())
}

/// Iterations in a unit of time. `None` is infinite, as for the period.
fn throughput(period: &Option<Fraction>) -> Option<Fraction> {
    period.as_ref().map_or(Some(Fraction::ZERO), |period| (!period.is_zero()).then(|| Fraction::ONE / period))
}

pub fn headline(answer: &Answer) -> String {
    let [lower, upper] = outwards(&answer.bounds).map(shortest);
    match answer.status {
        Status::Stopped => format!("stopped: the period is between {lower} and {upper}"),
        Status::Unbounded => "unbounded: a deadlock, as this cycle lacks tokens".into(),
        Status::NoCycle => "no cycle, so nothing limits the throughput".into(),
        _ => format!("period: {}", shortest(near(&answer.bounds.lower))),
    }
}

pub fn write_text(out: &mut dyn Write, graph: &Dataflow, answer: &Answer, is_short: bool) -> Result<()> {
    let list = |items: Vec<String>| match items.len() {
        count if is_short && count > LONGEST_LIST => {
            format!("{} ... ({count} in all; --full shows them)", items[..12].join(", "))
        }
        _ => items.join(", "),
    };
    writeln!(out, "{}", headline(answer))?;
    if let (Status::Found, Some(period)) = (answer.status, &answer.bounds.lower) {
        let rate = throughput(&answer.bounds.lower);
        writeln!(out, "exactly: {}", written(period))?;
        writeln!(
            out,
            "throughput: {}{}",
            shortest(near(&rate)),
            rate.map_or(String::new(), |rate| format!(" = {}", written(&rate)))
        )?;
    }
    let ([actors, channels], name) =
        (answer.cycle(graph), |actor: usize| escape::visible(&graph.actors[actor].name));
    if !channels.is_empty() {
        let channel = |at: usize| {
            let (name, tokens) = (escape::visible(&graph.channels[at].name), graph.channels[at].tokens);
            format!("{name} ({tokens} token{})", if tokens == 1 { "" } else { "s" })
        };
        writeln!(out, "limiting actors: {}", list(actors.into_iter().map(name).collect()))?;
        writeln!(out, "limiting channels: {}", list(channels.into_iter().map(channel).collect()))?;
    }
    let firings = answer.firings.iter().enumerate().map(|(actor, count)| format!("{} {count}", name(actor)));
    writeln!(out, "firings an iteration: {}", list(firings.collect()))
}

pub fn write_json(out: &mut dyn Write, graph: &Dataflow, answer: &Answer, read: &Report) -> Result<()> {
    let real = |number: f64| if number.is_infinite() { "\"Infinity\"".into() } else { shortest(number) };
    let is_exact = answer.status != Status::Stopped;
    let exact = |value: &Option<Fraction>| {
        value.as_ref().filter(|_| is_exact).map_or("null".into(), |value| escape::json(&written(value)))
    };
    let ([actors, channels], name) =
        (answer.cycle(graph), |actor: usize| escape::json(&graph.actors[actor].name));
    let list = |items: Vec<String>| format!("[{}]", items.join(", "));
    let firings: Vec<_> =
        answer.firings.iter().enumerate().map(|(actor, count)| format!("{}: {count}", name(actor))).collect();
    let (period, [lower, upper]) = (&answer.bounds.lower, outwards(&answer.bounds));
    let mut members = vec![
        ("status", escape::json(status_name(answer.status))),
        ("value", real(if is_exact { near(period) } else { lower })),
        ("fraction", exact(period)),
        ("throughput", exact(&throughput(period))),
        ("cycle", list(actors.into_iter().map(name).collect())),
        ("channels", list(channels.into_iter().map(|at| escape::json(&graph.channels[at].name)).collect())),
        ("firings", format!("{{{}}}", firings.join(", "))),
    ];
    if !is_exact {
        members.extend([("lower_bound", real(lower)), ("upper_bound", real(upper))]);
    }
    members.push(("input", input::json(read, [graph.actors.len(), graph.channels.len()])));
    let members: Vec<String> =
        members.into_iter().map(|(name, value)| format!("  \"{name}\": {value}")).collect();
    writeln!(out, "{{\n{}\n}}", members.join(",\n"))
}

/// The limiting channels.
pub fn write_csv(out: &mut dyn Write, graph: &Dataflow, answer: &Answer) -> Result<()> {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(["channel", "producer", "consumer", "tokens"])?;
    for channel in answer.cycle(graph)[1].iter().map(|&at| &graph.channels[at]) {
        let names =
            [&channel.name, &graph.actors[channel.producer].name, &graph.actors[channel.consumer].name];
        table.write_record(
            names.map(|name| escape::cell(name)).into_iter().chain([channel.tokens.to_string()]),
        )?;
    }
    table.flush()?;
    out.write_all(table.get_ref())
}
