//! `solve --exact` and `verify --exact`.

use serde_json::{Value, json};

use crate::{EXAMPLE, Folder};

const OPTIMAL: &str = "Maximize\n 0.1 x + y + 7\nSubject To\n a: 3 x + y <= 1.1\n b: x + 70 y <= 2\nEnd\n";

/// Doubles cannot tell the two right-hand sides apart.
const INFEASIBLE: &str =
    "Minimize\n x\nSubject To\n a: 3 x + y >= 1.00000000000000000000001\n b: 3 x + y <= 1\nEnd\n";

/// Nor the two costs.
const UNBOUNDED: &str = "Minimize\n x - 3.00000000000000000000001 y\nSubject To\n a: x - 3 y = 1\nEnd\n";

fn solved(model: &str) -> (Folder, Value) {
    let folder = Folder::new();
    folder.write("model", model);
    assert_eq!(folder.solve("model", "--exact --solution out.json").code, 0);
    assert_eq!(folder.run("verify", "model", "out.json --exact").code, 0);
    let solution = folder.json("out.json");
    (folder, solution)
}

#[test]
fn the_summary_the_log_and_the_file_give_fractions() {
    let folder = Folder::new();
    assert_eq!(folder.solve(EXAMPLE, "--exact --json").summary()["exact_objective"], "90360/7");
    assert_eq!(folder.solve(EXAMPLE, "--exact --quiet").out, "optimal 90360/7\n");
    assert!(folder.solve(EXAMPLE, "--exact").out.contains("Exact      90360/7"));
    assert_eq!(folder.solve(EXAMPLE, "--json").summary().get("exact_objective"), None);

    let solution = solved(OPTIMAL).1;
    assert_eq!(solution["exact_objective"], "7377/1045");
    assert_eq!([0, 1].map(|at| &solution["columns"][at]["exact_value"]), ["75/209", "49/2090"]);
    assert_eq!([0, 1].map(|at| &solution["rows"][at]["exact_dual"]), ["6/209", "29/2090"]);
    assert_eq!(solution["columns"][0]["value"], 75.0 / 209.0);
}

#[test]
fn a_verdict_may_turn_on_digits_that_doubles_lack() {
    let crossed = "Minimize\n x\nSubject To\nBounds\n 0.30000000000000000001 <= x <= 0.3\nEnd\n";
    for (model, status) in [(INFEASIBLE, "infeasible"), (UNBOUNDED, "unbounded"), (crossed, "infeasible")] {
        let (folder, solution) = solved(model);
        assert_eq!(solution["status"], status);
        assert_eq!(folder.solve("model", "--json").summary()["status"], "optimal");
    }
}

#[test]
fn ranges_constants_and_repeated_terms_are_summed_exactly() {
    let ranged = "ROWS\n N cost\n L cap\nCOLUMNS\n x cost 1 cap 1D0\nRHS\n r cap 0.3 cost -1e-30\nRANGES\n r cap 0.1\nENDATA\n";
    let repeated = "Minimize\n 0.1 x + 0.2 x + 1e-30\nSubject To\n 0.7 x + 0.2 x + 0.1 >= 0.7\nEnd\n";
    for model in [ranged, repeated] {
        assert_eq!(solved(model).1["exact_objective"], format!("2{}1/1{}", "0".repeat(28), "0".repeat(30)));
    }
}

#[test]
fn a_long_fraction_is_whole_in_the_summary_and_short_in_the_log() {
    let digits = "7".repeat(3000);
    let (folder, solution) = solved(&format!("Minimize\n x\nSubject To\n x >= 0.{digits}\nEnd\n"));
    assert_eq!(solution["exact_objective"], format!("{digits}/1{}", "0".repeat(3000)));
    let log = folder.solve("model", "--exact").out;
    assert!(log.contains("(3001 digits)") && log.len() < 1500, "{log}");
}

#[test]
fn a_file_that_is_off_by_one_in_a_last_digit_is_rejected() {
    let long = OPTIMAL
        .replace("1.1", "1.1000000000000000000000000001")
        .replace("0.1 x", "0.10000000000000000000000000003 x");
    let of_optimum =
        ["/exact_objective", "/columns/0/exact_value", "/columns/1/exact_value", "/rows/0/exact_dual"];
    let cases: [(&str, &[&str]); 4] = [
        (OPTIMAL, &of_optimum),
        (&long, &of_optimum),
        (INFEASIBLE, &["/exact_farkas/1"]),
        (UNBOUNDED, &["/exact_ray/0"]),
    ];
    for (model, pointers) in cases {
        let (folder, solution) = solved(model);
        for pointer in pointers {
            let (mut forged, mut text) =
                (solution.clone(), solution.pointer(pointer).unwrap().as_str().unwrap().to_owned());
            let last = text.pop().unwrap().to_digit(10).unwrap();
            *forged.pointer_mut(pointer).unwrap() =
                json!(format!("{text}{}", if last == 9 { 8 } else { last + 1 }));
            folder.write("forged.json", &forged.to_string());
            let run = folder.run("verify", "model", "forged.json --exact");
            assert!(
                run.code == 4 && run.out.starts_with("FAILED") && !run.out.contains("doubles"),
                "{pointer}: {}",
                run.out
            );
        }
    }
}

#[test]
fn other_flaws_of_a_file_are_named() {
    let (folder, solution) = solved(OPTIMAL);
    for (pointer, forgery, code, cause) in [
        ("/columns/0/value", json!((75.0_f64 / 209.0).next_up()), 4, "doubles"),
        ("/exact_objective", Value::Null, 4, "no fractions"),
        ("/rows/0/exact_dual", json!("-6/209"), 4, "bound that it lacks"),
        ("/rows/0/exact_dual", json!("6/0"), 1, "`6/0` is not a fraction"),
        ("/rows/0/exact_dual", Value::Null, 1, "each row"),
    ] {
        let mut forged = solution.clone();
        *forged.pointer_mut(pointer).unwrap() = forgery;
        folder.write("forged.json", &forged.to_string());
        let run = folder.run("verify", "model", "forged.json --exact");
        assert!(
            run.code == code && (run.out.contains(cause) || run.err.contains(cause)),
            "{}{}",
            run.out,
            run.err
        );
    }
}

#[test]
fn limits_hold_and_what_cannot_be_exact_is_refused() {
    let folder = Folder::new();
    folder.write("model", &OPTIMAL.replace("1.1", "1e-999999999"));
    let run = folder.solve("model", "--exact");
    assert!(run.code == 1 && run.err.contains("line 4") && run.err.contains("exponent"), "{}", run.err);
    assert_eq!(folder.solve(EXAMPLE, "--exact --crossover off").code, 2);
    let stopped = folder.solve(EXAMPLE, "--exact --json --time-limit 0");
    assert_eq!((stopped.code, stopped.summary().get("exact_objective")), (3, None));
}
