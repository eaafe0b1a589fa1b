//! Edge lists, one edge a row: as programs write them, and as people save them from a spreadsheet.

mod columns;
mod marks;
mod rows;

use std::borrow::Cow;

use self::columns::{Columns, is_heading};
use self::marks::{Marks, is_number};
use self::rows::{Fields, Rows, is_comment};
use super::builder::Builder;
use super::plain::Shape;
use super::text::{Lines, quoted};
use super::{Request, number};
use crate::arguments::Delimiter;
use crate::{Outcome, refuse};

/// How many rows are looked at for a heading, and to tell the delimiter.
const SAMPLE: usize = 30;
const DELIMITERS: [Delimiter; 5] =
    [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Bar, Delimiter::Comma, Delimiter::Space];

type Sample<'a> = Vec<(usize, Fields<'a>)>;

/// How a table is laid out.
struct Layout {
    delimiter: Delimiter,
    columns: Columns,
    /// The edges come after this line.
    preamble: usize,
    /// A line `n m`, and its `m`.
    declared: Option<(usize, u64)>,
}

pub fn read<'a>(text: &'a str, request: &Request, builder: &mut Builder<'a>) -> Outcome<()> {
    let Layout { delimiter, columns, preamble, declared } = Layout::of(text, request, &mut builder.notes)?;
    let (mut rows, mut fields) = (Rows::new(text, delimiter), Vec::new());
    let mut marks = Marks::new(request.reading.decimal, delimiter);
    while let Some(line) = rows.next(&mut fields)? {
        if line <= preamble {
            rows.close_comment = None;
            continue;
        }
        if fields.len() > columns.width {
            refuse!(line => "it has {} fields, but the table has {} columns; put quotes round a field that holds the delimiter", fields.len(), columns.width);
        }
        let names = columns.ends.map(|at| fields.get(at).cloned().unwrap_or_default());
        let mut weight = |at: Option<usize>| {
            let field = at.and_then(|at| fields.get(at)).filter(|field| !field.is_empty());
            field.map(|field| marks.with_point(line, field)).transpose()
        };
        let (cost, time) = (weight(columns.cost)?, weight(columns.time.filter(|_| request.ratio))?);
        builder.add_named(line, names, cost.as_deref(), time.as_deref())?;
        let (ends, allows_points) = (columns.ends, marks.trusts_points());
        let shape =
            Shape { has_tag: false, delimiter: rows.delimiter, width: fields.len(), ends, allows_points };
        if ends.iter().all(|&end| end < shape.width) {
            builder.add_plain_lines(&mut rows.lines, shape, [columns.cost, columns.time], |_, _| true)?;
        }
    }
    if let Some(line) = rows.close_comment.filter(|_| builder.has_word_starting_with('#')) {
        refuse!(line => "this could be a comment, or an edge from a vertex whose name starts with #; put such names in quotes");
    }
    if let Some((line, count)) = declared.filter(|declared| declared.1 != builder.num_edges() as u64) {
        refuse!(line => "this declares {count} edges, but {} follow; correct it, or leave it out", builder.num_edges());
    }
    marks.finish()
}

fn sample(text: &str, delimiter: Delimiter) -> Sample<'_> {
    let (mut rows, mut fields, mut sample) = (Rows::new(text, delimiter), Vec::new(), Vec::new());
    while sample.len() < SAMPLE
        && let Ok(Some(line)) = rows.next(&mut fields)
    {
        sample.push((line, std::mem::take(&mut fields)));
    }
    sample
}

fn has_weight(row: &Fields) -> bool {
    row.len() >= 3
        && row.iter().any(|field| is_number(field))
        && !row.iter().any(|field| field.ends_with([',', ';']))
}

/// The counts of a line `n m`.
fn counts(row: &Fields) -> Option<u64> {
    let words: Vec<&str> = row
        .iter()
        .flat_map(|field| field.split([' ', '\t', ',', ';']))
        .filter(|word| !word.is_empty())
        .collect();
    let [n, m] = words[..] else { return None };
    number::digits(n.as_bytes()).and(number::digits(m.as_bytes()))
}

impl Layout {
    fn of(text: &str, request: &Request, notes: &mut Vec<String>) -> Outcome<Layout> {
        let delimiters = request.reading.delimiter.map_or(DELIMITERS.to_vec(), |given| vec![given]);
        let samples: Vec<_> =
            delimiters.into_iter().map(|delimiter| (delimiter, sample(text, delimiter))).collect();
        let Some(first_line) = samples.iter().filter_map(|(_, rows)| rows.first()).map(|row| row.0).min()
        else {
            Rows::new(text, samples[0].0).next(&mut Vec::new())?;
            refuse!("there are no edges in it; each needs a line like 'SOURCE,TARGET,COST'");
        };
        let (delimiter, rows) = match Self::by_heading(&samples, request) {
            Some((delimiter, rows, at)) => {
                return Self::with_heading(delimiter, &rows[..at], &rows[at], request, notes);
            }
            None => Self::by_rows(first_line, &samples, request)?,
        };
        let least_width =
            if request.reading.default_cost.is_some() && !rows.iter().any(|row| has_weight(&row.1)) {
                2
            } else {
                3
            };
        let is_edge = |row: &Fields| if least_width == 2 { row.len() >= 2 } else { has_weight(row) };
        let start = rows.iter().position(|row| is_edge(&row.1)).unwrap_or(0);
        let ((line, first), above) = (&rows[start], &rows[..start]);
        let heading_comment =
            Lines::new(text).take(line - 1).filter(|comment| is_comment(comment.1)).last().and_then(
                |(line, comment)| {
                    let row = sample(comment.trim_start_matches(['#', '%', '/', ' ']), delimiter).pop()?.1;
                    (row.len() == first.len() && is_heading(&row, request)).then_some((line, row))
                },
            );
        match above.last().filter(|row| row.1.len() >= first.len()).or(heading_comment.as_ref()) {
            Some(heading) => {
                let others: Sample = above.iter().filter(|row| row.0 != heading.0).cloned().collect();
                Ok(Layout {
                    preamble: line - 1,
                    ..Self::with_heading(delimiter, &others, heading, request, notes)?
                })
            }
            None => {
                let columns = Columns::new(*line, None, first.len(), request, notes)?;
                Ok(Layout { delimiter, columns, preamble: line - 1, declared: Self::pass_over(above, notes) })
            }
        }
    }

    /// The first row that names the source and the target, before any edge.
    fn by_heading<'s, 'a>(
        samples: &'s [(Delimiter, Sample<'a>)],
        request: &Request,
    ) -> Option<(Delimiter, &'s Sample<'a>, usize)> {
        samples.iter().find_map(|(delimiter, rows)| {
            let at = rows
                .iter()
                .position(|row| is_heading(&row.1, request) && !row.1.iter().any(|field| is_number(field)))?;
            let width = rows[at].1.len();
            let follows_edges = rows[..at].iter().any(|row| row.1.len() == width && has_weight(&row.1));
            let fits = *delimiter != Delimiter::Space
                || rows
                    .get(at + 1)
                    .is_none_or(|row| row.1.len() == width && (width == 2 || has_weight(&row.1)));
            (fits && !follows_edges).then_some((*delimiter, rows, at))
        })
    }

    /// The delimiter under which the most rows look like edges.
    fn by_rows<'s, 'a>(
        line: usize,
        samples: &'s [(Delimiter, Sample<'a>)],
        request: &Request,
    ) -> Outcome<(Delimiter, &'s Sample<'a>)> {
        let is_flagged = request.reading.cost.is_some();
        let is_edge = |row: &Fields| has_weight(row) && (is_flagged || is_number(&row[2]) || row.len() > 4);
        let score = |rows: &Sample| {
            (
                rows.iter().filter(|row| is_edge(&row.1)).count(),
                rows.iter().filter(|row| row.1.len() >= 2).count(),
            )
        };
        let Some((delimiter, rows)) =
            samples.iter().rev().max_by_key(|sample| score(&sample.1)).filter(|best| score(&best.1).1 > 0)
        else {
            refuse!(line => "this is no graph in a known format; an edge list has lines like 'SOURCE,TARGET,COST'");
        };
        let is_rival = |(other, rows_then): &&(Delimiter, Sample)| {
            *delimiter == Delimiter::Comma
                && *other == Delimiter::Space
                && score(rows).0 > 0
                && score(rows_then).0 == score(rows).0
        };
        if samples.iter().any(|sample| is_rival(&sample)) {
            refuse!(line => "the columns could be parted by commas or by spaces; say which with --delimiter");
        }
        Ok((*delimiter, rows))
    }

    fn with_heading(
        delimiter: Delimiter,
        above: &[(usize, Fields)],
        (line, heading): &(usize, Fields),
        request: &Request,
        notes: &mut Vec<String>,
    ) -> Outcome<Layout> {
        let columns = Columns::new(*line, Some(heading), heading.len(), request, notes)?;
        Ok(Layout { delimiter, columns, preamble: *line, declared: Self::pass_over(above, &mut Vec::new()) })
    }

    /// Of the rows above the edges, finds a line `n m`, and notes the others.
    fn pass_over(above: &[(usize, Fields)], notes: &mut Vec<String>) -> Option<(usize, u64)> {
        for (line, row) in above.iter().filter(|row| counts(&row.1).is_none()) {
            notes.push(format!(
                "line {line}: {} is taken for a title",
                quoted(&row.iter().map(Cow::as_ref).collect::<Vec<_>>().join(" "))
            ));
        }
        above.iter().find_map(|(line, row)| Some(*line).zip(counts(row)))
    }
}
