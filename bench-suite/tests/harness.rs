//! `etalu-bench` as its users run it: campaigns, comparisons, reports and the gate.

mod common;

use std::fs;

use common::{Folder, assert_exit, stderr, stdout};
use serde_json::Value;

fn records(folder: &Folder, file: &str) -> Vec<Value> {
    serde_json::from_str::<Value>(&folder.read(file)).unwrap()["records"].as_array().unwrap().clone()
}

/// What is the same in every run of a solve.
fn counts(folder: &Folder, file: &str) -> Vec<String> {
    let keys = ["instance", "permutation", "solver", "status", "iterations", "work"];
    records(folder, file).iter().map(|record| keys.map(|key| record[key].to_string()).join(" ")).collect()
}

/// A folder whose subfolder `models` has three generated files.
fn with_models() -> Folder {
    let folder = Folder::new();
    fs::create_dir(folder.path("models")).unwrap();
    for line in
        ["set-cover 60 -o models/cover.mps", "production 10 -o models/plan.mps.gz", "qap 4 -o models/qap.MPS"]
    {
        assert_exit(&folder.run(&format!("generate {line}")), 0);
    }
    folder
}

#[test]
fn a_folder_is_a_suite_and_every_solve_is_recorded() {
    let folder = with_models();
    let output = folder
        .run("run models --config pricing=devex,dantzig --repeat 2 --permutations 1 -o a.json --csv a.csv");
    assert_exit(&output, 0);
    assert!(stdout(&output).contains("etalu pricing=dantzig"));
    assert!(stderr(&output).contains("1/24 solves"), "a pipe gets lines in place of the bar: {output:?}");
    let records = records(&folder, "a.json");
    assert_eq!((records.len(), folder.read("a.csv").lines().count()), (24, 25));
    for record in &records {
        assert_eq!(record["status"], "optimal");
        let phases: u64 =
            record["pivots_by_phase"].as_object().unwrap().values().map(|n| n.as_u64().unwrap()).sum();
        assert_eq!(record["iterations"], phases);
        assert!(record["seconds"]["solve"].as_f64().unwrap() > 0.0 && record["work"].as_u64().unwrap() > 0);
        assert!(!cfg!(target_os = "linux") || record["peak_memory"].as_u64().unwrap() > 1 << 20);
    }
    // Another order gives the same optimum by another path.
    let of_order = |order: u64| records.iter().filter(move |record| record["permutation"] == order);
    let objective = |record: &Value| record["objective"].as_f64().unwrap();
    assert!(of_order(0).zip(of_order(1)).all(|(a, b)| (objective(a) - objective(b)).abs() < 1e-6));
    assert!(of_order(0).zip(of_order(1)).any(|(a, b)| a["work"] != b["work"]));
}

#[test]
fn shards_merge_to_the_whole_and_a_run_resumes() {
    let folder = with_models();
    for line in [
        "run models --permutations 1 --jobs 2 -o whole.json",
        "run models --permutations 1 --shard 1/2 -o first.json",
        "run models --permutations 1 --shard 2/2 -o second.json",
        "merge first.json second.json first.json -o merged.json",
    ] {
        assert_exit(&folder.run(line), 0);
    }
    assert_eq!(counts(&folder, "merged.json"), counts(&folder, "whole.json"));

    let before = records(&folder, "first.json");
    assert_eq!(before.len(), 3);
    assert_exit(&folder.run("run models --permutations 1 -o first.json"), 1);
    assert_exit(&folder.run("run models --permutations 1 -o first.json --resume --time-limit 5"), 1);
    assert_exit(&folder.run("run models --permutations 1 -o first.json --resume"), 0);
    assert_eq!(counts(&folder, "first.json"), counts(&folder, "whole.json"));
    assert!(before.iter().all(|record| records(&folder, "first.json").contains(record)));
}

#[test]
fn a_missing_peer_a_bad_file_and_a_time_limit_each_cost_only_their_own() {
    let folder = with_models();
    fs::write(folder.path("models/broken.mps"), "no model").unwrap();
    fs::write(folder.path("list.txt"), "# two models\r\nmodels/broken.mps\r\n\r\nmodels/cover.mps\r\n")
        .unwrap();
    let output = folder.run("run list.txt --peers clp -o a.json");
    assert_exit(&output, 3);
    assert!(stderr(&output).contains("clp is left out"));
    assert_eq!(
        records(&folder, "a.json").iter().map(|record| &record["status"]).collect::<Vec<_>>(),
        ["crashed", "optimal"]
    );
    assert!(stdout(&folder.run("run models/cover.mps --time-limit 0")).contains("time-limit"));
}

#[cfg(unix)]
#[test]
fn a_solve_that_hit_the_limit_is_not_repeated() {
    let folder = Folder::new();
    fs::write(folder.path("slow.sh"), r#"echo '{"status": "time-limit"}'"#).unwrap();
    let run =
        "run generated --only klee-minty --external 'slow=sh slow.sh {model}' --repeat 3 -o a.json --resume";
    for _first_and_resumed in 0..2 {
        assert_exit(&folder.run(run), 0);
        let solvers: Vec<_> =
            records(&folder, "a.json").iter().map(|record| record["solver"].clone()).collect();
        assert_eq!(solvers, ["etalu", "etalu", "etalu", "slow"]);
    }
}

#[cfg(unix)]
#[test]
fn a_wrong_answer_never_counts_as_solved() {
    let folder = with_models();
    fs::write(folder.path("liar.sh"), r#"echo '{"status": "optimal", "objective": 1.5, "iterations": 1}'"#)
        .unwrap();
    let liar = "--external 'liar=sh liar.sh {model}'";
    for (suite, reason) in
        [("generated --only klee-minty", "wrong"), ("models/cover.mps --config simd=auto,off", "disputed")]
    {
        let text = stdout(&folder.run(&format!("run {suite} {liar}")));
        let lines: Vec<_> = text.lines().filter(|line| line.trim_start().starts_with("liar")).collect();
        assert!(lines[0].contains("0/1") && lines[0].contains("120"), "{text}");
        assert!(lines.last().unwrap().ends_with(reason), "{text}");
    }
}

#[cfg(unix)]
#[test]
fn names_stay_text_in_csv_markdown_and_html() {
    let folder = with_models();
    for name in ["=1+1", "<img src=x>|a", "1e5"] {
        fs::copy(folder.path("models/cover.mps"), folder.path(&format!("models/{name}.mps"))).unwrap();
    }
    fs::create_dir(folder.path("history")).unwrap();
    assert_exit(&folder.run("run models -o history/old.json"), 0);
    assert_exit(
        &folder.run("run models --config default --config pricing=bland -o new.json --csv new.csv"),
        0,
    );
    let csv = folder.read("new.csv");
    assert!(csv.contains(",'=1+1,") && csv.contains(",'1e5,"), "{csv}");

    let markdown = stdout(&folder.run("compare new.json --format markdown --changes 9"));
    assert!(markdown.contains(r"| models/\<img src=x\>\|a |"), "{markdown}");

    assert_exit(&folder.run("report new.json --history history -o page.html"), 0);
    let page = folder.read("page.html");
    assert!(page.contains("&lt;img src=x&gt;") && !page.contains("<img"));
    assert_eq!(page.matches("<svg").count(), 5, "two profiles, a scatter and two trends");
    assert!(!page.contains("<link") && !page.contains("<script src"));
}

#[test]
fn the_gate_passes_an_unchanged_build_and_fails_dantzig_pricing() {
    let folder = Folder::new();
    let gate = "gate generated --only set-cover-small,qap-small,multicommodity-small --no-instructions --baseline b.json";
    assert_exit(&folder.run(&format!("{gate} --renew")), 0);
    assert!(!folder.read("b.json").contains("seconds"));

    let unchanged = folder.run(&format!("{gate} --config simd=off"));
    assert_exit(&unchanged, 0);
    assert!(stdout(&unchanged).contains("+0.0%") && !stdout(&unchanged).contains("What moved"));

    assert_exit(&folder.run(&format!("{gate} --config pricing=dantzig --markdown m.md")), 3);
    let summary = folder.read("m.md");
    assert!(
        summary.contains("generated: mean pivots +") && summary.contains("| generated/qap-small | pivots |"),
        "{summary}"
    );
}

#[test]
fn instruction_counts_do_not_depend_on_the_environment() {
    if std::process::Command::new("valgrind").arg("--version").output().is_err() {
        return eprintln!("skipped: valgrind is not installed");
    }
    let folder = Folder::new();
    let count = |variables: usize| {
        let mut gate = folder.command("gate generated --only klee-minty --renew --baseline b.json");
        gate.envs((0..variables).map(|number| (format!("PADDING_{number}"), "x")));
        assert_exit(&gate.output().unwrap(), 0);
        records(&folder, "b.json")[0]["instructions"].as_u64().unwrap()
    };
    // Printing the solve's time takes a few instructions more or less. Scanning would take millions.
    let (bare, padded) = (count(0), count(2000));
    assert!(bare.abs_diff(padded) < 20_000, "{bare} and {padded}");
}

#[test]
fn mistakes_are_named_before_any_solve() {
    let folder = with_models();
    fs::write(folder.path("future.json"), r#"{"format_version": 99}"#).unwrap();
    for (line, cause) in [
        ("run netlib", "etalu-bench download netlib"),
        ("run nowhere", "no file, folder or suite"),
        ("run models --only nothing", "`nothing`"),
        ("run models --config pricing=best", "steepest-edge, devex"),
        ("run models -o missing/a.json", "cannot write missing/a.json"),
        ("compare future.json", "version 99"),
    ] {
        let output = folder.run(line);
        assert_exit(&output, 1);
        assert!(stderr(&output).contains(cause), "{line}: {output:?}");
    }
}

#[test]
fn tables_and_reports_name_the_method_that_won() {
    let folder = Folder::new();
    let run = folder
        .run("run generated --only qap-small --config algorithm=interior-point -o run.json --csv run.csv");
    assert!(stdout(&run).contains("The methods that won"), "{}", stdout(&run));
    assert!(folder.read("run.csv").contains(",interior-point,"));
    assert_exit(&folder.run("report run.json -o report.html"), 0);
    assert!(folder.read("report.html").contains("after interior-point"));
}
