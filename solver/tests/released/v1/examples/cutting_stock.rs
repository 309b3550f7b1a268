//! Cuts orders from the fewest rolls, by column generation.
//!
//! A column is a way of cutting one roll. There are too many to list, so the duals price the pieces,
//! and a knapsack finds the pattern that is worth the most at those prices.

use etalu::{Model, Options, Sense, Solver};

const ROLL_WIDTH: usize = 100;

/// The width of each piece, and how many are wanted.
const ORDERS: [(usize, f64); 4] = [(45, 97.0), (36, 610.0), (31, 395.0), (14, 211.0)];

/// How many pieces of each order one roll gives.
type Pattern = [u32; ORDERS.len()];

/// The most valuable pattern and its worth, by dynamic programming over the width.
fn best_pattern(prices: &[f64]) -> (Pattern, f64) {
    let mut best = vec![(Pattern::default(), 0.0); ROLL_WIDTH + 1];
    for room in 1..=ROLL_WIDTH {
        for (order, &(width, _)) in ORDERS.iter().enumerate().filter(|(_, order)| order.0 <= room) {
            let (mut pattern, worth) = best[room - width];
            pattern[order] += 1;
            if worth + prices[order] > best[room].1 {
                best[room] = (pattern, worth + prices[order]);
            }
        }
    }
    best[ROLL_WIDTH]
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new(Sense::Minimize);
    let mut demands = Vec::new();
    for (width, wanted) in ORDERS {
        let demand = model.add_row(format!("width {width}"), wanted.., [])?;
        model.add_column_with(
            format!("only {width}"),
            1.0,
            0.0..,
            [(demand, (ROLL_WIDTH / width) as f64)],
        )?;
        demands.push(demand);
    }

    let mut solver = Solver::new(model, Options::default());
    let solution = loop {
        let solution = solver.solve();
        let rolls = solution.objective().ok_or("no optimum")?;
        println!("{rolls:.2} rolls, after {} more pivots", solution.statistics().iterations);
        let (pattern, worth) = best_pattern(solution.duals());
        if worth <= 1.0 + solver.options().optimality_tolerance.get() {
            break solution;
        }
        let pieces = demands.iter().copied().zip(pattern.map(f64::from));
        solver.model_mut().add_column_with(format!("{pattern:?}"), 1.0, 0.0.., pieces)?;
    };
    for (name, rolls) in
        solver.model().column_names().zip(solution.values()).filter(|(_, rolls)| **rolls > 0.0)
    {
        println!("Cut {rolls:.2} rolls as {name}");
    }
    Ok(())
}
