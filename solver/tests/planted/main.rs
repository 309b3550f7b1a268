//! Seeded random models with a planted optimum, infeasibility or ray, across the options.

mod analyses;
#[cfg(feature = "cli")]
mod awkward;
mod changes;
mod dense;
mod generator;
mod methods;
mod units;

use etalu::io::{Report, read_solution_from};
use etalu::{
    Algorithm, AntiCycling, Basis, BasisStatus, Model, Options, Presolve, Pricing, Scaling, Simd, Solution,
    Solver, Status, Update,
};
use fastrand::Rng;
use generator::{Planted, Trait, plant};

const TRAITS: [Trait; 4] = [Trait::Plain, Trait::Degenerate, Trait::RankDeficient, Trait::BadlyScaled];

/// Far more than any of these models needs: a cycle fails the test and does not hang it.
const ITERATION_LIMIT: u64 = 100_000;

/// `ETALU_TEST_ROUNDS=100` makes the tests a hundred times as thorough.
fn rounds() -> u64 {
    std::env::var("ETALU_TEST_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

fn every_combination() -> Vec<Options> {
    let mut all = vec![Options::default()];
    let mut vary = |count: usize, set: &dyn Fn(&mut Options, usize)| {
        let variant = |options: &Options, choice| {
            let mut options = options.clone();
            set(&mut options, choice);
            options
        };
        all = all.iter().flat_map(|options| (0..count).map(move |choice| variant(options, choice))).collect();
    };
    let pricing = [Pricing::Auto, Pricing::SteepestEdge, Pricing::Devex, Pricing::Dantzig, Pricing::Bland];
    let guards =
        [AntiCycling::Auto, AntiCycling::Lexicographic, AntiCycling::Perturbation, AntiCycling::Bland];
    vary(1, &|options, _| options.iteration_limit = Some(ITERATION_LIMIT));
    vary(3, &|options, i| options.algorithm = [Algorithm::Auto, Algorithm::Dual, Algorithm::Primal][i]);
    vary(5, &|options, i| options.pricing = pricing[i]);
    vary(2, &|options, i| options.update = [Update::ProductForm, Update::ForrestTomlin][i]);
    vary(4, &|options, i| options.anti_cycling = guards[i]);
    vary(2, &|options, i| options.scaling = [Scaling::On, Scaling::Off][i]);
    vary(2, &|options, i| options.presolve = [Presolve::On, Presolve::Off][i]);
    all
}

fn solve(model: &Model, options: &Options) -> Solution {
    Solver::new(model.clone(), options.clone()).solve()
}

/// Leaves the solver with the basis for other costs.
fn lead_astray(solver: &mut Solver, random: &mut Rng) {
    let model = solver.model();
    let costs: Vec<_> = model.columns().map(|column| (column, model.cost(column).unwrap())).collect();
    for &(column, cost) in costs.iter().filter(|_| random.u8(..3) == 0) {
        solver.model_mut().set_cost(column, -cost).unwrap();
    }
    solver.solve();
    costs.into_iter().for_each(|(column, cost)| solver.model_mut().set_cost(column, cost).unwrap());
}

#[track_caller]
fn assert_close(found: f64, expected: f64, context: &str) {
    assert!((found - expected).abs() <= 1e-6 * expected.abs().max(1.0), "{found} for {expected}: {context}");
}

/// Whatever a solve calls proven, the public check accepts, also after the way through a solution file.
fn assert_verifies(model: &Model, solution: &Solution, context: &str) {
    let mut file = Vec::new();
    Report::new(model, solution).write_solution(&mut file).unwrap();
    let read = read_solution_from(&file[..], "file", model).unwrap().certificate;
    for certificate in [solution.certificate().unwrap(), read] {
        assert_eq!(certificate.status(), Some(solution.status()), "{context}");
        assert_eq!(model.verify(&certificate, &Options::default()).unwrap().flaw(), None, "{context}");
    }
}

fn assert_answer(solution: &Solution, planted: &Planted, status: Status, context: &str) {
    assert_eq!(solution.status(), status, "{context}");
    if let (Some(found), Some(expected)) = (solution.objective(), planted.objective) {
        assert_close(found, expected, context);
    }
    assert_eq!(solution.farkas().is_some(), status == Status::Infeasible, "{context}");
    assert_eq!(solution.ray().is_some(), status == Status::Unbounded, "{context}");
    assert_verifies(&planted.model, solution, context);
    let statuses = solution.basis().columns().iter().chain(solution.basis().rows());
    let basic = statuses.filter(|&&status| status == BasisStatus::Basic).count();
    assert!(basic == planted.model.row_count() || !solution.has_basis(), "{context}");
}

fn finds_what_was_planted(status: Status) {
    let combinations = every_combination();
    for seed in 0..rounds() * (TRAITS.len() * combinations.len()) as u64 {
        let character = TRAITS[seed as usize % TRAITS.len()];
        let options = &combinations[seed as usize / TRAITS.len() % combinations.len()];
        let random = &mut Rng::with_seed(seed);
        let planted = plant(status, character, [4, 12, 30, 90][random.usize(..4)], random);
        let context = format!("seed {seed}, {character:?}, {options:?}");
        assert_answer(&solve(&planted.model, options), &planted, status, &context);
    }
}

#[test]
fn finds_the_planted_optimum() {
    finds_what_was_planted(Status::Optimal);
}

#[test]
fn proves_the_planted_infeasibility() {
    finds_what_was_planted(Status::Infeasible);
}

#[test]
fn finds_a_ray_where_one_was_planted() {
    finds_what_was_planted(Status::Unbounded);
}

#[test]
fn scalar_and_vector_code_take_the_same_pivots() {
    for (seed, mut options) in (0..).zip(every_combination()).step_by(3) {
        let model = plant(Status::Optimal, TRAITS[seed as usize % 4], 150, &mut Rng::with_seed(seed)).model;
        let vector = solve(&model, &options);
        options.simd = Simd::Off;
        let scalar = solve(&model, &options);
        assert_eq!(vector.statistics(), scalar.statistics(), "seed {seed}");
        assert_eq!((vector.basis(), vector.values()), (scalar.basis(), scalar.values()), "seed {seed}");
    }
}

#[test]
fn any_statuses_will_do_as_a_starting_basis() {
    for (seed, options) in (0..rounds() * 240).zip(every_combination().iter().cycle()) {
        let random = &mut Rng::with_seed(seed);
        let planted = plant(Status::Optimal, TRAITS[random.usize(..4)], 40, random);
        let kinds = [BasisStatus::Basic, BasisStatus::Lower, BasisStatus::Upper, BasisStatus::Free];
        let mut statuses = |count| (0..count).map(|_| kinds[random.usize(..6).saturating_sub(2)]).collect();
        let basis = Basis::new(statuses(planted.model.column_count()), statuses(planted.model.row_count()));
        let mut solver = Solver::new(planted.model.clone(), options.clone());
        solver.set_basis(basis).unwrap();
        assert_answer(&solver.solve(), &planted, Status::Optimal, &format!("seed {seed}"));
        assert_eq!(solver.solve().statistics().iterations, 0, "an optimal basis needs no pivot: seed {seed}");
    }
}
