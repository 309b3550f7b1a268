//! The tableau, and the pivot.

use dashu_ratio::ops::EstimatedLog2;

use super::number::{Amount, Fraction, is_negative, is_positive};
use super::standard::{Equation, StandardForm};

/// Which objective is being raised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub enum Stage {
    /// Minus the sum of the artificial variables.
    #[serde(rename = "phase-1")]
    PhaseOne,
    /// The true objective, less M times that sum.
    #[serde(rename = "big-m")]
    BigM,
    /// The true objective, without the artificial variables.
    #[serde(rename = "phase-2")]
    PhaseTwo,
}

/// `entries · variables = value`. An objective's row has the objective itself on the left too, so its
/// entries are minus the rates at which the variables raise it.
#[derive(Clone, Debug)]
pub struct TableauRow {
    pub entries: Vec<Fraction>,
    pub value: Fraction,
}

impl TableauRow {
    /// The row of the objective `constant + costs · variables`, in terms of the nonbasic variables.
    pub fn objective(costs: &[Fraction], constant: Fraction, rows: &[Self], basis: &[usize]) -> Self {
        let mut objective = Self { entries: costs.iter().map(|cost| -cost).collect(), value: constant };
        rows.iter().zip(basis).for_each(|(row, &basic)| objective.eliminate(basic, row));
        objective
    }

    /// Clears the entry of `variable` with a multiple of `unit_row`, which has 1 there.
    fn eliminate(&mut self, variable: usize, unit_row: &Self) {
        let multiple = self.entries[variable].clone();
        if multiple.is_zero() {
            return;
        }
        let own = self.entries.iter_mut().chain([&mut self.value]);
        for (entry, other) in own.zip(unit_row.numbers()).filter(|(_, other)| !other.is_zero()) {
            *entry -= &multiple * other;
        }
    }

    fn numbers(&self) -> impl Iterator<Item = &Fraction> {
        self.entries.iter().chain([&self.value])
    }
}

/// It keeps the artificial columns to the end, as they hold part of the basis's inverse.
#[derive(Clone, Debug)]
pub struct Tableau {
    pub stage: Stage,
    pub rows: Vec<TableauRow>,
    /// The basic variable of each row.
    pub basis: Vec<usize>,
    pub objective: TableauRow,
    /// The objective of phase 1.
    pub penalty: TableauRow,
    /// The equations of the form that have not been dropped as redundant.
    pub equations: Vec<usize>,
}

impl Tableau {
    pub fn first(form: &StandardForm, stage: Stage) -> Self {
        let row = |equation: &Equation| TableauRow {
            entries: equation.coefficients.clone(),
            value: equation.right_hand_side.clone(),
        };
        let (rows, basis): (Vec<_>, Vec<_>) =
            form.equations.iter().map(|equation| (row(equation), equation.unit)).unzip();
        let penalties: Vec<_> = (0..form.variables.len()).map(|variable| penalty(form, variable)).collect();
        Self {
            stage,
            objective: TableauRow::objective(&form.costs, form.constant.clone(), &rows, &basis),
            penalty: TableauRow::objective(&penalties, Fraction::ZERO, &rows, &basis),
            equations: (0..rows.len()).collect(),
            rows,
            basis,
        }
    }

    pub fn pivot(&mut self, row: usize, entering: usize) {
        let (mut unit_row, pivot) = (self.rows[row].clone(), &self.rows[row].entries[entering]);
        unit_row.entries.iter_mut().chain([&mut unit_row.value]).for_each(|number| *number /= pivot);
        let all = self.rows.iter_mut().chain([&mut self.objective, &mut self.penalty]);
        all.for_each(|other| other.eliminate(entering, &unit_row));
        (self.rows[row], self.basis[row]) = (unit_row, entering);
    }

    /// Removes a row whose basic variable is artificial, and with it that variable's equation.
    pub fn drop_row(&mut self, row: usize, form: &StandardForm) {
        self.rows.remove(row);
        let artificial = self.basis.remove(row);
        self.equations.retain(|&equation| form.equations[equation].unit != artificial);
    }

    /// The variables that take part in this stage.
    pub fn variables(&self, form: &StandardForm) -> std::ops::Range<usize> {
        0..if self.stage == Stage::PhaseTwo { form.real_variables() } else { form.variables.len() }
    }

    pub fn nonbasic(&self, form: &StandardForm) -> Vec<usize> {
        self.variables(form).filter(|variable| !self.basis.contains(variable)).collect()
    }

    /// What this stage makes of a number from the true objective and one from that of phase 1.
    fn blend(&self, objective: &Fraction, penalty: &Fraction) -> Amount {
        match self.stage {
            Stage::PhaseOne => penalty.clone().into(),
            Stage::BigM => Amount { big: penalty.clone(), plain: objective.clone() },
            Stage::PhaseTwo => objective.clone().into(),
        }
    }

    /// Whether the point satisfies the model.
    pub fn is_feasible(&self) -> bool {
        self.penalty.value.is_zero() && !self.rows.iter().any(|row| is_negative(&row.value))
    }

    /// The value of this stage's objective.
    pub fn value(&self) -> Amount {
        self.blend(&self.objective.value, &self.penalty.value)
    }

    /// The variable's coefficient in this stage's objective as first written.
    pub fn cost(&self, form: &StandardForm, variable: usize) -> Amount {
        self.blend(&form.costs[variable], &penalty(form, variable))
    }

    /// The reduced cost: the rate at which the variable raises this stage's objective.
    pub fn gain(&self, variable: usize) -> Amount {
        self.blend(&self.objective.entries[variable], &self.penalty.entries[variable]).negated()
    }

    /// The simplex multiplier of an equation, which is zero if that was dropped.
    pub fn multiplier(&self, form: &StandardForm, equation: usize) -> Amount {
        let unit = form.equations[equation].unit;
        self.blend(&self.objective.entries[unit], &(&self.penalty.entries[unit] + penalty(form, unit)))
    }

    /// For each row, how far `entering` can rise before the row's variable is zero.
    pub fn ratios(&self, entering: usize) -> Vec<Option<Fraction>> {
        let ratio = |row: &TableauRow| {
            is_positive(&row.entries[entering]).then(|| &row.value / &row.entries[entering])
        };
        self.rows.iter().map(ratio).collect()
    }

    /// The rows with the least ratio, by the index of their basic variable.
    pub fn blocking_rows(&self, entering: usize) -> Vec<usize> {
        let ratios = self.ratios(entering);
        let least = ratios.iter().flatten().min();
        let mut rows: Vec<_> =
            (0..ratios.len()).filter(|&row| least.is_some() && ratios[row].as_ref() == least).collect();
        rows.sort_by_key(|&row| self.basis[row]);
        rows
    }

    /// The value of every variable.
    pub fn values(&self) -> Vec<Fraction> {
        self.by_variable(|row| row.value.clone())
    }

    /// The rate at which every variable moves as `entering` rises.
    pub fn edge(&self, entering: usize) -> Vec<Fraction> {
        let mut rates = self.by_variable(|row| -&row.entries[entering]);
        rates[entering] = Fraction::ONE;
        rates
    }

    fn by_variable(&self, number: impl Fn(&TableauRow) -> Fraction) -> Vec<Fraction> {
        let mut numbers = vec![Fraction::ZERO; self.objective.entries.len()];
        self.rows.iter().zip(&self.basis).for_each(|(row, &basic)| numbers[basic] = number(row));
        numbers
    }

    /// About the number of digits in it, counting one for each entry at least.
    pub fn digits(&self) -> usize {
        let digits = |number: &Fraction| {
            let bits = number.numerator().log2_est().max(0.0) + number.denominator().log2_est();
            1 + (bits * std::f32::consts::LOG10_2) as usize
        };
        self.rows
            .iter()
            .chain([&self.objective, &self.penalty])
            .flat_map(TableauRow::numbers)
            .map(digits)
            .sum()
    }
}

fn penalty(form: &StandardForm, variable: usize) -> Fraction {
    if form.is_artificial(variable) { Fraction::NEG_ONE } else { Fraction::ZERO }
}
