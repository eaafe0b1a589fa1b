//! Policy evaluation: find the policy's cycles, and give each vertex the weight of its path to a root.
//!
//! Following the links one by one would wait for memory at each step. So the vertices at which paths end are joined in
//! rounds, as in list ranking, and each round leaves about half as many. The potentials are then set in reverse.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::{Cut, Howard, Path};
use crate::error::Fallible;
use crate::graph::NONE;
use crate::host::blocks;
use crate::host::memory::Grow;
use crate::host::simd::prefetch;
use crate::kernel::tuning::{FORBIDDEN, TOLERANCE};
use crate::number::Scalar;

const LOOKAHEAD: usize = 16;

impl<W: Scalar> Howard<'_, W> {
    /// Cuts every cycle open. Each round's vertices follow those of the one before in `ends`.
    pub(super) fn find_cycles(&mut self) -> Fallible<()> {
        self.cut = None;
        self.list_ends()?;
        let (mut round, mut is_rising) = (0..self.ends.len(), true);
        while !round.is_empty() {
            self.join_paths(round.clone(), is_rising)?;
            self.ends.make_room(round.len())?;
            self.ends.extend_from_within(round.clone());
            let (ends, mut kept) = (&mut self.ends[round.end..], 0);
            for at in 0..ends.len() {
                let vertex = ends[at];
                ends[kept] = vertex;
                kept += usize::from(std::mem::take(&mut self.is_end[vertex as usize]));
            }
            // Turning round makes sure that every two rounds halve a chain.
            ends[..kept].reverse();
            self.ends.truncate(round.end + kept);
            (round, is_rising) = (round.end..self.ends.len(), !is_rising);
        }
        Ok(())
    }

    fn list_ends(&mut self) -> Fallible<()> {
        self.ends.clear();
        // Marking them in the sweep would stall it, as loads wait for a store whose address comes late.
        let (is_end, spare) = (&mut self.is_end[..], self.paths.len());
        for (paths, policy) in self.paths.chunks(4096).zip(self.policy.chunks(4096)) {
            for (path, &edge) in paths.iter().zip(policy) {
                is_end[select_unpredictable(edge == NONE, spare, path.end as usize)] = true;
            }
            self.run.tick(paths.len() / 4)?;
        }
        is_end[spare] = false;
        for (first, marks) in (0u32..).step_by(64).zip(self.is_end.as_chunks_mut::<64>().0) {
            if marks.iter().fold(false, |any, mark| any | mark) {
                let (mut marked, mut count) = ([0; 64], 0);
                for (vertex, &mark) in (first..).zip(&*marks) {
                    (marked[count % 64], count) = (vertex, count + usize::from(mark));
                }
                self.ends.make_room(count)?;
                self.ends.extend_from_slice(&marked[..count]);
                *marks = [false; 64];
            }
            self.run.tick(8)?;
        }
        Ok(())
    }

    /// Extends each path by that of its end, if the round has already passed that one.
    fn join_paths(&mut self, round: Range<usize>, is_rising: bool) -> Fallible<()> {
        let (ends, paths, is_end) = (&self.ends[round], &mut self.paths[..], &mut self.is_end[..]);
        for block in blocks(ends.len(), 4096) {
            self.run.tick(3 * block.len())?;
            for at in block {
                if let Some(&ahead) = ends.get(at + LOOKAHEAD) {
                    prefetch(paths, paths[ahead as usize].end as usize);
                }
                let (vertex, own) = (ends[at], paths[ends[at] as usize]);
                let is_passed = if is_rising { own.end < vertex } else { own.end > vertex };
                let next = paths[own.end as usize];
                let share = f64::from(u8::from(is_passed));
                let end = select_unpredictable(is_passed, next.end, own.end);
                let path = Path {
                    weight: own.weight + share * next.weight,
                    time: own.time + share * next.time,
                    end,
                };
                is_end[end as usize] |= end != vertex;
                paths[vertex as usize] = path;
                if end == vertex && self.policy[vertex as usize] != NONE {
                    let (excess, first_edge) =
                        (path.weight / path.time, std::mem::replace(&mut self.policy[vertex as usize], NONE));
                    if excess < self.cut.map_or(f64::INFINITY, |best| best.excess) {
                        self.cut = Some(Cut { excess, first_edge, path });
                    }
                    paths[vertex as usize] = Path::empty(vertex as usize);
                    self.levels[vertex as usize] = f32::MIN_POSITIVE;
                }
            }
        }
        Ok(())
    }

    /// The edges of the policy's best cycle, if that seems to beat `value`.
    pub(super) fn best_cycle(&self, value: f64) -> Fallible<Option<Vec<u32>>> {
        let beats = |cut: &Cut| {
            value == f64::INFINITY
                || cut.path.weight + (self.value - value) * cut.path.time + self.tolerance < 0.0
        };
        let Some(Cut { first_edge, path: Path { end: root, .. }, .. }) = self.cut.filter(beats) else {
            return Ok(None);
        };
        let (policy, targets) = (&self.policy[..], self.net.targets.view());
        let (mut edges, mut edge, mut work) = (Vec::new(), first_edge, 0);
        loop {
            edges.try_push(edge)?;
            let vertex = targets[edge as usize];
            if vertex == root {
                return self.run.tick(work).map(|()| Some(edges));
            }
            edge = policy[vertex as usize];
            self.run.tick_lazily(&mut work, 2)?;
        }
    }

    /// Sets the potentials for a new value, and empties the paths. Returns `false` if the numbers are out of range.
    pub(super) fn evaluate(&mut self, value: f64) -> Fallible<bool> {
        let (run, fall) = (self.run, self.value - value);
        let n = self.paths.len();
        let (paths, potentials, levels) =
            (&mut self.paths[..], &mut self.potentials[..n], &mut self.levels[..n]);
        if self.value.abs() > FORBIDDEN * value.abs() {
            potentials.fill(0.0);
        } else if let Some(cut) = self.cut.filter(|_| fall > 0.0) {
            // An offset from an earlier value would only cost digits.
            let offset = potentials[cut.path.end as usize];
            potentials.iter_mut().for_each(|potential| *potential -= offset);
        }
        for block in self.ends.rchunks(4096) {
            run.tick(2 * block.len())?;
            for &vertex in block.iter().rev() {
                let Path { weight, time, end } = paths[vertex as usize];
                potentials[vertex as usize] = weight + fall * time + potentials[end as usize];
                levels[vertex as usize] = time as f32 + levels[end as usize];
            }
        }
        // Doubles that are not negative order as their bits, with a NaN above them all.
        let (mut largest, mut longest) = (0, 0);
        for block in blocks(paths.len(), 4096) {
            run.tick(block.len())?;
            for vertex in block {
                let Path { weight, time, end } = paths[vertex];
                let potential = weight + fall * time + potentials[end as usize];
                (potentials[vertex], levels[vertex]) = (potential, time as f32 + levels[end as usize]);
                paths[vertex] = Path::empty(vertex);
                (largest, longest) = (largest.max(potential.abs().to_bits()), longest.max(time.to_bits()));
            }
        }
        let size =
            self.net.largest_shift(value) + f64::from_bits(largest) + fall.abs() * f64::from_bits(longest);
        // Rounding builds up round the best cycle, and shows on the edge that closes it.
        let closing = self
            .cut
            .filter(|cut| cut.excess + fall < 0.0)
            .map_or(0.0, |cut| cut.path.weight + fall * cut.path.time);
        (self.value, self.tolerance) = (value, TOLERANCE * size + 2.0 * closing.abs());
        Ok((4.0 * size).is_finite())
    }
}
