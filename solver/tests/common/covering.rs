//! A seeded model of any size.

use etalu::Sense;
use etalu::internals::LinearProgram;

/// Minimises positive costs over `rows` covering rows, each column in `per_column` of them.
pub fn covering(rows: usize, columns: usize, per_column: usize) -> LinearProgram {
    let mut random = fastrand::Rng::with_seed(7);
    let mut triplets = sprs::TriMatI::new((rows, columns));
    for column in 0..columns {
        for row in random.choose_multiple(0..rows, per_column) {
            triplets.add_triplet(row, column, 1.0 + random.f64());
        }
    }
    LinearProgram {
        sense: Sense::Minimize,
        constant: 0.0,
        cost: (0..columns).map(|_| 1.0 + random.f64()).collect(),
        column_lower: vec![0.0; columns],
        column_upper: vec![f64::INFINITY; columns],
        row_lower: vec![1.0; rows],
        row_upper: vec![f64::INFINITY; rows],
        matrix: triplets.to_csc(),
    }
}
