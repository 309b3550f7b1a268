//! The options, with every automatic choice made.

use super::anti_cycling::{CycleGuard, TieRule};
use super::perturbation::{COST_SHARE, LONG_RUN_COST_SHARE};
use super::pricer::Rule;
use crate::lu::UpdateMethod;
use crate::model::{Algorithm, AntiCycling, Options, Pricing, Simd, Tolerance, Update};
use crate::simd::Isa;

/// Why an algorithm is being run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// To do the main work.
    Main,
    /// To go on from a verdict after a small change to the model.
    Resume,
    /// To finish from a basis that is near the optimum, but not feasible in either sense.
    Finish,
    /// To remove small infeasibilities from a basis that is nearly optimal.
    CleanUp,
}

/// Where the solve has started from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    Cold,
    /// Its few pivots cost less than a factorization, so it takes an optimum from the updated factors.
    Warm,
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The bound violation that counts as none.
    pub primal_tolerance: f64,
    /// The wrong-signed reduced cost that counts as none.
    pub dual_tolerance: f64,
    pub pricing: Pricing,
    /// `None` takes the safeguard away, which only tests do.
    pub anti_cycling: Option<AntiCycling>,
    /// The share by which the dual simplex perturbs the costs before its main work.
    pub first_perturbation: f64,
    pub start: Start,
    pub update: UpdateMethod,
    pub isa: Isa,
    pub seed: u64,
}

impl Settings {
    pub fn new(options: &Options) -> Self {
        let tolerances = options.tolerances();
        Self {
            primal_tolerance: tolerances.feasibility,
            dual_tolerance: tolerances.optimality,
            pricing: options.pricing,
            anti_cycling: Some(options.anti_cycling),
            // In a race, a run that turns out long is overtaken.
            first_perturbation: if options.algorithm == Algorithm::Dual {
                LONG_RUN_COST_SHARE
            } else {
                COST_SHARE
            },
            start: Start::Cold,
            update: match options.update {
                Update::ProductForm => UpdateMethod::ProductForm,
                Update::Auto | Update::ForrestTomlin => UpdateMethod::ForrestTomlin,
            },
            isa: match options.simd {
                Simd::Auto => Isa::detect(),
                Simd::Off => Isa::SCALAR,
            },
            seed: options.seed,
        }
    }

    pub fn for_warm_starts(options: &Options) -> Self {
        Self { start: Start::Warm, ..Self::new(options) }
    }

    /// For the magnified models of refinement, whose units have nothing to do with the user's.
    pub fn for_corrections(options: &Options) -> Self {
        let tolerance = Tolerance::default().get();
        Self { primal_tolerance: tolerance, dual_tolerance: tolerance, ..Self::new(options) }
    }

    pub(super) fn pricing_rule(&self, role: Role) -> Rule {
        match self.pricing {
            // These are mostly over before exact weights could repay their cost.
            Pricing::Auto if matches!(role, Role::CleanUp | Role::Finish) => Rule::Devex,
            Pricing::Auto | Pricing::SteepestEdge => Rule::SteepestEdge,
            Pricing::Devex => Rule::Devex,
            Pricing::Dantzig => Rule::Dantzig,
            Pricing::Bland => Rule::Bland,
        }
    }

    /// Whether the primal simplex may give up that rule for steepest edge, once its edges prove long.
    pub(super) fn may_sharpen_pricing(&self, role: Role) -> bool {
        self.pricing == Pricing::Auto && role == Role::Finish
    }

    pub(super) fn cycle_guard(&self, variables: usize) -> CycleGuard {
        let ties = if self.pricing == Pricing::Bland { TieRule::Bland } else { TieRule::LargestPivot };
        CycleGuard::new(self.anti_cycling, ties, variables)
    }
}
