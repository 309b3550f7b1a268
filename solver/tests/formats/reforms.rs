//! The presolved, dual and standard forms have the optimum of the model that they came from.

use etalu::{Model, Options, Sense, Solution, Solver, Status};

use crate::{read, readable_cases};

fn solve(model: &Model) -> Solution {
    Solver::new(model.clone(), Options::default()).solve()
}

#[test]
fn every_form_of_every_case_keeps_the_verdict_in_both_senses() {
    for (mut model, sense) in readable_cases()
        .into_iter()
        .flat_map(|model| [(model.clone(), Sense::Minimize), (model, Sense::Maximize)])
    {
        model.set_sense(sense);
        let expected = solve(&model);
        let (standard, dual) = (Model::standard_form(&model).unwrap(), Model::dual(&model).unwrap());
        assert_eq!(standard.program().row_lower, standard.program().row_upper);
        assert!(standard.columns().all(|column| standard.column_bounds(column) == Ok(0.0..=f64::INFINITY)));
        let same = [Model::presolved(&model).unwrap(), standard].map(|form| solve(&form));
        assert!(same.iter().all(|found| found.status() == expected.status()), "{model:?}");
        let dual = solve(&dual);
        match expected.status() {
            Status::Unbounded => assert_eq!(dual.status(), Status::Infeasible),
            Status::Infeasible => assert_ne!(dual.status(), Status::Optimal),
            _ => {
                let optimum = expected.objective().unwrap();
                for found in same.iter().chain([&dual]) {
                    assert!((found.objective().unwrap() - optimum).abs() <= 1e-7 * optimum.abs().max(1.0));
                }
            }
        }
    }
}

#[test]
fn the_dual_is_the_textbook_one() {
    let primal = read("max 3 x + 2 y\nst\n total: x + y <= 4\n cap: x <= 3\nend").model;
    let dual = read("min 4 total + 3 cap\nst\n x: total + cap >= 3\n y: total >= 2\nend").model;
    assert_eq!(Model::dual(&primal).unwrap(), dual);
}
