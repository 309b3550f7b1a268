//! Every constant of the race. A *step* is the work of one first-order step on the whole LP.

// The forecast of the simplex method.

/// What it is taken to need yet: pivots like its last for each infeasibility, and a share of its work so far.
#[derive(Clone, Copy)]
pub struct SimplexForecast {
    pub per_infeasibility: f64,
    /// Those pivots count for no more than this multiple of its work so far.
    pub most_per_work: f64,
    pub per_work: f64,
}

/// From nothing, few of the rows that will need a pivot are infeasible at any time, and pivots get dearer.
pub const SIMPLEX_FORECAST: SimplexForecast =
    SimplexForecast { per_infeasibility: 7.0, most_per_work: f64::INFINITY, per_work: 0.25 };

/// After crossover one pivot often mends many, and the count can leap for a turn or two.
pub const FINISH_FORECAST: SimplexForecast =
    SimplexForecast { per_infeasibility: 0.2, most_per_work: 6.0, per_work: 0.5 };

/// The cost of a pivot is taken over at least this share of its work. A single turn may be little but a factorization.
pub const RECENT_SHARE: f64 = 0.1;

/// Where the count of infeasibilities has fallen, the rest is taken to go at no less than one part in so many of that rate.
pub const SLOWDOWN: f64 = 6.0;

// A finish that strays.

/// It has strayed once it has this many times its fewest infeasible rows, and has taken this share of the race's work before it
/// without having fewer. One that is on its way wavers by a factor of two or three.
pub const STRAY_MULTIPLE: usize = 4;
pub const STRAY_SHARE: f64 = 0.1;

// The forecast of the first-order method.

/// The least that a solve by way of it takes: so many steps, and so much work. Less is not worth a second method.
pub const FIRST_ORDER_OVERHEAD: (f64, f64) = (350.0, 3e6);

/// It is taken to need this share of its work so far, times this power of the distance: its least error over the target.
pub const FIRST_ORDER_PER_WORK: f64 = 0.5;
pub const ERROR_EXPONENT: f64 = 0.3;

/// A greater distance says nothing more.
pub const LARGEST_DISTANCE: f64 = 1e3;

/// Another thread takes its turns ahead while its forecast is under this multiple of the best. That slows the caller's.
pub const LOOKAHEAD_STAKE: f64 = 2.0;

// Which points are taken.

/// The error at which a point is worth giving up a simplex run for.
pub const TARGET_ERROR: f64 = 1.5e-4;

/// The share of the duality gap that counts in that error. The gap shows when large costs hide the rest.
pub const GAP_SHARE: f64 = 0.3;

/// It counts for no more than this multiple of the residuals. Beyond that it is their rounding, summed over wide bounds.
pub const MOST_GAP_MULTIPLE: f64 = 10.0;

/// If the run from a point takes long too, the next point must have this share of its error.
pub const NEXT_TARGET_SHARE: f64 = 0.1;

/// Once its work has grown by this factor, any point as good as the last will do. Finishes from like points differ
/// manyfold in length, so a long one is better begun anew.
pub const RETRY_GROWTH: u64 = 2;

/// Beyond that, the error may grow by this power of the work. The last may have been a lucky low that never comes again.
pub const RETRY_LENIENCY: i32 = 2;

/// Single precision cannot reach a smaller error, so no such point is sought.
pub const LAST_ERROR: f64 = 1e-7;

/// Running alone, the first-order method gets this many steps. On an LP with no optimum it would never end.
pub const MOST_STEPS_ALONE: u64 = 100_000;

// A large optimal face, after a first-order point.

/// It is not shrunk if crossing it would take fewer steps than this, which is the least that a vertex takes.
pub const ROUGH_FACE_PATIENCE: u64 = 400;

/// The errors that a vertex may have: on the side of its face, and on the other.
pub const VERTEX_ERRORS: (f64, f64) = (1e-4, 1e-3);

/// A vertex that is polished is to have this share of those. A smaller one is beyond single precision.
pub const POLISHED_SHARE: f64 = 0.01;

/// The search for one is given up at this multiple of the work that the pushes would take. Their pace slows as they go.
pub const VERTEX_PATIENCE: u64 = 2;

// The interior-point method.

/// The LP is analysed once the others' forecast is this multiple of the least that the method could take, and the race
/// has taken this share of that, and so much more.
pub const ANALYSIS_STAKE: f64 = 3.0;
pub const ANALYSIS_AFTER: (f64, f64) = (0.5, 1.5e6);

/// The analysis gets this share of the others' work and forecast. If that is too little, it is tried again when the
/// race has grown by this factor.
pub const ANALYSIS_SHARE: f64 = 0.2;
pub const ANALYSIS_GROWTH: u64 = 3;

/// One that runs beside a finish holds the method back until the race has taken the work that it was allowed, but grown
/// by no more than this share. Most end well within what they are allowed.
pub const LONGEST_ANALYSIS_LAG: f64 = 0.5;

/// A unit of its work takes as long as this many of the others', as it chases pointers.
pub const ANALYSIS_WEIGHT: u64 = 2;

/// Its forecast begins at this multiple of its predicted work. A run that is half done is of no use, and crossover follows.
pub const INTERIOR_CAUTION: f64 = 2.0;

/// That falls by its own work, and by this share of the others'. As when one rents until the rent has come to the price,
/// no outcome then costs more than a small multiple of the best.
pub const INTERIOR_RENT: f64 = 0.5;

/// A face is shrunk if crossing it would take this multiple of the method's work. That takes more iterations than a
/// degenerate LP did, and leaves some pushes all the same.
pub const FACE_PATIENCE: u64 = 2;

/// Crossover gets this much more, some 50 ms.
pub const LEAST_FACE_PATIENCE: u64 = 20_000_000;

/// Asked for by name, its analysis may take this work, some seconds, and this much more for each entry.
pub const MOST_ANALYSIS: (u64, u64) = (8_000_000_000, 4000);

// The concurrent solves.

/// They take this many threads beside the caller's. Fewer gain more by sharing the steps of the method that leads.
pub const LEAST_THREADS_APART: usize = 3;

/// On an LP with this many entries, setting up the main solve takes milliseconds, so other threads start at once.
pub const LARGE_ENTRIES: usize = 30_000;

/// On a smaller one they wait for this much work, which spares a short solve the thread and its memory.
pub const DELAY: u64 = 3_000_000;

/// The main solve waits for one that has fallen behind. That reports only now and then, so it is
/// allowed to lag by this many steps, and by as long as a thread and its memory take to get.
pub const LAG_STEPS: u64 = 100;
pub const LEAST_LAG: u64 = 4_000_000;

/// Setting up the simplex method counts no work of its own, and takes about as long as this many steps.
pub const SET_UP_STEPS: u64 = 100;

/// Reports that may wait to be read. More are dropped, as the next says all that they would have.
pub const MOST_REPORTS: usize = 256;
