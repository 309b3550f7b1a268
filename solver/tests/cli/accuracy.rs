//! What the command says of an answer's accuracy, and the tolerance flags.

use serde_json::json;

use crate::{EXAMPLE, Folder, assert_near};

/// The two rows miss each other by `gap`.
fn conflicting(gap: f64) -> String {
    format!("Minimize\n obj: x + y\nSubject To\n least: x + y >= {}\n most: x + y <= 1\nEnd\n", 1.0 + gap)
}

#[test]
fn the_log_and_the_summary_give_the_violations_and_the_gap() {
    let run = Folder::new().solve(EXAMPLE, "--json");
    for key in ["primal_violation", "dual_violation", "gap"] {
        assert!((0.0..1e-9).contains(&run.summary()["accuracy"][key].as_f64().unwrap()), "{key}");
    }
    assert!(Folder::new().solve(EXAMPLE, "").out.contains("primal violation"));
}

#[test]
fn an_optimum_that_needs_the_tolerance_says_by_how_much() {
    let folder = Folder::new();
    for (gap, flags, status) in [
        (2e-8, "", "optimal"),
        (2e-8, "--feasibility-tolerance 1e-9", "infeasible"),
        (2e-5, "", "infeasible"),
        (2e-5, "--feasibility-tolerance 1e-4", "optimal"),
    ] {
        folder.write("model.lp", &conflicting(gap));
        let summary = folder.solve("model.lp", &format!("--json --solution out.json {flags}")).summary();
        assert_eq!(summary["status"], status, "{gap} {flags}");
        let warnings = summary["warnings"].to_string();
        assert_eq!(warnings.contains(&format!("by {gap:.1e}")), status == "optimal", "{warnings}");
        assert_eq!(folder.run("verify", "model.lp", &format!("out.json {flags}")).code, 0);
    }
}

#[test]
fn an_answer_that_needs_more_digits_carries_them_in_its_file() {
    let folder = Folder::new();
    folder.write("model.lp", "Maximize\n obj: x - y\nSubject To\n far: y >= 1e18\n near: x - y = 3\nEnd\n");
    let mut solution = folder.solution_of("model.lp");
    assert_near(&solution["objective"], 3.0);
    assert_eq!(solution["remainders"]["values"], json!([3.0, 0.0]));
    assert_eq!(folder.run("verify", "model.lp", "out.json").code, 0);
    for (forged, code) in [(json!([0.0, 0.0]), 4), (json!([1e9, 0.0]), 1), (json!([3.0]), 1)] {
        solution["remainders"]["values"] = forged;
        folder.write("out.json", &solution.to_string());
        assert_eq!(folder.run("verify", "model.lp", "out.json").code, code);
    }
}

/// With a `cost` of 0.1, the optimum is 0 as decimals and about 28 as doubles.
fn turning_on_rounding(cost: &str) -> Folder {
    let (folder, rows) = (Folder::new(), "thrice: x - 3 y = 0\n one: z >= 1");
    folder.write(
        "model.lp",
        &format!("Minimize\n obj: {cost} x - 0.3 y\nSubject To\n {rows}\nBounds\n y = 1e18\nEnd\n"),
    );
    folder
}

#[test]
fn an_optimum_that_turns_on_rounding_is_settled_in_fractions() {
    let folder = turning_on_rounding("0.1");
    let solution = folder.solution_of("model.lp");
    assert_eq!((&solution["objective"], &solution["exact_objective"]), (&json!(0.0), &json!("0")));
    for flags in ["out.json", "out.json --exact"] {
        assert_eq!(folder.run("verify", "model.lp", flags).code, 0);
    }
}

#[test]
fn one_that_turns_on_digits_which_doubles_have_lost_is_a_failure_with_its_place_and_advice() {
    let folder = turning_on_rounding("0.100000000000000000001");
    assert_eq!(folder.solve("model.lp", "--exact --quiet").out, "optimal 3/1000\n");
    let run = folder.solve("model.lp", "--json");
    let summary = run.summary();
    assert_eq!((run.code, &summary["status"]), (4, &json!("numerical-failure")), "{summary}");
    assert_eq!((&summary["objective"], &summary["failure"]["kind"]), (&json!(null), &json!("rounding")));
    assert!(summary["failure"]["column"].is_string() && summary["failure"]["advice"].is_string());
    let log = folder.solve("model.lp", "").out;
    assert!(log.contains("Cause") && log.contains("Advice") && log.contains("column `"), "{log}");
}
