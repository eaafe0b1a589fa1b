//! The proof against guesses that no search would make.

use super::*;
use crate::graph::{AnyNet, Vertices, prepare};
use crate::{Error, Graph};

/// These graphs are too small to be refined.
fn no_search<W: Scalar>(_: &Net<W>) -> Fallible<Guess> {
    panic!("a small graph was refined")
}

#[test]
fn a_wrong_guess_is_repaired_and_one_that_is_no_simple_cycle_is_refused() {
    let graph = Graph::csr(&[0, 1, 3, 4], &[1, 0, 2, 0], &[4i64, 6, 1, 2]);
    Run::with(Default::default(), |run| {
        let Ok(AnyNet::Whole(net)) = prepare(run, &graph.input(), None, Vertices::All) else { panic!() };
        let proved = |cycle| {
            prove(run, &net, Guess { cycle, potentials: Some(vec![0.0; 3]), levels: None }, &no_search)
        };
        assert_eq!(proved(vec![0, 1]).unwrap().cycle.value.fraction(), Some((7, 3)));
        // An open path, a figure of eight, and one cycle twice.
        for walk in [vec![2, 3], vec![0, 1, 0, 2, 3], vec![0, 1, 0, 1]] {
            assert!(matches!(proved(walk).map_err(Error::from), Err(Error::Internal(_))));
        }
    });
}

#[test]
fn no_order_and_no_levels_hide_a_cycle_that_is_better_by_one_rounding() {
    let costs = [0.1, 0.1, 0.1, 0.1f64.next_down(), 0.1];
    let graph = Graph::edge_list(4, &[0, 1, 2, 3, 3], &[1, 0, 3, 2, 0], &costs);
    let base_four = |number: u32| (0..4).map(|place| number >> (2 * place) & 3).collect::<Vec<_>>();
    Run::with(Default::default(), |run| {
        let Ok(AnyNet::Real(net)) = prepare(run, &graph.input(), None, Vertices::All) else { panic!() };
        for listed in (0..256).map(base_four).chain([Vec::new()]) {
            for (levels, is_backwards) in
                (0..256).step_by(5).map(|number| (base_four(number), number % 2 == 0))
            {
                let hint = Some((Order { listed: listed.clone(), is_backwards }, levels.clone()));
                let guess = Guess { cycle: vec![0, 1], potentials: Some(vec![0.0; 4]), levels: hint };
                let mut edges = prove(run, &net, guess, &no_search).unwrap().cycle.edges;
                edges.sort_unstable();
                assert_eq!(edges, [2, 3], "{listed:?} {levels:?}");
            }
        }
    });
}
