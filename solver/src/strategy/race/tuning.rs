//! Every constant of the race. A *step* is the work of one first-order step on the whole LP.

// When the interleaved first-order method starts.

/// The simplex method runs alone for this many steps. Most solves end sooner, and giving up one that
/// would have can cost several times its length.
pub const HEAD_START_STEPS: u64 = 10_000;

/// With this many columns for each row, nearly all soon drop out of the steps and few pivots are left
/// to do, so the head start is shorter.
pub const WIDE: usize = 6;
pub const WIDE_HEAD_START_STEPS: u64 = 1500;

/// It is at least this much work, some 50 ms: less is not worth a second method.
pub const LEAST_HEAD_START: u64 = 20_000_000;

/// The dual simplex can be expected to take at least this many more pivots for each infeasible row.
pub const PIVOTS_PER_INFEASIBILITY: u64 = 3;

// Its share of the work.

/// Its work for each unit of the simplex method's, if its least error so far is under the first number.
/// The nearer it is, the likelier it is to win.
pub const SHARES: [(f64, f64); 3] = [(1e-3, 1.0), (1e-2, 0.3), (0.1, 0.08)];
pub const LEAST_SHARE: f64 = 0.03;

/// Its first turns show little, and a second point is seldom needed: both get a middle share.
pub const TRIAL_TURNS: usize = 4;
pub const MIDDLE_SHARE: f64 = 0.3;

/// The push to a basis, and a short finish, deserve as long as the race has taken. So after a point
/// the challenger rests until the work has grown by this factor.
pub const REST_GROWTH: u64 = 2;

// Which points are taken.

/// The error at which a point is worth giving up a simplex run for.
pub const TARGET_ERROR: f64 = 3e-4;

/// The share of the duality gap that counts in that error. The gap shows when large costs hide the rest.
pub const GAP_SHARE: f64 = 0.3;

/// The residual at which a point is worth beginning a concurrent solve from, after so many steps.
/// Accuracy is cheap before that and dear after, so it grows as the cube of the work.
pub const FIRST_TARGET: (f64, f64) = (2e-3, 1000.0);

/// No point with a larger residual is of use.
pub const LARGEST_RESIDUAL: f64 = 0.1;

/// If the run from a point takes long too, the next point must have this share of its error.
pub const NEXT_TARGET_SHARE: f64 = 0.1;

/// Single precision cannot better a point this accurate, so no other is sought.
pub const LAST_ERROR: f64 = 1e-6;

/// Asked for by name, the first-order method gets this many steps. On an LP with no optimum it would never end.
pub const MOST_STEPS_ALONE: u64 = 100_000;

// The interior-point method.

/// The LP is analysed once the race has taken this multiple of the least that the method could take.
pub const ANALYSIS_AFTER: u64 = 2;

/// The analysis gets this share of the race's work so far. If that is too little, it is tried again when the race
/// has grown by this factor.
pub const ANALYSIS_SHARE: f64 = 0.3;
pub const ANALYSIS_GROWTH: u64 = 4;

/// The method starts once the race has taken this share of its predicted work. As when one rents until the rent has
/// come to the price, no outcome then costs more than a small multiple of the best.
pub const INTERIOR_START: f64 = 0.9;

/// Its work for each unit of the others', once the race has taken as long as it was predicted to. A run that is half done
/// is of no use, so the share is large.
pub const INTERIOR_SHARE: f64 = 4.0;

/// A face is shrunk if crossing it would take this multiple of the method's work. That takes more iterations than a
/// degenerate LP did, and leaves some pushes all the same.
pub const FACE_PATIENCE: f64 = 2.0;

/// Asked for by name, its analysis may take this work, some seconds, and this much more for each entry.
pub const MOST_ANALYSIS: (u64, u64) = (4_000_000_000, 2000);

// The concurrent solve.

/// On an LP with this many entries, setting up the main solve takes milliseconds, so the other starts at once.
pub const LARGE_ENTRIES: usize = 30_000;

/// On a smaller one it waits for this much work, which spares a short solve the thread and its memory.
pub const DELAY: u64 = 3_000_000;

/// The main solve waits for one that has fallen behind. That reports only now and then, so it is
/// allowed to lag by this many steps, and by as long as a thread and its memory take to get.
pub const LAG_STEPS: u64 = 100;
pub const LEAST_LAG: u64 = 4_000_000;

/// Setting up the simplex method counts no work of its own, and takes about as long as this many steps.
pub const SET_UP_STEPS: u64 = 100;

/// Reports that may wait to be read. More are dropped, as the next says all that they would have.
pub const MOST_REPORTS: usize = 256;

// The switch to the primal.

/// The columns for each row from which a model is watched.
pub const SWITCH_WIDTH: usize = 2;

/// The dual's pivots for each row before it is checked.
pub const PATIENCE_PER_ROW: u64 = 3;

/// It is nearly done, and goes on, if under this share of the basic variables is infeasible.
pub const LEAST_INFEASIBLE_SHARE: f64 = 0.2;
