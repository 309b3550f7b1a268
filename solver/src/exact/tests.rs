//! The search from any basis, with corrections and without, and what is peculiar to working modulo a prime.

use std::ops::ControlFlow;
use std::time::Instant;

use dashu_int::IBig;
use fastrand::Rng;

use super::*;
use crate::check::check_exact;
use crate::io::read_exact_model_from;
use crate::model::{Crossover, Event, ExactSolution, Options};
use crate::threads::Threads;

fn read(text: &str) -> Model {
    read_exact_model_from(text.as_bytes(), "test").unwrap().model
}

/// Searches from `statuses`, with so many `pivots_due`.
fn search(
    model: &Model,
    statuses: &[BasisStatus],
    pivots_due: u64,
    callback: &mut dyn FnMut(Event<'_>) -> ControlFlow<()>,
) -> Result<ExactSolution, Stop> {
    let options = &Options { iteration_limit: Some(2000), ..Options::default() };
    let monitor = &mut Monitor::new(options, Instant::now(), callback);
    let strategy = &mut Strategy {
        options,
        monitor,
        threads: Threads::default(),
        crossover: Crossover::On,
        lacks_basis: false,
    };
    let (lp, (columns, rows)) = (IntegerLp::new(model), statuses.split_at(model.column_count()));
    let mut search = Search::new(model, &lp, &Basis::new(columns.to_vec(), rows.to_vec()), Claim::Undecided);
    search.pivots_due = pivots_due;
    let solution = search.run(strategy)?.solution;
    assert_eq!(check_exact(model, &solution), Ok(()));
    Ok(solution)
}

/// Small whole numbers, some of them with a tail of 25 to 60 more digits.
fn random_model(random: &mut Rng) -> String {
    let (columns, rows) = (random.usize(1..7), random.usize(1..7));
    let number = |random: &mut Rng| match (random.i8(-3..4), random.u8(..5)) {
        (whole, 0) => format!("{whole:+}.{}{}", "0".repeat(random.usize(25..60)), random.u8(1..)),
        (whole, _) => format!("{whole:+}"),
    };
    let sum = |random: &mut Rng| {
        (0..columns).map(|column| format!(" {} x{column}", number(random))).collect::<String>()
    };
    let mut text = format!("{}\n{}\nSubject To\n", ["Minimize", "Maximize"][random.usize(..2)], sum(random));
    for _ in 0..rows {
        text +=
            &format!("{} {} {}\n", sum(random), ["<=", "<=", ">=", "="][random.usize(..4)], number(random));
    }
    text += "Bounds\n";
    for column in 0..columns {
        text += &format!(" x{column} {}\n", [">= 0", ">= -1", "<= 2", "free", "= 1"][random.usize(..5)]);
    }
    text + "End\n"
}

#[test]
fn pivots_alone_and_corrections_come_to_one_verdict_from_any_statuses() {
    let mut verdicts = HashSet::new();
    for seed in 0..600 {
        let random = &mut Rng::with_seed(seed);
        let model = read(&random_model(random));
        let choices = [
            BasisStatus::Basic,
            BasisStatus::Basic,
            BasisStatus::Lower,
            BasisStatus::Upper,
            BasisStatus::Free,
        ];
        let statuses: Vec<_> = model.program().places().map(|_| choices[random.usize(..5)]).collect();
        let [first, second] = [0, u64::MAX].map(|pivots| {
            let solution = search(&model, &statuses, pivots, &mut |_| Continue(())).unwrap();
            (solution.claim.rounded().status(), solution.objective().cloned())
        });
        assert_eq!(first, second, "seed {seed}");
        verdicts.insert(format!("{:?}", first.0));
    }
    assert_eq!(verdicts.len(), 3);
}

#[test]
fn a_determinant_that_the_primes_divide_is_not_taken_for_zero() {
    let entry = IBig::from(Prime::first().value()) * Prime::first().next().value();
    let model = read(&format!("Minimize\n x\nSubject To\n {entry} x >= 1\nEnd"));
    let solution =
        search(&model, &[BasisStatus::Basic, BasisStatus::Lower], 0, &mut |_| Continue(())).unwrap();
    assert_eq!(solution.objective().unwrap().to_string(), format!("1/{entry}"));
}

#[test]
fn a_long_lifting_ends_in_the_right_fraction_reports_its_digits_and_can_be_stopped() {
    const LENGTH: usize = 300;
    let (above, below) = (IBig::from(1_000_000_007), IBig::from(1_000_000_009));
    let rows: String = (0..LENGTH).map(|at| format!(" {above} x{at} - {below} x{} = 0\n", at + 1)).collect();
    let model = read(&format!("Minimize\n x{LENGTH}\nSubject To\n x0 = 1\n{rows}End"));
    let statuses = [[BasisStatus::Basic; LENGTH + 1], [BasisStatus::Lower; LENGTH + 1]].concat();
    let solution = search(&model, &statuses, 0, &mut |_| Continue(())).unwrap();
    assert_eq!(
        solution.objective().unwrap().to_string(),
        format!("{}/{}", above.pow(LENGTH), below.pow(LENGTH))
    );
    let mut impatient = |event: Event<'_>| match event {
        Event::Proving(progress) if progress.digits > 1000 => Break(()),
        _ => Continue(()),
    };
    assert_eq!(search(&model, &statuses, 0, &mut impatient), Err(Stop::Interrupted));
}
