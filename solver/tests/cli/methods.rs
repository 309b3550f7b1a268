//! The choice of method, and what is said of it.

use super::*;

#[test]
fn the_summary_names_the_method_and_counts_its_steps() {
    for (algorithm, method, steps) in [
        ("dual", "simplex", "iterations"),
        ("interior-point", "interior-point", "interior_point_iterations"),
        ("first-order", "first-order", "first_order_steps"),
    ] {
        let summary = Folder::new().solve(EXAMPLE, &format!("--json --algorithm {algorithm}")).summary();
        assert_near(&summary["objective"], EXAMPLE_OPTIMUM);
        assert_eq!(summary["method"], method);
        assert!(summary[steps].as_u64() > Some(0) && summary["crossover_pushes"].is_u64(), "{summary}");
    }
}

#[test]
fn an_optimum_without_crossover_has_no_statuses_and_verifies() {
    let folder = Folder::new();
    let run = folder.solve(EXAMPLE, "--crossover off --solution out.json");
    assert!(run.out.contains("Primal objective") && run.out.contains("no basis"), "{}", run.out);
    assert!(folder.json("out.json")["columns"][0]["status"].is_null());
    assert_eq!(folder.run("verify", EXAMPLE, "out.json").code, 0);
}

#[test]
fn what_needs_a_basis_is_refused_without_crossover() {
    for flags in ["--write-basis out.bas", "--ranging", "--read-basis in.bas", "--algorithm dual"] {
        let run = Folder::new().solve(EXAMPLE, &format!("--crossover off {flags}"));
        assert!(run.code == 2 && run.err.contains("cannot go with --crossover off"), "{flags}: {}", run.err);
    }
}
