//! Reading a graph file. Each format has its own reader, and all hand their edges to one builder.

pub mod bounds;
mod builder;
mod dimacs;
mod dot;
mod foreign;
mod headings;
mod matrix_market;
mod names;
pub mod number;
mod numbers;
mod plain;
mod records;
mod table;
pub mod text;
pub mod times;
mod workbook;

use cyclemean_files::{bytes, xml};

use self::builder::Builder;
use self::records::{dictionaries, graphml, json};
use self::text::quoted;
use crate::arguments::{Delimiter, Format, Mark, Matching, Reading, spelt};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::report::Report;
use crate::{Failure, Outcome, refuse};

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub reading: &'a Reading,
    pub meter: &'a Meter,
    /// Whether this file gives a time for each edge.
    pub ratio: bool,
    pub maximize: bool,
    pub has_signed_times: bool,
    /// Whether this is the file of --times.
    pub holds_times: bool,
}

impl Request<'_> {
    /// What a reader calls for a graph that says that it is undirected.
    fn allow_undirected(&self, line: usize) -> Outcome<()> {
        if !self.reading.undirected {
            refuse!(line => "the graph is undirected; --undirected reads each edge both ways");
        }
        Ok(())
    }
}

pub enum Content {
    Text(String),
    Workbook(Vec<u8>),
}

impl Content {
    pub fn of(bytes: Vec<u8>) -> Outcome<Content> {
        Ok(if bytes.starts_with(b"PK\x03\x04") {
            Content::Workbook(bytes)
        } else {
            Content::Text(bytes::decode(bytes)?)
        })
    }
}

pub fn read(content: &Content, request: Request) -> Outcome<Graph> {
    let reading = request.reading;
    let graph = match content {
        Content::Workbook(bytes) => read_workbook(bytes, request)?,
        Content::Text(_) if reading.sheet.is_some() => refuse!("--sheet is for a workbook, but this is text"),
        Content::Text(text) => read_text(text, reading.format.map_or_else(|| format_of(text), Ok)?, request)?,
    };
    if reading.duplicates.is_some() && graph.input.format != spelt(Format::MatrixMarket) {
        refuse!("--duplicates is for Matrix Market; here each row is an edge of its own");
    }
    if reading.times.is_some() && !graph.input.format.starts_with("matrix") {
        refuse!("--times is for two matrices; name the column or attribute of the times with --time");
    }
    Ok(graph)
}

fn format_of(text: &str) -> Outcome<Format> {
    Ok(match xml::root(text)?.as_deref() {
        Some("graphml") => Format::Graphml,
        Some(root) => return Err(foreign::xml(root)),
        None if matrix_market::is_one(text) => Format::MatrixMarket,
        None if dot::is_one(text) => Format::Dot,
        None if json::is_one(text) => Format::Json,
        None if dimacs::is_one(text) => Format::Dimacs,
        None => foreign::check_text(text).map(|()| Format::Edges)?,
    })
}

fn read_text(text: &str, format: Format, request: Request) -> Outcome<Graph> {
    let has_dictionaries = format == Format::Edges && dictionaries::is_one(text);
    if matches!(format, Format::Edges | Format::Matrix) && !has_dictionaries {
        return table::read(text, request);
    }
    let mut builder = Builder::new(request, expected_edges(text));
    builder.report.format = spelt(format);
    check_flags(format, request.reading, &mut builder.report)?;
    match format {
        Format::Dimacs => dimacs::read(text, &mut builder)?,
        Format::MatrixMarket => return matrix_market::read(text, builder),
        Format::Dot => dot::read(text, &mut builder)?,
        Format::Graphml => records::read(&mut builder, |visit| graphml::edges(text, visit))?,
        Format::Json => json::read(text, &mut builder)?,
        Format::Edges | Format::Matrix => {
            records::read(&mut builder, |visit| dictionaries::edges(text, visit))?
        }
    }
    // Programs write these, and declare each vertex.
    Ok(builder.finish(matches!(format, Format::Graphml | Format::Json).then_some(Matching::Exact)))
}

fn read_workbook(bytes: &[u8], request: Request) -> Outcome<Graph> {
    let given = request.reading;
    if given.delimiter.is_some()
        || given.format.is_some_and(|format| !matches!(format, Format::Edges | Format::Matrix))
    {
        refuse!("this is a workbook, so it has no --delimiter, and its --format is edges or matrix");
    }
    let sheet = workbook::sheet(bytes, given.sheet.as_deref(), given.decimal == Some(Mark::Comma))?;
    let reading = Reading { delimiter: Some(Delimiter::Tab), ..given.clone() };
    let in_sheet = |Failure(cause)| Failure(format!("sheet {}: {cause}", quoted(&sheet.name)));
    let mut graph = table::read(&sheet.text, Request { reading: &reading, ..request }).map_err(in_sheet)?;
    graph.input.warnings.extend(sheet.warning);
    (graph.input.sheet, graph.input.delimiter) = (Some(sheet.name), None);
    Ok(graph)
}

/// The flags about tables, in a format that is none.
fn check_flags(format: Format, reading: &Reading, report: &mut Report) -> Outcome<()> {
    let has_attributes = !matches!(format, Format::Dimacs | Format::MatrixMarket);
    let has_weights = reading.cost.is_some() || reading.time.is_some();
    let has_columns = reading.source.is_some() || reading.target.is_some();
    if has_columns && format != Format::Json || has_weights && !has_attributes {
        refuse!("this format has no columns to name; for an edge list, add --format edges");
    }
    if reading.heading.is_some() || reading.comments.is_some() {
        refuse!("--heading and --comments are for a table; if this is one, add --format edges");
    }
    let marks = [
        ("delimiter", reading.delimiter.is_some() && format != Format::Edges),
        ("decimal", reading.decimal.is_some()),
    ];
    for (flag, _) in marks.into_iter().filter(|mark| mark.1) {
        report.unused(flag, "the file is no table");
    }
    Ok(())
}

fn expected_edges(text: &str) -> usize {
    memchr::memchr_iter(b'\n', text.as_bytes()).count().min(text.len() / 4)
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
