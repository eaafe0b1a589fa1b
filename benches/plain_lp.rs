//! Times `Algorithm::Lp` against the paper's program (1) given whole to the same simplex solver.

use std::error::Error;
use std::time::Instant;

use cyclemean::{Algorithm, Graph, Options, solve};
use microlp::{ComparisonOp, LinearExpr, OptimizationDirection, Problem, SolveOutcome};

fn plain_program(
    n: usize,
    sources: &[usize],
    targets: &[usize],
    costs: &[i64],
) -> Result<f64, Box<dyn Error>> {
    let mut program = Problem::new(OptimizationDirection::Minimize);
    let (mut balances, mut total) = (vec![LinearExpr::empty(); n], LinearExpr::empty());
    for ((&source, &target), &cost) in sources.iter().zip(targets).zip(costs) {
        let flow = program.add_var(cost as f64, (0.0, f64::INFINITY));
        total.add(flow, 1.0);
        if source != target {
            balances[source].add(flow, -1.0);
            balances[target].add(flow, 1.0);
        }
    }
    balances.into_iter().for_each(|balance| program.add_constraint(balance, ComparisonOp::Eq, 0.0));
    program.add_constraint(total, ComparisonOp::Eq, 1.0);
    match program.solve()? {
        SolveOutcome::Solution(solution) => Ok(solution.objective()),
        _ => Err("the simplex solver was interrupted".into()),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args().nth(1).ok_or("usage: plain_lp FOLDER")?;
    let entries =
        std::fs::read_dir(&folder).map_err(|error| format!("{folder}: {error}; see docs/testing.md"))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    println!("| graph | plain ms | ours ms | times faster |\n|---|---|---|---|");
    for path in paths {
        let (mut sources, mut targets, mut costs) = (Vec::new(), Vec::new(), Vec::new());
        for line in std::fs::read_to_string(&path)?.lines() {
            if let ["a", source, target, cost, ..] = line.split_whitespace().collect::<Vec<_>>()[..] {
                sources.push(source.parse::<usize>()?);
                targets.push(target.parse::<usize>()?);
                costs.push(cost.parse::<i64>()?);
            }
        }
        let n = 1 + sources.iter().chain(&targets).max().unwrap_or(&0);
        let start = Instant::now();
        let value = solve(
            &Graph::edge_list(n, &sources, &targets, &costs),
            &Options::new().algorithm(Algorithm::Lp),
        )?
        .value;
        let ours = 1e3 * start.elapsed().as_secs_f64();
        let plain_value = plain_program(n, &sources, &targets, &costs)?;
        let plain = 1e3 * start.elapsed().as_secs_f64() - ours;
        if (plain_value - value).abs() > 1e-6 * value.abs() {
            return Err(format!("{}: {value} against {plain_value}", path.display()).into());
        }
        println!(
            "| {} | {plain:.2} | {ours:.2} | {:.0} |",
            path.file_stem().unwrap_or_default().display(),
            plain / ours
        );
    }
    Ok(())
}
