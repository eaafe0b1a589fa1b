//! The detector on its own.

use cyclemean::{Graph, Options, Status, negative_cycle, verify};
use num_rational::BigRational;
use proptest::prelude::*;
use proptest::sample::select;

use crate::cases::{Case, Number, cases, for_both_types};
use crate::oracle::Value;

fn finds_a_negative_cycle_or_proves_there_is_none<W: Number>(
    (case, threshold, is_padded): (Case<W>, f64, bool),
) {
    let (case, level) = (Case { times: None, ..case }, -BigRational::from_float(threshold).unwrap());
    let counts = |case: &Case<W>, cycle: &[usize]| case.value_of(cycle) < Value::Finite(level.clone());
    let has_one = case.simple_cycles().iter().any(|cycle| counts(&case, cycle));
    // Repeated edges take the call past the exact detector, into the search.
    let (m, copies) = (case.costs.len(), if is_padded { 300 / case.costs.len().max(1) + 1 } else { 1 });
    let case = Case {
        sources: case.sources.repeat(copies),
        targets: case.targets.repeat(copies),
        costs: case.costs.repeat(copies),
        ..case
    };
    let options = case.options().threshold(threshold);
    let [found, certified] =
        [false, true].map(|wanted| negative_cycle(&case.graph(), &options.certificate(wanted)).unwrap());
    verify(&case.graph(), &options, &certified).unwrap();
    if has_one {
        case.assert_simple_cycle(&found);
        assert!(counts(&case, &found.cycle_edges));
        let cost = Value::Finite(case.total_cost(&found.cycle_edges));
        assert_eq!((found.status, found.value), (Status::Found, case.rounded(&cost)));
    } else {
        assert_eq!(found.status, Status::NoCycle);
        let potentials = found.potentials.unwrap();
        assert!(case.edges().take(m).all(|edge| case.slack_sign(&potentials, &level, edge) != Some(-1)));
    }
}
for_both_types!(
    finds_a_negative_cycle_or_proves_there_is_none,
    3000,
    (cases(7), select(vec![0.0, 0.0, 0.0, 5e-324, 1e-9, 0.1, 0.5, 1.0, 1e18, f64::MAX]), any::<bool>())
);

#[test]
fn a_threshold_passes_over_rounding_noise() {
    let graph = Graph::edge_list(5, &[2, 3, 4, 0, 1], &[3, 4, 2, 1, 0], &[0.3, -0.1, -0.2, 1.0, -1.5]);
    let options = |threshold| Options::new().certificate(true).threshold(threshold);
    let found = negative_cycle(&graph, &options(1e-9)).unwrap();
    assert_eq!(found.cycle_vertices, [0, 1]);
    assert!(verify(&graph, &options(0.25), &found).is_err());
    let none = negative_cycle(&graph, &options(0.25)).unwrap();
    assert!(none.status == Status::NoCycle && verify(&graph, &options(0.2), &none).is_err());
    assert!(negative_cycle(&graph, &options(-1.0)).unwrap_err().to_string().starts_with("threshold is -1"));
}
