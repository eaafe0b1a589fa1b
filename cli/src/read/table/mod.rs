//! Tables: edge lists and full matrices, as programs write them and as people save them from a spreadsheet.
//!
//! `dialect` decides how the lines split into fields. Then the table is a `matrix` if it is square, and else an edge
//! list, whose `plan` gives each column its role. `edges` builds from the plan, and refuses any row that does not fit
//! it. Last, `doubts` looks for another reading that fits as well.

mod cells;
mod dialect;
mod doubts;
mod edges;
mod head;
mod marks;
mod matrix;
mod plan;
mod rows;

use std::borrow::Cow;

use self::matrix::Matrix;
use self::plan::Plan;
use self::rows::{Dialect, Rows};
use super::builder::Builder;
use super::text::{Lines, is_comment, leading_comments};
use super::{Request, expected_edges};
use crate::Outcome;
use crate::arguments::{Delimiter, Format, spelt};
use crate::graph::Graph;

/// The rows of a small table of any kind, each with its line.
pub fn rows(text: &str) -> Outcome<Vec<(usize, Vec<Cow<'_, str>>)>> {
    let first = Lines::new(text).map(|line| line.1).find(|line| !is_comment(line) && !line.trim().is_empty());
    let is_there =
        |delimiter: &Delimiter| first.is_some_and(|line| line.contains(char::from(delimiter.byte())));
    let delimiter = [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Comma].into_iter().find(is_there);
    let all =
        Rows::new(text, Dialect { delimiter: delimiter.unwrap_or(Delimiter::Space), has_comments: true });
    all.filter(|row| !row.as_ref().is_ok_and(|row| row.fields.is_empty()))
        .map(|row| row.map(|row| (row.line, row.fields)))
        .collect()
}

pub fn read(text: &str, request: Request) -> Outcome<Graph> {
    // As the SNAP and KONECT collections say it.
    for (line, comment) in leading_comments(text) {
        let words = comment.trim_start_matches(['#', '%', '/', ' ']).to_ascii_lowercase();
        if words.starts_with("undirected graph") || comment.starts_with("% sym ") {
            request.allow_undirected(line)?;
        }
    }
    let mut builder = Builder::new(request, expected_edges(text));
    let dialect = dialect::decide(text, &request, &mut builder.report)?;
    builder.report.delimiter = Some(dialect.delimiter);
    if let Some(matrix) = Matrix::decide(text, dialect, &request, &mut builder.report)? {
        builder.report.format = spelt(Format::Matrix);
        matrix.build(text, dialect, &mut builder)?;
        return Ok(builder.finish(None));
    }
    builder.report.format = spelt(Format::Edges);
    let plan = Plan::decide(text, dialect, &request, &mut builder.report)?;
    edges::build(text, &plan, &mut builder)?;
    doubts::about_the_head(&plan, &mut builder)?;
    let mut graph = builder.finish(None);
    doubts::about_an_index(text, &plan, request, &mut graph);
    Ok(graph)
}
