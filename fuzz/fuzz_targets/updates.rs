//! After any sequence of updates, a solver's answer passes the verifier.
#![no_main]

use cyclemean::{Solver, verify};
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
