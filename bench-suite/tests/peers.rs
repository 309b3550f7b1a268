//! The peers: what their driver reports, and how comparisons show them.

mod common;

use std::fs;
use std::path::PathBuf;

use common::{Folder, assert_exit, stderr, stdout};
use etalu_bench::files::in_checkout;
use serde_json::{Value, json};

/// A model over `X, Y >= 0` with two rows, in the fixed columns that every peer reads.
struct TinyModel {
    sense: &'static str,
    costs: [i32; 2],
    constant: i32,
    /// The type, the coefficients and the right-hand side.
    rows: [(char, [i32; 2], i32); 2],
}

impl TinyModel {
    fn mps(&self) -> String {
        let Self { sense, costs, constant, rows: [first, second] } = self;
        let entries = |name: &str, values: [i32; 3]| -> String {
            let nonzeros = ["COST", "R1", "R2"].into_iter().zip(values).filter(|&(_, value)| value != 0);
            nonzeros.map(|(row, value)| format!("    {name:8}  {row:8}  {value:12}\n")).collect()
        };
        let column = |name, place: usize| entries(name, [costs[place], first.1[place], second.1[place]]);
        format!(
            "NAME          TINY\n{sense}\nROWS\n N  COST\n {}  R1\n {}  R2\nCOLUMNS\n{}{}RHS\n{}ENDATA\n",
            first.0,
            second.0,
            column("X", 0),
            column("Y", 1),
            entries("B", [-constant, first.2, second.2]),
        )
    }
}

/// Each model with its name, status and optimum.
fn cases() -> Vec<(&'static str, TinyModel, &'static str, Option<f64>)> {
    let model = |sense, costs, constant, rows| TinyModel { sense, costs, constant, rows };
    let triangle = [('L', [1, 1], 4), ('G', [1, 2], 2)];
    let strip = [('L', [1, -1], 1), ('L', [-1, 1], 1)];
    let apart = [('L', [1, 1], 1), ('G', [1, 1], 2)];
    let opposed = [('G', [1, -1], 1), ('G', [-1, 1], 1)];
    let max = "OBJSENSE\n    MAX";
    vec![
        ("min", model("OBJSENSE\n    MIN", [3, 2], 0, triangle), "optimal", Some(2.0)),
        ("max", model(max, [3, 2], 0, triangle), "optimal", Some(12.0)),
        ("max-same-line", model("OBJSENSE MAX", [3, 2], 0, triangle), "optimal", Some(12.0)),
        ("maximize", model("OBJSENSE\n* note\n\n    MAXIMIZE", [3, 2], 0, triangle), "optimal", Some(12.0)),
        ("max-in-comment", model("* OBJSENSE MAX", [3, 2], 0, triangle), "optimal", Some(2.0)),
        ("min-constant", model("", [3, 2], 100, triangle), "optimal", Some(102.0)),
        ("max-constant", model(max, [3, 2], 100, triangle), "optimal", Some(112.0)),
        ("infeasible", model("", [1, 1], 0, apart), "infeasible", None),
        ("min-unbounded", model("", [-1, -1], 0, strip), "unbounded", None),
        ("max-unbounded", model(max, [1, 1], 0, strip), "unbounded", None),
        (
            "ray-seen-in-presolve",
            model("", [1, -1], 0, [('G', [1, 1], 1), ('L', [1, 0], 3)]),
            "unbounded",
            None,
        ),
        ("both-infeasible", model("", [-1, -1], 0, opposed), "infeasible", None),
        ("max-both-infeasible", model(max, [1, 1], 0, opposed), "infeasible", None),
    ]
}

#[test]
fn each_installed_peer_names_each_kind_of_answer() {
    let python =
        std::env::var_os("ETALU_PEERS_PYTHON").map_or(in_checkout(".peers/bin/python"), PathBuf::from);
    let (folder, cases) = (Folder::new(), cases());
    fs::create_dir(folder.path("models")).unwrap();
    for (name, model, ..) in &cases {
        fs::write(folder.path(&format!("models/{name}.mps")), model.mps()).unwrap();
    }
    let mut run = folder.command("run models --peers highs,ipx,hipo,clp,glop,glpk --time-limit 30 -o a.json");
    let output = run.env("ETALU_PEERS_PYTHON", python).output().unwrap();
    assert_exit(&output, 0);
    // It names the peers that are left out. etalu always runs, and so checks the cases themselves.
    eprint!("{}", stderr(&output));
    let results: Value = serde_json::from_str(&folder.read("a.json")).unwrap();
    let records = results["records"].as_array().unwrap();
    assert_eq!(records.len(), cases.len() * results["solvers"].as_array().unwrap().len());
    for solver in results["solvers"].as_array().unwrap() {
        assert!(solver["version"].as_str().unwrap().starts_with(char::is_numeric), "{solver}");
    }
    for record in records {
        let (.., status, optimum) = cases.iter().find(|case| record["instance"] == case.0).unwrap();
        let objective = record["objective"].as_f64().map(|value| (value * 1e6).round() / 1e6);
        assert_eq!((record["status"].as_str().unwrap(), objective), (*status, *optimum), "{record}");
        let is_interior_point = record["solver"] == "ipx" || record["solver"] == "hipo";
        assert_eq!(record["iterations"].is_null(), is_interior_point, "{record}");
    }
}

/// As much of highspy as `--version` needs. Like the real one without its extras, it refuses HiPO.
const HIGHSPY_WITHOUT_EXTRAS: &str = "
class HighsStatus:
    kOk, kError = 0, -1

class Highs:
    def silent(self): pass
    def version(self): return '1.0'
    def setOptionValue(self, name, value):
        return HighsStatus.kError if value == 'hipo' else HighsStatus.kOk
";

#[cfg(unix)]
#[test]
fn a_highs_without_hipo_is_not_run_in_its_name() {
    let folder = Folder::new();
    fs::write(folder.path("highspy.py"), HIGHSPY_WITHOUT_EXTRAS).unwrap();
    let mut run = folder.command("run generated --only klee-minty --peers ipx,hipo");
    let output =
        run.env("ETALU_PEERS_PYTHON", "python3").env("PYTHONPATH", folder.path("")).output().unwrap();
    let errors = stderr(&output);
    assert!(errors.contains("hipo is left out: it is not installed"), "{errors}");
    assert!(!errors.contains("ipx is left out"), "{errors}");
}

#[test]
fn warm_solves_beside_a_missing_highs_say_how_to_install_it() {
    let output = Folder::new().run("warm generated --highs");
    assert_exit(&output, 1);
    let errors = stderr(&output);
    assert!(errors.contains("HiGHS cannot run: it is not installed; scripts/install-peers.sh"), "{errors}");
}

/// A solver's name, its definition, and its status and seconds on each of three instances.
type Entrant = (&'static str, &'static str, [(&'static str, f64); 3]);

/// A folder with the result file `a.json`, of a run whose limit was 15.99 s.
fn with_results(entrants: &[Entrant]) -> Folder {
    let mut results: Value = serde_json::from_str(include_str!("released/v1/peers.json")).unwrap();
    let mut records = Vec::new();
    for &(solver, _, solves) in entrants {
        for (instance, (status, seconds)) in ["a", "b", "c"].into_iter().zip(solves) {
            let (verdict, status) = match status {
                "optimal" => ("right", status),
                "wrong" => ("wrong", "optimal"),
                _ => ("unsolved", status),
            };
            records.push(json!({
                "suite": "s", "instance": instance, "permutation": 0, "solver": solver, "repeat": 0,
                "verdict": verdict, "status": status, "objective": 1.0, "seconds": {"solve": seconds},
                "iterations": (solver != "ipx").then_some(50),
            }));
        }
    }
    let info =
        |&(name, definition, _): &Entrant| json!({"name": name, "version": "", "definition": definition});
    results["solvers"] = entrants.iter().map(info).collect();
    (results["records"], results["time_limit"]) = (records.into(), 15.99.into());
    let folder = Folder::new();
    fs::write(folder.path("a.json"), results.to_string()).unwrap();
    folder
}

// With the shift of 0.01 s, the times that count are powers of two.
const ETALU: Entrant = ("etalu", "", [("optimal", 0.99); 3]);
const HIGHS: Entrant = ("highs", "highs", [("optimal", 0.99), ("wrong", 0.001), ("time-limit", 16.0)]);
const IPX: Entrant = ("ipx", "ipx", [("optimal", 7.99), ("optimal", 3.99), ("crashed", 0.001)]);
const EXTERNAL: Entrant = ("clp", "clp {model}", [("optimal", 0.001), ("hung", 0.0), ("time-limit", 16.0)]);

/// The cells after `label` in each row of Markdown that begins with it.
fn rows<'a>(markdown: &'a str, label: &str) -> Vec<Vec<&'a str>> {
    let rests =
        markdown.lines().filter_map(|line| line.strip_prefix(&format!("| {label} | "))?.strip_suffix(" |"));
    rests.map(|rest| rest.split(" | ").collect()).collect()
}

#[test]
fn the_fastest_peer_on_each_takes_only_right_answers_of_peers() {
    let folder = with_results(&[ETALU, HIGHS, IPX, EXTERNAL]);
    let markdown = stdout(&folder.run("compare a.json --format markdown"));
    // highs on a, ipx on b, and the limit on c: the mean of 1, 4 and 16.
    let fastest = &rows(&markdown, "fastest peer on each")[0];
    assert_eq!(fastest[..3], ["2/3", "1", "3.99"], "{markdown}");
    assert!(fastest[3].starts_with("4.03 "), "{markdown}");
    assert_eq!(rows(&markdown, "highs")[1], ["HiGHS's simplex", "1"]);
    assert!(stdout(&folder.run("compare a.json")).contains("\n  fastest peer on each "));

    let one_peer = stdout(&with_results(&[ETALU, HIGHS, EXTERNAL]).run("compare a.json"));
    assert!(one_peer.contains("highs") && !one_peer.contains("on each"), "{one_peer}");
}

#[test]
fn solves_at_the_limit_are_counted_apart_from_other_failures() {
    let markdown =
        stdout(&with_results(&[ETALU, HIGHS, IPX, EXTERNAL]).run("compare a.json --format markdown"));
    let counts =
        ["solver", "etalu", "highs", "ipx", "clp"].map(|label| rows(&markdown, label)[0][..2].join(" "));
    assert_eq!(counts, ["solved at limit", "3/3 0", "1/3 1", "2/3 0", "1/3 2"]);
}

#[test]
fn an_interior_point_peer_is_in_no_comparison_of_pivots() {
    let folder = with_results(&[ETALU, HIGHS, IPX]);
    let markdown = stdout(&folder.run("compare a.json --format markdown"));
    for label in ["ipx", "fastest peer on each"] {
        assert_eq!(rows(&markdown, label)[0][5..8], ["-", "", ""], "{markdown}");
    }
    assert_exit(&folder.run("report a.json"), 0);
    let page = folder.read("report.html");
    assert!(page.contains(">fastest peer on each</td>") && page.contains(">at limit</th>"));
    let charts = page.split("<svg").skip(1).map(|rest| rest.split_once("</svg>").unwrap().0);
    let shows_ipx: Vec<_> = charts.map(|chart| chart.contains("ipx")).collect();
    assert_eq!(shows_ipx, [true, false, false], "the profiles of time and pivots, and one scatter");
}
