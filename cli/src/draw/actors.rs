//! The scene of a dataflow graph: its actors, round the longest simple cycle of the limiting walk.

use cyclemean_dataflow::{Answer, Dataflow};

use super::{Kind, Scene};
use crate::graph::{Graph, Names};
use crate::write::dataflow::headline;

impl Scene {
    pub fn of_actors(flow: &Dataflow, answer: &Answer) -> Scene {
        let (sources, targets) =
            flow.channels.iter().map(|channel| (channel.producer as u32, channel.consumer as u32)).unzip();
        let names = Names::Words(flow.actors.iter().map(|actor| actor.name.clone()).collect());
        let (graph, limiting) =
            (Graph { sources, targets, names, ..Graph::default() }, &answer.cycle(flow)[1]);
        let describe = |at: usize| {
            let (channel, kind) =
                (&flow.channels[at], if limiting.contains(&at) { Kind::Cycle } else { Kind::Other });
            let [made, used] = [&channel.produced, &channel.consumed]
                .map(|rates| rates.iter().map(|&rate| u128::from(rate)).sum::<u128>());
            (format!("{made}:{used} •{}", channel.tokens), kind)
        };
        let mut scene = Scene::of(
            &graph,
            &longest_cycle(flow, &answer.walk),
            headline(answer),
            "given:taken •tokens",
            &describe,
        );
        if scene.ring == 0 {
            scene.caption = format!("{} actors, and no cycle that takes time.", flow.actors.len());
        }
        scene
    }
}

fn longest_cycle(flow: &Dataflow, walk: &[usize]) -> Vec<usize> {
    let (mut path, mut longest, mut places) = (Vec::new(), Vec::new(), vec![None; flow.actors.len()]);
    for &at in walk {
        places[flow.channels[at].producer] = Some(path.len());
        path.push(at);
        if let Some(start) = places[flow.channels[at].consumer] {
            let cycle = path.split_off(start);
            cycle.iter().for_each(|&at| places[flow.channels[at].producer] = None);
            longest = if cycle.len() > longest.len() { cycle } else { longest };
        }
    }
    longest
}
