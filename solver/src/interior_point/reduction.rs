//! The forms of the Newton system.
//!
//! The augmented system has a node for each column and each row of the LP, joined by the matrix's entries. No two columns
//! are joined, nor two rows, so any set of one kind can be eliminated at once. All columns give the normal equations, and all
//! rows those of the dual LP. A long line would fill the rest in, and a free column or an equation has no pivot, so those stay.

use std::fmt;

use crate::cholesky::SymmetricMatrix;
use crate::sparse::{Entry, Index, Lines, Row, Variable};
use crate::text::counted;
use crate::transform::ScaledLp;

/// The lengths above which lines are tried as dense.
const DENSE_LENGTHS: [usize; 6] = [usize::MAX, 1000, 300, 100, 40, 16];

/// A line that stays adds a row to the factor, with about this many entries for each of its own.
const FILL_PER_KEPT_ENTRY: f64 = 20.0;

/// Forming a product costs this share of what an entry of the factor does in an iteration.
const COST_PER_PRODUCT: f64 = 0.1;

/// The lines that are eliminated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Columns,
    Rows,
}

/// Eliminates the lines of one kind up to a length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    pub kind: Kind,
    pub longest: usize,
}

impl Form {
    /// Only what any ordering would take first is eliminated.
    pub const AUGMENTED: Self = Self { kind: Kind::Columns, longest: 2 };
}

/// An LP's columns and rows. A row goes by the number of its logical variable.
pub struct Nodes<'a> {
    lp: &'a ScaledLp,
}

impl<'a> Nodes<'a> {
    pub fn new(lp: &'a ScaledLp) -> Self {
        Self { lp }
    }

    fn of_kind(&self, kind: Kind) -> std::ops::Range<usize> {
        match kind {
            Kind::Columns => 0..self.lp.structurals,
            Kind::Rows => self.lp.structurals..self.lp.variables(),
        }
    }

    fn length(&self, node: usize) -> usize {
        node.checked_sub(self.lp.structurals)
            .map_or_else(|| self.lp.columns.length(node), |row| self.lp.row_lengths[Row::new(row)] as usize)
    }

    /// Whether a node has more than regularisation on its diagonal.
    fn has_pivot(&self, node: usize) -> bool {
        let (lower, upper) = (self.lp.lower[Variable::new(node)], self.lp.upper[Variable::new(node)]);
        if node < self.lp.structurals { lower.is_finite() || upper.is_finite() } else { lower < upper }
    }

    fn is_eliminated(&self, node: usize, form: Form) -> bool {
        self.of_kind(form.kind).contains(&node) && self.length(node) <= form.longest && self.has_pivot(node)
    }

    /// A guess at the entries of a form's factor, to tell which is worth an analysis.
    pub fn guess(&self, form: Form) -> f64 {
        let (mut products, mut kept, mut kept_entries) = (0.0, 0.0, 0.0);
        for node in self.of_kind(form.kind) {
            let length = self.length(node) as f64;
            if self.is_eliminated(node, form) {
                products += length * (length + 1.0) / 2.0;
            } else {
                (kept, kept_entries) = (kept + 1.0, kept_entries + length);
            }
        }
        let others = (self.lp.variables() - self.of_kind(form.kind).len()) as f64;
        let of_kept = (FILL_PER_KEPT_ENTRY * kept_entries).min(kept * others);
        products.min(others * others / 2.0)
            + COST_PER_PRODUCT * products
            + of_kept
            + FILL_PER_KEPT_ENTRY * (kept + others)
    }

    /// The form of this kind that looks best.
    pub fn likeliest(&self, kind: Kind) -> Form {
        let guesses =
            DENSE_LENGTHS.map(|longest| Form { kind, longest }).map(|form| (self.guess(form), form));
        guesses.into_iter().fold(guesses[0], |best, next| if next.0 < best.0 { next } else { best }).1
    }

    /// The system that `form` leaves, with no numbers on its diagonal yet.
    pub fn reduce(&self, form: Form) -> (Reduction, SymmetricMatrix) {
        let (eliminated, kept): (Vec<_>, Vec<_>) =
            (0..self.lp.variables()).partition(|&node| self.is_eliminated(node, form));
        let mut numbers = vec![0_u32; self.lp.variables()];
        kept.iter().enumerate().for_each(|(number, &node)| numbers[node] = number as u32);
        // Only lines of the form's kind are read, so the matrix by row is made only if they are rows.
        let Self { lp } = *self;
        let rows = (form.kind == Kind::Rows).then(|| lp.columns.transposed(lp.structurals));
        let (lines, first) = (rows.as_ref().unwrap_or(&lp.columns), self.of_kind(form.kind).start);
        let neighbours = |node: usize| {
            let entries =
                if self.of_kind(form.kind).contains(&node) { lines.get(node - first).entries() } else { &[] };
            entries.iter().map(move |entry| (lp.structurals - first + entry.index(), entry.value))
        };
        let line = |node| neighbours(node).map(|(other, value)| Entry::new(numbers[other] as usize, value));
        let matrix = SymmetricMatrix {
            diagonal: vec![0.0; kept.len()],
            couplings: Lines::collected(kept.len(), kept.iter().map(|&node| line(node))),
            vectors: Lines::collected(kept.len(), eliminated.iter().map(|&node| line(node))),
            inflation: 0.0,
            weights: vec![0.0; eliminated.len()],
        };
        let mut gets_pivot = vec![false; lp.variables()];
        eliminated.iter().flat_map(|&node| neighbours(node)).for_each(|(other, _)| gets_pivot[other] = true);
        let reduction = Reduction {
            form,
            waits: kept.iter().map(|&node| !self.has_pivot(node) && !gets_pivot[node]).collect(),
            eliminated: eliminated.iter().map(|&node| (node - first) as u32).collect(),
            columns: kept
                .iter()
                .filter(|&&node| node < self.lp.structurals)
                .map(|&node| Variable::new(node))
                .collect(),
            rows: kept
                .iter()
                .filter_map(|node| node.checked_sub(self.lp.structurals))
                .map(Row::new)
                .collect(),
        };
        (reduction, matrix)
    }
}

/// Which lines a form eliminates, and which are the nodes of its matrix: first the columns, then the rows.
pub struct Reduction {
    pub form: Form,
    /// Columns or rows, as the form says.
    pub eliminated: Vec<u32>,
    pub columns: Vec<Variable>,
    pub rows: Vec<Row>,
    /// For each node, whether it has no pivot until a neighbour is eliminated.
    pub waits: Vec<bool>,
}

impl Reduction {
    /// Each column that is a node, with the one of the nodes' `places` that is its own.
    pub fn placed_columns(&self, places: &[u32]) -> impl Iterator<Item = (usize, usize)> {
        self.columns.iter().zip(places).map(|(at, &place)| (at.get(), place as usize))
    }

    pub fn placed_rows(&self, places: &[u32]) -> impl Iterator<Item = (usize, usize)> {
        self.rows.iter().zip(&places[self.columns.len()..]).map(|(at, &place)| (at.get(), place as usize))
    }
}

impl fmt::Display for Reduction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, others, kept) = match self.form.kind {
            _ if self.form == Form::AUGMENTED => return formatter.write_str("the augmented system"),
            Kind::Columns => ("the normal equations", "dense or free column", self.columns.len()),
            Kind::Rows => ("the dual model's normal equations", "dense or equality row", self.rows.len()),
        };
        formatter.write_str(name)?;
        if kept > 0 { write!(formatter, ", with {} apart", counted(kept, others)) } else { Ok(()) }
    }
}
