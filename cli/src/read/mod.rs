//! Reading a graph file. Each format has its own reader, and all hand their edges to one builder.

mod builder;
mod dimacs;
mod dot;
mod matrix_market;
pub mod number;
mod plain;
mod table;
pub mod text;

use self::builder::Builder;
use self::text::quoted;
use crate::arguments::{Format, Reading};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::{Outcome, refuse};

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub reading: &'a Reading,
    pub ratio: bool,
    pub maximize: bool,
}

pub fn read(text: &str, request: &Request, meter: &Meter) -> Outcome<Graph> {
    let reading = request.reading;
    let format = reading.format.unwrap_or_else(|| match () {
        _ if matrix_market::is_one(text) => Format::MatrixMarket,
        _ if dot::is_one(text) => Format::Dot,
        _ if dimacs::is_one(text) => Format::Dimacs,
        _ => Format::Edges,
    });
    let has_columns = reading.source.is_some() || reading.target.is_some();
    let has_weights = reading.cost.is_some() || reading.time.is_some();
    if format != Format::Edges && (has_columns || has_weights && format != Format::Dot) {
        refuse!("this format has no columns to name; for an edge list, add --format edges");
    }
    let mut builder = Builder::new(request, meter, memchr::memchr_iter(b'\n', text.as_bytes()).count());
    match format {
        Format::Dimacs => dimacs::read(text, &mut builder),
        Format::Edges => table::read(text, request, &mut builder),
        Format::MatrixMarket => matrix_market::read(text, &mut builder),
        Format::Dot => dot::read(text, request, &mut builder),
    }?;
    Ok(builder.finish())
}

#[inline]
fn integer(line: usize, noun: &str, text: &str, (low, high): (u32, u32)) -> Outcome<u32> {
    match number::digits(text.as_bytes()).map(|number| number as i64).or_else(|| text.parse().ok()) {
        Some(number) if (low.into()..=high.into()).contains(&number) => Ok(number as u32),
        _ => refuse!(line => "{noun} is {}, but it must be an integer from {low} to {high}", quoted(text)),
    }
}

/// The range of a count of vertices or edges.
const COUNT: (u32, u32) = (0, i32::MAX as u32);
