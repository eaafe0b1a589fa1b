//! Matrix Market, as NIST defines it. Entry (i, j) is the cost of the edge from i to j, even if it is zero.

use super::builder::Builder;
use super::text::{Lines, quoted, split_words};
use super::{COUNT, integer};
use crate::{Outcome, refuse};

const BANNER: &str = "%%matrixmarket";

pub fn is_one(text: &str) -> bool {
    text.trim_start().get(..BANNER.len()).is_some_and(|start| start.eq_ignore_ascii_case(BANNER))
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

pub fn read(text: &str, builder: &mut Builder) -> Outcome<()> {
    let (mut lines, mut words) = (Lines::new(text).filter(|(_, line)| !line.trim().is_empty()), Vec::new());
    let (mut last_line, banner) = lines.next().unwrap_or((1, ""));
    let (is_array, is_pattern, symmetry) = read_banner(last_line, banner)?;
    let (mut size, mut found) = (None, 0);
    let (mut row, mut column) = (1 + u32::from(symmetry == Symmetry::Skew), 1);
    for (line, content) in lines.filter(|(_, line)| !line.trim_start().starts_with('%')) {
        split_words(content, &mut words);
        last_line = line;
        let Some((n, count)) = size else {
            size = Some(read_size(line, &words, is_array, symmetry)?);
            continue;
        };
        found += 1;
        if found > count {
            refuse!(line => "more entries than the {count} that the size line declares; correct that line");
        }
        let (ends, cost) = match (&words[..], is_array) {
            ([cost], true) => ([row, column], *cost),
            ([i, j, cost @ ..], false) if cost.len() == usize::from(!is_pattern) => (
                [integer(line, "the row", i, (1, n))?, integer(line, "the column", j, (1, n))?],
                *cost.first().unwrap_or(&"1"),
            ),
            _ => {
                refuse!(line => "expected {}", if is_array { "one number" } else if is_pattern { "'ROW COLUMN'" } else { "'ROW COLUMN VALUE'" })
            }
        };
        builder.add(line, ends, Some(cost), None)?;
        if symmetry != Symmetry::General && ends[0] != ends[1] {
            let negated = || {
                cost.strip_prefix('-')
                    .map_or_else(|| format!("-{}", cost.trim_start_matches('+')), str::to_string)
            };
            builder.add(
                line,
                [ends[1], ends[0]],
                Some((symmetry == Symmetry::Skew).then(negated).as_deref().unwrap_or(cost)),
                None,
            )?;
        }
        (row, column) = match symmetry {
            _ if row < n || !is_array => (row + u32::from(is_array), column),
            Symmetry::General => (1, column + 1),
            _ => (column + 1 + u32::from(symmetry == Symmetry::Skew), column + 1),
        };
    }
    match size {
        None => refuse!(last_line => "the file ends with no line that gives the matrix's size"),
        Some((_, count)) if found < count => {
            refuse!(last_line => "the file ends after {found} of its {count} entries; is it cut short?")
        }
        // An array leaves out a diagonal that is zero, but each of its entries is an edge.
        Some((n, _)) if is_array && symmetry == Symmetry::Skew => {
            (1..=n).try_for_each(|vertex| builder.add(last_line, [vertex; 2], Some("0"), None))
        }
        _ => Ok(()),
    }
}

/// Whether it is an array, whether it is a pattern, and its symmetry.
fn read_banner(line: usize, banner: &str) -> Outcome<(bool, bool, Symmetry)> {
    let lowered = banner.to_lowercase();
    let [BANNER, "matrix", layout @ ("coordinate" | "array"), field, symmetry] =
        lowered.split_whitespace().collect::<Vec<_>>()[..]
    else {
        refuse!(line => "expected '%%MatrixMarket matrix coordinate real general', or the like");
    };
    if !matches!((field, layout), ("real" | "double" | "integer", _) | ("pattern", "coordinate")) {
        refuse!(line => "the entries are {}, but costs must be real or integer", quoted(field));
    }
    let symmetry = match symmetry {
        "general" => Symmetry::General,
        "symmetric" | "hermitian" => Symmetry::Symmetric,
        "skew-symmetric" => Symmetry::Skew,
        other => {
            refuse!(line => "the symmetry is {}, but it must be general, symmetric or skew-symmetric", quoted(other))
        }
    };
    Ok((layout == "array", field == "pattern", symmetry))
}

/// The order, and the number of entries to follow.
fn read_size(line: usize, words: &[&str], is_array: bool, symmetry: Symmetry) -> Outcome<(u32, u64)> {
    if words.len() != if is_array { 2 } else { 3 } {
        refuse!(line => "expected 'ROWS COLUMNS{}'", if is_array { "" } else { " ENTRIES" });
    }
    let (n, columns) = (
        integer(line, "the row count", words[0], COUNT)?,
        integer(line, "the column count", words[1], COUNT)?,
    );
    if n != columns {
        refuse!(line => "the matrix is {n} by {columns}, but a graph's is square");
    }
    let order = u64::from(n);
    Ok((
        n,
        match symmetry {
            _ if !is_array => integer(line, "the entry count", words[2], COUNT)?.into(),
            Symmetry::General => order * order,
            Symmetry::Symmetric => order * (order + 1) / 2,
            Symmetry::Skew => order * order.saturating_sub(1) / 2,
        },
    ))
}
