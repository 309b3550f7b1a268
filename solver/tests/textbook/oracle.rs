//! The exact method and the engine agree on random models, and the exact answers are proofs.

use etalu::textbook::{Conclusion, Format, Fraction, Rule, Trace, View, explanation, picture};
use etalu::{Certificate, Model, Options, Sense, Solver};
use fastrand::Rng;

use crate::{STARTS, run};

const MODELS: u64 = 4200;

/// Small numbers in tenths and wholes, with every kind of bound, and many ties.
fn random_model(random: &mut Rng) -> Model {
    let number =
        |random: &mut Rng| f64::from(random.i8(-4..5)) / if random.u8(..4) == 0 { 10.0 } else { 1.0 };
    let bounds = |random: &mut Rng| {
        let (first, second) = (number(random), number(random));
        let (lower, upper, none) = (first.min(second), first.max(second), f64::INFINITY);
        [0.0..=none, 0.0..=none, lower..=none, -none..=upper, lower..=upper, lower..=lower, -none..=none]
            [random.usize(..7)]
        .clone()
    };
    let mut model = Model::new(if random.bool() { Sense::Minimize } else { Sense::Maximize });
    model.set_constant(number(random)).unwrap();
    for column in 0..random.usize(..7) {
        model.add_column(format!("x{column}"), number(random), bounds(random)).unwrap();
    }
    for row in 0..random.usize(..6) {
        let terms: Vec<_> = model
            .columns()
            .map(|column| (column, if random.u8(..4) == 0 { 0.0 } else { number(random) }))
            .collect();
        let bounds = bounds(random);
        for copy in 0..if random.u8(..8) == 0 { 2 } else { 1 } {
            model.add_row(format!("r{row}_{copy}"), bounds.clone(), terms.iter().copied()).unwrap();
        }
    }
    model
}

fn doubles(numbers: &[Fraction]) -> Vec<f64> {
    numbers.iter().map(Fraction::to_f64_fast).collect()
}

/// Has the engine's check judge the point with its shadow prices or its ray.
fn assert_proof(model: &Model, trace: &Trace, context: &str) {
    let assert_holds = |certificate| {
        assert_eq!(model.verify(&certificate, &Options::default()).unwrap().flaw(), None, "{context}");
    };
    match &trace.conclusion {
        Conclusion::Optimal { objective, values, shadow_prices, other } => {
            let mut duals = vec![0.0; model.row_count()];
            shadow_prices.iter().for_each(|(row, price)| duals[*row] = price.to_f64_fast());
            assert_ne!(Some(values), other.as_ref(), "{context}");
            for optimum in [values].into_iter().chain(other) {
                assert_holds(
                    Certificate::optimal(doubles(optimum), duals.clone())
                        .with_objective(objective.to_f64_fast()),
                );
            }
        }
        Conclusion::Unbounded { values, ray } => {
            assert_holds(Certificate::unbounded(doubles(values), doubles(ray)))
        }
        Conclusion::Infeasible { .. } | Conclusion::Cycle { .. } => {}
    }
}

#[test]
fn the_exact_method_and_the_engine_agree() {
    let mut statuses = Vec::new();
    for seed in 0..MODELS {
        let model = random_model(&mut Rng::with_seed(seed));
        let (rule, start) = (Rule::ALL[seed as usize % 7], STARTS[seed as usize % 3]);
        let (trace, solution) =
            (run(&model, rule, start), Solver::new(model.clone(), Options::default()).solve());
        let context = format!("seed {seed}, {rule}, {start:?}");
        assert_eq!(trace.conclusion.status(), solution.status().to_string(), "{context}");
        if let Conclusion::Optimal { objective, .. } = &trace.conclusion {
            assert!((objective.to_f64_fast() - solution.objective().unwrap()).abs() < 1e-7, "{context}");
        }
        assert_proof(&model, &trace, &context);
        statuses.push(trace.conclusion.status());
    }
    for status in ["optimal", "infeasible", "unbounded"] {
        assert!(statuses.iter().filter(|&&found| found == status).count() as u64 > MODELS / 6, "{status}");
    }
}

#[test]
fn every_run_can_be_shown_in_every_way() {
    let formats = [Format::Text, Format::Markdown, Format::Latex, Format::Html, Format::Json];
    for seed in 0..420 {
        let model = random_model(&mut Rng::with_seed(seed));
        let trace = run(&model, Rule::ALL[seed as usize % 7], STARTS[seed as usize % 3]);
        let text = explanation(
            &model,
            &trace,
            &[View::Tableau, View::Dictionary, View::Revised],
            formats[seed as usize % 5],
        );
        assert!(text.contains(trace.conclusion.status()), "seed {seed}");
        let picture = picture(&model, &trace);
        assert_eq!(picture.is_some(), (2..=3).contains(&model.column_count()));
        if let Some(picture) = picture {
            assert!(!picture.contains("NaN") && !picture.contains("inf,"), "seed {seed}");
            let is_infeasible = matches!(trace.conclusion, Conclusion::Infeasible { .. });
            assert_eq!(picture.contains("No point is feasible"), is_infeasible, "seed {seed}");
            assert!(
                picture.contains("is open") || !matches!(trace.conclusion, Conclusion::Unbounded { .. }),
                "seed {seed}"
            );
        }
    }
}
