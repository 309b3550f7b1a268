//! `etalu solve`.

use std::fs;
use std::io::Write;
use std::process::Command;

use serde_json::{Value, json};

use crate::{EXAMPLE, EXAMPLE_OPTIMUM, Folder, Run, assert_near, case};

#[test]
fn the_log_tells_the_model_and_the_answer() {
    let run = Folder::new().solve(EXAMPLE, "");
    assert_eq!((run.code, run.err.as_str()), (0, ""));
    for part in
        ["4 rows, 5 columns, 15 nonzeros", "matrix  [1e0, 7e0]", "Status     optimal", "Objective  12908.57"]
    {
        assert!(run.out.contains(part), "{}", run.out);
    }
}

#[test]
fn json_has_standard_output_to_itself() {
    let run = Folder::new().solve(EXAMPLE, "--json");
    let summary = run.summary();
    assert_eq!((&summary["format_version"], &summary["status"]), (&json!(1), &json!("optimal")));
    assert_near(&summary["objective"], EXAMPLE_OPTIMUM);
    assert_eq!(summary["warnings"], json!([]));
    for count in ["iterations", "degenerate_pivots", "lexicographic_pivots", "work"] {
        assert!(summary[count].is_u64(), "{count}");
    }
    assert!(summary["seconds"]["read"].is_f64() && summary["seconds"]["solve"].is_f64());
    assert!(run.err.contains("Status     optimal"));
}

#[test]
fn quiet_leaves_the_result_and_the_warnings() {
    let run = Folder::new().solve(&case("several-n-rows"), "-q");
    assert_eq!(run.out, "optimal 9\n");
    assert!(run.err.starts_with("warning: ") && run.err.lines().count() == 1, "{}", run.err);
    let run = Folder::new().solve(EXAMPLE, "--quiet --json");
    assert_eq!((run.out.lines().count(), run.err.as_str()), (1, ""));
}

#[test]
fn the_solution_file_has_duals_in_the_sense_of_the_file() {
    let solution = Folder::new().solution_of(&case("objsense-max-next-line"));
    let column = |name, value| json!({"name": name, "value": value, "reduced_cost": 0.0, "status": "basic"});
    let row =
        |name, activity, dual| json!({"name": name, "activity": activity, "dual": dual, "status": "upper"});
    assert_eq!(solution["columns"], json!([column("X", 3.0), column("Y", 1.0)]));
    assert_eq!(solution["rows"], json!([row("TOTAL", 4.0, 2.0), row("CAP", 3.0, 1.0)]));
    assert_near(&solution["objective"], 11.0);
}

#[test]
fn the_solution_file_proves_other_verdicts() {
    let folder = Folder::new();
    let infeasible = folder.solution_of(&case("primal-and-dual-infeasible"));
    assert_eq!((&infeasible["status"], &infeasible["objective"]), (&json!("infeasible"), &Value::Null));
    assert!(infeasible["farkas"][0].as_f64().unwrap() > 0.0);
    assert_near(&infeasible["farkas"][1], infeasible["farkas"][0].as_f64().unwrap());
    let crossed = folder.solution_of(&case("bound-negative-upper-after-zero-lower"));
    assert_eq!(crossed["crossed_bounds"], json!({"column": "X"}));
    let unbounded = folder.solution_of(&case("unbounded-empty-column"));
    assert!(unbounded["ray"][2].as_f64().unwrap() > 0.0);
    assert_eq!(folder.files(), ["out.json"]);
}

#[test]
fn an_objective_that_overflows_leaves_the_json_valid() {
    let folder = Folder::new();
    let text = "ROWS\n N c\nCOLUMNS\n a\"\\b c 1e308\nBOUNDS\n FX b a\"\\b 1e19\nENDATA\n";
    fs::write(folder.0.path().join("huge.mps"), text).unwrap();
    assert_eq!(folder.solve("huge.mps", "--json --solution out.json").summary()["objective"], Value::Null);
    assert_eq!(folder.json("out.json")["columns"][0]["name"], "a\"\\b");
}

#[test]
fn a_sense_flag_overrules_the_file_and_settles_its_warning() {
    let (folder, file) = (Folder::new(), case("sense-only-in-comment"));
    assert!(folder.solve(&file, "--json").summary()["warnings"][0].as_str().unwrap().contains("--maximize"));
    let summary = folder.solve(&file, "--json --maximize").summary();
    assert_near(&summary["objective"], 11.0);
    assert_eq!(summary["warnings"], json!([]));
    assert_eq!(folder.solve(&case("objsense-max-same-line"), "-q --minimize").out, "optimal 0\n");
}

#[test]
fn every_method_flag_reaches_the_optimum() {
    for flags in [
        "--algorithm dual --pricing steepest-edge --update product-form --anti-cycling lexicographic",
        "--algorithm primal --pricing devex --update forrest-tomlin --anti-cycling perturbation",
        "--algorithm auto --pricing dantzig --update auto --anti-cycling bland --scaling off --simd off",
        "--pricing bland --threads 2 --seed 5 --time-limit inf --iteration-limit 1000",
    ] {
        let run = Folder::new().solve(EXAMPLE, &format!("--json {flags}"));
        assert_near(&run.summary()["objective"], EXAMPLE_OPTIMUM);
    }
}

#[test]
fn a_written_basis_needs_no_more_pivots() {
    for file in [EXAMPLE, &case("fixed-names-with-spaces"), &case("free-long-names")] {
        let folder = Folder::new();
        assert_eq!(folder.solve(file, "--write-basis out.bas").code, 0);
        let summary = folder.solve(file, "--json --read-basis out.bas").summary();
        assert_eq!((&summary["status"], &summary["iterations"]), (&json!("optimal"), &json!(0)));
    }
}

#[test]
fn a_limit_exits_with_3_and_a_basis_to_go_on_from() {
    for (flags, status) in [("--iteration-limit 1", "iteration-limit"), ("--time-limit 0", "time-limit")] {
        let folder = Folder::new();
        let run = folder.solve(EXAMPLE, &format!("--json --write-basis out.bas --solution out.json {flags}"));
        assert_eq!((run.code, &run.summary()["status"]), (3, &json!(status)));
        assert_eq!(folder.json("out.json")["objective"], Value::Null);
        let resumed = folder.solve(EXAMPLE, "--json --read-basis out.bas --write-basis out.bas");
        assert_near(&resumed.summary()["objective"], EXAMPLE_OPTIMUM);
    }
}

#[test]
fn standard_input_may_be_plain_or_gzipped() {
    let plain = fs::read(EXAMPLE).unwrap();
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(&plain).unwrap();
    for bytes in [encoder.finish().unwrap(), plain] {
        let folder = Folder::new();
        let mut child = folder.command("-", "--json").spawn().unwrap();
        child.stdin.take().unwrap().write_all(&bytes).unwrap();
        assert_near(&Run::from(child.wait_with_output().unwrap()).summary()["objective"], EXAMPLE_OPTIMUM);
    }
}

#[test]
fn a_bad_file_exits_with_1_and_leaves_nothing() {
    for (file, flags, cause) in [
        ("absent.mps", "", "absent.mps: "),
        (&case("bad-unknown-row"), "", "bad-unknown-row.mps, line 9: row `CPA`"),
        (EXAMPLE, "--read-basis absent.bas", "absent.bas: "),
        // The outputs are tried before the model is even read.
        ("absent.mps", "--write-basis absent/out.bas", "cannot write absent/out.bas"),
        ("absent.mps", "--write-basis .", "cannot write ."),
    ] {
        let folder = Folder::new();
        let run = folder.solve(file, &format!("--json --solution out.json {flags}"));
        assert_eq!((run.code, run.out.as_str()), (1, ""));
        assert!(run.err.contains(cause), "{}", run.err);
        assert!(folder.files().is_empty());
    }
}

#[test]
fn wrong_usage_exits_with_2() {
    let folder = Folder::new();
    fs::copy(EXAMPLE, folder.0.path().join("model.mps")).unwrap();
    for flags in [
        "--time-limit -1",
        "--time-limit nan",
        "--threads 0",
        "--feasibility-tolerance 0",
        "--optimality-tolerance nan",
        "--write-iis out.txt",
        "--iteration-limit -1",
        "--pricing best",
        "--maximize --minimize",
        "--solution out.txt",
        "--write-basis ./model.mps",
        "--write-basis out.json --solution out.json",
    ] {
        let run = folder.solve("model.mps", flags);
        assert_eq!((run.code, run.out.as_str()), (2, ""), "{flags}");
        assert!(run.err.contains(flags.split(' ').next().unwrap()), "{}", run.err);
    }
    assert_eq!(folder.files(), ["model.mps"]);
}

#[test]
fn a_closed_pipe_ends_quietly_and_files_are_still_written() {
    for flags in ["--solution out.json", "--solution out.json --quiet", "--solution out.json --quiet --json"]
    {
        let (folder, (reader, writer)) = (Folder::new(), std::io::pipe().unwrap());
        drop(reader);
        let run = Run::from(folder.command(EXAMPLE, flags).stdout(writer).output().unwrap());
        assert_eq!((run.code, run.err.as_str()), (0, ""));
        assert_eq!(folder.json("out.json")["status"], "optimal");
    }
}

#[cfg(unix)]
#[test]
fn an_interrupt_during_reading_exits_with_3() {
    use std::io::{BufRead, BufReader};
    let folder = Folder::new();
    let mut child = folder.command("-", "--solution out.json").spawn().unwrap();
    let _open_input = child.stdin.take();
    // The first line of the log comes after the handler is in place.
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    assert_eq!(child.wait().unwrap().code(), Some(3));
    assert!(folder.files().is_empty());
}

#[test]
fn the_profile_names_the_steps_and_adds_up_to_the_solve() {
    let folder = Folder::new();
    let summary = |flags| serde_json::from_str::<Value>(&folder.solve(EXAMPLE, flags).out).unwrap();
    assert_eq!(summary("--json").get("profile"), None);
    let profiled = summary("--json --profile");
    let steps = profiled["profile"].as_array().unwrap();
    assert!(steps.iter().any(|step| step["step"] == "check" && step["calls"] == 1));
    let total: f64 = steps.iter().map(|step| step["seconds"].as_f64().unwrap()).sum();
    assert!(0.0 < total && total <= profiled["seconds"]["solve"].as_f64().unwrap());
    assert!(folder.solve(EXAMPLE, "--profile").out.contains("ratio-test"));
}

#[test]
fn the_ending_chooses_the_solution_format() {
    let (folder, file) = (Folder::new(), case("objsense-max-next-line"));
    for name in ["out.sol", "out.CSV"] {
        assert_eq!(folder.solve(&file, &format!("--solution {name}")).code, 0);
    }
    assert_eq!(folder.text("out.sol"), "=obj= 11\nX 3\nY 1\n");
    let table = folder.text("out.CSV");
    assert!(table.starts_with("kind,name,value,dual,status,certificate"), "{table}");
    for line in [",11.0,,optimal,", "column,X,3.0,0.0,basic,", "row,TOTAL,4.0,2.0,upper,"] {
        assert!(table.contains(line), "{table}");
    }
    folder.solve(&case("primal-and-dual-infeasible"), "--solution out.sol");
    assert_eq!(folder.text("out.sol"), "=infeas=\n");
}

#[test]
fn names_stay_text_in_a_spreadsheet() {
    let risky = ["=1+1", "+A1", "-2", "@SUM(A1)", "007", "1E5", "3/4", "TRUE", "MAR1", "Sept-2", "'a"];
    let plain = ["x", "_1", "market1", "may", "a,\"b", "été"];
    let columns: String = risky.iter().chain(&plain).map(|name| format!(" {name} c 1\n")).collect();
    let folder = Folder::new();
    folder.write("names.mps", &format!("NAME =cmd\nROWS\n N c\nCOLUMNS\n{columns}ENDATA\n"));
    assert_eq!(folder.solve("names.mps", "--solution out.csv").code, 0);
    let text = folder.text("out.csv");
    let records = csv::Reader::from_reader(text.as_bytes()).into_records();
    let names: Vec<_> = records.map(|record| record.unwrap()[1].to_owned()).collect();
    let guarded = ["=cmd"].iter().chain(&risky).map(|name| format!("'{name}"));
    assert_eq!(names, guarded.chain(plain.map(String::from)).collect::<Vec<_>>());
}
