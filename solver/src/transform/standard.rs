//! Standard equality form: `A·x = b` and `x ≥ 0`.

use crate::model::{Column, Model, ModelError};

/// How a column becomes variables that are not negative, in a converted file and in the classroom alike.
#[derive(Clone, Copy)]
pub enum ColumnForm {
    Same,
    /// Its distance above this lower bound.
    Shifted(f64),
    /// Its distance below this upper bound.
    Negated(f64),
    /// The difference of two.
    Split,
}

impl ColumnForm {
    pub fn of(lower: f64, upper: f64) -> Self {
        match (lower, upper) {
            (f64::NEG_INFINITY, f64::INFINITY) => Self::Split,
            (f64::NEG_INFINITY, _) => Self::Negated(upper),
            (0.0, _) => Self::Same,
            _ => Self::Shifted(lower),
        }
    }

    /// The column's value when its variables are zero.
    pub fn offset(self) -> f64 {
        match self {
            Self::Shifted(bound) | Self::Negated(bound) => bound,
            Self::Same | Self::Split => 0.0,
        }
    }
}

impl Model {
    /// The model with only equations and non-negative columns, in its own sense and with the same optimal
    /// objective. A column that had to change says how in its name.
    ///
    /// # Errors
    /// If the result is too large, or a shift makes a right-hand side infinite.
    pub fn standard_form(&self) -> Result<Self, ModelError> {
        let program = self.program();
        let mut form = Model::new(self.sense());
        form.set_name(self.name());
        // Each column is its shift plus its parts, each with a sign.
        let (mut shifts, mut parts, mut limits) = (Vec::new(), Vec::new(), Vec::new());
        for (column, name) in self.column_names().enumerate() {
            let (lower, upper) = (program.column_lower[column], program.column_upper[column]);
            let column_form = ColumnForm::of(lower, upper);
            let pieces: &[_] = match column_form {
                ColumnForm::Same => &[("", 1.0)],
                ColumnForm::Shifted(_) => &[("_shifted", 1.0)],
                ColumnForm::Negated(_) => &[("_negated", -1.0)],
                ColumnForm::Split => &[("_plus", 1.0), ("_minus", -1.0)],
            };
            let add = |&(ending, sign): &(&str, f64)| {
                Ok((form.add_column(format!("{name}{ending}"), sign * program.cost[column], 0.0..)?, sign))
            };
            let own = pieces.iter().map(add).collect::<Result<Vec<_>, ModelError>>()?;
            limits.push(Limit { name, column: own[0].0, width: upper - lower });
            shifts.push(column_form.offset());
            parts.push(own);
        }
        let shifted_cost: f64 = program.cost.iter().zip(&shifts).map(|(cost, shift)| cost * shift).sum();
        form.set_constant(program.constant + shifted_cost)?;

        let by_row = program.matrix.to_csr();
        for (row, (name, entries)) in self.row_names().zip(by_row.outer_iterator()).enumerate() {
            let (lower, upper) = (program.row_lower[row], program.row_upper[row]);
            let (side, slack) = match (lower, upper) {
                (f64::NEG_INFINITY, f64::INFINITY) => continue,
                (f64::NEG_INFINITY, _) => (upper, Some(("slack", 1.0))),
                _ => (lower, (lower != upper).then_some(("surplus", -1.0))),
            };
            let side = side - entries.iter().map(|(column, value)| value * shifts[column]).sum::<f64>();
            let split = |(column, &value): (usize, &f64)| {
                parts[column].iter().map(move |&(part, sign)| (part, sign * value))
            };
            let mut terms: Vec<_> = entries.iter().flat_map(split).collect();
            if let Some((ending, sign)) = slack {
                let column = form.add_column(format!("{name}_{ending}"), 0.0, 0.0..)?;
                terms.push((column, sign));
                limits.push(Limit { name, column, width: upper - lower });
            }
            form.add_row(name, side..=side, terms)?;
        }
        for Limit { name, column, width } in limits.into_iter().filter(|limit| limit.width.is_finite()) {
            let slack = form.add_column(format!("{name}_upper_slack"), 0.0, 0.0..)?;
            form.add_row(format!("{name}_upper"), width..=width, [(column, 1.0), (slack, 1.0)])?;
        }
        Ok(form)
    }
}

/// How far a new column may rise before the row or column of this name reaches its upper bound.
struct Limit<'a> {
    name: &'a str,
    column: Column,
    width: f64,
}
