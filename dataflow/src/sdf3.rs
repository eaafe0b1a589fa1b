//! SDF3's XML for SDF and CSDF graphs, by its schemas sdf3-sdf.xsd and sdf3-csdf.xsd, and as kiter writes it.

use std::collections::HashMap;

use cyclemean_files::xml::{Element, Step, Walk};
use cyclemean_files::{Failure, Outcome, quoted, refuse};

use crate::model::{Actor, Channel, Dataflow, MOST_PHASES};

/// A duration may have this many decimal places.
const MOST_PLACES: u32 = 18;

pub struct File {
    pub graph: Dataflow,
    /// The parts that have no bearing on the period.
    pub skipped: Vec<String>,
    pub warnings: Vec<String>,
}

/// Its digits, and how many of them follow the point.
type Decimal = (u64, u32);

struct Port {
    is_input: bool,
    rates: Vec<u64>,
    is_taken: bool,
}

#[derive(Default)]
struct Processors {
    count: usize,
    chosen: Vec<Decimal>,
    has_default: bool,
}

#[derive(Default)]
struct Reader {
    /// The names of the open elements.
    path: Vec<String>,
    actors: Vec<(String, usize, Processors)>,
    numbers: HashMap<String, usize>,
    ports: HashMap<(usize, String), Port>,
    /// Each with its line and name, its producer and port, its consumer and port, and its tokens.
    channels: Vec<(usize, String, [String; 4], u64)>,
    /// The actor whose properties are open, and whether the open processor is a default.
    subject: (usize, bool),
    entries: usize,
    has_graph: bool,
    skipped: Vec<String>,
}

pub fn read(text: &str) -> Outcome<File> {
    let (mut walk, mut reader) = (Walk::new(text), Reader::default());
    while let Some(step) = walk.step()? {
        if let Step::Open(element) = step {
            reader.path.truncate(element.depth);
            reader.enter(&element)?;
            reader.path.push(element.name().into());
        }
    }
    reader.finish()
}

fn decimal(text: &str) -> Option<Decimal> {
    let (mantissa, exponent) = text
        .split_once(['e', 'E'])
        .map_or(Some((text, 0)), |(digits, power)| Some((digits, power.parse::<i16>().ok()?)))?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let digits = format!("{}{fraction}", if whole.is_empty() && mantissa.len() > 1 { "0" } else { whole });
    let (units, places) = (digits.parse::<u64>().ok()?, fraction.len().min(99) as i32 - i32::from(exponent));
    let units = units.checked_mul(10u64.checked_pow((-places).max(0) as u32)?)?;
    Some((units, places.max(0) as u32)).filter(|&(_, places)| places <= MOST_PLACES)
}

fn whole(line: usize, noun: &str, (units, places): Decimal) -> Outcome<u64> {
    if units % 10u64.pow(places) != 0 {
        refuse!(line => "{noun} must be whole");
    }
    Ok(units / 10u64.pow(places))
}

impl Reader {
    /// Such as `1,0,3*7`, in which the last term is three sevens.
    fn list(&mut self, line: usize, text: &str) -> Outcome<Vec<Decimal>> {
        let text = text.trim().trim_start_matches(';');
        if text.contains(';') {
            refuse!(line => "{} has kiter's initial phases before the ';', which are not read; leave them out, and put their tokens into initialTokens", quoted(text));
        }
        let mut list = Vec::new();
        for term in text.trim_end_matches(',').split(',') {
            let (count, value) = term.split_once('*').unwrap_or(("1", term));
            let (Ok(count), Some(value)) = (count.trim().parse::<usize>(), decimal(value.trim())) else {
                refuse!(line => "{} is no number from 0 to 2^64 with at most {MOST_PLACES} decimal places, nor COUNT*NUMBER", quoted(term));
            };
            self.entries = self.entries.saturating_add(count);
            if self.entries > MOST_PHASES {
                refuse!(line => "the lists of rates and durations pass the limit of {MOST_PHASES} entries");
            }
            list.extend(std::iter::repeat_n(value, count));
        }
        if list.is_empty() { refuse!(line => "{} is an empty list", quoted(text)) } else { Ok(list) }
    }

    fn actor(&self, line: usize, name: &str) -> Outcome<usize> {
        self.numbers
            .get(name)
            .copied()
            .ok_or_else(|| Failure(format!("there is no actor {}", quoted(name))).at_line(line))
    }

    fn enter(&mut self, element: &Element) -> Outcome<()> {
        let (line, path) = (element.line, self.path.iter().map(String::as_str).collect::<Vec<_>>());
        let needed = |name: &str| element.needed(name, element.attributes([name])?[0].take());
        match (&path[..], element.name()) {
            ([], "sdf3") => match element.attributes(["type"])?[0].as_deref() {
                None | Some("sdf" | "csdf") => (),
                Some(kind) => {
                    refuse!(line => "this is an SDF3 file of the type {}, which is not read; only 'sdf' and 'csdf' are", quoted(kind))
                }
            },
            ([], other) => {
                refuse!(line => "the root is {}, but that of an SDF3 file is 'sdf3'", quoted(other))
            }
            ([_], other) if other != "applicationGraph" && self.skipped.len() < 20 => {
                self.skipped.push(format!("<{other}>"))
            }
            ([_, "applicationGraph"], "sdf" | "csdf") if std::mem::replace(&mut self.has_graph, true) => {
                refuse!(line => "a second graph starts here, but a file holds one")
            }
            ([_, "applicationGraph", "sdf" | "csdf"], "actor") => {
                let name = needed("name")?.into_owned();
                if self.numbers.insert(name.clone(), self.actors.len()).is_some() {
                    refuse!(line => "a second actor is called {}", quoted(&name));
                }
                self.actors.push((name, line, Processors::default()));
            }
            ([_, "applicationGraph", "sdf" | "csdf", "actor"], "port") => {
                let (name, is_input) = (needed("name")?, needed("type")?.eq_ignore_ascii_case("in"));
                let rates =
                    self.list(line, &needed("rate")?)?.into_iter().map(|rate| whole(line, "a rate", rate));
                let port = Port { is_input, rates: rates.collect::<Outcome<_>>()?, is_taken: false };
                if self.ports.insert((self.actors.len() - 1, name.to_string()), port).is_some() {
                    refuse!(line => "a second port of this actor is called {}", quoted(&name));
                }
            }
            ([_, "applicationGraph", "sdf" | "csdf"], "channel") => {
                let ends = [needed("srcActor")?, needed("srcPort")?, needed("dstActor")?, needed("dstPort")?];
                let [name, tokens] = element.attributes(["name", "initialTokens"])?;
                let Some(tokens) = decimal(tokens.as_deref().unwrap_or("0").trim()) else {
                    refuse!(line => "initialTokens must be a number from 0 to 2^64");
                };
                let name = name.map_or_else(|| format!("{}->{}", ends[0], ends[2]), Into::into);
                self.channels.push((line, name, ends.map(Into::into), whole(line, "initialTokens", tokens)?));
            }
            ([_, "applicationGraph", _], "actorProperties") => {
                self.subject.0 = self.actor(line, &needed("actor")?)?
            }
            ([_, "applicationGraph", _, "actorProperties"], "processor") => {
                self.subject.1 = matches!(element.attributes(["default"])?[0].as_deref(), Some("true" | "1"));
            }
            ([_, "applicationGraph", _, "actorProperties", "processor"], "executionTime") => {
                let (durations, is_default) = (self.list(line, &needed("time")?)?, self.subject.1);
                let processors = &mut self.actors[self.subject.0].2;
                if is_default || !processors.has_default {
                    (processors.chosen, processors.has_default) = (durations, is_default);
                }
                processors.count += 1;
            }
            _ => (),
        }
        Ok(())
    }

    fn finish(mut self) -> Outcome<File> {
        if !self.has_graph {
            refuse!(
                "this SDF3 file has no <sdf> or <csdf> graph{}",
                self.skipped.first().map_or(String::new(), |part| format!(", but {part}"))
            );
        }
        let (mut channels, mut actors, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
        for (line, name, [producer, output, consumer, input], tokens) in std::mem::take(&mut self.channels) {
            let ends = [self.actor(line, &producer)?, self.actor(line, &consumer)?];
            let mut rates = |end: usize, name: String| match self.ports.get_mut(&(ends[end], name.clone())) {
                Some(port) if port.is_input == (end == 1) && !port.is_taken => {
                    port.is_taken = true;
                    Ok(std::mem::take(&mut port.rates))
                }
                _ => {
                    refuse!(line => "the actor {} has no free {} port {}", quoted([&producer, &consumer][end]), ["out", "in"][end], quoted(&name))
                }
            };
            let (produced, consumed) = (rates(0, output)?, rates(1, input)?);
            channels.push(Channel { name, producer: ends[0], consumer: ends[1], produced, consumed, tokens });
        }
        let places = self
            .actors
            .iter()
            .flat_map(|actor| &actor.2.chosen)
            .map(|duration| duration.1)
            .max()
            .unwrap_or(0);
        for (name, line, Processors { count, chosen, has_default }) in self.actors {
            if count == 0 {
                refuse!(line => "the actor {} has no <executionTime>", quoted(&name));
            }
            if count > 1 && !has_default && warnings.is_empty() {
                warnings.push(format!(
                    "the actor {} has several processors, and the last is taken; default=\"true\" decides",
                    quoted(&name)
                ));
            }
            let scaled = chosen.into_iter().map(|(units, own)| units.checked_mul(10u64.pow(places - own)));
            let Some(durations) = scaled.collect() else {
                refuse!(line => "the execution times do not fit 64 bits in one unit")
            };
            actors.push(Actor { name, durations });
        }
        Ok(File {
            graph: Dataflow { actors, channels, time_scale: 10u64.pow(places) },
            skipped: self.skipped,
            warnings,
        })
    }
}
