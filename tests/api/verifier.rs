//! The verifier accepts what is right, and nothing else.

use cyclemean::{Error, Graph, Options, Solution, Status, solve, verify};
use proptest::prelude::*;

use crate::cases::{Case, Number, cases, for_both_types};
use crate::oracle::Value;

/// Each other cycle is offered with its own true value, so only the certificate can give it away.
fn rejects_every_worse_cycle<W: Number>(case: Case<W>) {
    let (options, optimum) = (case.options().certificate(true), case.optimum());
    let right = case.solve(options);
    verify(&case.graph(), &options, &right).unwrap();
    for cycle in
        case.simple_cycles().into_iter().chain([Vec::new()]).filter(|cycle| case.value_of(cycle) > optimum)
    {
        let alone = Case {
            sources: cycle.iter().map(|&edge| case.sources[edge]).collect(),
            targets: cycle.iter().map(|&edge| case.targets[edge]).collect(),
            costs: cycle.iter().map(|&edge| case.costs[edge]).collect(),
            times: case.times.as_ref().map(|times| cycle.iter().map(|&edge| times[edge]).collect()),
            ..case
        };
        let mut claim = alone.solve(options);
        claim.cycle_edges.iter_mut().for_each(|edge| *edge = cycle[*edge]);
        for certificate in [claim.certificate.clone(), right.certificate.clone()] {
            claim.certificate = certificate;
            assert!(matches!(verify(&case.graph(), &options, &claim), Err(Error::Proof { .. })));
        }
    }
}
for_both_types!(rejects_every_worse_cycle, 1000, cases(5));

fn accepts_a_changed_cost_only_if_the_answer_stands<W: Number>(
    (mut case, from, to): (Case<W>, usize, usize),
) {
    let options = case.options().certificate(true);
    let (solution, m) = (case.solve(options), case.costs.len());
    if m > 0 {
        case.costs[to % m] = case.costs[from % m];
    }
    match verify(&case.graph(), &options, &solution) {
        Ok(()) if solution.status == Status::Unbounded => {
            assert_eq!(case.value_of(&solution.cycle_edges), Value::Unbounded)
        }
        Ok(()) => case.assert_solves(&solution, &case.optimum()),
        Err(error) => assert!(matches!(error, Error::Proof { .. })),
    }
}
for_both_types!(
    accepts_a_changed_cost_only_if_the_answer_stands,
    2000,
    (cases(5), any::<usize>(), any::<usize>())
);

type Damage = fn(&mut Solution);

#[test]
fn names_the_fault_and_the_edge() {
    let (sources, targets) = ([0, 1, 1, 2, 2], [1, 0, 2, 0, 2]);
    let options = Options::new().certificate(true);
    let right = solve(&Graph::edge_list(3, &sources, &targets, &[4, 6, 1, 2, 9]), &options).unwrap();
    let verdict = |costs: [i64; 5], damage: Damage| {
        let mut claim = right.clone();
        damage(&mut claim);
        match verify(&Graph::edge_list(3, &sources, &targets, &costs), &options, &claim) {
            Err(Error::Proof { edge, message, .. }) => format!("{edge:?}: {message}"),
            other => panic!("{other:?}"),
        }
    };
    let changed = verdict([4, 6, 1, 2, 2], |_| ());
    assert!(changed.starts_with("Some(4): edge 4 breaks the proof"), "{changed}");
    let damages: [(Damage, &str); 11] = [
        (|claim| claim.cycle_edges.swap(1, 2), "Some(0): edge 0 does not end where"),
        (|claim| claim.cycle_edges[1] = 5, "None: cycle_edges[1] is 5, which is no edge"),
        (|claim| claim.cycle_vertices[1] = 2, "Some(2): cycle_vertices[1] is 2"),
        (
            |claim| (claim.cycle_edges, claim.cycle_vertices) = (vec![4, 4], vec![2, 2]),
            "Some(4): edge 4 leaves a vertex",
        ),
        (|claim| claim.value = claim.value.next_up(), "None: the value is"),
        (|claim| claim.fraction = Some((14, 6)), "None: the fraction is 14/6"),
        (|claim| claim.status = Status::Unbounded, "None: the cycle's cost and time do not fit"),
        (|claim| claim.certificate = Some(vec![-1; 3]), "Some(2): edge 2 breaks the proof"),
        (|claim| claim.certificate = Some(vec![0, 2, 3]), "Some(3): edge 3 closes a cycle"),
        (
            |claim| claim.certificate = Some(vec![3, -1, -1]),
            "Some(3): certificate[0] is edge 3, which does not leave",
        ),
        (|claim| claim.certificate = Some(vec![-1]), "None: the certificate has 1 entries"),
    ];
    for (damage, expected) in damages {
        let message = verdict([4, 6, 1, 2, 9], damage);
        assert!(message.starts_with(expected), "{message}");
    }
}

/// Users may store certificates, so these of the first release must hold for ever.
#[test]
fn stored_certificates_still_verify() {
    let (sources, targets, options) = ([0, 1, 1, 2, 2], [1, 0, 2, 0, 3], Options::new());
    let graph = Graph::edge_list(4, &sources, &targets, &[4, 6, -1, 2, 9]);
    let stored: [(_, &[i64]); 2] =
        [(graph, &[0, 2, -1, -1]), (graph.with_times(&[0, 0, 0, 0, 1]), &[-1, 2, -1, -1, 1, 1, 1, 0])];
    for (graph, certificate) in stored {
        let mut claim = solve(&graph, &options).unwrap();
        claim.certificate = Some(certificate.to_vec());
        verify(&graph, &options, &claim).unwrap();
    }
}
