//! A model with its denominators cleared.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::model::{BasisStatus, Fractions, LinearProgram, Model, Side, common_multiple};

/// Minimise `costs·z` subject to `[R·A −I]·z = 0` and bounds on `z`. Variables are numbered as in a scaled LP.
pub struct IntegerLp {
    pub structurals: usize,
    /// The rows and entries of each variable.
    pub columns: Vec<Vec<(usize, IBig)>>,
    /// R, which makes each row whole.
    pub row_multiples: Vec<IBig>,
    /// For each variable.
    pub costs: Fractions,
    /// For each variable and side, over one denominator.
    bounds: Vec<[Option<IBig>; 2]>,
    pub bound_denominator: IBig,
}

impl IntegerLp {
    pub fn new(model: &Model) -> Self {
        let (program, exact) = (model.program(), |number| model.meaning.exact(number));
        let (structurals, rows) = (program.columns(), program.rows());
        let (columns, row_multiples) = whole_rows(program, exact);
        let costs = program.cost.iter().map(|cost| exact(program.sense.sign() * cost));
        let one = IBig::ONE;
        let multiples = std::iter::repeat_n(&one, structurals).chain(&row_multiples);
        let sides = || program.places().flat_map(|place| Side::BOTH.map(|side| program.bound(place, side)));
        let finite =
            sides().zip(multiples.flat_map(|multiple| [multiple; 2])).filter(|(bound, _)| bound.is_finite());
        let Fractions { numerators, denominator } =
            finite.map(|(bound, multiple)| exact(bound) * multiple).collect();
        let mut numerators = numerators.into_iter();
        let bounds_of = |place| {
            Side::BOTH.map(|side| program.bound(place, side).is_finite().then(|| numerators.next())?)
        };
        Self {
            structurals,
            columns,
            costs: costs.chain(std::iter::repeat_n(RBig::ZERO, rows)).collect(),
            bounds: program.places().map(bounds_of).collect(),
            bound_denominator: denominator,
            row_multiples,
        }
    }

    pub fn rows(&self) -> usize {
        self.row_multiples.len()
    }

    pub fn variables(&self) -> usize {
        self.columns.len()
    }

    pub fn bound(&self, variable: usize, side: Side) -> Option<&IBig> {
        self.bounds[variable][side as usize].as_ref()
    }

    pub fn first_crossed(&self) -> Option<usize> {
        self.bounds.iter().position(|bounds| matches!(bounds, [Some(lower), Some(upper)] if lower > upper))
    }

    /// The value of a variable with this `status`, or zero if it is basic.
    pub fn resting_value(&self, variable: usize, status: BasisStatus) -> IBig {
        status.side().and_then(|side| self.bound(variable, side)).cloned().unwrap_or_default()
    }

    /// `status` if the variable can have it, and else the nonbasic one that is nearest zero.
    pub fn possible_status(&self, variable: usize, status: BasisStatus) -> BasisStatus {
        match (status, &self.bounds[variable]) {
            (BasisStatus::Basic, _)
            | (BasisStatus::Lower, [Some(_), _])
            | (BasisStatus::Upper, [_, Some(_)]) => status,
            (_, [Some(lower), _]) if *lower >= IBig::ZERO => BasisStatus::Lower,
            (_, [_, Some(upper)]) if *upper <= IBig::ZERO => BasisStatus::Upper,
            _ => BasisStatus::Free,
        }
    }

    /// Whether a nonbasic variable has room `towards` a side.
    pub fn can_move(&self, variable: usize, status: BasisStatus, towards: Side) -> bool {
        self.bound(variable, towards).is_none_or(|bound| *bound != self.resting_value(variable, status))
    }
}

/// The columns of `[R·A −I]`, and R.
fn whole_rows(program: &LinearProgram, exact: impl Fn(f64) -> RBig) -> (Vec<Vec<(usize, IBig)>>, Vec<IBig>) {
    let mut multiples = vec![IBig::ONE; program.rows()];
    let entries: Vec<_> = program.matrix.data().iter().map(|&entry| exact(entry).into_parts()).collect();
    for (&row, (_, denominator)) in program.matrix.indices().iter().zip(&entries) {
        common_multiple(&mut multiples[row as usize], denominator.as_ibig());
    }
    let mut entries = entries.into_iter();
    let whole = |column| {
        let rows = program.entries(column).zip(&mut entries);
        rows.map(|((row, _), (numerator, denominator))| (row, &multiples[row] / denominator * numerator))
            .collect()
    };
    let logicals = (0..program.rows()).map(|row| vec![(row, IBig::NEG_ONE)]);
    ((0..program.columns()).map(whole).chain(logicals).collect(), multiples)
}
