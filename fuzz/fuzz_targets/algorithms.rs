//! Every algorithm's answer, with every output, passes the verifier.
#![no_main]

use cyclemean::{Algorithm, negative_cycle, solve, verify};
use cyclemean_fuzz::{Case, Number};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

fn check<W: Number>(bytes: &mut Unstructured) -> Result<()> {
    let case = Case::<W>::new(bytes)?;
    let (graph, options) = (case.graph(), case.options());
    let first = solve(&graph, &options.potentials(true).policy(true).critical_edges(true)).unwrap();
    verify(&graph, &options, &first).unwrap();
    verify(&graph, &options, &negative_cycle(&graph, &options).unwrap()).unwrap();
    let others =
        [Algorithm::Howard, Algorithm::Parametric, Algorithm::Bisection, Algorithm::Lp, Algorithm::Karp];
    for algorithm in others.into_iter().take(if case.times.is_some() { 4 } else { 5 }) {
        let solution = solve(&graph, &options.algorithm(algorithm).critical_edges(true)).unwrap();
        verify(&graph, &options, &solution).unwrap();
        assert!(
            solution.value == first.value
                && (!first.value.is_finite() || solution.critical_edges == first.critical_edges)
        );
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let [kind, rest @ ..] = data {
        let _ = if kind % 2 == 0 { check::<f64> } else { check::<i64> }(&mut Unstructured::new(rest));
    }
});
