//! DIMACS: `p NAME VERTICES EDGES`, then `a SOURCE TARGET COST [TIME]` for each edge, from 0 or from 1.

use super::builder::Builder;
use super::plain::Shape;
use super::text::{Lines, quoted, split_words};
use super::{COUNT, integer, number};
use crate::{Outcome, refuse};

fn is_comment(words: &[&str]) -> bool {
    words.first().is_none_or(|word| word.starts_with(['c', '%']))
}

/// An edge list may have a vertex called `p` or `a`, so this looks at two lines.
pub fn is_one(text: &str) -> bool {
    let mut lines = Lines::new(text).filter_map(|(_, line)| {
        let mut words = Vec::new();
        split_words(line, &mut words);
        Some(words).filter(|words| !is_comment(words))
    });
    let is_number = |word: &&str| number::parse(word).is_some();
    let is_edge = |words: &[&str]| words.len() >= 4 && words[0] == "a" && words[1..3].iter().all(is_number);
    match (lines.next(), lines.next()) {
        (Some(first), second) if first[0] == "p" && first.len() >= 3 => second.is_none_or(|words| {
            ["a", "p", "e", "n"].contains(&words[0])
                && words.get(1).is_some_and(|word| is_number(word) || words[0] == "p")
        }),
        (first, second) => {
            first.is_some_and(|words| is_edge(&words))
                && second.is_none_or(|words| is_edge(&words) || words[0] == "p")
        }
    }
}

pub fn read(text: &str, builder: &mut Builder) -> Outcome<()> {
    let (mut lines, mut words) = (Lines::new(text), Vec::new());
    let (mut counts, mut num_words, mut lines_of_extremes) = (None, 0, [None; 2]);
    while let Some((line, content)) = lines.next() {
        split_words(content, &mut words);
        match (&words[..], counts) {
            (["a", source, target, cost, time @ ..], Some((n, m))) if time.len() <= 1 => {
                if builder.num_edges() == m as usize {
                    refuse!(line => "more edges than the {m} that the 'p' line declares; correct that line");
                }
                if std::mem::replace(&mut num_words, words.len()) + words.len() == 4 + 5 {
                    refuse!(line => "either every edge has a time, or none has");
                }
                let ends = [
                    integer(line, "the source", source, (0, n))?,
                    integer(line, "the target", target, (0, n))?,
                ];
                for (first_line, _) in
                    lines_of_extremes.iter_mut().zip([0, n]).filter(|(_, vertex)| ends.contains(vertex))
                {
                    first_line.get_or_insert(line);
                }
                if let [Some(zero), Some(last)] = lines_of_extremes {
                    refuse!(line => "line {zero} has vertex 0 and line {last} has vertex {n}, but the 'p' line declares only {n} vertices");
                }
                builder.add(line, ends, Some(cost), time.first().copied())?;
                let shape = Shape {
                    has_tag: true,
                    delimiter: b' ',
                    width: num_words - 1,
                    ends: [0, 1],
                    allows_points: true,
                };
                let known =
                    u32::from(lines_of_extremes[0].is_none())..n + u32::from(lines_of_extremes[1].is_some());
                let is_fit =
                    |count, ends: [u32; 2]| count < m as usize && ends.iter().all(|end| known.contains(end));
                builder.add_plain_lines(&mut lines, shape, [Some(2), Some(3)], is_fit)?;
            }
            (words, _) if is_comment(words) => (),
            (["a", ..], None) => {
                refuse!(line => "an edge comes before the line 'p NAME VERTICES EDGES'; for an edge list, add --format edges")
            }
            (["a", ..], _) => refuse!(line => "expected 'a SOURCE TARGET COST [TIME]'"),
            (["p", ..], Some(_)) => refuse!(line => "a second 'p' line, but a file holds one graph"),
            (["p", n, m] | ["p", _, n, m], _) => {
                counts = Some((
                    integer(line, "the vertex count", n, COUNT)?,
                    integer(line, "the edge count", m, COUNT)?,
                ));
            }
            (["p", ..], _) => refuse!(line => "expected 'p NAME VERTICES EDGES'"),
            _ => {
                refuse!(line => "expected a line that starts with 'c', 'p' or 'a', not {}", quoted(words[0]))
            }
        }
    }
    match (counts, builder.num_edges()) {
        (None, _) => refuse!(lines.number.max(1) => "the file ends with no line 'p NAME VERTICES EDGES'"),
        (Some((_, m)), found) if found < m as usize => {
            refuse!(lines.number => "the file ends after {found} of the {m} edges that the 'p' line declares; is it cut short?")
        }
        _ => Ok(()),
    }
}
