//! A schedule as SVG: a row a vertex, with its starts on a time axis.

use std::io::{Result, Write};

use cyclemean::{Schedule, Status};

use super::svg::{GREY, RED, write_arrow};
use super::{Kind, shortened};
use crate::figures::{general, shortest};
use crate::graph::Graph;
use crate::write::escape::{visible, xml};
use crate::write::schedule::demand;
use crate::write::status_name;

const MOST_ROWS: usize = 30;
const ROW: f64 = 28.0;
/// Where the axis starts and ends, and the first row.
const LEFT: f64 = 190.0;
const RIGHT: f64 = 720.0;
const TOP: f64 = 96.0;

/// The limiting vertices, and the latest to start; in the order of their starts.
fn rows(graph: &Graph, plan: &Schedule, limit: &[usize]) -> Vec<usize> {
    let has_start = |vertex: &usize| plan.earliest.get(*vertex).is_some_and(|start| start.is_finite());
    let by_start = |a: &usize, b: &usize| plan.earliest[*a].total_cmp(&plan.earliest[*b]).then(a.cmp(b));
    let mut others: Vec<usize> = graph.vertices().filter(has_start).collect();
    others.sort_unstable_by(by_start);
    let mut shown: Vec<usize> = limit.iter().copied().filter(has_start).take(MOST_ROWS).collect();
    let room = MOST_ROWS - shown.len();
    let more: Vec<usize> =
        others.into_iter().rev().filter(|vertex| !shown.contains(vertex)).take(room).collect();
    shown.extend(more);
    shown.sort_unstable_by(by_start);
    shown
}

pub fn write(out: &mut dyn Write, graph: &Graph, plan: &Schedule) -> Result<()> {
    let limit = plan.limit.as_ref().map_or(&[][..], |limit| &limit.vertices);
    let shown = rows(graph, plan, limit);
    let (bottom, is_found) = (TOP + ROW * shown.len() as f64, plan.status == Status::Found);
    let title =
        if is_found { format!("period {}", shortest(plan.period)) } else { status_name(plan.status).into() };
    let counts = format!(
        "Earliest starts of {} of {} vertices. A bar runs to the latest.",
        shown.len(),
        graph.vertices().count()
    );
    let demands = plan.limit.iter().chain(&plan.conflict).map(|chain| (demand(chain), RED));
    writeln!(
        out,
        "<svg xmlns='http://www.w3.org/2000/svg' width='780' height='{:.0}' font-family='Helvetica, Arial, sans-serif' font-size='13' text-anchor='middle'>\n<rect width='100%' height='100%' fill='white'/>",
        bottom + 24.0
    )?;
    writeln!(out, "<text x='390' y='28' font-size='18' font-weight='bold'>{title}</text>")?;
    for (at, (line, colour)) in is_found.then_some((counts, "#555")).into_iter().chain(demands).enumerate() {
        writeln!(out, "<text x='390' y='{}' font-size='12' fill='{colour}'>{line}</text>", 48 + 18 * at)?;
    }
    let starts = shown
        .iter()
        .flat_map(|&vertex| [plan.earliest[vertex], plan.latest[vertex]])
        .filter(|start| start.is_finite());
    let (first, last) =
        starts.fold((f64::MAX, f64::MIN), |(first, last), start| (first.min(start), last.max(start)));
    // Halves cannot overflow.
    let span = if last > first { last / 2.0 - first / 2.0 } else { 0.5 };
    let x = |start: f64| LEFT + (RIGHT - LEFT) * ((start / 2.0 - first / 2.0) / span);
    let decade = 10f64.powf((span / 4.0).log10().floor());
    let step = [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * decade)
        .find(|&step| step >= span / 4.0)
        .unwrap_or(10.0 * decade);
    for tick in (0..10)
        .map(|at| ((first / step).ceil() + f64::from(at)) * step)
        .filter(|&tick| x(tick) <= RIGHT + 0.5 && !shown.is_empty())
    {
        writeln!(
            out,
            "<path d='M{0:.1} {1}V{2}' stroke='#e6e8ec'/><text x='{0:.1}' y='{3}' fill='#555'>{4}</text>",
            x(tick),
            TOP - 12.0,
            bottom - 12.0,
            bottom + 6.0,
            general(tick + 0.0, 8)
        )?;
    }
    let place = |vertex: usize| {
        shown
            .iter()
            .position(|&other| other == vertex)
            .map(|row| [x(plan.earliest[vertex]), TOP + ROW * row as f64])
    };
    let names = shortened(&shown.iter().map(|&vertex| visible(&graph.names.of(vertex))).collect::<Vec<_>>());
    for ((&vertex, name), [left, y]) in
        shown.iter().zip(names).zip(shown.iter().filter_map(|&vertex| place(vertex)))
    {
        if plan.latest[vertex].is_finite() {
            writeln!(
                out,
                "<path d='M{left:.1} {y}H{:.1}' stroke='#d5d8dd' stroke-width='8'/>",
                x(plan.latest[vertex])
            )?;
        }
        let colour = if limit.contains(&vertex) { RED } else { GREY };
        writeln!(
            out,
            "<circle cx='{left:.1}' cy='{y}' r='5' fill='{colour}'/><text x='{}' y='{}' text-anchor='end'>{}</text>",
            LEFT - 24.0,
            y + 4.0,
            xml(&name)
        )?;
    }
    let edges = plan.limit.as_ref().map_or(0, |limit| limit.edges.len());
    for ([x0, y0], [x1, y1]) in
        (0..edges).filter_map(|at| place(limit[at]).zip(place(limit[(at + 1) % limit.len()])))
    {
        let point = |along: f64| {
            let bulge = 0.2 * along * (1.0 - along);
            [x0 + along * (x1 - x0) + bulge * (y1 - y0), y0 + along * (y1 - y0) - bulge * (x1 - x0)]
        };
        let is_clear = |[x, y]: &[f64; 2]| (x - x0).hypot(y - y0).min((x - x1).hypot(y - y1)) > 7.0;
        write_arrow(
            out,
            Kind::Cycle,
            &(0..=200).map(|step| point(f64::from(step) / 200.0)).filter(is_clear).collect::<Vec<_>>(),
        )?;
    }
    writeln!(out, "</svg>")
}
