//! What stands above the first edge of a table: titles, counts and a heading.

use super::marks::is_number;
use super::rows::{Dialect, Fields, Row, Rows};
use crate::Outcome;
use crate::arguments::{Choice, Delimiter};
use crate::read::Request;
use crate::read::headings::names_ends;
use crate::read::text::{Lines, is_comment};

/// The most rows above the first edge.
pub const MOST_ABOVE: usize = 30;

pub struct Head<'a> {
    pub titles: Vec<Row<'a>>,
    pub heading: Option<Row<'a>>,
    /// Whether the heading names the source and the target.
    pub names_ends: bool,
    pub first: Row<'a>,
}

pub fn has_weight(row: &Fields) -> bool {
    let is_cut = |field: &str| field.ends_with([',', ';']) || field == "|";
    row.len() >= 3 && row.iter().any(|field| is_number(field)) && !row.iter().any(|field| is_cut(field))
}

/// What programs write for a missing number.
pub fn is_blank(field: &str) -> bool {
    matches!(field, "" | "-" | "NA" | "N/A" | "NaN" | "nan" | "<NA>" | "None" | "null" | "NULL")
}

/// Whether it could be a cell of a matrix.
pub fn is_cell(field: &str) -> bool {
    is_blank(field) || is_number(field)
}

/// Whether the fields are 0, 1, 2 and so on, as a data frame's default names are.
pub fn counts_from_zero(fields: &[impl AsRef<str>]) -> bool {
    fields.iter().enumerate().all(|(at, field)| field.as_ref() == at.to_string())
}

impl<'a> Head<'a> {
    /// `None` if there is no row. A table with a heading alone has an empty first row.
    pub fn of(text: &'a str, dialect: Dialect, request: &Request) -> Outcome<Option<Head<'a>>> {
        let mut all =
            Rows::new(text, dialect).filter(|row| !row.as_ref().is_ok_and(|row| row.fields.is_empty()));
        let Some(top) = all.next().transpose()? else { return Ok(None) };
        let mut rows: Vec<Row> =
            std::iter::once(top).chain(all.take(MOST_ABOVE).map_while(Result::ok)).collect();
        let (choice, is_spaced) = (request.reading.heading, dialect.delimiter == Delimiter::Space);
        let has_pairs =
            request.reading.default_cost.is_some() && !rows.iter().any(|row| has_weight(&row.fields));
        let is_edge = |row: &Row| if has_pairs { row.fields.len() >= 2 } else { has_weight(&row.fields) };
        let is_named = |&at: &usize| {
            let (fields, width) = (&rows[at].fields, rows[at].fields.len());
            let fits = |next: &Row| {
                (width..=width + 1).contains(&next.fields.len()) && (width == 2 || has_weight(&next.fields))
            };
            names_ends(fields, request)
                && !fields.iter().any(|field| is_number(field))
                && (!is_spaced || rows.get(at + 1).is_none_or(fits))
                && !rows[..at].iter().any(|row| row.fields.len() == width && is_edge(row))
        };
        let named = (0..rows.len()).find(is_named).filter(|_| choice != Some(Choice::No));
        let start = rows.iter().position(is_edge).unwrap_or(0);
        let width = rows[start].fields.len();
        // R leaves out the name of its first column.
        let is_wide = |row: &Row| {
            row.fields.len() >= width || row.is_quoted && row.fields.len() + 1 == width && width > 3
        };
        let is_indexed = |row: &Row| {
            row.fields[0].is_empty() && rows.get(start + 1).is_some_and(|next| !next.fields[0].is_empty())
        };
        let at = match (choice, named, start.checked_sub(1).filter(|&above| is_wide(&rows[above]))) {
            (Some(Choice::No), ..) => None,
            (_, Some(at), _) | (_, _, Some(at)) => Some(at),
            (Some(Choice::Yes), ..) => Some(start),
            _ => is_indexed(&rows[start]).then_some(start),
        };
        let mut below = rows.split_off(at.map_or(start, |at| at + 1)).into_iter();
        let mut heading = at.and_then(|_| rows.pop());
        let line = heading.as_ref().map_or(0, |row| row.line + 1);
        let empty = Row {
            line,
            fields: Vec::new(),
            written: heading.as_ref().map_or(0, |row| row.written),
            is_quoted: false,
        };
        let first = below.next().unwrap_or(empty);
        if heading.is_none() && choice.is_none() && dialect.has_comments {
            heading = commented_heading(text, dialect, &first, request);
        }
        let names_ends = heading.as_ref().is_some_and(|row| names_ends(&row.fields, request));
        Ok(Some(Head { titles: rows, heading, names_ends, first }))
    }
}

/// The last comment above the edges, if that names their columns.
fn commented_heading<'a>(text: &'a str, dialect: Dialect, first: &Row, request: &Request) -> Option<Row<'a>> {
    let above = Lines::new(text).take_while(|line| line.0 < first.line);
    let (line, comment) = above.filter(|line| is_comment(line.1)).last()?;
    let names = comment.trim_start_matches(['#', '%', '/', ' ']);
    // NumPy writes a header as it is given, with whatever parts its names.
    [dialect.delimiter, Delimiter::Comma, Delimiter::Space].into_iter().find_map(|delimiter| {
        let row = Rows::new(names, Dialect { delimiter, ..dialect }).next()?.ok()?;
        (row.fields.len() == first.fields.len() && names_ends(&row.fields, request))
            .then_some(Row { line, ..row })
    })
}
