//! Which column holds what: by flags, by the usual headings, or by position.

use super::rows::Fields;
use crate::read::Request;
use crate::read::text::quoted;
use crate::{Outcome, refuse};

const ROLES: [&str; 4] = ["source", "target", "cost", "time"];

/// For each role, the headings that name it, and those that do so if none of the first is there.
const HEADINGS: [[&str; 2]; 4] = [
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

/// The position of each role's column.
pub struct Columns {
    pub ends: [usize; 2],
    pub cost: Option<usize>,
    pub time: Option<usize>,
    /// The most fields that a row may have.
    pub width: usize,
}

/// Lower case, without marks between words or a unit in brackets.
fn plain(heading: &str) -> String {
    let name = heading.split(['(', '[']).next().unwrap_or("");
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn flags<'a>(request: &Request<'a>) -> [Option<&'a str>; 4] {
    let reading = request.reading;
    [&reading.source, &reading.target, &reading.cost, &reading.time].map(Option::as_deref)
}

fn flagged(flag: &str, headings: &Fields) -> Option<usize> {
    let is_like = |heading: &str| !plain(flag).is_empty() && plain(heading) == plain(flag);
    headings
        .iter()
        .position(|heading| heading == flag)
        .or_else(|| headings.iter().position(|heading| is_like(heading)))
}

fn usual(names: &str, headings: &Fields) -> Vec<usize> {
    let is_usual = |heading: String| names.split(' ').any(|name| name == heading);
    (0..headings.len()).filter(|&at| is_usual(plain(&headings[at]))).collect()
}

/// Whether a row names the source and the target.
pub fn is_heading(row: &Fields, request: &Request) -> bool {
    let names_role = |role: usize| match flags(request)[role].filter(|flag| flag.parse::<usize>().is_err()) {
        Some(flag) => flagged(flag, row).is_some(),
        None => HEADINGS[role].iter().any(|names| !usual(names, row).is_empty()),
    };
    names_role(0) && names_role(1)
}

impl Columns {
    /// Without `headings`, the roles are in their order.
    pub fn new(
        line: usize,
        headings: Option<&Fields>,
        width: usize,
        request: &Request,
        notes: &mut Vec<String>,
    ) -> Outcome<Columns> {
        let all = || {
            headings
                .iter()
                .flat_map(|row| row.iter().take(12))
                .map(|name| quoted(name))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let mut found = [None; 4];
        for (role, flag) in
            flags(request).into_iter().enumerate().filter_map(|(role, flag)| Some(role).zip(flag))
        {
            let number = flag.parse::<usize>().ok().filter(|number| (1..=width).contains(number));
            found[role] = headings.and_then(|row| flagged(flag, row)).or(number.map(|number| number - 1));
            if found[role].is_none() {
                refuse!(line => "--{} is {}, but the columns are numbered 1 to {width}{}{}", ROLES[role], quoted(flag), if headings.is_some() { " and called " } else { "" }, all());
            }
        }
        let roles = 0..if request.ratio { 4 } else { 3 };
        let Some(headings) = headings else {
            let is_flagged = found.iter().any(Option::is_some);
            if width > 4 && found[2].is_none()
                || is_flagged
                    && roles.clone().any(|role| found[role].is_none() && found.contains(&Some(role)))
            {
                refuse!(line => "it is unclear what the {width} columns hold; add a heading, or number them with --source, --target, --cost and --time");
            }
            let [source, target, cost, time] =
                std::array::from_fn(|role| found[role].or(Some(role).filter(|&at| at < width)));
            return Ok(Columns { ends: [source.unwrap_or(0), target.unwrap_or(1)], cost, time, width });
        };
        for (rank, role) in [0, 1].into_iter().flat_map(|rank| (0..4).map(move |role| (rank, role))) {
            let mut matches = usual(HEADINGS[role][rank], headings);
            matches.retain(|at| found[role].is_none() && !found.contains(&Some(*at)));
            if let ([first, second, ..], true) = (&matches[..], roles.contains(&role)) {
                refuse!(line => "both {} and {} could be the {2}; choose one with --{2}", quoted(&headings[*first]), quoted(&headings[*second]), ROLES[role]);
            }
            found[role] = found[role].or(matches.first().copied());
        }
        let spare: Vec<usize> =
            (0..width).filter(|&at| !found.contains(&Some(at)) && !plain(&headings[at]).is_empty()).collect();
        let reading = request.reading;
        if let (None, [only], None) = (found[2], &spare[..], &reading.default_cost) {
            notes.push(format!("the costs are taken from the column {}", quoted(&headings[*only])));
            found[2] = Some(*only);
        }
        let is_needed =
            [true, true, reading.default_cost.is_none(), request.ratio && reading.default_time.is_none()];
        if let Some(role) = (0..4).find(|&role| found[role].is_none() && is_needed[role]) {
            refuse!(line => "no heading says which column is the {0}; name one of {1} with --{0}", ROLES[role], all());
        }
        Ok(Columns {
            ends: [0, 1].map(|role| found[role].unwrap_or(role)),
            cost: found[2],
            time: found[3],
            width,
        })
    }
}
