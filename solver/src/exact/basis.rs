//! Exact solves with a basis. Only its *kernel* takes one: the basic columns, in the rows that are not basic.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::elimination::ModularLu;
use super::integer_lp::IntegerLp;
use super::lifting::{DigitLine, Orientation, System};
use super::prime::Prime;
use crate::lu::pivot_order;
use crate::model::{BasisStatus, Fractions, Monitor, Stop};
use crate::sparse::{Entry, Lines};
use crate::transform::ScaledLp;

/// What any operation on a long integer takes, beside the work for its words.
const WORK_PER_OPERATION: usize = 10;

pub struct ExactBasis<'a> {
    lp: &'a IntegerLp,
    /// The variables and the rows of the kernel.
    variables: Vec<usize>,
    rows: Vec<usize>,
    /// The place there of each row of the LP.
    row_places: Vec<Option<usize>>,
    columns: Vec<DigitLine>,
    lu: ModularLu,
    most_bytes: u64,
}

impl<'a> ExactBasis<'a> {
    /// Mends `statuses` that make no basis. A new `prime` is then taken too, as the fault may have been the old one's.
    /// `scaled` has the same matrix, in doubles.
    pub fn new(
        (lp, scaled): (&'a IntegerLp, &ScaledLp),
        statuses: &mut [BasisStatus],
        prime: &mut Prime,
        most_bytes: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Stop> {
        loop {
            for (variable, status) in statuses.iter_mut().enumerate() {
                *status = lp.possible_status(variable, *status);
            }
            let basis = Self::factorize((lp, scaled), statuses, *prime, most_bytes, monitor)?;
            if basis.lu.pivots().len() == basis.rows.len().max(basis.variables.len()) {
                return Ok(basis);
            }
            let before = statuses.to_vec();
            basis.variables.iter().for_each(|&variable| statuses[variable] = BasisStatus::Free);
            basis.rows.iter().for_each(|&row| statuses[lp.structurals + row] = BasisStatus::Basic);
            for (row, column) in basis.lu.pivots() {
                for variable in [basis.variables[column], lp.structurals + basis.rows[row]] {
                    statuses[variable] = before[variable];
                }
            }
            *prime = prime.next();
        }
    }

    fn factorize(
        (lp, scaled): (&'a IntegerLp, &ScaledLp),
        statuses: &[BasisStatus],
        prime: Prime,
        most_bytes: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Stop> {
        let is_basic = |variable: usize| statuses[variable] == BasisStatus::Basic;
        let variables: Vec<_> = (0..lp.structurals).filter(|&variable| is_basic(variable)).collect();
        let rows: Vec<_> = (0..lp.rows()).filter(|&row| !is_basic(lp.structurals + row)).collect();
        let mut row_places = vec![None; lp.rows()];
        rows.iter().enumerate().for_each(|(place, &row)| row_places[row] = Some(place));

        let size = rows.len().max(variables.len());
        let in_doubles = (0..size).map(|place| {
            let entries =
                variables.get(place).map_or(&[][..], |&variable| scaled.columns.get(variable).entries());
            entries.iter().filter_map(|entry| Some(Entry::new(row_places[entry.index()]?, entry.value)))
        });
        let (order, work) = pivot_order(&Lines::collected(size, in_doubles), size);
        monitor.statistics.refactorizations += 1;
        monitor.admit_proof(work, 0)?;

        let in_digits = |&variable: &usize| {
            let entries =
                lp.columns[variable].iter().filter_map(|(row, entry)| Some((row_places[*row]?, entry)));
            DigitLine::new(prime, entries)
        };
        let columns: Vec<_> = variables.iter().map(in_digits).collect();
        let residues: Vec<_> = columns.iter().map(|column| column.residues(prime)).collect();
        let order = order.into_iter().filter(|&(column, _)| column < columns.len());
        let lu = ModularLu::new(prime, rows.len(), &residues, order, monitor)?;
        Ok(Self { lp, variables, rows, row_places, columns, lu, most_bytes })
    }

    fn system<'b>(&'b self, columns: &'b [DigitLine], orientation: Orientation) -> System<'b> {
        System { columns, lu: &self.lu, orientation, most_bytes: self.most_bytes }
    }

    /// All values, given those of the nonbasic variables and zeros for the rest.
    pub fn complete(&self, mut values: Vec<IBig>, monitor: &mut Monitor<'_>) -> Result<Fractions, Stop> {
        let lp = self.lp;
        let mut right_side = vec![IBig::ZERO; self.rows.len()];
        for (column, value) in lp.columns.iter().zip(&values).filter(|(_, value)| !value.is_zero()) {
            for (row, entry) in column {
                self.row_places[*row].into_iter().for_each(|place| right_side[place] -= entry * value);
            }
        }
        let Fractions { numerators, denominator } =
            self.system(&self.columns, Orientation::Plain).solve(&right_side, monitor)?;
        values.iter_mut().for_each(|value| *value *= &denominator);
        self.variables.iter().zip(numerators).for_each(|(&variable, value)| values[variable] = value);
        let (of_columns, activities) = values.split_at_mut(lp.structurals);
        for (column, value) in lp.columns.iter().zip(&*of_columns).filter(|(_, value)| !value.is_zero()) {
            for (row, entry) in column.iter().filter(|(row, _)| self.row_places[*row].is_none()) {
                activities[*row] += entry * value;
            }
            charge(column.len(), value, monitor)?;
        }
        Ok(Fractions { numerators: values, denominator })
    }

    /// The reduced costs of all variables, which have these `costs`.
    pub fn reduce(&self, costs: &Fractions, monitor: &mut Monitor<'_>) -> Result<Fractions, Stop> {
        let lp = self.lp;
        let less_duals = |cost: IBig, variable: usize, duals: &[IBig]| {
            let entries = lp.columns[variable].iter().filter(|(row, _)| !duals[*row].is_zero());
            entries.fold(cost, |rest, (row, entry)| rest - entry * &duals[*row])
        };
        let of_slack_row =
            |(cost, place): (&IBig, &Option<usize>)| if place.is_none() { -cost } else { IBig::ZERO };
        let mut duals: Vec<_> =
            costs.numerators[lp.structurals..].iter().zip(&self.row_places).map(of_slack_row).collect();
        let right_side =
            self.variables.iter().map(|&at| less_duals(costs.numerators[at].clone(), at, &duals));
        let Fractions { numerators, denominator } = self
            .system(&DigitLine::transposed(&self.columns), Orientation::Transposed)
            .solve(&right_side.collect::<Vec<_>>(), monitor)?;
        duals.iter_mut().for_each(|dual| *dual *= &denominator);
        self.rows.iter().zip(numerators).for_each(|(&row, dual)| duals[row] = dual);
        let reduced_cost = |(variable, cost)| {
            if self.variables.binary_search(&variable).is_ok() {
                return Ok(IBig::ZERO);
            }
            charge(lp.columns[variable].len(), &denominator, monitor)?;
            Ok(less_duals(cost * &denominator, variable, &duals))
        };
        let numerators = costs.numerators.iter().enumerate().map(reduced_cost).collect::<Result<_, _>>()?;
        Ok(Fractions { numerators, denominator: denominator * &costs.denominator })
    }
}

/// Counts so many `operations` on numbers `like` this one.
pub fn charge(operations: usize, like: &IBig, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
    monitor.admit_proof(operations * (WORK_PER_OPERATION + like.bit_len() / u64::BITS as usize), 0)
}
