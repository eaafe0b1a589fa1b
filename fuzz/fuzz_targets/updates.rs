//! After any sequence of updates, a solver's answer passes the verifier.
#![no_main]

use cyclemean::{Solver, solve, verify};
use cyclemean_fuzz::{Case, Number};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

fn check<W: Number>(bytes: &mut Unstructured) -> Result<()> {
    let mut case = Case::<W>::new(bytes)?;
    let mut solver = Solver::new(&case.graph()).unwrap();
    for _ in 0..40 {
        let solution = solver.solve(&case.options()).unwrap();
        verify(&case.graph(), &case.options(), &solution).unwrap();
        if bytes.is_empty() {
            break;
        }
        if bytes.ratio(1, 3)? {
            let added = bytes.int_in_range(0..=1)?;
            case.n += added;
            let mut end = || {
                bytes
                    .choose_index(case.n.min(41))
                    .map(|vertex| [if vertex == 40 { case.n - 1 } else { vertex }])
            };
            let (source, target, cost, time) =
                (end()?, end()?, [W::cost(bytes, case.objective)?], [W::time(bytes)?]);
            solver.add_vertices(added).unwrap();
            solver.add_edges(&source, &target, &cost, case.times.as_ref().map(|_| &time[..])).unwrap();
            case.sources.extend(source);
            case.targets.extend(target);
            case.costs.extend(cost);
            case.times.iter_mut().for_each(|times| times.extend(time));
            let plain = case.options().certificate(false);
            assert!(solver.solve(&plain).unwrap().value == solve(&case.graph(), &plain).unwrap().value);
        }
        for _ in 0..bytes.int_in_range(0..=3)? {
            let (edge, cost, time) =
                (bytes.choose_index(case.costs.len())?, W::cost(bytes, case.objective)?, [W::time(bytes)?]);
            case.costs[edge] = cost;
            case.times.iter_mut().for_each(|times| times[edge] = time[0]);
            solver.update(Some(&[edge]), Some(&[cost]), case.times.as_ref().map(|_| &time[..])).unwrap();
        }
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let [kind, rest @ ..] = data {
        let _ = if kind % 2 == 0 { check::<f64> } else { check::<i64> }(&mut Unstructured::new(rest));
    }
});
