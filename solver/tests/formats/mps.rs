//! The rules of the MPS format: what a file means, and what is said when it is wrong.

use etalu::Sense;
use etalu::io::{ReadErrorKind, read_model_from};

use crate::{messages, read};

const INFINITY: f64 = f64::INFINITY;

/// Seven lines that leave the COLUMNS section open.
const OPENING: &str = "ROWS\n N cost\n G need\n L cap\nCOLUMNS\n x cost 2 need 1\n y cost 3 need 1\n";

fn with_ending(ending: &str) -> String {
    format!("{OPENING}{ending}\nENDATA\n")
}

#[test]
fn an_error_gives_file_line_cause_and_text() {
    let error = read_model_from(with_ending(" y cpa 1").as_bytes(), "test.mps").unwrap_err();
    assert_eq!(error.to_string(), "test.mps, line 8: row `cpa` is not declared in ROWS\n  |  y cpa 1");
    assert_eq!((error.file(), error.line(), error.kind()), ("test.mps", Some(8), ReadErrorKind::Malformed));
}

#[test]
fn faulty_records_are_refused_with_their_cause() {
    for (ending, line, cause) in [
        (" y cap 2,5", 8, "`2,5` is not a number: write a decimal point"),
        (" y cap nan", 8, "`nan` is not a number"),
        (" y cap 1e", 8, "`1e` is not a number"),
        (" y cap 1e999", 8, "a coefficient cannot be inf"),
        (" y cap", 8, "expected a column name"),
        (" y cap 1 need", 8, "expected a column name"),
        (" y\u{a0}cap 1", 8, "no-break space"),
        (" y cpa 1 $ a comment", 8, "row `cpa`"),
        (" $y cpa 1", 8, "row `cpa`"),
        ("    ORE A     CPA                  1", 8, "row `CPA`"),
        (" y cost 4", 8, "column `y` has a second entry in row `cost`"),
        (" y cap 0\n y cap 1", 9, "second entry"),
        (" x cap 1\n x need 5", 9, "column `x` has a second entry in row `need`"),
        (" x cap 1\n x cap 1\n x cpa 1", 9, "column `x` has a second entry in row `cap`"),
        (" m 'MARKER' 'INTBEG'", 8, "expected 'INTORG' or 'INTEND'"),
        ("BOUND", 8, "`BOUND` is neither a section"),
        ("ROWS", 8, "ROWS is out of place"),
        ("OBJNAME cost", 8, "before ROWS"),
        ("OBJSENSE\n UP", 9, "MAX or MIN"),
        ("OBJSENSE", 9, "MAX or MIN"),
        ("RHS\n b need 1\n b need 2", 10, "row `need` has a second right-hand side"),
        ("RHS\n b need 1e30", 9, "cannot be 1e30"),
        ("RANGES\n r cap 1 cap 2", 9, "second range"),
        ("BOUNDS\n UP b z", 9, "`z` is not a number"),
        ("LAZYCONS", 8, "between ROWS and COLUMNS"),
        ("BOUNDS\n UP b x", 9, "expected a bound type"),
        ("BOUNDS\n XX b x 1", 9, "found `XX`"),
        ("BOUNDS\n LO b x inf", 9, "cannot be inf"),
        ("BOUNDS\n FX b x -1e20", 9, "cannot be -1e20"),
    ] {
        let error = read_model_from(with_ending(ending).as_bytes(), "test.mps").unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!((error.line(), error.kind()), (Some(line), ReadErrorKind::Malformed), "{error}");
    }
}

#[test]
fn a_column_may_be_first_named_in_the_bounds() {
    let ending =
        "BOUNDS\n UP b z 1\n LO b z -1\n FR b w\n UP other v 1\n UP b         ORE A                5";
    let read = read(&with_ending(ending));
    assert!(read.model.column_names().eq(["x", "y", "z", "w", "ORE A"]));
    assert_eq!(read.model.program().column_lower, [0.0, 0.0, -1.0, -INFINITY, 0.0]);
    assert_eq!(read.model.program().column_upper[2..], [1.0, INFINITY, 5.0]);
    assert!(messages(&read)[0].starts_with("line 9: column `z` is in no row"));
}

#[test]
fn what_is_not_linear_is_refused_by_name() {
    for (ending, name) in [
        ("QMATRIX\n x x 1", "QMATRIX"),
        ("QCMATRIX cap\n x x 1", "QCMATRIX"),
        ("INDICATORS\n IF cap x 1", "INDICATORS"),
        ("BOUNDS\n SC b x 5", "semi-continuous"),
        (" S1 s 'MARKER' 'SOSORG'", "SOSORG"),
        ("ENDATA\nNAME again\nQUADOBJ\n x x 1", "QUADOBJ"),
    ] {
        let error = read_model_from(with_ending(ending).as_bytes(), "test.mps").unwrap_err();
        assert!(error.to_string().contains(name), "{error}");
        assert_eq!(error.kind(), ReadErrorKind::Unsupported, "{error}");
    }
}

#[test]
fn what_is_not_a_model_is_refused() {
    for (text, cause) in [
        ("", "empty"),
        ("* nothing\n\n", "empty"),
        ("Dear colleague,\nhere is the model.\n", "not a model"),
        ("NAME nothing\nENDATA\n", "ROWS and COLUMNS must come first"),
        ("OBJNAME other\nROWS\n N cost\nCOLUMNS\nENDATA\n", "`other`, which is not an N row"),
        ("ROWS\n N same\n L same\nCOLUMNS\nENDATA\n", "declared twice"),
    ] {
        let error = read_model_from(text.as_bytes(), "test.mps").unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn other_spellings_give_the_same_model() {
    let clean = with_ending(" y cap 1\nRHS\n b need 4 cap 3\nBOUNDS\n UP b x 5\n FR b y");
    let fixed_with_blank_names = "\
ROWS
 N  cost
 G  need $ c
 L  cap       $ a comment
              $ that goes on
COLUMNS
    x         cost                 2
              need                 1
    y         cost                 3   need                 1
    y         $ no entry here
              cap       1.00000000000000000000000
RHS
    set 1     need                 4
              cap                  3
BOUNDS
 UP set 2     x                    5
 FR           y
ENDATA";
    let punched = fixed_with_blank_names.replace("need $ c", "need");
    for text in [
        &clean.to_lowercase(),
        &clean.replace("\n ", "\n"),
        &clean.replace("\n ", "\n").replace("\nb ", "\nRHS "),
        &clean.replace('\n', "  \n\n   "),
        &clean.replace("FR b y", "FR b y 0"),
        &clean.replace("UP b x 5\n FR b y", "UP x +5.\n FR y 0"),
        &clean.replace("FR b y", "MI b y $ no lower bound"),
        &format!("{clean}Written by a spreadsheet\n\0\0\0"),
        &clean.replace("\n", "\n  * an indented comment\n"),
        &(1..).zip(punched.lines()).map(|(card, line)| format!("{line:72}{card:08}\n")).collect::<String>(),
        fixed_with_blank_names,
    ] {
        let other = read(text);
        assert_eq!(other.model, read(&clean).model, "{text}");
        assert_eq!(other.warnings, [], "{text}");
    }
}

#[test]
fn a_dollar_that_opens_a_known_name_is_no_comment() {
    let model =
        read("ROWS\n N cost\n L $cap\nCOLUMNS\n $x cost 1 $cap 2 $ note\nBOUNDS\n UP b $x 3\nENDATA").model;
    assert_eq!(model.program().column(0), (&[0][..], &[2.0][..]));
    assert_eq!(model.program().column_upper, [3.0]);
}

#[test]
fn columns_are_joined_sorted_and_without_zeros() {
    let text =
        "ROWS\n N c\n L r\n L s\n L t\nCOLUMNS\n x t 3 s 0\n y t 5 r 4\n z r 0\n x r 1\n y s 6\nENDATA";
    let model = read(text).model;
    let columns: Vec<Vec<_>> = (0..3).map(|column| model.program().entries(column).collect()).collect();
    assert_eq!(columns, [vec![(0, 1.0), (2, 3.0)], vec![(0, 4.0), (1, 6.0), (2, 5.0)], vec![]]);
}

#[test]
fn names_that_differ_only_in_the_middle_are_different() {
    let names = ["aaaa", "aaaaa", "aaaaaaaa", "aaaa1aaaa", "aaaa2aaaa", "A", "a"];
    let rows: String = names.iter().map(|name| format!(" L {name}\n")).collect();
    let entries: String = names.iter().zip(1..).map(|(name, value)| format!(" x {name} {value}\n")).collect();
    let model = read(&format!("ROWS\n N c\n{rows}COLUMNS\n{entries}ENDATA")).model;
    assert!(model.row_names().eq(names));
    assert_eq!(model.program().column(0).1, [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
}

#[test]
fn a_lower_bound_counts_wherever_it_stands() {
    let read = read(&with_ending("BOUNDS\n UP b x -1\n LO b x -5"));
    assert_eq!((read.model.program().column_lower[0], read.model.program().column_upper[0]), (-5.0, -1.0));
    assert_eq!(read.warnings, []);
}

#[test]
fn an_infinite_right_hand_side_frees_its_row() {
    let model = read(&with_ending("RHS\n b need -inf cap 1e30")).model;
    assert_eq!(model.program().row_lower, [-INFINITY; 2]);
    assert_eq!(model.program().row_upper, [INFINITY; 2]);
}

#[test]
fn repeated_warnings_fold_into_the_first() {
    let read = read(&with_ending("BOUNDS\n UP b x 1\n UP b x 2\n UP b y 3\n UP b y 4\n UP b y 5"));
    let expected = "line 10: column `x` has a bound given twice; the later one counts (and 2 more like it)";
    assert_eq!(messages(&read), [expected]);
    assert_eq!((read.warnings[0].line(), read.warnings[0].count()), (Some(10), 3));
    assert_eq!(read.model.program().column_upper, [2.0, 5.0]);
}

#[test]
fn ignored_data_is_reported() {
    for (ending, warning) in [
        ("RANGES\n r cost 1", "range of N row `cost`"),
        ("RANGES\n r cap 1\n s need 1", "first RANGES set"),
        ("ENDATA\nBOUNDS\n UP b x 1", "BOUNDS comes after ENDATA"),
    ] {
        let messages = messages(&read(&with_ending(ending)));
        assert!(matches!(&messages[..], [message] if message.contains(warning)), "{messages:?}");
    }
}

#[test]
fn a_sense_section_settles_a_sense_comment() {
    let read = read(&format!("*SENSE:Maximize\nOBJSENSE\nMAXIMIZE\n{OPENING}ENDATA"));
    assert_eq!((read.model.sense(), read.warnings), (Sense::Maximize, vec![]));
}
