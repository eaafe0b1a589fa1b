//! Any text gives a message or a dataflow graph, whose bounds by all methods hold each other.
#![no_main]

use std::ops::ControlFlow;

use cyclemean_dataflow::{Method, Settings, period, sdf3};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(file) = sdf3::read(text) else { return };
    let ask = |method| {
        period(
            &file.graph,
            &Settings { method, memory: 1 << 20, threads: Some(1), watch: &|_| ControlFlow::Continue(()) },
        )
    };
    let answers: Vec<_> =
        [Method::Expansion, Method::KIter, Method::Stream].into_iter().flat_map(ask).collect();
    for lower in answers.iter().map(|answer| &answer.bounds.lower) {
        assert!(
            answers
                .iter()
                .all(|answer| answer.bounds.upper.is_none()
                    || lower.is_some() && *lower <= answer.bounds.upper)
        );
    }
});
