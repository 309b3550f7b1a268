//! The options that have a few named values.

use std::str::FromStr;

use super::OptionError;

/// Declares an option with the names of its values, for the command line and [`Options::set`](super::Options::set).
/// The first is the default.
macro_rules! choice {
    ($(#[$meta:meta])* $name:ident { $(#[doc = $doc:literal] $variant:ident = $word:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name { $(#[doc = $doc] $variant,)* }

        impl Default for $name {
            fn default() -> Self {
                [$(Self::$variant),*][0]
            }
        }

        impl FromStr for $name {
            type Err = OptionError;

            fn from_str(word: &str) -> Result<Self, OptionError> {
                match word {
                    $($word => Ok(Self::$variant),)*
                    _ => Err(OptionError::BadValue(format!("the values are {}", [$($word),*].join(", ")))),
                }
            }
        }

        #[cfg(feature = "cli")]
        impl clap::ValueEnum for $name {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),*]
            }

            fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
                let (word, help) = match self { $(Self::$variant => ($word, $doc),)* };
                Some(clap::builder::PossibleValue::new(word).help(help.trim().trim_end_matches('.')))
            }
        }
    };
}

choice! {
    /// The method that does the main work. Either simplex variant may finish after it.
    Algorithm {
        /// Race the methods, or choose the simplex variant that suits the starting basis.
        Auto = "auto",
        /// The dual simplex method.
        Dual = "dual",
        /// The primal simplex method.
        Primal = "primal",
        /// The interior-point method, unless there is a starting basis.
        InteriorPoint = "interior-point",
        /// The first-order method, unless there is a starting basis.
        FirstOrder = "first-order",
    }
}

choice! {
    /// Whether the optimum of the interior-point method is taken on to a basis.
    Crossover {
        /// Every optimum is basic.
        On = "on",
        /// Give that optimum, with no basis. The automatic algorithm is then the interior-point method.
        Off = "off",
    }
}

choice! {
    /// How the next pivot's row (dual) or column (primal) is chosen.
    Pricing {
        /// Steepest edge, or Devex where exact weights cost too much.
        Auto = "auto",
        /// The greatest gain for each unit of distance moved.
        SteepestEdge = "steepest-edge",
        /// A cheap estimate of steepest edge.
        Devex = "devex",
        /// The greatest infeasibility.
        Dantzig = "dantzig",
        /// The lowest index, in the ratio test's ties too.
        Bland = "bland",
    }
}

choice! {
    /// How the basis factors follow a pivot.
    Update {
        /// The one that measures faster: Forrest-Tomlin.
        Auto = "auto",
        /// Append an eta matrix and leave the factors alone.
        ProductForm = "product-form",
        /// Replace a column of U and append a row to L.
        ForrestTomlin = "forrest-tomlin",
    }
}

choice! {
    /// What keeps degenerate pivots from going round in circles.
    AntiCycling {
        /// Perturbation, then the lexicographic rule if a stall outlasts it or a basis repeats.
        Auto = "auto",
        /// The lexicographic ratio test on every degenerate pivot, with no perturbation.
        Lexicographic = "lexicographic",
        /// Small random changes to costs or bounds, removed at the end.
        Perturbation = "perturbation",
        /// Bland's rule during a stall, with no perturbation.
        Bland = "bland",
    }
}

choice! {
    /// Whether the model is reduced before the simplex method runs. A solve from a given basis never is.
    Presolve {
        /// Remove what can be settled without pivoting.
        On = "on",
        /// Solve the model as given.
        Off = "off",
    }
}

choice! {
    /// Whether rows and columns are scaled before the simplex method runs.
    Scaling {
        /// Scale by powers of two.
        On = "on",
        /// Solve the model as given.
        Off = "off",
    }
}

choice! {
    /// Whether the simplex method's own kernels use vector instructions. The pivots are the same either way.
    Simd {
        /// The widest of AVX-512, AVX2 and NEON that the processor has.
        Auto = "auto",
        /// Their scalar twins. Dense factorizations and the other methods still use vectors.
        Off = "off",
    }
}

choice! {
    /// Whether the steps of a solve are timed, for [`Solution::profile`](crate::Solution::profile).
    Profiling {
        /// The clock is left alone.
        Off = "off",
        /// Each step reads the clock twice, which slows down small models.
        On = "on",
    }
}

#[cfg(feature = "exact")]
choice! {
    /// Whether the verdict is proven in rational arithmetic, for [`Solution::exact`](crate::Solution::exact).
    Exact {
        /// Only if doubles fail, and within a bounded amount of work.
        Off = "off",
        /// Always, with no tolerance. Crossover is then on.
        On = "on",
    }
}
