//! Vector kernels for pricing, ratio tests and dense updates, chosen at run time.
//!
//! Each kernel is written once for any vector width, beside a scalar twin. The two give the same
//! bits: they use no fused multiply-add, and reduce only by minimum and maximum, which do not
//! depend on the order.
//!
//! [`Isa::run`] is the entry point: it runs a [`Kernel`] with the instructions that were chosen.

mod lanes;
mod pricing;
mod ratio;
mod substitution;
#[cfg(test)]
mod tests;
mod update;

pub use pricing::{FirstLargest, Score, WrongSigns, score};
pub use ratio::{ColumnBlockers, HarrisBound, RowBlockers, Screen, StrongestWithin};
pub use substitution::{ApplyLines, Substitute};
pub use update::{
    AddMultiple, DevexUpdate, FindNonzeros, MoveScaled, SteepestEdgeUpdate, devex_weight,
    steepest_edge_weight,
};

/// A loop over arrays in two forms that give identical results.
pub trait Kernel {
    /// What the loop returns.
    type Output;

    /// The plain form.
    fn scalar(self) -> Self::Output;

    /// The vector form. It must be inlined to be compiled for `simd`'s instruction set.
    fn vector<S: pulp::Simd>(self, simd: S) -> Self::Output;
}

/// The instruction set that runs the kernels.
#[derive(Clone, Copy, Debug)]
pub struct Isa(pulp::Arch);

impl Isa {
    /// The scalar twins.
    pub const SCALAR: Self = Self(pulp::Arch::Scalar);

    /// The widest of AVX-512, AVX2 and NEON that this processor has.
    pub fn detect() -> Self {
        Self(pulp::Arch::new())
    }

    /// Runs a kernel.
    #[inline]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            pulp::Arch::Scalar => kernel.scalar(),
            arch => arch.dispatch(Vectorized(kernel)),
        }
    }
}

struct Vectorized<K>(K);

impl<K: Kernel> pulp::WithSimd for Vectorized<K> {
    type Output = K::Output;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, simd: S) -> K::Output {
        self.0.vector(simd)
    }
}
