//! Every form of a question has the same optimum, on graphs past the small solver's size.

use cyclemean::{Objective, Status, verify};
use proptest::prelude::*;

use crate::cases::{Case, Number, Random, check};

/// Long chains with chords, in which a share of the edges take no time and a share cost nothing.
fn graph(random: &mut Random) -> Case<i64> {
    let (n, instant, free) = (300 + random.below(1500), random.below(10), random.below(8));
    let (reach, degree) = ([4, 40, n][random.below(3)], [2, 3, 6, 40][random.below(4)]);
    let sources: Vec<usize> = (0..degree * n).map(|edge| edge / degree).collect();
    let targets: Vec<usize> = sources.iter().map(|source| (source + 1 + random.below(reach)) % n).collect();
    let mut draw = |is_zero: bool, most: usize| if is_zero { 0 } else { 1 + random.below(most) as i64 };
    // An edge that runs back has both a cost and a time, so every cycle does.
    let runs_on = |edge: usize| sources[edge] < targets[edge];
    let costs = (0..degree * n).map(|edge| draw(runs_on(edge) && edge * 7 % 11 < free, 100)).collect();
    let times = (0..degree * n).map(|edge| draw(runs_on(edge) && edge * 5 % 13 < 3 + instant, 3)).collect();
    let objective = [Objective::Minimize, Objective::Maximize][random.below(2)];
    Case { n, sources, targets, costs, times: Some(times), objective }
}

fn optimum<W: Number>(case: &Case<i64>) -> (i64, i64) {
    let convert = |weights: &Vec<i64>| weights.iter().map(|&weight| W::in_units(weight, 1.0)).collect();
    let Case { n, sources, targets, objective, .. } = case.clone();
    let (costs, times) = (convert(&case.costs), case.times.as_ref().map(convert));
    let case = Case { n, sources, targets, costs, times, objective };
    let options = case.options().certificate(true);
    let solution = case.solve(options);
    verify(&case.graph(), &options, &solution).unwrap();
    assert_eq!(solution.status, Status::Found);
    solution.fraction.unwrap()
}

#[test]
fn every_form_has_the_same_optimum() {
    check(60, any::<u64>(), |seed| {
        let random = &mut Random(seed);
        let given = graph(random);
        let (above, below) = optimum::<i64>(&given);
        let reversed =
            Case { sources: given.targets.clone(), targets: given.sources.clone(), ..given.clone() };
        let rename = |ends: &[usize]| ends.iter().map(|end| end * 7919 % given.n).collect();
        let shuffled =
            Case { sources: rename(&given.sources), targets: rename(&given.targets), ..given.clone() };
        let mut forms = vec![reversed, shuffled];
        for most in [1000, 1_000_000_000_000_000] {
            let heights: Vec<i64> = (0..given.n).map(|_| random.below(most) as i64).collect();
            let ends = given.sources.iter().zip(&given.targets);
            let costs = ends.zip(&given.costs).map(|((&from, &to), cost)| cost + heights[from] - heights[to]);
            forms.push(Case { costs: costs.collect(), ..given.clone() });
        }
        for form in &forms {
            assert_eq!([optimum::<i64>(form), optimum::<f64>(form)], [(above, below); 2]);
        }
        let objective =
            if given.objective == Objective::Minimize { Objective::Maximize } else { Objective::Minimize };
        let reciprocal = Case {
            costs: given.times.clone().unwrap(),
            times: Some(given.costs.clone()),
            objective,
            ..given
        };
        assert_eq!([optimum::<i64>(&reciprocal), optimum::<f64>(&reciprocal)], [(below, above); 2]);
    });
}
