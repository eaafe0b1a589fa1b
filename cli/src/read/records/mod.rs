//! Formats whose edges have named attributes. One pass finds the names, and a second builds from those chosen.

pub mod dictionaries;
pub mod graphml;
pub mod json;

use std::borrow::Cow;

use super::builder::Builder;
use super::headings::{self, ROLES, Roles};
use super::text::quoted;
use super::{Request, number};
use crate::report::Report;
use crate::{Outcome, refuse};

const MOST_ATTRIBUTES: usize = 256;

pub struct Record<'a, 'r> {
    pub line: usize,
    pub ends: [Cow<'a, str>; 2],
    /// Each name and value. Of two with one name, the last counts.
    pub attributes: &'r [(Cow<'r, str>, Cow<'r, str>)],
    pub is_undirected: bool,
}

pub type Visit<'a, 'v> = &'v mut dyn FnMut(Record<'a, '_>) -> Outcome<()>;

pub fn read<'a>(builder: &mut Builder<'a>, each_edge: impl Fn(Visit<'a, '_>) -> Outcome<()>) -> Outcome<()> {
    let request = builder.request;
    // Each name, and whether some edge has a number under it.
    let (mut seen, mut first_line) = (foldhash::HashMap::<String, (usize, bool)>::default(), None);
    each_edge(&mut |record| {
        first_line.get_or_insert(record.line);
        if record.is_undirected {
            request.allow_undirected(record.line)?;
        }
        for (name, value) in record.attributes {
            match seen.get_mut(name.as_ref()) {
                Some((_, is_numeric)) => *is_numeric = *is_numeric || number::parse(value.trim()).is_some(),
                None => {
                    seen.insert(name.to_string(), (seen.len(), number::parse(value.trim()).is_some()));
                }
            }
        }
        if seen.len() > MOST_ATTRIBUTES {
            refuse!(record.line => "the edges pass the limit of {MOST_ATTRIBUTES} different attributes");
        }
        Ok(())
    })?;
    let Some(line) = first_line else { return Ok(()) };
    let mut seen: Vec<_> = seen.into_iter().map(|(name, (at, is_numeric))| (at, name, is_numeric)).collect();
    seen.sort_unstable();
    let (names, is_numeric): (Vec<String>, Vec<bool>) =
        seen.into_iter().map(|entry| (entry.1, entry.2)).unzip();
    let found = choose(line, &names, &is_numeric, &request, &mut builder.report)?;
    headings::describe(&names, &found, &request, "attribute", &mut builder.report);
    each_edge(&mut |Record { line, ends, attributes, .. }| {
        let value = |role: usize| {
            let entry = attributes.iter().rfind(|entry| found[role].is_some_and(|at| entry.0 == names[at]));
            entry.map(|entry| entry.1.trim()).filter(|value| !value.is_empty())
        };
        builder.add_named(line, ends, value(2), value(3))
    })
}

fn choose(
    line: usize,
    names: &[String],
    is_numeric: &[bool],
    request: &Request,
    report: &mut Report,
) -> Outcome<Roles> {
    let mut found = [Some(usize::MAX), Some(usize::MAX), None, None];
    for role in 2..4 {
        let Some(flag) = headings::flags(request)[role] else { continue };
        match headings::flagged(flag, names)[..] {
            [only] => found[role] = Some(only),
            _ => refuse!(
                "--{} is {}, but the attributes of the edges are [{}]",
                ROLES[role],
                quoted(flag),
                headings::listing(names)
            ),
        }
    }
    // A cost that is no number must be refused, and not passed over. A multigraph's key is none.
    let may_serve = |at: usize| {
        is_numeric[at] && names[at] != "key"
            || ["cost", "weight", "time"].contains(&&*headings::plain(&names[at]))
    };
    let offered: Vec<&str> =
        (0..names.len()).map(|at| if may_serve(at) { &names[at][..] } else { "" }).collect();
    headings::assign(line, &offered, &mut found, request, report)?;
    headings::take_spare(&offered, &mut found, request, report);
    let is_needed =
        [request.reading.default_cost.is_none(), request.ratio && request.reading.default_time.is_none()];
    if let Some(role) = (2..4).find(|&role| found[role].is_none() && is_needed[role - 2]) {
        refuse!(line => "no attribute says that it is the {0}; name one of [{1}] with --{0}, or give --default-{0}", ROLES[role], headings::listing(names));
    }
    Ok(found)
}
