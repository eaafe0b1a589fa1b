//! Which column or attribute has which role, by its name.

use super::Request;
use super::text::quoted;
use crate::report::Report;
use crate::{Outcome, refuse};

pub const ROLES: [&str; 4] = ["source", "target", "cost", "time"];

/// For each role, the names that give it, and those that do so if none of the first is there.
const NAMES: [[&str; 2]; 4] = [
    [
        "source from src tail origin fromnodeid sourceid fromid fromnode sourcenode",
        "u i s start node1 vertex1 row",
    ],
    [
        "target to dst dest head destination tonodeid targetid toid tonode targetnode",
        "v j t end node2 vertex2 col column sink",
    ],
    ["cost costs weight weights", "w c delay latency length duration minutes distance value price"],
    ["time times tokens token", "transit transittime registers trains"],
];
/// Words for a number that tells rows apart, and measures nothing.
const LABELS: &str = "id ids key index idx no nr num number name label code line edge type kind class group year date \
                      unnamed color colour";

/// The position of each role's column.
pub type Roles = [Option<usize>; 4];

/// Lower case, without marks between words or a unit in brackets.
pub fn plain(heading: &str) -> String {
    let name = heading.split(['(', '[']).next().unwrap_or("");
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether one of the words of a name such as `cost_eur` or `fromStop` is in the list.
fn mentions(heading: &str, list: &str) -> bool {
    let mut spaced = String::new();
    for (before, letter) in std::iter::once(' ').chain(heading.chars()).zip(heading.chars().take(200)) {
        spaced.extend((before.is_lowercase() && letter.is_uppercase()).then_some(' '));
        spaced.extend(letter.to_lowercase());
    }
    spaced
        .split(|letter: char| !letter.is_alphabetic())
        .any(|word| list.split(' ').any(|listed| listed == word))
}

pub fn flags<'a>(request: &Request<'a>) -> [Option<&'a str>; 4] {
    let reading = request.reading;
    [&reading.source, &reading.target, &reading.cost, &reading.time].map(Option::as_deref)
}

/// The headings that are just the flag, or else those that are like it.
pub fn flagged(flag: &str, headings: &[impl AsRef<str>]) -> Vec<usize> {
    let those = |is_it: &dyn Fn(&str) -> bool| {
        (0..headings.len()).filter(|&at| is_it(headings[at].as_ref())).collect()
    };
    let (same, like): (Vec<usize>, _) = (those(&|heading| heading == flag), plain(flag));
    if same.is_empty() && !like.is_empty() { those(&|heading| plain(heading) == like) } else { same }
}

fn is_listed(heading: &str, names: &str) -> bool {
    let heading = plain(heading);
    names.split(' ').any(|name| name == heading)
}

/// Whether a row names the source and the target.
pub fn names_ends(row: &[impl AsRef<str>], request: &Request) -> bool {
    let names_role = |role: usize| match flags(request)[role].filter(|flag| flag.parse::<usize>().is_err()) {
        Some(flag) => !flagged(flag, row).is_empty(),
        None => row.iter().any(|heading| NAMES[role].iter().any(|names| is_listed(heading.as_ref(), names))),
    };
    names_role(0) && names_role(1)
}

pub fn listing(headings: &[impl AsRef<str>]) -> String {
    headings.iter().take(12).map(|name| quoted(name.as_ref())).collect::<Vec<_>>().join(", ")
}

/// Gives the roles that are not yet `found` to the headings that name them, wholly or in part.
pub fn assign(
    line: usize,
    headings: &[&str],
    found: &mut Roles,
    request: &Request,
    report: &mut Report,
) -> Outcome<()> {
    let is_wanted = |role: usize| role < 3 || request.ratio;
    let free = |found: &Roles, is_it: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..headings.len()).filter(|&at| !found.contains(&Some(at)) && is_it(headings[at])).collect()
    };
    let mut is_weak = [false; 4];
    for (rank, role) in [0, 1].into_iter().flat_map(|rank| (0..4).map(move |role| (rank, role))) {
        match free(found, &|heading| found[role].is_none() && is_listed(heading, NAMES[role][rank]))[..] {
            [first, second, ..] if is_wanted(role) => {
                refuse!(line => "both {} and {} could be the {2}; choose one with --{2}", quoted(headings[first]), quoted(headings[second]), ROLES[role])
            }
            [first, ..] => (found[role], is_weak[role]) = (Some(first), rank == 1),
            [] => (),
        }
    }
    let mentioning = |found: &Roles, role: usize| free(found, &|heading| mentions(heading, NAMES[role][0]));
    let has_other_ends = (0..2).all(|role| !mentioning(found, role).is_empty());
    let defaults = [&None, &None, &request.reading.default_cost, &request.reading.default_time];
    for role in (0..4).filter(|&role| is_wanted(role)) {
        let (others, name) = (mentioning(found, role), ROLES[role]);
        match (found[role], &others[..]) {
            (Some(taken), [other, ..]) if is_weak[role] && (role >= 2 || has_other_ends) => {
                report.warnings.push(format!(
                    "{} is taken for the {name}, but so could {} be; --{name} decides",
                    quoted(headings[taken]),
                    quoted(headings[*other])
                ))
            }
            (None, [other, ..]) if defaults[role].is_some() => report.warnings.push(format!(
                "every edge gets the default {name}, though {} may hold one; --{name} names that",
                quoted(headings[*other])
            )),
            (None, [only]) => found[role] = Some(*only),
            _ => (),
        }
    }
    Ok(())
}

/// Takes the one name that is left, if there is just one, for the cost.
pub fn take_spare(headings: &[&str], found: &mut Roles, request: &Request, report: &mut Report) {
    let is_spare = |&at: &usize| !found.contains(&Some(at)) && !plain(headings[at]).is_empty();
    let spare: Vec<usize> = (0..headings.len()).filter(is_spare).collect();
    if let (None, &[only], None) = (found[2], &spare[..], &request.reading.default_cost) {
        let taken = format!("the costs are taken from {}", quoted(headings[only]));
        if mentions(headings[only], LABELS) {
            report.warnings.push(taken + ", which seems to be a label; --cost or --default-cost decides");
        } else {
            report.notes.push(taken);
        }
        found[2] = Some(only);
    }
}

/// Says which name had which role, and that the others were skipped.
pub fn describe(names: &[String], found: &Roles, request: &Request, kind: &str, report: &mut Report) {
    let used = &found[..3 + usize::from(request.ratio)];
    let named = ROLES.into_iter().zip(used).filter_map(|(role, at)| Some((role, names.get((*at)?)?.clone())));
    report.roles.extend(named);
    for at in (0..names.len()).filter(|&at| !used.contains(&Some(at))) {
        let name = if names[at] == format!("{kind} {}", at + 1) {
            names[at].clone()
        } else {
            format!("{kind} {}", quoted(&names[at]))
        };
        report.skip(name);
    }
}
