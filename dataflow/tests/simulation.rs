//! Seeded random graphs against a simulation that fires actors until a state comes back.

use std::cell::Cell;
use std::collections::{HashMap, VecDeque};
use std::ops::ControlFlow;

use cyclemean_dataflow::{
    Actor, Answer, Channel, DEFAULT_MEMORY, Dataflow, Fraction, Method, Settings, Status, period,
};

struct Random(u64);

impl Random {
    fn below(&mut self, limit: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) % limit
    }

    /// A total, spread over some phases.
    fn rates(&mut self, total: u64, phases: usize) -> Vec<u64> {
        let mut rates = vec![0; phases];
        (0..total).for_each(|_| rates[self.below(phases as u64) as usize] += 1);
        rates
    }
}

/// A ring with chords, whose rates are consistent.
fn graph(random: &mut Random) -> Dataflow {
    let (n, most_phases, shortest) =
        (1 + random.below(5) as usize, 1 + random.below(3), random.below(4).min(1));
    let actor = |at: usize| {
        let durations = (0..=random.below(most_phases)).map(|_| shortest + random.below(4)).collect();
        Actor { name: at.to_string(), durations }
    };
    let actors: Vec<Actor> = (0..n).map(actor).collect();
    let rounds: Vec<u64> = (0..n).map(|_| 1 + random.below(6)).collect();
    let mut channels = Vec::new();
    for at in 0..n + random.below(5) as usize {
        let (producer, consumer) =
            (at % n, if at < n { (at + 1) % n } else { random.below(n as u64) as usize });
        let shared = (1..=6).rfind(|&shared| {
            rounds[producer].is_multiple_of(shared) && rounds[consumer].is_multiple_of(shared)
        });
        let [made, used] =
            [consumer, producer].map(|other| rounds[other] / shared.unwrap() * (1 + at as u64 % 2));
        let (produced, consumed) = (
            random.rates(made, actors[producer].durations.len()),
            random.rates(used, actors[consumer].durations.len()),
        );
        channels.push(Channel {
            name: at.to_string(),
            producer,
            consumer,
            produced,
            consumed,
            tokens: random.below(2 * (made + used)),
        });
    }
    let mut graph = Dataflow { actors, channels, time_scale: 1 };
    if random.below(2) == 0 {
        graph.forbid_overlap();
    }
    graph
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    phases: Vec<usize>,
    tokens: Vec<u64>,
    /// For each channel, the time left and the tokens of the firings under way. They arrive in order.
    coming: Vec<VecDeque<(u64, u64)>>,
}

/// The time for each firing of the first actor, in the long run; `None` for a deadlock.
fn simulate(graph: &Dataflow) -> Option<Fraction> {
    let tokens = graph.channels.iter().map(|channel| channel.tokens).collect();
    let mut state = State {
        phases: vec![0; graph.actors.len()],
        tokens,
        coming: vec![VecDeque::new(); graph.channels.len()],
    };
    let (mut seen, mut now, mut fired) = (HashMap::new(), 0u64, 0u64);
    loop {
        if let Some((then, before)) = seen.insert(state.clone(), (now, fired)) {
            return (fired > before).then(|| Fraction::from(now - then) / Fraction::from(fired - before));
        }
        let mut has_moved = false;
        for (coming, tokens) in state.coming.iter_mut().zip(&mut state.tokens) {
            while let Some(&(0, count)) = coming.front() {
                (*tokens, _) = (*tokens + count, coming.pop_front());
            }
        }
        for (actor, Actor { durations, .. }) in graph.actors.iter().enumerate() {
            let (phase, all) = (state.phases[actor], graph.channels.iter().enumerate());
            let rate = |rates: &[u64]| rates[phase % rates.len()];
            let inputs = all.clone().filter(|(_, channel)| channel.consumer == actor);
            if inputs.clone().all(|(at, channel)| state.tokens[at] >= rate(&channel.consumed)) {
                inputs.for_each(|(at, channel)| state.tokens[at] -= rate(&channel.consumed));
                for (at, channel) in
                    all.filter(|(_, channel)| channel.producer == actor && rate(&channel.produced) > 0)
                {
                    state.coming[at].push_back((durations[phase], rate(&channel.produced)));
                }
                (state.phases[actor], fired, has_moved) =
                    ((phase + 1) % durations.len(), fired + u64::from(actor == 0), true);
            }
        }
        if !has_moved {
            now += 1;
            state.coming.iter_mut().flatten().for_each(|firing| firing.0 = firing.0.saturating_sub(1));
        }
    }
}

fn solve(graph: &Dataflow, method: Method, memory: u64, polls: usize) -> Answer {
    let left = Cell::new(polls);
    let watch = |_: &dyn Fn() -> _| {
        if left.replace(left.get().saturating_sub(1)) == 0 {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    period(graph, &Settings { method, memory, threads: Some(1), watch: &watch }).unwrap()
}

#[test]
fn every_method_agrees_with_a_simulation() {
    let (mut deadlocks, mut stops) = (0, 0);
    for seed in 0..3000 {
        let graph = graph(&mut Random(seed));
        let each = simulate(&graph);
        deadlocks += usize::from(each.is_none());
        let stream = graph.may_overtake().is_none().then_some(Method::Stream);
        for method in [Method::Expansion, Method::KIter, Method::Auto].into_iter().chain(stream) {
            let answer = solve(&graph, method, DEFAULT_MEMORY, usize::MAX);
            let expected = each.clone().map(|each| each * Fraction::from(answer.firings[0]));
            assert_eq!([&answer.bounds.lower, &answer.bounds.upper], [&expected; 2], "{method:?}: {graph:?}");
            assert_eq!(answer.status, if each.is_some() { Status::Found } else { Status::Unbounded });

            let ends = |at: usize| &graph.channels[answer.walk[at % answer.walk.len()]];
            assert!(
                (0..answer.walk.len()).all(|at| ends(at).consumer == ends(at + 1).producer),
                "{method:?}: {graph:?}"
            );

            // The channels that it names are as slow without the others.
            let named = answer.cycle(&graph)[1].iter().map(|&at| graph.channels[at].clone()).collect();
            let alone = Dataflow { channels: named, ..graph.clone() };
            // Without its channel to itself, an actor's firings may overtake each other, which no stream allows.
            let alone_by = if method == Method::Stream { Method::Auto } else { method };
            let (part, actor) = (
                solve(&alone, alone_by, DEFAULT_MEMORY, usize::MAX),
                alone.channels.first().map_or(0, |channel| channel.producer),
            );
            let repeats = Fraction::from(answer.firings[actor]) / Fraction::from(part.firings[actor]);
            assert_eq!(part.bounds.lower.map(|period| period * repeats), expected);

            for early in [
                solve(&graph, method, DEFAULT_MEMORY, seed as usize % 16),
                solve(&graph, method, 100 * (seed % 60), usize::MAX),
            ] {
                let is_ordered = |less: &Option<Fraction>, more: &Option<Fraction>| {
                    more.is_none() || less.is_some() && less <= more
                };
                assert!(
                    is_ordered(&early.bounds.lower, &expected) && is_ordered(&expected, &early.bounds.upper)
                );
                stops += usize::from(early.status == Status::Stopped && early.bounds.upper.is_some());
            }
        }
    }
    assert!(
        (300..2000).contains(&deadlocks) && stops > 20,
        "{deadlocks} deadlocks, {stops} stops with two bounds"
    );
}

#[test]
fn long_iterations_of_unrelated_rates_get_the_period_of_their_expansion() {
    let mut found = 0;
    for seed in 0..60 {
        let (mut random, mut channels) = (Random(seed), Vec::new());
        let rounds: Vec<u64> =
            (0..6).map(|at| if at == seed % 12 { 7 } else { 3000 + random.below(3000) }).collect();
        let actors =
            (0..6).map(|at| Actor { name: at.to_string(), durations: vec![1 + random.below(9)] }).collect();
        for at in 0..14 {
            let (producer, consumer) = (at % 6, (at + 1 + at / 6 * random.below(3) as usize) % 6);
            let (made, used) = (rounds[consumer], rounds[producer]);
            let tokens = if consumer < producer { 5 * (made + used) } else { 0 } + random.below(made + used);
            channels.push(Channel {
                name: at.to_string(),
                producer,
                consumer,
                produced: vec![made],
                consumed: vec![used],
                tokens,
            });
        }
        let mut graph = Dataflow { actors, channels, time_scale: 1 };
        if seed % 2 == 0 {
            graph.forbid_overlap();
        }
        let whole = solve(&graph, Method::Expansion, DEFAULT_MEMORY, usize::MAX);
        // K-Iter's lags overflow on most of these.
        for (method, memory) in
            [(Method::Stream, DEFAULT_MEMORY), (Method::Auto, 3 << 20), (Method::Auto, DEFAULT_MEMORY)]
        {
            let answer = solve(&graph, method, memory, usize::MAX);
            assert_eq!(
                (answer.status, &answer.bounds),
                (whole.status, &whole.bounds),
                "{method:?}: {graph:?}"
            );
        }
        found += usize::from(whole.status == Status::Found);
    }
    assert!(found > 30, "{found}");
}
