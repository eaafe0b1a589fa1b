//! Which DOT attributes are the weights.

use std::ops::Range;

use super::{Attributes, Text};
use crate::read::text::quoted;
use crate::read::{Request, number};
use crate::report::Report;
use crate::{Outcome, refuse};

/// The first of these that some edge has is taken.
const COSTS: &[&str] = &["cost", "weight", "delay", "label"];
const TIMES: &[&str] = &["time", "tokens", "transit"];

/// The attributes that matter. Each has two keys: twice its position, and one more if its letter case differs.
pub struct Wanted<'a> {
    names: Vec<&'a str>,
    /// The positions of those for costs, and for times. `key` and `dir` follow.
    roles: [Range<usize>; 2],
}

#[derive(Clone, Copy)]
pub struct Choice {
    name: usize,
    /// Whether some edge has the name in two letter cases, which are then two attributes.
    is_exact: bool,
}

/// An empty value is none, as in Graphviz.
fn under<'s>(attributes: &'s Attributes, key: usize) -> Option<&'s str> {
    attributes
        .iter()
        .find(|entry| entry.0 == key)
        .map(|entry| entry.1.trim())
        .filter(|value| !value.is_empty())
}

impl Choice {
    pub fn value<'s>(self, attributes: &'s Attributes) -> Option<&'s str> {
        under(attributes, 2 * self.name).or(under(attributes, 2 * self.name + 1).filter(|_| !self.is_exact))
    }
}

impl<'a> Wanted<'a> {
    pub fn new(request: &Request<'a>) -> Self {
        let given = |flag: &'a Option<String>, usual: &[&'a str]| {
            flag.as_deref().map_or(usual.to_vec(), |name| vec![name])
        };
        let (costs, times) = (given(&request.reading.cost, COSTS), given(&request.reading.time, TIMES));
        let roles = [0..costs.len(), costs.len()..costs.len() + times.len()];
        Wanted { names: [&costs[..], &times, &["key", "dir"]].concat(), roles }
    }

    pub fn keys(&self, name: &str) -> impl Iterator<Item = usize> {
        let alike =
            self.names.iter().enumerate().filter(move |(_, wanted)| wanted.eq_ignore_ascii_case(name));
        alike.map(move |(at, wanted)| 2 * at + usize::from(*wanted != name))
    }

    /// The name of an edge, by which it can be stated again.
    pub fn key_of(&self, attributes: &Attributes<'a>) -> Option<Text<'a>> {
        attributes.iter().find(|entry| entry.0 == 2 * self.roles[1].end).map(|entry| entry.1.clone())
    }

    /// The cost and the time. `edges` gives each edge's line and attributes.
    pub fn choose<'s, I: Iterator<Item = (usize, &'s Attributes<'s>)>>(
        &self,
        edges: impl Fn() -> I,
        request: &Request,
        report: &mut Report,
    ) -> Outcome<[Option<Choice>; 2]> {
        let (mut used, mut doubled) = (0u32, 0u32);
        for (_, attributes) in edges() {
            let keys = attributes
                .iter()
                .filter(|entry| !entry.1.trim().is_empty())
                .fold(0, |keys, entry| keys | 1 << entry.0);
            (used, doubled) = (used | keys, doubled | keys & keys >> 1);
        }
        let choice = |name: usize| {
            (used >> (2 * name) & 3 != 0).then_some(Choice { name, is_exact: doubled >> (2 * name) & 1 == 1 })
        };
        let (mut chosen, reading) = ([None; 2], request.reading);
        for (at, role, flag) in [(0, "cost", &reading.cost), (1, "time", &reading.time)]
            .into_iter()
            .take(1 + usize::from(request.ratio))
        {
            let mut present = self.roles[at].clone().filter_map(choice);
            let Some(first) = present.next() else {
                if let (Some(flag), Some(_)) = (flag, edges().next()) {
                    refuse!("--{role} is {}, but no edge has that attribute", quoted(flag));
                }
                continue;
            };
            let differs = |other: &Choice| {
                let number = |choice: Choice, attributes| choice.value(attributes).and_then(number::parse);
                edges().any(|(_, attributes)| {
                    number(*other, attributes).is_some_and(|own| Some(own) != number(first, attributes))
                })
            };
            if let Some(other) = present.find(differs) {
                let [taken, other] = [first, other].map(|choice| self.names[choice.name]);
                report.warnings.push(format!(
                    "'{taken}' is taken for the {role}, but '{other}' holds other numbers; --{role} decides"
                ));
            }
            report.roles.push((role, self.names[first.name].into()));
            chosen[at] = Some(first);
        }
        if let Some(time) = self.roles[1].clone().find_map(choice).filter(|_| !request.ratio) {
            report.skip(format!("attribute '{}'", self.names[time.name]));
        }
        let turned = |(line, attributes): (usize, &'s Attributes)| {
            Some(line).zip(under(attributes, 2 * self.roles[1].end + 2).filter(|&way| way != "forward"))
        };
        if let Some((line, way)) =
            edges().find_map(turned).filter(|_| !reading.undirected && reading.format.is_none())
        {
            report.warnings.push(format!(
                "line {line}: dir={way} changes only the drawing, and the edge is read as it is written; --format dot says that this is right, and --undirected reads each edge both ways"
            ));
        }
        Ok(chosen)
    }
}
