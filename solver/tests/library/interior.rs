//! The interior-point method: its limits, its reports, its threads, and large faces.

use std::ops::ControlFlow;

use etalu::{Event, Model, Options, Sense, Solution, Solver, Status, Winner};

use crate::covering::covering;

fn solver(model: &Model, settings: &[(&str, &str)]) -> Solver {
    let mut options = Options::default();
    [("algorithm", "interior-point")]
        .iter()
        .chain(settings)
        .for_each(|(name, value)| options.set(name, value).unwrap());
    Solver::new(model.clone(), options)
}

fn solve_with_notes(mut solver: Solver) -> (Solution, String) {
    let mut notes = String::new();
    let solution = solver.solve_with(|event| {
        if let Event::Note(note) = event {
            notes += note;
        }
        ControlFlow::Continue(())
    });
    (solution, notes)
}

fn model() -> Model {
    Model::from_program(covering(500, 1200, 5)).unwrap()
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let [one, three] = ["1", "3"].map(|threads| solver(&model(), &[("threads", threads)]).solve());
    assert_eq!((one.status(), one.statistics().method), (Status::Optimal, Winner::InteriorPoint));
    assert_eq!((one.statistics(), one.values()), (three.statistics(), three.values()));
}

#[test]
fn it_makes_way_for_the_simplex_method_if_memory_is_short() {
    let (solution, notes) = solve_with_notes(solver(&model(), &[("memory-limit", "0")]));
    assert_eq!((solution.status(), solution.statistics().interior_point_iterations), (Status::Optimal, 0));
    assert!(notes.contains("needs at least 1 MB, and may have 0 MB"), "{notes}");
}

#[test]
fn it_reports_each_iteration_and_can_be_stopped_at_any() {
    let mut gaps = Vec::new();
    let solution = solver(&model(), &[]).solve_with(|event| {
        if let Event::InteriorPoint(progress) = event {
            gaps.push(progress.gap);
        }
        if gaps.len() > 4 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert_eq!(
        (solution.status(), solution.statistics().interior_point_iterations),
        (Status::Interrupted, 4)
    );
    assert!(gaps[4] < 0.1 * gaps[0], "{gaps:?}");
}

#[test]
fn without_crossover_a_tie_is_split() {
    let mut model = Model::new(Sense::Maximize);
    let [x, y] = ["x", "y"].map(|name| model.add_column(name, 1.0, 0.0..).unwrap());
    model.add_row("total", ..=4.0, [(x, 1.0), (y, 1.0)]).unwrap();
    let solution =
        solver(&model, &[("algorithm", "auto"), ("crossover", "off"), ("presolve", "off")]).solve();
    assert!(!solution.has_basis() && solution.values().iter().all(|value| (value - 2.0).abs() < 1e-9));
}

#[test]
fn a_large_face_is_shrunk_to_a_vertex() {
    // The stable sets of a dense graph: every row is tight at the optimum, so the duals fill a large face.
    const NODES: usize = 260;
    let mut model = Model::new(Sense::Maximize);
    let nodes: Vec<_> =
        (0..NODES).map(|node| model.add_column(format!("x{node}"), 1.0, 0.0..).unwrap()).collect();
    for (first, second) in (0..NODES).flat_map(|first| (0..first).map(move |second| (first, second))) {
        model
            .add_row(format!("e{first}_{second}"), ..=1.0, [(nodes[first], 1.0), (nodes[second], 1.0)])
            .unwrap();
    }
    let (solution, notes) = solve_with_notes(solver(&model, &[]));
    assert!((solution.objective().unwrap() - NODES as f64 / 2.0).abs() < 1e-7);
    assert!(notes.contains("duals fill a large face"), "{notes}");
    assert!(solution.statistics().crossover_pushes < model.row_count() as u64 / 4);
}
