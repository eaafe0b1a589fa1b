//! The closed walk of channels behind a cycle of the state.

use std::collections::HashSet;

use super::wiring::Wiring;

/// Follows the `causes` of each entry back through the iteration. A loop that adds no new channel is left out, so the
/// walk stays short. `None` if it `must_stop`.
pub fn behind(
    wiring: &Wiring,
    entries: impl Iterator<Item = usize>,
    causes: &[Vec<u16>],
    must_stop: &dyn Fn() -> bool,
) -> Option<Vec<usize>> {
    // Each channel with its producer; where each actor last came in that list; and how much of the list must stay.
    let (mut walk, mut places, mut kept) = (Vec::<(usize, usize)>::new(), vec![0; wiring.actors.len()], 0);
    let (mut seen, mut steps) = (HashSet::new(), 0u64);
    for entry in entries {
        let mut at = wiring.actors.partition_point(|actor| actor.state.end <= entry);
        let mut firing = wiring.actors[at].firings - (wiring.actors[at].state.end - entry) as i64;
        while firing >= 0 {
            steps += 1;
            if steps % (1 << 16) == 0 && must_stop() {
                return None;
            }
            let actor = &wiring.actors[at];
            let channel;
            (at, firing, channel) = match actor.inputs.get(usize::from(causes[at][firing as usize])) {
                Some(input) => (input.producer, input.cursor_at(firing)?.firing, Some(input.channel)),
                None => (at, firing - 1, actor.serial),
            };
            let Some(channel) = channel else { continue };
            kept = if seen.insert(channel) { walk.len() + 1 } else { kept };
            if places[at] + 1 >= kept && walk.get(places[at]).is_some_and(|step| step.1 == at) {
                walk.truncate(places[at] + 1);
            } else {
                places[at] = walk.len();
                walk.push((channel, at));
            }
        }
    }
    Some(walk.iter().rev().map(|step| step.0).collect())
}
