//! The period of a part whose expansion is too large to store, by Howard's policy iteration on its *state*: the ends
//! of the few firings whose tokens wait between two iterations.
//!
//! A pass fires one iteration, and finds which entry of the last state each entry of the next comes from. The most
//! that an entry grows bounds the period from above, and each cycle of entries bounds it from below. A long iteration
//! forgets how it began, so one pass and the start of a second are enough as a rule. The space is two bytes a firing.

mod pass;
mod policy;
mod walk;
mod wiring;

use std::ops::ControlFlow;

use self::pass::{Halt, Pass, Record};
use self::policy::{Cycle, Step, slowest_cycle, steady_state};
pub use self::wiring::Wiring;
use crate::Fraction;
use crate::components::Part;
use crate::k_iter::{Critical, Search};

/// An end has its origin in its low bits, and stays below this. One that is unknown stays below minus this.
const LARGEST: i64 = 1 << 61;
const BYTES_AN_ENTRY: u128 = 256;

/// What the passes need, before any actor runs ahead of another.
fn bytes(wiring: &Wiring) -> u128 {
    2 * wiring.firings() + BYTES_AN_ENTRY * wiring.state_size() as u128
}

impl Search<'_> {
    /// As [`Search::settle`]. `None` if the numbers or the memory run out.
    pub fn stream(
        &mut self,
        (part, wiring): (&Part, &Wiring),
        upper: &mut Option<Fraction>,
        must_stop: &dyn Fn(&Critical, &Option<Fraction>) -> bool,
    ) -> Option<ControlFlow<()>> {
        let spare_bytes = u128::from(self.settings.memory).checked_sub(bytes(wiring))?;
        let (size, scale) =
            (wiring.state_size(), Fraction::from(part.repeats) / Fraction::from(self.graph.time_scale));
        let period = |time: i128, steps: i128| Some(Fraction::from(time) / Fraction::from(steps) * &scale);
        let (bits, mut record) = (size.next_power_of_two().ilog2(), Record::new(wiring)?);
        let (mut policy, mut pace, mut state) = (vec![None; size], None::<Cycle>, vec![Some(0); size]);
        loop {
            let steps = pace.map_or(1, |pace| pace.steps);
            let span = i128::try_from(wiring.total_time()).ok()?.checked_mul(steps)?.max(steps);
            (span.checked_add(*state.iter().flatten().max()?)? < i128::from(LARGEST >> bits)).then_some(())?;
            let packed = |(origin, end): (i64, &Option<i128>)| {
                end.map_or(-3 * LARGEST, |end| (end as i64) << bits | origin)
            };
            let pass = Pass::new(
                wiring,
                &Vec::from_iter((0..).zip(&state).map(packed)),
                (steps as i64) << bits,
                spare_bytes,
            );
            let Record { next_state: next, causes, .. } =
                match pass.run(&mut record, &|| must_stop(&self.slowest, upper)) {
                    Ok(()) => &record,
                    Err(Halt::Stopped) => return Some(ControlFlow::Break(())),
                    Err(Halt::OutOfMemory) => return None,
                    Err(Halt::Deadlock(channels)) => {
                        self.slowest = Critical { period: None, channels };
                        return Some(ControlFlow::Continue(()));
                    }
                };
            let unpacked = |&end: &i64| {
                (end > -2 * LARGEST).then_some((i128::from(end >> bits), end as usize % (1 << bits)))
            };
            let step = |(end, origin): (i128, usize)| {
                Some(Step { origin, time: ((end - state[origin]?) / steps) as i64 })
            };
            let found: Vec<_> = next.iter().map(|end| unpacked(end).and_then(step)).collect();
            let growth: Vec<_> =
                next.iter().zip(&state).map(|(end, before)| Some(unpacked(end)?.0 - (*before)?)).collect();
            if let Some(most) =
                growth.iter().try_fold(0, |most, growth| growth.map(|growth| growth.max(most)))
            {
                *upper = upper.take().into_iter().chain(period(most, steps)).min();
            }
            if let Some(cycle) = slowest_cycle(&found) {
                let mut critical = Critical { period: period(cycle.time, cycle.steps), channels: Vec::new() };
                if critical.exceeds(&self.slowest.period) {
                    let Some(channels) = walk::behind(wiring, cycle.entries(&found), causes, &|| {
                        must_stop(&self.slowest, upper)
                    }) else {
                        return Some(ControlFlow::Break(()));
                    };
                    critical.channels = channels;
                    self.slowest = critical;
                }
            }
            if upper.is_some() && *upper <= self.slowest.period {
                return Some(ControlFlow::Continue(()));
            }
            for ((own, found), growth) in policy.iter_mut().zip(found).zip(growth) {
                if found.is_some() && growth.zip(pace).is_none_or(|(growth, pace)| growth > pace.time) {
                    *own = found;
                }
            }
            let cycle = slowest_cycle(&policy)?;
            state = steady_state(
                &policy,
                *pace.insert(pace.filter(|pace| !cycle.is_slower_than(pace)).unwrap_or(cycle)),
            );
        }
    }
}
