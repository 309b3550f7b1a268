//! The one check of a certificate against the model as the user gave it, for a solve and for `verify`.
//!
//! [`Checker`] is the entry point, and [`Model::verify`] its public face.
//!
//! An error is weighed against the terms of its own sum, as by Oettli and Prager (1964), so no change of units
//! hides it. Huge terms could excuse anything, so each such allowance is capped by the model's
//! [`TypicalSizes`]. An answer that truly needs huge terms gets under the cap with more digits.
//!
//! Nothing here is shared with a method, so that a fault there cannot hide itself.

mod describe;
#[cfg(feature = "exact")]
mod exact;
mod farkas;
mod optimum;
mod point;
mod ray;
mod rounded;
mod sensitivity;
#[cfg(test)]
mod tests;
mod tidy;
mod verification;

#[cfg(feature = "exact")]
pub use exact::{ExactFlaw, check_exact};
pub use farkas::{cancels, crossed_bounds};
pub use point::{Point, Prices};
use verification::{Condition, Departure, Margin};
pub use verification::{Standing, Verification};

use crate::model::{
    Certificate, Claim, LinearProgram, Model, ModelError, Options, Place, Tolerances, TypicalSizes,
};
use crate::precise::PreciseVector;

/// The share of a sum's terms that the rounding of the model's numbers and the answer's can account for.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The share that a sound solve in double precision leaves. More is a violation, however small.
const NOISE: f64 = 1e-12;

/// Neither excuses more than this share of the model's own numbers.
const CAP: f64 = 1e-6;

/// Holds certificates against one model.
#[derive(Clone, Copy)]
pub struct Checker<'a> {
    pub program: &'a LinearProgram,
    pub sizes: &'a TypicalSizes,
    pub tolerances: Tolerances,
}

impl Checker<'_> {
    /// Checks a certificate that has the model's lengths. Noise in its evidence is forgiven if
    /// the proof holds without it; the values are taken as they are.
    pub fn verify(&self, certificate: &Certificate) -> Verification {
        let point = || Point::new(self.program, certificate.values.clone());
        let mut verification = match &certificate.claim {
            Claim::Undecided | Claim::Stopped(_) => match certificate.digits {
                Some(digits) => return self.check_rounded(certificate, digits),
                None => self.check_feasible(&point()),
            },
            Claim::Optimal => {
                let (point, duals) = (point(), &certificate.duals);
                let as_given = self.check_optimum(&point, &Prices::new(self.program, duals.clone()));
                let tidy = (!as_given.holds())
                    .then(|| self.check_optimum(&point, &self.tidy_duals(duals, &point.values)));
                tidy.filter(Verification::holds).unwrap_or(as_given)
            }
            Claim::Infeasible(farkas) => self.best_farkas(farkas.clone()).1,
            Claim::Unbounded(ray) => self.check_ray(&point(), &self.best_ray(ray.clone()).0),
            &Claim::Crossed(crossed) => self.check_crossed(crossed),
        };
        self.check_objective(certificate, 0.0, &mut verification);
        verification
    }

    /// Compares the objective that is claimed with that of the values. It may be off by `leeway` more than usual.
    fn check_objective(&self, certificate: &Certificate, leeway: f64, verification: &mut Verification) {
        verification.stated_objective = certificate.objective;
        if let (Some(claimed), Some(objective)) = (certificate.objective, verification.objective) {
            let mut allowance =
                self.objective_allowance(objective, self.program.cost_sum(0.0, &certificate.values).size);
            // A plain file may print its objective with few decimals.
            if certificate.status().is_none() {
                allowance = allowance.max(self.tolerances.optimality);
            }
            verification.compare_objective((claimed - objective).abs(), allowance + leeway);
        }
    }

    /// The plainest form of a Farkas vector that holds, with its check. Failing that, it is the tidy one.
    pub fn best_farkas(&self, farkas: PreciseVector) -> (PreciseVector, Verification) {
        plainest(self.tidy_farkas(&farkas), farkas, |farkas| self.check_farkas(farkas))
    }

    /// The same for a ray, apart from its point.
    pub fn best_ray(&self, ray: PreciseVector) -> (PreciseVector, Verification) {
        plainest(self.tidy_ray(&ray), ray, |ray| self.check_direction(ray))
    }

    /// How far the rounding of its `terms` may take a value or an activity past `bound`.
    #[inline]
    pub fn primal_rounding(&self, place: Place, terms: f64, bound: f64) -> f64 {
        capped(ROUNDING * terms, bound, self.sizes.primal(place))
    }

    /// How far it may lie past `bound` and count as within it.
    #[inline]
    pub fn primal_noise(&self, place: Place, terms: f64, bound: f64) -> f64 {
        capped(NOISE * terms, bound, self.sizes.primal(place))
    }

    /// How far the rounding of its `terms` may move a reduced cost.
    #[inline]
    pub fn dual_rounding(&self, column: usize, terms: f64) -> f64 {
        capped(ROUNDING * terms, self.program.cost[column], self.sizes.cost)
    }

    /// How large it may be and count as zero.
    #[inline]
    pub fn dual_noise(&self, column: usize, terms: f64) -> f64 {
        capped(NOISE * terms, self.program.cost[column], self.sizes.cost)
    }
}

fn plainest(
    tidy: PreciseVector,
    as_given: PreciseVector,
    check: impl Fn(&PreciseVector) -> Verification,
) -> (PreciseVector, Verification) {
    let rounded = tidy.remainders().map(|_| tidy.without_remainders());
    let mut forms = rounded.into_iter().chain([tidy.clone(), as_given]).map(|form| {
        let verification = check(&form);
        (form, verification)
    });
    forms.find(|(_, verification)| verification.holds()).unwrap_or_else(|| {
        let verification = check(&tidy);
        (tidy, verification)
    })
}

/// `allowance`, capped by the model's `own` number there or a `typical` one, whichever is larger.
#[inline]
fn capped(allowance: f64, own: f64, typical: f64) -> f64 {
    let cap = CAP * if own.abs() > typical { own.abs() } else { typical };
    if allowance > cap { cap } else { allowance }
}

impl Model {
    /// Holds `certificate` to the check that every solve must pass, with the tolerances of `options`. One whose doubles
    /// fail it still holds if it has fractions that are an exact proof.
    ///
    /// ```
    /// use etalu::{Certificate, FlawKind, Model, Options, Sense};
    ///
    /// let mut model = Model::new(Sense::Maximize);
    /// let x = model.add_column("x", 1e-9, 0.0..)?;
    /// model.add_row("cap", ..=5e9, [(x, 1.0)])?;
    /// let check = |certificate| model.verify(&certificate, &Options::default());
    ///
    /// assert!(check(Certificate::optimal(vec![5e9], vec![1e-9]))?.holds());
    /// let too_early = check(Certificate::optimal(vec![0.0], vec![0.0]))?;
    /// assert_eq!(too_early.flaw().map(|flaw| flaw.kind), Some(FlawKind::DualSign));
    /// # Ok::<(), etalu::ModelError>(())
    /// ```
    ///
    /// # Errors
    /// If the certificate does not have a number for each column or row.
    pub fn verify(&self, certificate: &Certificate, options: &Options) -> Result<Verification, ModelError> {
        let (rows, columns) = (self.row_count(), self.column_count());
        let expect_values =
            || ModelError::expect_length("values", certificate.values.rounded().len(), columns);
        match &certificate.claim {
            Claim::Undecided | Claim::Stopped(_) => expect_values()?,
            Claim::Optimal => {
                expect_values().and(ModelError::expect_length(
                    "duals",
                    certificate.duals.rounded().len(),
                    rows,
                ))?;
            }
            Claim::Infeasible(farkas) => {
                ModelError::expect_length("multipliers", farkas.rounded().len(), rows)?
            }
            Claim::Unbounded(ray) => {
                expect_values().and(ModelError::expect_length("rates", ray.rounded().len(), columns))?;
            }
            &Claim::Crossed(crossed) if !self.program().places().any(|place| place == crossed.into()) => {
                return Err(ModelError::UnknownHandle { what: Place::from(crossed).name(self).0 });
            }
            Claim::Crossed(_) => {}
        }
        let (program, tolerances) = (self.program(), options.tolerances());
        let verification =
            Checker { program, sizes: &TypicalSizes::of(program), tolerances }.verify(certificate);
        #[cfg(feature = "exact")]
        if !verification.holds() && self.verify_exact(certificate).is_ok() {
            let objective = certificate.exact.as_ref().and_then(|exact| Some(exact.objective()?.to_f64()));
            return Ok(Verification { objective, rests_on_fractions: true, ..Verification::default() });
        }
        Ok(verification)
    }
}
