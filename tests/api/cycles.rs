//! The optimal cycle, from every algorithm.

use cyclemean::{Graph, Options, solve, verify};

use crate::cases::{Case, Number, cases, for_both_types};

fn matches_enumeration<W: Number>(case: Case<W>) {
    let optimum = case.optimum();
    for algorithm in case.algorithms() {
        case.assert_solves(&case.solve(case.options().algorithm(algorithm)), &optimum);
    }
}
for_both_types!(matches_enumeration, 6000, cases(8));

/// Spare vertices and repeated edges change no optimum, but take the default search past its solver for small
/// graphs, into plain rounds and into batched ones.
fn matches_enumeration_when_padded<W: Number>(case: Case<W>) {
    let (optimum, copies) = (case.optimum(), 1100 / case.costs.len().max(1));
    let spread = Case { n: 1100, ..case.clone() };
    spread.assert_solves(&spread.solve(case.options().critical_edges(true)), &optimum);
    let repeated = Case {
        sources: case.sources.repeat(copies),
        targets: case.targets.repeat(copies),
        costs: case.costs.repeat(copies),
        times: case.times.as_ref().map(|times| times.repeat(copies)),
        ..case
    };
    repeated.assert_solves(&repeated.solve(case.options()), &optimum);
}
for_both_types!(matches_enumeration_when_padded, 3000, cases(8));

/// Too large to enumerate.
fn passes_the_verifier<W: Number>(case: Case<W>) {
    for algorithm in case.algorithms() {
        let options = case.options().algorithm(algorithm).certificate(true);
        verify(&case.graph(), &options, &case.solve(options)).unwrap();
    }
}
for_both_types!(passes_the_verifier, 400, cases(300));

#[test]
fn a_few_edges_among_many_vertices_keep_their_numbers() {
    let last = i32::MAX - 1;
    let (sources, targets) = ([last, 5, 70], [5, last, 70]);
    let graph = Graph::edge_list(i32::MAX as usize, &sources, &targets, &[1f32, 2.0, 3.0]);
    let solution = solve(&graph, &Options::new()).unwrap();
    assert_eq!((solution.cycle_edges, solution.cycle_vertices), (vec![1, 0], vec![5, last as usize]));
}

#[test]
fn arrays_of_unequal_length_are_named() {
    let message = |graph: Graph<f64>| solve(&graph, &Options::new()).unwrap_err().to_string();
    assert_eq!(message(Graph::edge_list(1, &[0, 0], &[0], &[1.0])), "sources has 2 entries, but costs has 1");
    assert_eq!(
        message(Graph::csr(&[0, 1], &[0], &[1.0]).with_times(&[])),
        "times has 0 entries, but costs has 1"
    );
    assert_eq!(message(Graph::csr(&[], &[0], &[1.0])), "there are 1 edges, but no vertices");
}
