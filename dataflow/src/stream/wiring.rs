//! Which firing makes the last token that each firing needs. Those of an iteration count from 0, and earlier ones
//! are negative.

use std::ops::Range;

use super::pass::{BATCH, IN_ORDER};
use crate::components::Part;
use crate::model::Dataflow;

pub struct Wiring<'a> {
    pub actors: Vec<Actor<'a>>,
}

pub struct Actor<'a> {
    pub firings: i64,
    pub durations: &'a [u64],
    /// How long before a firing's end the next may start.
    pub overlap: i64,
    pub serial: Option<usize>,
    pub inputs: Vec<Input<'a>>,
    /// Each consumer, and the position among its inputs.
    pub outputs: Vec<(usize, usize)>,
    /// Where the *state* has the ends of its last firings, as far back as tokens wait.
    pub state: Range<usize>,
}

pub struct Input<'a> {
    pub channel: usize,
    pub producer: usize,
    produced: &'a [u64],
    consumed: &'a [u64],
    /// The tokens up to the end of each phase.
    made: Vec<i128>,
    used: Vec<i128>,
    tokens: i128,
    pub first: Cursor,
}

/// A producer's firing and its phase, and how many of its tokens are left.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub firing: i64,
    phase: usize,
    left: i64,
}

impl Actor<'_> {
    #[inline(always)]
    pub fn phase_after(&self, phase: usize) -> usize {
        if phase + 1 < self.durations.len() { phase + 1 } else { 0 }
    }
}

impl Cursor {
    #[inline(always)]
    pub fn take(&mut self, input: &Input, phase: usize) {
        self.left -= input.consumed[phase] as i64;
        let round = input.made[input.made.len() - 1];
        if i128::from(self.left) < -8 * round {
            let rounds = -self.left / round as i64 - 1;
            self.left += rounds * round as i64;
            self.firing += rounds * input.made.len() as i64;
        }
        while self.left < 0 {
            self.phase = if self.phase + 1 < input.produced.len() { self.phase + 1 } else { 0 };
            (self.firing, self.left) = (self.firing + 1, self.left + input.produced[self.phase] as i64);
        }
    }
}

impl Input<'_> {
    /// For a firing of the consumer. `None` if the numbers overflow.
    pub fn cursor_at(&self, firing: i64) -> Option<Cursor> {
        let ((round, phase), [made, used]) = (split(firing, self.used.len()), [&self.made, &self.used]);
        let token =
            i128::from(round).checked_mul(*used.last()?)?.checked_add(used[phase] - 1 - self.tokens)?;
        let (round, residue) = (token.div_euclid(*made.last()?), token.rem_euclid(*made.last()?));
        let phase = made.partition_point(|&total| total <= residue);
        let firing = round.checked_mul(made.len() as i128)?.checked_add(phase as i128)?.try_into().ok()?;
        Some(Cursor { firing, phase, left: (made[phase] - 1 - residue) as i64 })
    }
}

fn split(firing: i64, phases: usize) -> (i64, usize) {
    (firing.div_euclid(phases as i64), firing.rem_euclid(phases as i64) as usize)
}

impl<'a> Wiring<'a> {
    /// `None` if firings may overtake each other, or the numbers are too large.
    pub fn new(graph: &'a Dataflow, serial: &[Option<usize>], part: &Part) -> Option<Self> {
        let mut actors = Vec::new();
        for (&at, &rounds) in part.actors.iter().zip(&part.rounds) {
            let (durations, serial) = (&graph.actors[at].durations[..], serial[at]);
            if !graph.actors[at].ends_in_order(serial) {
                return None;
            }
            let overlap = if serial.is_some() { 0 } else { durations[0] as i64 };
            let firings = rounds.checked_mul(durations.len() as u128)?.try_into().ok()?;
            actors.push(Actor {
                firings,
                durations,
                overlap,
                serial,
                inputs: Vec::new(),
                outputs: Vec::new(),
                state: 0..1,
            });
        }
        for (at, channel) in part.channels.iter().map(|&at| (at, &graph.channels[at])) {
            if serial[channel.producer] == Some(at) {
                continue;
            }
            let [producer, consumer] = [channel.producer, channel.consumer].map(|actor| part.place_of(actor));
            let (produced, consumed, tokens) =
                (&channel.produced[..], &channel.consumed[..], channel.tokens.into());
            let [made, used] = [produced, consumed].map(running_totals);
            let mut input = Input {
                channel: at,
                producer,
                produced,
                consumed,
                made,
                used,
                tokens,
                first: Cursor::default(),
            };
            // If the numbers of the last firing that a pass looks at fit, all do.
            input.first = input
                .cursor_at(actors[consumer].firings.checked_add(BATCH as i64)?)
                .and(input.cursor_at(0))?;
            let (position, waiting) =
                (actors[consumer].inputs.len(), input.first.firing.checked_neg()?.max(0));
            actors[producer].state.end = actors[producer].state.end.max(waiting.try_into().ok()?);
            actors[producer].outputs.push((consumer, position));
            actors[consumer].inputs.push(Some(input).filter(|_| position < usize::from(IN_ORDER))?);
        }
        let mut end = 0usize;
        for actor in &mut actors {
            actor.state = end..end.checked_add(actor.state.end)?;
            end = actor.state.end;
        }
        Some(Wiring { actors })
    }

    pub fn state_size(&self) -> usize {
        self.actors.last().map_or(0, |actor| actor.state.end)
    }

    pub fn firings(&self) -> u128 {
        self.actors.iter().map(|actor| actor.firings as u128).sum()
    }

    /// The steps of one pass.
    pub fn size(&self) -> u128 {
        let steps =
            |actor: &Actor| actor.firings as u128 * (1 + actor.inputs.len().max(actor.outputs.len())) as u128;
        self.actors.iter().map(steps).sum()
    }

    /// The time of all firings, one after another.
    pub fn total_time(&self) -> u128 {
        let time = |actor: &Actor| {
            let round: u128 = actor.durations.iter().map(|&duration| u128::from(duration)).sum();
            round.saturating_mul(actor.firings as u128 / actor.durations.len() as u128)
        };
        self.actors.iter().map(time).fold(0, u128::saturating_add)
    }
}

fn running_totals(rates: &[u64]) -> Vec<i128> {
    let mut total = 0;
    let add = |&rate: &u64| {
        total += i128::from(rate);
        total
    };
    rates.iter().map(add).collect()
}
