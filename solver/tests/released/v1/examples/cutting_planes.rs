//! Maximises a linear function over the unit ball, by cutting planes.
//!
//! Each round cuts the last optimum off with the tangent plane nearest to it, and drops the cuts that
//! have become slack. The dual simplex then needs a pivot or two.

use etalu::{Model, Options, Sense, Solver};

const GAINS: [f64; 3] = [1.0, 2.0, 2.0];

/// How far outside the ball a point may lie.
const ACCURACY: f64 = 1e-6;

/// A cut is dropped once the optimum is this far inside it.
const IDLE_SLACK: f64 = 0.1;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new(Sense::Maximize);
    for (name, gain) in ["x", "y", "z"].into_iter().zip(GAINS) {
        model.add_column(name, gain, -1.0..=1.0)?;
    }
    let coordinates: Vec<_> = model.columns().collect();

    let mut solver = Solver::new(model, Options::default());
    for round in 1.. {
        let solution = solver.solve();
        let (bound, pivots) = (solution.objective().ok_or("no optimum")?, solution.statistics().iterations);
        println!(
            "Round {round:2}: {bound:.6} with {} cuts, after {pivots} pivots",
            solver.model().row_count()
        );
        let radius = solution.values().iter().map(|value| value * value).sum::<f64>().sqrt();
        if radius <= 1.0 + ACCURACY {
            break;
        }
        let model = solver.model_mut();
        let cuts = model.rows().zip(solution.activities());
        let idle: Vec<_> =
            cuts.filter(|&(_, &activity)| activity < 1.0 - IDLE_SLACK).map(|(cut, _)| cut).collect();
        model.remove_rows(idle)?;
        let normal = solution.values().iter().map(|value| value / radius);
        model.add_row(format!("cut {round}"), ..=1.0, coordinates.iter().copied().zip(normal))?;
    }
    println!("The exact optimum is {}", GAINS.iter().map(|gain| gain * gain).sum::<f64>().sqrt());
    Ok(())
}
