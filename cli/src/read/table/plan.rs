//! The decision on an edge list: where its edges start, and which column holds what.

use super::head::{Head, counts_from_zero};
use super::marks::is_number;
use super::rows::{Dialect, Row, Rows};
use crate::read::headings::{self, ROLES, Roles, flagged, flags, listing, plain};
use crate::read::text::quoted;
use crate::read::{Request, number};
use crate::report::Report;
use crate::{Outcome, refuse};

pub struct Plan<'a> {
    pub dialect: Dialect,
    pub head: Head<'a>,
    pub columns: Columns,
}

#[derive(Clone, Copy)]
pub struct Columns {
    pub ends: [usize; 2],
    pub cost: Option<usize>,
    pub time: Option<usize>,
    /// The most fields that a row may have.
    pub width: usize,
}

impl Columns {
    /// The roles in their order, from this column on.
    pub fn in_order(first: usize, width: usize) -> Columns {
        let [cost, time] = [2, 3].map(|role| Some(first + role).filter(|&at| at < width));
        Columns { ends: [first, first + 1], cost, time, width }
    }
}

/// What every row has in its first column.
#[derive(Clone, Copy, PartialEq)]
enum Index {
    /// 0, 1, 2 and so on, or from 1.
    Counting,
    Distinct,
    Repeating,
}

fn index(text: &str, dialect: Dialect, first_line: usize) -> Index {
    let rows = Rows::new(text, dialect).map_while(Result::ok).filter(|row| row.line >= first_line);
    let mut names = rows.filter_map(|row| row.fields.into_iter().next());
    let (mut seen, mut next, mut counts) = (foldhash::HashSet::default(), None, true);
    let is_distinct = names.all(|name| {
        let number = number::whole(&name)
            .filter(|&number| next.map_or(number == 0 || number == 1, |next| number == next));
        (counts, next) = (counts && number.is_some(), number.map(|number| number + 1));
        counts || seen.insert(name)
    });
    if counts {
        Index::Counting
    } else if is_distinct {
        Index::Distinct
    } else {
        Index::Repeating
    }
}

impl<'a> Plan<'a> {
    pub fn decide(
        text: &'a str,
        dialect: Dialect,
        request: &Request,
        report: &mut Report,
    ) -> Outcome<Plan<'a>> {
        let Some(head) = Head::of(text, dialect, request)? else {
            refuse!("there are no edges in it; each needs a line like 'SOURCE,TARGET,COST'");
        };
        let first = &head.first;
        if first.written < 2 && head.heading.is_none() {
            refuse!(first.line => "this is no graph in a known format; an edge list has lines like 'SOURCE,TARGET,COST'");
        }
        let index = || index(text, dialect, first.line);
        let (names, found) = match &head.heading {
            Some(heading) => {
                let mut names: Vec<&str> = heading.fields.iter().map(|name| &**name).collect();
                if first.fields.len() == names.len() + 1 && has_row_names(heading, first, index(), report) {
                    names.insert(0, "");
                }
                let found = by_heading(heading.line, &names, first, request, report)?;
                let kind =
                    names.iter().position(|name| plain(name) == "type").and_then(|at| first.fields.get(at));
                if kind.is_some_and(|kind| kind.eq_ignore_ascii_case("undirected")) {
                    request.allow_undirected(first.line)?;
                }
                (names, found)
            }
            None => (vec![""; first.fields.len()], by_position(first, index, request, report)?),
        };
        let name = |(at, name): (usize, &&str)| {
            if name.is_empty() { format!("column {}", at + 1) } else { name.to_string() }
        };
        headings::describe(
            &names.iter().enumerate().map(name).collect::<Vec<_>>(),
            &found,
            request,
            "column",
            report,
        );
        let ends = [0, 1].map(|role| found[role].unwrap_or(role));
        let columns = Columns { ends, cost: found[2], time: found[3], width: names.len() };
        Ok(Plan { dialect, head, columns })
    }
}

/// Whether the rows start with a name of their own, for which the heading has no field. R and pandas write so.
fn has_row_names(heading: &Row, first: &Row, index: Index, report: &mut Report) -> bool {
    let is_numbered = number::whole(&first.fields[0]).is_some();
    let has_words = first.fields.get(1..3).is_some_and(|ends| ends.iter().all(|end| !is_number(end)));
    let is_sure = heading.is_quoted && first.is_quoted || is_numbered && has_words;
    if !is_sure && index == Index::Counting {
        report.warnings.push(format!(
            "line {}: the rows have one field more than the heading, so the first is taken for their number; \
             give it a heading, or number the columns with --heading no, --source, --target and --cost",
            first.line
        ));
    }
    index == Index::Counting || is_sure && index == Index::Distinct
}

fn by_flags(line: usize, names: &[&str], width: usize, request: &Request) -> Outcome<Roles> {
    let mut found = [None; 4];
    for (role, flag) in flags(request).into_iter().enumerate().filter_map(|(role, flag)| Some(role).zip(flag))
    {
        let number = flag.parse::<usize>().ok().filter(|number| (1..=width).contains(number));
        found[role] = match (&flagged(flag, names)[..], number) {
            ([first, second, ..], _) => {
                refuse!(line => "--{} is {}, but columns {} and {} are both called so; give the number", ROLES[role], quoted(flag), first + 1, second + 1)
            }
            (&[only], _) => Some(only),
            (_, Some(number)) => Some(number - 1),
            _ => {
                refuse!(line => "--{} is {}, but the columns are numbered 1 to {width}{}{}", ROLES[role], quoted(flag), if names.is_empty() { "" } else { " and called " }, listing(names))
            }
        };
    }
    Ok(found)
}

fn by_position(
    first: &Row,
    index: impl Fn() -> Index,
    request: &Request,
    report: &mut Report,
) -> Outcome<Roles> {
    let (line, fields, width) = (first.line, &first.fields, first.fields.len());
    let mut found = by_flags(line, &[], width, request)?;
    let is_flagged = found.iter().any(Option::is_some);
    // Without an index, these would have no reading.
    let may_have_index = width == 5 || width == 4 && !is_number(&fields[2]);
    let skipped =
        usize::from(!is_flagged && may_have_index && is_number(&fields[3]) && index() == Index::Counting);
    if skipped == 1 && is_number(&fields[2]) {
        report
            .warnings
            .push("the first column is taken for an index; --source, --target and --cost decide".into());
    }
    let is_taken = |role: usize| found[role].is_none() && found.contains(&Some(role));
    if width - skipped > 4 && found[2].is_none() || (0..3 + usize::from(request.ratio)).any(is_taken) {
        refuse!(line => "it is unclear what the {width} columns hold; add a heading, or number them with --source, --target, --cost and --time");
    }
    for (role, column) in found.iter_mut().enumerate() {
        *column = column.or(Some(role + skipped).filter(|&at| at < width));
    }
    Ok(found)
}

fn by_heading(
    line: usize,
    names: &[&str],
    first: &Row,
    request: &Request,
    report: &mut Report,
) -> Outcome<Roles> {
    let mut found = by_flags(line, names, names.len(), request)?;
    headings::assign(line, names, &mut found, request, report)?;
    if found[..2] == [None; 2] {
        by_order(line, names, first, &mut found, request, report);
    }
    headings::take_spare(names, &mut found, request, report);
    let reading = request.reading;
    let is_needed =
        [true, true, reading.default_cost.is_none(), request.ratio && reading.default_time.is_none()];
    if let Some(role) = (0..4).find(|&role| found[role].is_none() && is_needed[role]) {
        refuse!(line => "no heading says which column is the {0}; name one of {1} with --{0}", ROLES[role], listing(names));
    }
    Ok(found)
}

/// Gives the roles that are left to the columns that are left, if those are just enough.
fn by_order(
    line: usize,
    names: &[&str],
    first: &Row,
    found: &mut Roles,
    request: &Request,
    report: &mut Report,
) {
    let columns: Vec<usize> =
        (0..names.len()).filter(|at| !found.contains(&Some(*at)) && !names[*at].is_empty()).collect();
    let roles: Vec<usize> = (0..4).filter(|&role| found[role].is_none()).collect();
    let own_names = || columns.iter().map(|&at| names[at]);
    // The names that pandas, R and Polars make up say nothing of an order.
    let is_made_up = |(at, name): (usize, &str)| {
        name.trim_start_matches(['V', 'X']).trim_start_matches("column_") == (at + 1).to_string()
    };
    let are_made_up =
        counts_from_zero(&own_names().collect::<Vec<_>>()) || own_names().enumerate().all(is_made_up);
    let most = if are_made_up || request.ratio {
        roles.len()
    } else {
        roles.iter().filter(|&&role| role < 3).count()
    };
    if !(2..=most).contains(&columns.len()) {
        return;
    }
    roles.iter().zip(&columns).for_each(|(&role, &at)| found[role] = Some(at));
    let has_words = columns[..2].iter().all(|&at| first.fields.get(at).is_some_and(|name| !is_number(name)));
    if !(are_made_up || request.reading.heading.is_some() || has_words && columns.len() < 4) {
        report.warnings.push(format!(
            "line {line}: no heading is a usual one, so the columns are taken in their order; --source, --target and --cost decide"
        ));
    }
}
