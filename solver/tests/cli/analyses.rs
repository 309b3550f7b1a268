//! `--iis`, `--ranging`, and the ray in the log.

use serde_json::json;

use crate::{Folder, case};

#[test]
fn a_conflict_is_printed_written_and_in_the_summary() {
    let folder = Folder::new();
    folder.write("in.lp", "min x st spare: x + z <= 9\n demand: x + 2 y = 8\nbounds\n x <= 1\n y <= 3\nend");
    let run = folder.solve("in.lp", "--quiet --write-iis out.lp");
    assert!(run.out.ends_with(":\n  demand: x + 2 y >= 8\n  x <= 1\n  y <= 3\n"), "{}", run.out);
    assert_eq!((run.code, folder.solve("out.lp", "-q").out.as_str()), (0, "infeasible\n"));
    let iis = &folder.solve("in.lp", "--json --iis").summary()["iis"];
    assert_eq!(iis["rows"], json!([{"name": "demand", "side": "lower", "bound": 8.0}]));
    assert_eq!((&iis["irreducible"], &iis["columns"][1]["side"]), (&json!(true), &json!("upper")));
}

#[test]
fn an_analysis_that_does_not_suit_the_status_is_only_a_warning() {
    let folder = Folder::new();
    let run = folder.solve(&case("unbounded-empty-column"), "--ranging --write-iis out.lp");
    assert!(
        run.err.contains("no ranging: the status is unbounded") && run.err.contains("no conflicting set")
    );
    assert!(run.code == 0 && run.out.contains("Ray        Z +1") && folder.files().is_empty(), "{}", run.out);
}

#[test]
fn ranges_are_in_the_table_and_the_solution_files() {
    let (folder, file) = (Folder::new(), case("objsense-max-next-line"));
    let run = folder.solve(&file, "--ranging --solution out.json");
    let lines: Vec<_> =
        run.out.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for line in ["X 3 0 3 2 inf", "Y 1 0 2 0 3", "TOTAL 4 2 4 3 inf", "CAP 3 1 3 0 4"] {
        assert!(lines.iter().any(|found| found == line), "{}", run.out);
    }
    let solution = folder.json("out.json");
    assert_eq!(solution["columns"][0]["cost_range"], json!({"value": 3.0, "lower": 2.0, "upper": null}));
    assert_eq!(solution["rows"][1]["rhs_range"], json!({"value": 3.0, "lower": 0.0, "upper": 4.0}));
    folder.solve(&file, "--ranging --solution out.csv");
    assert!(folder.text("out.csv").contains("row,CAP,3.0,1.0,upper,,0.0,4.0"));
}
