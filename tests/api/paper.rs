//! The claims of Lozovanu and Petic (1998), on the program that `write_mps` states and on our dual solution.

use std::collections::BTreeMap;

use cyclemean::{Objective, write_mps};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::cases::{Case, Number, cases, check, for_both_types};
use crate::oracle::Value;

/// The columns of the written program, each a map from row name to coefficient.
type Columns = BTreeMap<usize, BTreeMap<String, BigRational>>;

fn program(case: &Case<i64>) -> Columns {
    let mut text = Vec::new();
    write_mps(&case.graph(), &case.options(), &mut text).unwrap();
    let mut columns = Columns::new();
    for line in String::from_utf8(text).unwrap().lines().filter_map(|line| line.strip_prefix(" Z")) {
        let words: Vec<&str> = line.split(' ').collect();
        let entries = words[1..].chunks(2).map(|pair| (pair[0].to_string(), pair[1].parse().unwrap()));
        columns.entry(words[0].parse().unwrap()).or_default().extend(entries);
    }
    columns
}

/// The extreme points: the sets of independent columns that meet the constraints with positive flows.
fn extreme_points(case: &Case<i64>, columns: &Columns) -> Vec<BTreeMap<usize, BigRational>> {
    let rows: Vec<String> = (0..case.n).map(|vertex| format!("V{vertex}")).chain(["TIME".into()]).collect();
    let solve_on = |support: Vec<usize>| {
        let row_of = |name: &String| -> Vec<BigRational> {
            let entries = support.iter().map(|edge| columns[edge].get(name).cloned().unwrap_or_default());
            entries.chain([BigRational::from_integer(i32::from(name == "TIME").into())]).collect()
        };
        let (mut matrix, size): (Vec<_>, _) = (rows.iter().map(row_of).collect(), support.len());
        for column in 0..size {
            let pivot = (column..rows.len()).find(|&row| !matrix[row][column].is_zero())?;
            matrix.swap(column, pivot);
            let unit: Vec<BigRational> =
                matrix[column].iter().map(|entry| entry / &matrix[column][column]).collect();
            for row in &mut matrix {
                *row = row.iter().zip(&unit).map(|(entry, unit)| entry - unit * &row[column]).collect();
            }
            matrix[column] = unit;
        }
        let fits = matrix
            .iter()
            .enumerate()
            .all(|(at, row)| if at < size { row[size].is_positive() } else { row[size].is_zero() });
        fits.then(|| support.into_iter().zip(matrix.into_iter().map(|row| row[size].clone())).collect())
    };
    let subsets = (1..1usize << columns.len())
        .map(|bits| (0..columns.len()).filter(|edge| bits >> edge & 1 == 1).collect());
    subsets.filter_map(solve_on).collect()
}

#[test]
fn lemma_1_the_extreme_points_are_the_simple_cycles_with_even_flow() {
    check(150, cases(3), |case: Case<i64>| {
        let even_flow = |cycle: &Vec<usize>| {
            let time: BigRational = cycle.iter().map(|&edge| case.time(edge)).sum();
            time.is_positive().then(|| cycle.iter().map(|&edge| (edge, time.recip())).collect())
        };
        let mut cycles: Vec<BTreeMap<_, _>> = case.simple_cycles().iter().filter_map(even_flow).collect();
        let mut points = extreme_points(&case, &program(&case));
        cycles.sort();
        points.sort();
        assert_eq!(points, cycles);
    });
}

#[test]
fn theorem_1_the_best_extreme_point_is_the_optimal_cycle() {
    check(150, cases(3), |case: Case<i64>| {
        let (columns, solution) = (program(&case), case.solve(case.options()));
        let cost = |point: &BTreeMap<usize, BigRational>| {
            point.iter().map(|(edge, flow)| flow * &columns[edge]["COST"]).sum()
        };
        let least =
            extreme_points(&case, &columns).iter().map(cost).min().map_or(Value::NoCycle, Value::Finite);
        // An unbounded program has a ray, which no extreme point shows.
        assert!([least, Value::Unbounded].contains(&case.value_of(&solution.cycle_edges)));
    });
}

fn theorem_2_potentials_bound_every_edge_and_are_tight_towards_the_optimum<W: Number>(case: Case<W>) {
    let Value::Finite(value) = case.optimum() else { return };
    let mut optimal = case.simple_cycles();
    optimal.retain(|cycle| case.value_of(cycle) == Value::Finite(value.clone()));
    let spread: BigRational =
        case.edges().map(|edge| (case.cost(edge) - &value * case.time(edge)).abs()).sum();
    for algorithm in case.algorithms() {
        let potentials = case.solve(case.options().algorithm(algorithm).potentials(true)).potentials.unwrap();
        if potentials.iter().any(|potential| !potential.is_finite()) {
            assert!(spread > 4e307.exact().unwrap());
            continue;
        }
        let sign = |edge| case.slack_sign(&potentials, &value, edge).unwrap();
        assert!(case.edges().all(|edge| sign(edge) >= 0));
        for vertex in 0..case.n {
            let reached = case.reachable(vertex);
            if optimal.iter().any(|cycle| reached[case.sources[cycle[0]]]) {
                assert!(case.edges().any(|edge| case.sources[edge] == vertex && sign(edge) == 0));
            }
        }
    }
}
for_both_types!(theorem_2_potentials_bound_every_edge_and_are_tight_towards_the_optimum, 1500, cases(7));

#[test]
fn a_maximum_is_written_with_negated_costs() {
    let case = Case {
        n: 1,
        sources: vec![0],
        targets: vec![0],
        costs: vec![i64::MIN],
        times: None,
        objective: Objective::Maximize,
    };
    assert_eq!(program(&case)[&0]["COST"].to_string(), "9223372036854775808");
}
