//! Builds a matrix from its cells.

use std::borrow::Cow;

use foldhash::HashMap;

use super::head::{counts_from_zero, is_blank};
use super::marks::Marks;
use super::matrix::{Labels, Matrix, are_same};
use super::rows::{Dialect, Rows};
use crate::read::builder::{Builder, is_infinite};
use crate::read::number;
use crate::read::text::quoted;
use crate::{Outcome, refuse};

impl<'a> Matrix<'a> {
    pub fn build(self, text: &'a str, dialect: Dialect, builder: &mut Builder<'a>) -> Outcome<()> {
        let (request, order, skipped) = (builder.request, self.order, usize::from(self.row_labels.is_some()));
        let has_labels = self.row_labels.is_some() || self.column_labels.is_some();
        let (first_line, is_padded) = (self.first_line, self.is_padded);
        let (sources, targets) = self.vertices(builder)?;
        let (mut rows, mut fields) = (Rows::new(text, dialect), Vec::new());
        let mut marks = Marks::new(request.reading.decimal, dialect.delimiter);
        let (mut row, mut absent, mut zeros, mut zero_loops) = (0, 0, 0, 0);
        while let Some(line) = rows.next_into(&mut fields)? {
            if line < first_line || rows.written < 2 || is_padded && fields.is_empty() {
                continue;
            }
            for (column, &target) in targets.iter().enumerate() {
                let cell = fields.get(skipped + column).map_or("", |cell| &**cell);
                let cost = if is_blank(cell) { None } else { Some(marks.with_point(line, cell)?) };
                let number = cost.as_deref().and_then(number::parse);
                let is_absent = |infinite| {
                    is_infinite(infinite)
                        && (request.holds_times || cell.starts_with(['-', '\u{2212}']) == request.maximize)
                };
                match cost.filter(|cost| !number.is_some_and(is_absent) && !builder.marks_absence(cost)) {
                    Some(cost) => builder.add(line, [sources[row], target], Some(&cost), None)?,
                    None => absent += 1,
                }
                let is_zero = number == Some(number::Number::Exact { units: 0, places: 0 });
                (zeros, zero_loops) = (
                    zeros + usize::from(is_zero),
                    zero_loops + usize::from(is_zero && sources[row] == target),
                );
            }
            row += 1;
        }
        let report = &mut builder.report;
        if request.reading.default_cost.is_some() {
            refuse!(
                "--default-cost is not for a matrix, whose blank cells are no edges; for an edge list, add --format edges"
            );
        }
        if absent == 0
            && (zero_loops == order || 4 * zeros > order * order)
            && request.reading.absent.is_none()
            && !request.holds_times
        {
            report.warnings.push("each 0 of the matrix is read as an edge that costs nothing; --absent 0 makes it no edge, and --absent inf keeps it".into());
        }
        let [rows, columns] =
            ["row", "column"].map(|line| format!("{line} {}", if has_labels { "label" } else { "number" }));
        report.roles = vec![("source", rows), ("target", columns), ("cost", "cell".into())];
        report.order = Some(order);
        if absent > 0 {
            report.skip(format!("{absent} cells with no edge"));
        }
        marks.finish()
    }

    /// The vertex of each row, and of each column.
    fn vertices(self, builder: &mut Builder<'a>) -> Outcome<(Vec<u32>, Vec<u32>)> {
        let numbers = || (1..=self.order).map(|number| number.to_string().into()).collect();
        let names: Labels = self.row_labels.clone().or(self.column_labels.clone()).unwrap_or_else(numbers);
        let places: HashMap<&str, usize> = names.iter().enumerate().map(|(at, name)| (&**name, at)).collect();
        if let Some((_, name)) = names.iter().enumerate().find(|(at, name)| places[&***name] != *at) {
            refuse!(self.first_line => "the matrix has the label {} twice", quoted(name));
        }
        let sources = builder.declare(names.clone());
        let columns = self.column_labels.unwrap_or_default();
        if are_same(&columns, &names) {
            return Ok((sources.clone(), columns.iter().map(|label| sources[places[&**label]]).collect()));
        }
        // R makes up names such as V1, and puts an X before a number.
        let is_like = |((label, name), at): ((&Cow<str>, &Cow<str>), usize)| {
            label.ends_with(&**name)
                || label.trim_start_matches(|letter: char| !letter.is_ascii_digit()) == at.to_string()
        };
        let are_numbered = counts_from_zero(&names) || names == numbers();
        if let Some(label) = columns.iter().find(|label| !places.contains_key(&***label))
            && !columns.iter().zip(&names).zip(1..).all(is_like)
        {
            if columns.iter().any(|label| places.contains_key(&**label)) {
                refuse!(self.first_line => "the column {} has no row of that name; a matrix needs the same labels on both sides", quoted(label));
            }
            if !are_numbered && builder.request.reading.format.is_none() {
                builder.report.warnings.push("the rows and the columns have different labels, and are matched by their order; --format matrix says that this is right".into());
            }
        }
        Ok((sources.clone(), sources))
    }
}
