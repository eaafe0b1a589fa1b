//! The edges of one channel.
//!
//! Two patterns meet in every way that their token counts allow, so only the counts modulo their common divisor
//! matter. A ring with a vertex for each run of those residues keeps the edges linear in the firings. Where one
//! pattern's count divides the other's, the order of an actor's firings does the work of the ring.

use super::Events;

/// One end of a channel.
pub struct Side<'a> {
    pub first_vertex: usize,
    pub rates: &'a [u64],
    pub rounds: usize,
    pub tokens: i64,
}

impl Side<'_> {
    /// Each firing that moves tokens: its vertex and phase, and the number of its first token and of its last.
    fn firings(&self) -> impl Iterator<Item = Firing> {
        let phases = self.rates.iter().enumerate().cycle().take(self.rates.len() * self.rounds);
        let all = phases.zip(self.first_vertex..).scan(0, |moved, ((phase, &rate), vertex)| {
            let first = std::mem::replace(moved, *moved + rate as i64);
            Some(Firing { vertex, phase, first, last: *moved - 1 })
        });
        all.filter(|firing| firing.last >= firing.first)
    }
}

#[derive(Clone, Copy)]
struct Firing {
    vertex: usize,
    phase: usize,
    first: i64,
    last: i64,
}

/// A channel between two patterns.
pub struct Link<'a> {
    pub producer: Side<'a>,
    pub consumer: Side<'a>,
    pub durations: &'a [u64],
    pub ends_in_order: bool,
    pub tokens: i64,
    /// Of the tokens of the two patterns; and the lag that so many tokens stand for.
    pub divisor: i64,
    pub step: i64,
}

impl Link<'_> {
    pub fn add_to(&self, events: &mut Events) {
        match () {
            _ if self.divisor == self.consumer.tokens => self.add_by_producer(events),
            _ if self.divisor == self.producer.tokens && self.ends_in_order => self.add_by_consumer(events),
            _ => self.add_ring(events),
        }
    }

    /// Each producer holds back the first firing that needs a token of it, and through that the later ones.
    fn add_by_producer(&self, events: &mut Events) {
        let (consumers, own) = (self.consumer.firings().collect::<Vec<_>>(), events.lags.len());
        let (mut turns, mut at) = (self.tokens / self.divisor, 0);
        for firing in self.producer.firings() {
            let token = firing.first + self.tokens;
            if token - turns * self.divisor >= self.divisor {
                (turns, at) = (token / self.divisor, 0);
            }
            at += gallop(&consumers[at..], |consumer| consumer.last < token - turns * self.divisor);
            let (target, lag) = (consumers[at].vertex, turns * self.step);
            if self.ends_in_order && events.lags.len() > own && events.last() == Some((target as u32, lag)) {
                events.pop();
            }
            events.push(firing.vertex, target, lag, self.durations[firing.phase]);
        }
    }

    /// Each consumer waits for the firing that makes its last token, unless the one before it does.
    fn add_by_consumer(&self, events: &mut Events) {
        let (producers, mut before) = (self.producer.firings().collect::<Vec<_>>(), None);
        for firing in self.consumer.firings() {
            let token = firing.last - self.tokens;
            let (turns, residue) = (token.div_euclid(self.divisor), token.rem_euclid(self.divisor));
            let source = producers[producers.partition_point(|producer| producer.last < residue)];
            if before.replace((source.vertex, turns)) != Some((source.vertex, turns)) {
                events.push(source.vertex, firing.vertex, -turns * self.step, self.durations[source.phase]);
            }
        }
    }

    fn add_ring(&self, events: &mut Events) {
        let split = |token: i64| (token.div_euclid(self.divisor), token.rem_euclid(self.divisor));
        let made = self.producer.firings().map(|firing| (split(firing.first).1, false));
        let mut marks: Vec<_> = made
            .chain(self.consumer.firings().map(|firing| (split(firing.last - self.tokens).1, true)))
            .collect();
        marks.sort_unstable();
        // Each run of producers, with the consumers after it, has one vertex.
        let is_start = |&at: &usize| !marks[at].1 && (at == 0 || marks[at - 1].1);
        let mut starts: Vec<i64> = (0..marks.len()).filter(is_start).map(|at| marks[at].0).collect();
        // Producers after the last consumer go round to the first vertex.
        let wrapping = starts.pop_if(|_| marks.last().is_some_and(|mark| !mark.1)).unwrap_or(self.divisor);
        if marks[0].1 {
            starts.insert(0, 0);
        }
        let (first, count) = (events.num_vertices, starts.len());
        let vertex = |residue: i64| first + starts.partition_point(|&start| start <= residue) - 1;
        for firing in self.producer.firings() {
            let (turns, residue) = split(firing.first);
            let (target, turns) =
                if residue >= wrapping { (first, turns + 1) } else { (vertex(residue), turns) };
            events.push(firing.vertex, target, turns * self.step, self.durations[firing.phase]);
        }
        for at in 0..count {
            events.push(first + at, first + (at + 1) % count, if at + 1 == count { self.step } else { 0 }, 0);
        }
        for firing in self.consumer.firings() {
            let (turns, residue) = split(firing.last - self.tokens);
            events.push(vertex(residue), firing.vertex, -turns * self.step, 0);
        }
        events.num_vertices += count;
    }
}

/// As `partition_point`, and quick where that is near the start.
fn gallop<T>(items: &[T], is_before: impl Fn(&T) -> bool) -> usize {
    items.iter().take(4).position(|item| !is_before(item)).unwrap_or_else(|| items.partition_point(is_before))
}
