//! Every algorithm's answer, with every output, passes the verifier.
#![no_main]

use cyclemean::{Algorithm, critical_cycles, edge_margins, negative_cycle, solve, verify};
use cyclemean_fuzz::{Case, Number};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

fn check<W: Number>(bytes: &mut Unstructured) -> Result<()> {
    let case = Case::<W>::new(bytes)?;
    let (graph, options) = (case.graph(), case.options());
    let first =
        solve(&graph, &options.potentials(true).policy(true).critical_edges(true).components(true)).unwrap();
    verify(&graph, &options, &first).unwrap();
    verify(&graph, &options, &negative_cycle(&graph, &options).unwrap()).unwrap();
    let lenient = options.threshold(f64::from(bytes.arbitrary::<u8>()?) / 10.0);
    verify(&graph, &lenient, &negative_cycle(&graph, &lenient).unwrap()).unwrap();
    assert!(first.components.iter().flatten().take(1).all(|cycle| cycle.value == first.value));
    let cycles = critical_cycles(&graph, &options, 10, f64::INFINITY).unwrap().critical_cycles.unwrap();
    let margins = edge_margins(&graph, &options, None, f64::INFINITY).unwrap().margins.unwrap_or_default();
    for (at, cycle) in cycles.iter().enumerate() {
        let first_with = |edge| {
            cycles[..=at].iter().find(|earlier| earlier.edges.contains(edge)).map(|earlier| earlier.slack)
        };
        assert!(cycle.edges.iter().all(|edge| first_with(edge) == Some(margins[*edge])));
    }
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
