//! Sums and vectors in double-double precision, about 32 digits.

/// A sum of products, with the total size of its terms.
///
/// The compensation is the algorithm Dot2 of Ogita, Rump and Oishi.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sum {
    rounded: f64,
    /// What rounding has taken from it.
    lost: f64,
    pub size: f64,
}

impl Sum {
    /// A sum of one term.
    #[inline(always)]
    pub fn of(term: f64) -> Self {
        Self { rounded: term, lost: 0.0, size: term.abs() }
    }

    /// Adds `left · right`.
    #[inline(always)]
    pub fn add(&mut self, left: f64, right: f64) {
        let term = left * right;
        let (total, lost) = two_sum(self.rounded, term);
        self.rounded = total;
        self.lost += left.mul_add(right, -term) + lost;
        self.size += term.abs();
    }

    /// Adds `factor` times another sum, as one term.
    #[inline(always)]
    pub fn add_multiple(&mut self, factor: f64, other: Self) {
        self.add(factor, other.rounded);
        self.add_remainder(factor, other.lost);
    }

    /// Adds `left · right`, which is as small as the rounding of some other term.
    #[inline(always)]
    pub fn add_remainder(&mut self, left: f64, right: f64) {
        self.lost += left * right;
    }

    #[inline(always)]
    pub fn value(self) -> f64 {
        self.rounded + self.lost
    }

    /// The sum less `number`, which is accurate even where the two cancel.
    #[inline(always)]
    pub fn less(self, number: f64) -> f64 {
        (self.rounded - number) + self.lost
    }
}

/// The rounded sum, and exactly what it lacks.
#[inline(always)]
fn two_sum(left: f64, right: f64) -> (f64, f64) {
    let sum = left + right;
    let taken = sum - left;
    (sum, (left - (sum - taken)) + (right - taken))
}

/// Runs `sums` with the processor's fused multiply-add, if it has one. The results are the same either way.
#[inline(always)]
pub fn with_fma<T>(sums: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(sums)
}

/// A vector of doubles that may carry a remainder for each.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PreciseVector {
    rounded: Vec<f64>,
    /// Empty, or what each entry has lost by rounding.
    remainders: Vec<f64>,
}

impl From<Vec<f64>> for PreciseVector {
    fn from(rounded: Vec<f64>) -> Self {
        Self { rounded, remainders: Vec::new() }
    }
}

impl PreciseVector {
    /// `None` unless each entry has a remainder that rounding could have taken from it.
    pub fn with_remainders(rounded: Vec<f64>, remainders: Vec<f64>) -> Option<Self> {
        let fits = |(value, remainder): (&f64, &f64)| remainder.abs() <= f64::EPSILON * value.abs();
        (rounded.len() == remainders.len() && rounded.iter().zip(&remainders).all(fits))
            .then_some(Self { rounded, remainders })
    }

    /// The nearest doubles.
    pub fn rounded(&self) -> &[f64] {
        &self.rounded
    }

    /// What those lack, if that is known.
    pub fn remainders(&self) -> Option<&[f64]> {
        (!self.remainders.is_empty()).then_some(&self.remainders)
    }

    pub(crate) fn without_remainders(&self) -> Self {
        self.rounded.clone().into()
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> Sum {
        Sum { lost: self.remainders.get(index).copied().unwrap_or(0.0), ..Sum::of(self.rounded[index]) }
    }

    /// Sets an entry to a [`Sum::of`] a number, or to one that [`get`](Self::get) has returned.
    pub(crate) fn set(&mut self, index: usize, entry: Sum) {
        self.rounded[index] = entry.rounded;
        if let Some(remainder) = self.remainders.get_mut(index) {
            *remainder = entry.lost;
        }
    }

    pub(crate) fn add(&mut self, index: usize, change: f64) {
        self.remainders.resize(self.rounded.len(), 0.0);
        let (sum, lost) = two_sum(self.rounded[index], change);
        (self.rounded[index], self.remainders[index]) = two_sum(sum, lost + self.remainders[index]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_keeps_what_doubles_lose() {
        let (mut sum, odd) = (Sum::of(1e17), 2f64.powi(30) + 1.0);
        [(3.0, 1.0), (odd, odd), (-1.0, 1e17), (-1.0, 2f64.powi(60) + 2f64.powi(31))]
            .into_iter()
            .for_each(|(left, right)| sum.add(left, right));
        assert_eq!(sum.value(), 4.0);
    }

    #[test]
    fn a_vector_gathers_small_changes_and_refuses_large_remainders() {
        let mut vector = PreciseVector::from(vec![1e18]);
        (0..3).for_each(|_| vector.add(0, 1.25));
        assert_eq!((vector.rounded(), vector.get(0).less(1e18)), (&[1e18][..], 3.75));
        assert_eq!(PreciseVector::with_remainders(vec![1e18], vec![3.75]), Some(vector));
        assert_eq!(PreciseVector::with_remainders(vec![1.0], vec![1e-9]), None);
    }
}
