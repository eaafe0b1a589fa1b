//! The detector on its own.

use cyclemean::{Status, negative_cycle, verify};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::cases::{Case, Number, cases, for_both_types};
use crate::oracle::Value;

fn finds_a_negative_cycle_or_proves_there_is_none<W: Number>(case: Case<W>) {
    let options = case.options().certificate(true);
    let found = negative_cycle(&case.graph(), &options).unwrap();
    verify(&case.graph(), &options, &found).unwrap();
    if case.simple_cycles().iter().any(|cycle| case.total_cost(cycle).is_negative()) {
        let cost = case.total_cost(&found.cycle_edges);
        case.assert_simple_cycle(&found);
        assert!(cost.is_negative());
        assert_eq!((found.status, found.value), (Status::Found, case.rounded(&Value::Finite(cost))));
    } else {
        assert_eq!(found.status, Status::NoCycle);
        let potentials = found.potentials.unwrap();
        assert!(
            case.edges().all(|edge| case.slack_sign(&potentials, &BigRational::zero(), edge) != Some(-1))
        );
    }
}
for_both_types!(finds_a_negative_cycle_or_proves_there_is_none, 3000, cases(7));
