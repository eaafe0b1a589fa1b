//! Gathers the edges that a reader finds, and checks their weights.

use std::borrow::Cow;
use std::collections::HashMap;

use super::Request;
use super::number::{self, Number};
use super::plain::{MOST_FIELDS, Shape};
use super::text::{Lines, quoted};
use crate::graph::{Column, Graph, Names, to_double};
use crate::meter::Meter;
use crate::{Outcome, refuse};

pub const MOST_EDGES: usize = i32::MAX as usize;
const BATCH: usize = 1 << 14;

pub struct Builder<'a> {
    request: &'a Request<'a>,
    meter: &'a Meter,
    /// Each edge's source and target: their numbers until some name is a word, and then positions in `words`.
    ends: [Vec<u32>; 2],
    words: Option<HashMap<Cow<'a, str>, u32>>,
    costs: Numbers,
    times: Numbers,
    pub notes: Vec<String>,
}

impl<'a> Builder<'a> {
    pub fn new(request: &'a Request<'a>, meter: &'a Meter, expected_edges: usize) -> Self {
        let (ends, costs, times) = Default::default();
        let mut builder = Builder { request, meter, ends, words: None, costs, times, notes: Vec::new() };
        // If that much is not to be had, each batch asks again.
        builder.reserve(expected_edges + BATCH);
        builder
    }

    pub fn num_edges(&self) -> usize {
        self.ends[0].len()
    }

    pub fn has_word_starting_with(&self, prefix: char) -> bool {
        self.words.iter().flat_map(HashMap::keys).any(|word| word.starts_with(prefix))
    }

    #[inline]
    pub fn add_named(
        &mut self,
        line: usize,
        names: [Cow<'a, str>; 2],
        cost: Option<&str>,
        time: Option<&str>,
    ) -> Outcome<()> {
        let plain = |name: &str| {
            number::digits(name.as_bytes())
                .filter(|&number| number <= i32::MAX as u64 && (name.len() == 1 || !name.starts_with('0')))
        };
        if self.words.is_none()
            && let (Some(source), Some(target)) = (plain(&names[0]), plain(&names[1]))
        {
            return self.add(line, [source as u32, target as u32], cost, time);
        }
        if names.iter().any(|name| name.is_empty()) {
            refuse!(line => "an edge needs both its source and its target");
        }
        let words = self.words.get_or_insert_with(|| {
            let ([sources, targets], mut words) = (&mut self.ends, HashMap::new());
            for end in sources.iter_mut().zip(targets).flat_map(|(source, target)| [source, target]) {
                *end = intern(&mut words, end.to_string().into());
            }
            words
        });
        let ends = names.map(|name| intern(words, name));
        self.add(line, ends, cost, time)
    }

    /// A time is read only for a ratio.
    #[inline]
    pub fn add(
        &mut self,
        line: usize,
        ends: [u32; 2],
        cost: Option<&str>,
        time: Option<&str>,
    ) -> Outcome<()> {
        let Request { reading, ratio, maximize } = *self.request;
        self.make_room(line)?;
        match weight(line, "cost", cost.or(reading.default_cost.as_deref()))? {
            Number::Real(cost) if cost.is_infinite() && (cost < 0.0) != maximize => {
                let (absent, other) = if maximize { ("-inf", "--min") } else { ("inf", "--max") };
                refuse!(line => "the cost is {cost}, but only {absent} marks an absent edge here; do you want {other}?");
            }
            Number::Real(cost) if cost.is_infinite() => {
                self.costs.column.absent.push(self.ends[0].len() as u32);
                self.costs.push(line, Number::Exact { units: 0, places: 0 });
            }
            cost => self.costs.push(line, cost),
        }
        if ratio {
            let text = time.or(reading.default_time.as_deref());
            match weight(line, "time", text)? {
                time if is_a_time(time) => self.times.push(line, time),
                _ => {
                    refuse!(line => "the time is {}, but it must be finite and not negative; are the costs and times swapped?", quoted(text.unwrap_or("")))
                }
            }
        }
        self.ends[0].push(ends[0]);
        self.ends[1].push(ends[1]);
        Ok(())
    }

    /// Adds the edges of the next lines, for as long as those are plain and `is_fit` for the number of edges so
    /// far. `weights` are the columns of the cost and the time.
    #[inline(never)]
    pub fn add_plain_lines(
        &mut self,
        lines: &mut Lines,
        shape: Shape,
        weights: [Option<usize>; 2],
        is_fit: impl Fn(usize, [u32; 2]) -> bool,
    ) -> Outcome<()> {
        let usable =
            |column: Option<usize>| column.filter(|at| *at < shape.width && !shape.ends.contains(at));
        let [cost, time] = [weights[0], weights[usize::from(self.request.ratio)]].map(usable);
        let (Some(cost), Some(time), None, true) = (cost, time, &self.words, shape.ends[0] != shape.ends[1])
        else {
            return Ok(());
        };
        // The two usual shapes are compiled on their own, with no loop over their columns.
        match (shape.ends, shape.width, cost, time) {
            ([0, 1], 3, 2, 2) => {
                self.add_lines(lines, Shape { ends: [0, 1], width: 3, ..shape }, [2, 2], is_fit)
            }
            ([0, 1], 4, 2, _) => {
                self.add_lines(lines, Shape { ends: [0, 1], width: 4, ..shape }, [2, time], is_fit)
            }
            _ => self.add_lines(lines, shape, [cost, time], is_fit),
        }
    }

    #[inline(always)]
    fn add_lines(
        &mut self,
        lines: &mut Lines,
        shape: Shape,
        [cost, time]: [usize; 2],
        is_fit: impl Fn(usize, [u32; 2]) -> bool,
    ) -> Outcome<()> {
        let (mut fields, ratio) = ([Number::Real(0.0); MOST_FIELDS], self.request.ratio);
        let (text, mut start, mut line) = (lines.rest, 0, lines.number);
        while let Some((ends, next)) = shape.read(text, start, self.costs.rounded_at.is_some(), &mut fields)
            && is_fit(self.num_edges(), ends)
            && (!ratio || is_a_time(fields[time]))
        {
            (start, line) = (next, line + 1);
            self.make_room(line)?;
            self.costs.push(line, fields[cost]);
            if ratio {
                self.times.push(line, fields[time]);
            }
            self.ends[0].push(ends[0]);
            self.ends[1].push(ends[1]);
        }
        (lines.rest, lines.number) = (&text[start..], line);
        Ok(())
    }

    #[inline(always)]
    fn make_room(&mut self, line: usize) -> Outcome<()> {
        if self.num_edges().is_multiple_of(BATCH) { self.make_room_for_a_batch(line) } else { Ok(()) }
    }

    fn make_room_for_a_batch(&mut self, line: usize) -> Outcome<()> {
        let count = self.num_edges();
        self.meter.show(|| format!("reading: line {line}, {count} edges"));
        if count + BATCH > MOST_EDGES {
            refuse!(line => "the edges pass the limit of {MOST_EDGES}");
        }
        if self.reserve(BATCH) { Ok(()) } else { refuse!(line => "out of memory after {count} edges") }
    }

    fn reserve(&mut self, more: usize) -> bool {
        let mut wide =
            [&mut self.costs, &mut self.times].into_iter().take(1 + usize::from(self.request.ratio));
        self.ends.iter_mut().all(|ends| ends.try_reserve(more).is_ok())
            && wide.all(|numbers| match &mut numbers.column.rounded {
                Some(rounded) => rounded.try_reserve(more).is_ok(),
                None => numbers.column.exact.try_reserve(more).is_ok(),
            })
    }

    pub fn finish(mut self) -> Graph {
        let names = match self.words {
            Some(words) => names_in_order(words, &mut self.notes),
            None => renumber(&mut self.ends),
        };
        if let Some(line) = self.costs.rounded_at.into_iter().chain(self.times.rounded_at).min() {
            self.costs.column.round();
            self.times.column.round();
            self.notes.push(format!(
                "line {line}: the weights do not fit 64-bit integers in one unit, so all were rounded to doubles; \
                 the answer is exact for those"
            ));
        }
        let ([sources, targets], times) = (self.ends, self.request.ratio.then_some(self.times.column));
        Graph { sources, targets, names, costs: self.costs.column, times, notes: self.notes }
    }
}

#[inline]
fn weight(line: usize, noun: &str, text: Option<&str>) -> Outcome<Number> {
    let Some(text) = text else {
        let needs =
            if noun == "time" { "--ratio needs a time on each edge" } else { "each edge needs a cost" };
        refuse!(line => "{needs}, but this has none; say where it is with --{noun}, or give --default-{noun}");
    };
    match number::parse(text) {
        Some(number) => Ok(number),
        None => {
            refuse!(line => "the {noun} {} is not a number that a double can hold; write it like 12, -0.5 or 1e-9", quoted(text))
        }
    }
}

fn is_a_time(number: Number) -> bool {
    matches!(number, Number::Exact { units: 0.., .. } | Number::Real(0.0..f64::INFINITY))
}

fn intern<'a>(words: &mut HashMap<Cow<'a, str>, u32>, word: Cow<'a, str>) -> u32 {
    let next = words.len() as u32;
    *words.entry(word).or_insert(next)
}

fn names_in_order(positions: HashMap<Cow<str>, u32>, notes: &mut Vec<String>) -> Names {
    let mut words = vec![String::new(); positions.len()];
    for (word, &at) in &positions {
        words[at as usize] = word.to_string();
    }
    let twin = |word: &str| match number::parse(word) {
        Some(Number::Exact { units, places: 0 }) => {
            Some(units.to_string()).filter(|plain| plain != word && positions.contains_key(plain.as_str()))
        }
        _ => None,
    };
    if let Some((word, plain)) = words.iter().find_map(|word| Some(word).zip(twin(word))) {
        notes.push(format!(
            "{} and '{plain}' are two vertices; spell them alike if they are one",
            quoted(word)
        ));
    }
    Names::Words(words)
}

/// Numbers the vertices from 0 in the file's order. Large gaps are closed, as each number costs memory.
fn renumber(ends: &mut [Vec<u32>; 2]) -> Names {
    let all = || ends.iter().flatten().copied();
    let (first, last) = all().fold((u32::MAX, 0), |(first, last), end| (first.min(end), last.max(end)));
    if first > last {
        return Names::Numbers(Vec::new());
    }
    if (last - first) as usize <= (4 * ends[0].len()).min(MOST_EDGES - 2) {
        ends.iter_mut().for_each(|ends| ends.iter_mut().for_each(|end| *end -= first));
        return Names::Consecutive { first, count: last - first + 1 };
    }
    let mut numbers: Vec<u32> = all().collect();
    numbers.sort_unstable();
    numbers.dedup();
    ends.iter_mut().flatten().for_each(|end| *end = numbers.partition_point(|number| number < end) as u32);
    Names::Numbers(numbers)
}

#[derive(Default)]
struct Numbers {
    column: Column,
    has_nonzero: bool,
    rounded_at: Option<usize>,
}

impl Numbers {
    #[inline(always)]
    fn push(&mut self, line: usize, number: Number) {
        match number {
            Number::Exact { units, places }
                if places == self.column.places && self.has_nonzero && self.rounded_at.is_none() =>
            {
                self.column.exact.push(units)
            }
            _ => self.push_in_another_unit(line, number),
        }
    }

    #[inline(never)]
    fn push_in_another_unit(&mut self, line: usize, number: Number) {
        if let (Number::Exact { units, places }, None) = (number, self.rounded_at)
            && (places <= self.column.places || self.refine(places))
            && let Some(units) = times_power_of_ten(units, self.column.places - places)
        {
            self.has_nonzero |= units != 0;
            return self.column.exact.push(units);
        }
        self.rounded_at.get_or_insert(line);
        self.column.round().push(match number {
            Number::Exact { units, places } => to_double(units, places),
            Number::Real(real) => real,
        });
    }

    /// Goes over to a finer unit, if every number still fits.
    fn refine(&mut self, places: u32) -> bool {
        let (exact, more) = (&mut self.column.exact, places - self.column.places);
        if self.has_nonzero {
            if !exact.iter().all(|&units| times_power_of_ten(units, more).is_some()) {
                return false;
            }
            exact.iter_mut().for_each(|units| *units *= 10i64.pow(more));
        }
        self.column.places = places;
        true
    }
}

#[inline]
fn times_power_of_ten(units: i64, exponent: u32) -> Option<i64> {
    if exponent == 0 || units == 0 { Some(units) } else { units.checked_mul(10i64.checked_pow(exponent)?) }
}
