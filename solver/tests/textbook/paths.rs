//! Runs whose every step is known.

use std::fs;

use etalu::textbook::{Conclusion, Format, Rule, Settings, Start, TooLarge, Trace, View, explanation};
use etalu::{Model, Sense};
use serde_json::{Value, json};

use crate::{STARTS, outcome, read, run};

fn file(name: &str) -> String {
    fs::read_to_string(format!("{}/tests/textbook/models/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn path(trace: &Trace) -> String {
    let ending = (!matches!(trace.conclusion, Conclusion::Optimal { .. })).then(|| outcome(trace));
    trace.objectives().iter().map(ToString::to_string).chain(ending).collect::<Vec<_>>().join(" ")
}

fn json_of(text: &str, rule: Rule, start: Start) -> Value {
    let model = read(text);
    serde_json::from_str(&explanation(&model, &run(&model, rule, start), &[], Format::Json)).unwrap()
}

fn actions(text: &str, start: Start) -> String {
    let steps = &json_of(text, Rule::Dantzig, start)["steps"];
    steps
        .as_array()
        .unwrap()
        .iter()
        .map(|step| step["action"].as_str().unwrap())
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn every_classroom_model_has_its_optimum_and_paths() {
    let table = file("expected.tsv");
    assert_eq!(table.lines().count(), 15);
    for case in table.lines().skip(1) {
        let [name, status, _, exact, dantzig, bland] = case.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        let model = read(&file(name));
        for start in STARTS {
            for (rule, expected) in [(Rule::Dantzig, dantzig), (Rule::Bland, bland)] {
                assert!(expected == "-" || path(&run(&model, rule, start)) == expected, "{name}, {rule}");
            }
            for rule in Rule::ALL {
                let found = outcome(&run(&model, rule, start));
                let may_cycle =
                    dantzig.ends_with("cycles") && ![Rule::Bland, Rule::Lexicographic].contains(&rule);
                let is_right = found == if status == "optimal" { exact } else { status };
                assert!(is_right || may_cycle && found == "cycles", "{name}, {rule}, {start:?}: {found}");
            }
        }
    }
}

fn klee_minty(dimension: i32) -> Model {
    let mut model = Model::new(Sense::Maximize);
    for place in 1..=dimension {
        let earlier: Vec<_> =
            model.columns().zip(1..).map(|(column, at)| (column, 2_f64.powi(place - at + 1))).collect();
        let column = model.add_column(format!("x{place}"), 2_f64.powi(dimension - place), 0.0..).unwrap();
        model
            .add_row(format!("r{place}"), ..=5_f64.powi(place), earlier.into_iter().chain([(column, 1.0)]))
            .unwrap();
    }
    model
}

#[test]
fn dantzig_visits_every_vertex_of_klee_and_mintys_cube() {
    for dimension in (1..=10).chain([12]) {
        let trace = run(&klee_minty(dimension), Rule::Dantzig, Start::TwoPhase);
        assert_eq!(
            (trace.pivots(), outcome(&trace)),
            ((1 << dimension) - 1, 5_u64.pow(dimension as u32).to_string())
        );
    }
    assert!(matches!(Trace::new(&klee_minty(25), Settings::default()), Err(TooLarge::Run(_))));
    assert!(matches!(
        Trace::new(&read(&format!("min x st {} end", "\nx >= 1".repeat(41))), Settings::default()),
        Err(TooLarge::Model { .. })
    ));
}

#[test]
fn each_rule_makes_its_own_choice() {
    // The gains are 1, 6, 4 and 2; the steps 1, 1/10, 1 and 10; the squared edges 2, 101, 2 and 2.
    let text = "max a + 6 b + 4 c + 2 d st\n a <= 1\n 10 b <= 1\n c <= 1\n d <= 10\nend";
    for (rule, entering, score) in [
        (Rule::Bland, "a", "6"),
        (Rule::Dantzig, "b", "6"),
        (Rule::SteepestEdge, "c", "36/101"),
        (Rule::LargestIncrease, "d", "3/5"),
        (Rule::Devex, "b", "36"),
    ] {
        let step = &json_of(text, rule, Start::TwoPhase)["steps"][0];
        assert_eq!(
            (&step["entering"], &step["candidates"][1]["score"]),
            (&json!(entering), &json!(score)),
            "{rule}"
        );
    }
    // The first pivot row gives y the weight 9, and leaves that of v at 1.
    let step = &json_of(
        "max 5 x - 11 y + 2 v st\n x - 3 y <= 1\n y + v <= 1\nend",
        Rule::Devex,
        Start::TwoPhase,
    )["steps"][1];
    assert_eq!(step["candidates"], json!([{"name": "y", "score": "16/9"}, {"name": "v", "score": "4"}]));
    let paths = |seed| {
        path(&Trace::new(&read(text), Settings { rule: Rule::Random, start: Start::TwoPhase, seed }).unwrap())
    };
    assert!(paths(0) == paths(0) && (1..9).any(|seed| paths(seed) != paths(0)));
}

#[test]
fn decimals_are_exact_even_where_the_reader_adds_them() {
    for text in [
        "max x st x <= 0.3 end",
        "max 0.1 x + 0.2 x st x <= 1 end",
        "max x st x + 1000 <= 1000.3 end",
        "max x st 0.1 x + 0.2 x <= 0.09 end",
        "OBJSENSE MAX\nROWS\n N c\n G r\nCOLUMNS\n x c 1 r 1\nRHS\n b r 0.1\nRANGES\n b r 0.2\nENDATA",
    ] {
        assert_eq!(outcome(&run(&read(text), Rule::Dantzig, Start::TwoPhase)), "3/10", "{text}");
    }
}

#[test]
fn artificials_at_zero_are_pivoted_out_and_redundant_rows_dropped() {
    let repeated = "max x st\n x + y = 2\n 2 x + 2 y = 4\nend";
    assert_eq!(actions(repeated, Start::TwoPhase), "pivot drop-row feasible optimal");
    assert_eq!(actions("max y st\n - x - y = 0\nend", Start::TwoPhase), "remove-artificial feasible optimal");
    assert_eq!(
        actions("max - x st\n x >= 2\nend", Start::Auxiliary),
        "enter-auxiliary pivot feasible optimal"
    );
}

#[test]
fn an_unbounded_big_m_problem_is_no_proof_while_an_artificial_is_positive() {
    assert_eq!(actions("max x st\n - y >= 1\nend", Start::BigM), "doubtful-ray infeasible");
    assert_eq!(actions("max x st\n y >= 1\nend", Start::BigM), "pivot unbounded");
    let step = &json_of("max 3 x st\n 2 x >= 1\nend", Rule::Dantzig, Start::BigM)["steps"][0];
    assert_eq!((&step["reduced_costs"][0], &step["value"]), (&json!("2M + 3"), &json!("-M")));
}

#[test]
fn another_optimum_is_reported_only_if_there_is_one() {
    let other = |text| json_of(text, Rule::Dantzig, Start::TwoPhase)["other_optimum"][1]["value"].clone();
    assert_eq!(other("max x + y st\n x + y <= 2\nend"), "2");
    assert_eq!(other("max x + 0 y st\n x <= 2\nend"), "1");
    // Both have a reduced cost of zero: one for a split column, and one behind a degenerate row.
    assert_eq!(other("max x + 0 y st\n x <= 2\n y = 1\nbounds\n x free\nend"), Value::Null);
    assert_eq!(other("max x + 0 y st\n x <= 2\n y <= 0\nend"), Value::Null);
}

#[test]
fn the_lesson_names_what_happens() {
    let all_views = [View::Tableau, View::Dictionary, View::Revised];
    let shifted =
        "min x - y + v st\n x + y + v >= 1\n v >= -5\nbounds\n x >= 2\n -inf <= y <= 3\n v free\nend";
    for (text, phrases) in [
        (
            &file("six-pivot-cycle.lp")[..],
            &["degenerate pivot", "cycle of 6", "--rule bland it escapes", "B⁻¹ = E6 E5 E4 E3 E2 E1"][..],
        ),
        (&file("looks-optimal-is-unbounded.lp"), &["is unbounded", "Ray", "maximise its negative"]),
        (&file("factory.lp"), &["x2 = 300 - s_r2", "z = 1900 - 5 s_r2 - s_r3", "r2 300 5"]),
        (shifted, &["x = 2 + x'", "y = 3 - y'", "v = v_plus - v_minus", "negate both sides"]),
        ("min x st\n a: x >= 2\n b: x <= 1\nend", &["subtract the surplus s_a", "s_a + s_b = -1"]),
    ] {
        let model = read(text);
        let lesson =
            explanation(&model, &run(&model, Rule::Dantzig, Start::TwoPhase), &all_views, Format::Text);
        let words = lesson.split_whitespace().collect::<Vec<_>>().join(" ");
        phrases.iter().for_each(|phrase| assert!(words.contains(phrase), "{phrase}:\n{lesson}"));
    }
}
