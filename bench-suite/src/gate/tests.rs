//! The gate's thresholds, on made-up counts.

use etalu::Status;
use etalu::io::{Seconds, Summary};

use super::*;
use crate::dataset::Reference;
use crate::results::{Key, Measurement, Record, SolverInfo};

/// Forty sizeable instances and a tiny one, as `adjust` leaves them.
fn run(adjust: impl Fn(usize, &mut Measurement)) -> Results {
    let solver = SolverInfo { name: "etalu".into(), version: String::new(), definition: String::new() };
    let mut results = Results::begin(60.0, vec![solver]);
    for number in 0..=40 {
        let key = Key {
            suite: "s".into(),
            instance: format!("i{number}"),
            permutation: 0,
            solver: "etalu".into(),
            repeat: 0,
        };
        let summary = Summary {
            status: "optimal".into(),
            objective: Some(1.0),
            iterations: Some(if number == 0 { 5 } else { 1000 }),
            work: Some(10_000_000),
            ..Summary::default()
        };
        let mut measurement =
            Measurement { summary, instructions: Some(100_000_000), ..Measurement::default() };
        adjust(number, &mut measurement);
        results.records.push(Record::new(
            key,
            measurement,
            Some(Reference { status: Status::Optimal, objective: Some(1.0) }),
        ));
    }
    results
}

fn failures(adjust: impl Fn(usize, &mut Measurement)) -> Vec<String> {
    judge(&run(|_, _| {}), &run(adjust)).unwrap().failures
}

fn on_one(target: usize, adjust: impl Fn(&mut Measurement)) -> Vec<String> {
    failures(|number, measurement| {
        if number == target {
            adjust(measurement);
        }
    })
}

#[test]
fn a_mean_may_rise_by_three_percent() {
    assert!(failures(|_, measurement| measurement.work = Some(10_290_000)).is_empty());
    assert_eq!(failures(|_, measurement| measurement.work = Some(10_310_000)), ["s: mean work +3.1%"]);
}

#[test]
fn only_a_sizeable_instance_may_not_double() {
    assert_eq!(on_one(7, |measurement| measurement.iterations = Some(2000)), ["s/i7: pivots +100.0%"]);
    assert!(on_one(7, |measurement| measurement.iterations = Some(1990)).is_empty());
    assert!(on_one(0, |measurement| measurement.iterations = Some(15)).is_empty());
}

#[test]
fn slower_code_fails_by_its_instructions_and_never_by_the_clock() {
    assert_eq!(
        on_one(3, |measurement| measurement.instructions = Some(112_000_000)),
        ["s/i3: instructions +12.0%"]
    );
    assert!(
        failures(|_, measurement| measurement.seconds = Some(Seconds { read: None, solve: Some(59.0) }))
            .is_empty()
    );
}

#[test]
fn a_wrong_or_missing_answer_fails_however_cheap() {
    assert_eq!(on_one(2, |measurement| measurement.objective = Some(1.00001)), ["s/i2: wrong"]);
    assert_eq!(on_one(2, |measurement| measurement.status = "infeasible".into()), ["s/i2: wrong"]);
    assert_eq!(on_one(2, |measurement| measurement.status = "crashed".into()), ["s/i2: crashed"]);
}

#[test]
fn counts_from_another_compiler_are_not_compared_but_another_processor_is_fine() {
    let (baseline, mut current) = (run(|_, _| {}), run(|_, _| {}));
    current.machine.cpu = "another".into();
    assert_eq!(instruction_counts_compare(&baseline, &current), Ok(()));
    current.machine.rustc = "rustc 9".into();
    assert!(instruction_counts_compare(&baseline, &current).unwrap_err().contains("rustc 9"));
}
