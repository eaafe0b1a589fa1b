//! Any text gives a message or a dataflow graph, whose bounds by both methods hold each other.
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
    let (Ok(first), Ok(second)) = (ask(Method::Expansion), ask(Method::KIter)) else { return };
    for (lower, upper) in
        [(&first.bounds.lower, &second.bounds.upper), (&second.bounds.lower, &first.bounds.upper)]
    {
        assert!(upper.is_none() || lower.is_some() && lower <= upper);
    }
});
