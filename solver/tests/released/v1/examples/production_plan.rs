//! A workshop's best plan, what one more unit of each resource is worth, and how far that price holds.

use etalu::{Model, Options, Sense, Solver};

/// Each product's profit, and what it takes of each resource.
const PRODUCTS: [(&str, f64, [f64; 3]); 3] = [
    ("chairs", 45.0, [5.0, 10.0, 2.0]),
    ("tables", 80.0, [20.0, 15.0, 3.0]),
    ("stools", 15.0, [3.0, 4.0, 1.0]),
];

const RESOURCES: [(&str, f64); 3] = [("timber", 400.0), ("labour", 450.0), ("varnish", 120.0)];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new(Sense::Maximize);
    let mut amounts = Vec::new();
    for (name, profit, _) in PRODUCTS {
        amounts.push(model.add_column(name, profit, 0.0..)?);
    }
    for (resource, (name, supply)) in RESOURCES.into_iter().enumerate() {
        let needs = PRODUCTS.map(|(_, _, needs)| needs[resource]);
        model.add_row(name, ..=supply, amounts.iter().copied().zip(needs))?;
    }

    let mut solver = Solver::new(model, Options::default());
    let solution = solver.solve();
    let (model, ranging) = (solver.model(), solver.ranging(&solution)?);
    println!("Profit: {:.2}", solution.objective().ok_or("no optimum")?);
    for amount in amounts {
        let (name, range) = (model.column_name(amount)?, ranging.cost(amount)?);
        let made = solution.value(amount)?;
        println!("Make {made:.1} {name}, at any unit profit from {:.2} to {:.2}", range.lower, range.upper);
    }
    for row in model.rows() {
        let (name, range) = (model.row_name(row)?, ranging.right_hand_side(row)?);
        let price = solution.dual(row)?;
        println!(
            "A unit of {name} is worth {price:.2}, for a supply from {:.1} to {:.1}",
            range.lower, range.upper
        );
    }
    Ok(())
}
