//! A table of bounds on the starts: a vertex, its earliest and its latest start.

use super::builder::is_infinite;
use super::headings::plain;
use super::number::{self, Number};
use super::numbers::Numbers;
use super::table;
use super::text::quoted;
use crate::graph::{Column, Graph};
use crate::{Outcome, refuse};

const HEADINGS: [&[&str]; 3] = [
    &["vertex", "node", "name", "id", ""],
    &["notbefore", "earliest", "lower", "min", "release"],
    &["notafter", "latest", "upper", "max", "deadline"],
];

/// The lower bound of each vertex, and then the upper one of each. They have the unit of the graph's costs, which may
/// have to change for them. Those that are `absent` are no bounds.
pub fn read(text: &str, graph: &mut Graph) -> Outcome<Column> {
    let (rows, n) = (table::rows(text)?, graph.names.count());
    let role = |heading: &str| HEADINGS.iter().position(|names| names.contains(&plain(heading).as_str()));
    let heading =
        rows.first().filter(|(_, row)| row.iter().any(|name| role(name).is_some_and(|role| role > 0)));
    let mut columns = [Some(0), Some(1), Some(2)];
    if let Some((line, names)) = heading {
        columns = [None; 3];
        for (at, name) in names.iter().enumerate() {
            match role(name).or((at == 0).then_some(0)) {
                Some(role) if columns[role].is_none() => columns[role] = Some(at),
                _ => {
                    refuse!(*line => "{} is not expected; the columns are vertex, not_before and not_after", quoted(name))
                }
            }
        }
    }
    let (vertices, width) = (graph.vertices_by_name(), heading.map_or(3, |heading| heading.1.len()));
    // One more entry holds the bound on all.
    let mut given = [vec![None; n + 1], vec![None; n + 1]];
    for (line, row) in &rows[usize::from(heading.is_some())..] {
        let field = |role: usize| columns[role].and_then(|at| row.get(at)).map_or("", |field| &**field);
        let Some(vertex) = vertices.get(field(0)).copied().or((field(0) == "*").then_some(n)) else {
            refuse!(*line => "no edge has the vertex {}", quoted(field(0)));
        };
        if row.len() > width {
            refuse!(*line => "it has {} fields, but the table has {width} columns", row.len());
        }
        for (side, text) in [field(1), field(2)].into_iter().enumerate().filter(|field| !field.1.is_empty()) {
            let is_wrong = |bound: &Number| is_infinite(*bound) && text.starts_with('-') != (side == 0);
            let Some(bound) = number::parse(text).filter(|bound| !is_wrong(bound)) else {
                refuse!(*line => "the bound {} must be a number, or {} for none", quoted(text), ["-inf", "inf"][side]);
            };
            if given[side][vertex].replace(bound).is_some() {
                refuse!(*line => "{} has this bound already", quoted(field(0)));
            }
        }
    }
    drop(vertices);
    let (m, zero) = (graph.sources.len(), Number::Exact { units: 0, places: 0 });
    let (mut all, mut absent) = (Numbers::after(std::mem::take(&mut graph.costs)), Vec::new());
    for (side, vertex) in (0..2).flat_map(|side| (0..n).map(move |vertex| (side, vertex))) {
        let bound = given[side][vertex]
            .or(given[side][n])
            .or((side == 0).then_some(zero))
            .filter(|&bound| !is_infinite(bound));
        absent.extend(bound.is_none().then_some((side * n + vertex) as u32));
        all.push(1, bound.unwrap_or(zero));
    }
    if all.rounded_at == Some(1) {
        graph.times.iter_mut().for_each(|times| _ = times.round());
        graph.input.notes.push(
            "with the bounds, all weights were rounded to doubles; the answer is exact for those".into(),
        );
    }
    graph.costs = all.column;
    let Column { exact, places, divisor, rounded, .. } = &mut graph.costs;
    let (exact, rounded) =
        (exact.split_off(m.min(exact.len())), rounded.as_mut().map(|rounded| rounded.split_off(m)));
    Ok(Column { exact, places: *places, divisor: *divisor, rounded, absent })
}
