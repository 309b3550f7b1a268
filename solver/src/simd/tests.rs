//! Each kernel against its scalar twin, bit for bit.
//!
//! Besides this processor's instruction set, the vector forms run on emulated vectors of two and
//! eight lanes, the widths of NEON and AVX-512.

use fastrand::Rng;

use super::*;
use crate::sparse::BLOCK;

const LENGTH: usize = 5 * BLOCK;

#[derive(Clone, Copy, Debug)]
enum Runner {
    Native(Isa),
    TwoLanes,
    EightLanes,
}

impl Runner {
    fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            Self::Native(isa) => isa.run(kernel),
            Self::TwoLanes => kernel.vector(pulp::Scalar128b),
            Self::EightLanes => kernel.vector(pulp::Scalar512b),
        }
    }
}

/// Runs `case` on the same random inputs with each runner, and compares the bits of its outputs.
fn assert_twins(case: impl Fn(Runner, &mut Rng) -> Vec<f64>) {
    let mut saw_nonzero = false;
    for seed in 0..100 {
        let bits =
            |runner| case(runner, &mut Rng::with_seed(seed)).iter().map(|x| x.to_bits()).collect::<Vec<_>>();
        let expected = bits(Runner::Native(Isa::SCALAR));
        saw_nonzero |= expected.iter().any(|&bits| bits != 0);
        for runner in [Runner::Native(Isa::detect()), Runner::TwoLanes, Runner::EightLanes] {
            assert_eq!(bits(runner), expected, "{runner:?}, seed {seed}");
        }
    }
    assert!(saw_nonzero, "the inputs never made the kernel do anything");
}

/// Zeros, ties and a wide range of sizes.
fn mixed(random: &mut Rng) -> Vec<f64> {
    let number = |_| match random.u8(..4) {
        0 => 0.0,
        1 => f64::from(random.i8(-2..3)),
        _ => (random.f64() - 0.5) * 10f64.powi(random.i32(-10..5)),
    };
    (0..LENGTH).map(number).collect()
}

fn positive(random: &mut Rng) -> Vec<f64> {
    mixed(random).iter().map(|value| value.abs() + 1e-3).collect()
}

/// Bounds on one side of zero, a third of them infinite.
fn bounds(random: &mut Rng, sign: f64) -> Vec<f64> {
    mixed(random)
        .iter()
        .map(|value| sign * if random.u8(..3) == 0 { f64::INFINITY } else { value.abs() })
        .collect()
}

fn screen(random: &mut Rng) -> Screen {
    Screen { sign: if random.bool() { 1.0 } else { -1.0 }, least_rate: 1e-9, reach: 1e300 }
}

/// A visitor that notes each index and shortens the reach.
fn recorder(visited: &mut Vec<f64>) -> impl FnMut(usize) -> f64 {
    |index| {
        visited.push(index as f64);
        100.0 / visited.len() as f64
    }
}

#[test]
fn scores() {
    assert_twins(|runner, random| {
        let (mut scores, mut block_best) = (vec![0.0; LENGTH], vec![0.0; LENGTH / BLOCK]);
        runner.run(Score {
            values: &mixed(random),
            lower: &bounds(random, -1.0),
            upper: &bounds(random, 1.0),
            weights: &positive(random),
            tolerance: 1e-7,
            scores: &mut scores,
            block_best: &mut block_best,
        });
        [scores, block_best].concat()
    });
}

#[test]
fn first_largest() {
    assert_twins(|runner, random| {
        let highest = random.u8(..20);
        let (place, value) =
            runner.run(FirstLargest(&std::array::from_fn(|_| f64::from(random.u8(..=highest)))));
        vec![place as f64, value]
    });
}

#[test]
fn add_multiple() {
    assert_twins(|runner, random| {
        let (mut target, length) = (mixed(random), random.usize(..LENGTH));
        runner.run(AddMultiple {
            target: &mut target[..length],
            multiple: random.f64(),
            source: &mixed(random)[..length],
        });
        target
    });
}

#[test]
fn weight_updates() {
    assert_twins(|runner, random| {
        let (mut steepest, mut devex, entries) = (positive(random), positive(random), &mixed(random));
        let (products, square, cross) = (&mixed(random), random.f64(), random.f64() - 0.5);
        runner.run(SteepestEdgeUpdate { weights: &mut steepest, entries, products, square, cross });
        runner.run(DevexUpdate { weights: &mut devex, entries, square });
        [steepest, devex].concat()
    });
}

#[test]
fn find_nonzeros() {
    assert_twins(|runner, random| {
        let (mut values, mut words) = (mixed(random), [0; LENGTH / BLOCK]);
        values[random.usize(..LENGTH)] = f64::NAN;
        runner.run(FindNonzeros { values: &values, words: &mut words });
        words.map(f64::from_bits).to_vec()
    });
}

#[test]
fn row_blockers() {
    assert_twins(|runner, random| {
        let mut visited = Vec::new();
        let [can_rise, can_fall] = &[(); 2].map(|()| [(); LENGTH / BLOCK].map(|()| random.u64(..)));
        let (entries, reduced_costs, screen) = (&mixed(random), &mixed(random), screen(random));
        runner.run(RowBlockers {
            entries,
            reduced_costs,
            can_rise,
            can_fall,
            screen,
            visit: recorder(&mut visited),
        });
        visited
    });
}

#[test]
fn column_blockers() {
    assert_twins(|runner, random| {
        let mut visited = Vec::new();
        let (entries, values, screen) = (&mixed(random), &mixed(random), screen(random));
        let (lower, upper) = (&bounds(random, -1.0), &bounds(random, 1.0));
        let mut record = recorder(&mut visited);
        let visit = move |index: usize| (record(index), entries[index].abs());
        runner.run(ColumnBlockers { entries, values, lower, upper, screen, tolerance: 0.1, visit });
        visited
    });
}

#[test]
fn harris_passes() {
    assert_twins(|runner, random| {
        let count = random.usize(..LENGTH);
        let (slacks, rates) = (&positive(random)[..count], &positive(random)[..count]);
        let step = runner.run(HarrisBound { slacks, rates, tolerance: 1e-2 });
        vec![step, runner.run(StrongestWithin { slacks, rates, step })]
    });
}

#[test]
fn substitution() {
    assert_twins(|runner, random| {
        let order = random.usize(..LENGTH.isqrt());
        let (mut values, lines) = (mixed(random), &mixed(random)[..order * order]);
        let used = runner.run(Substitute::<true> { values: &mut values[..order], lines, stride: order })
            + runner.run(Substitute::<false> { values: &mut values[order..2 * order], lines, stride: order });
        values.push(used as f64);
        values
    });
}

#[test]
fn apply_lines() {
    assert_twins(|runner, random| {
        let (stride, length) = (LENGTH / 8, random.usize(..LENGTH / 8));
        let (mut values, multiples, lines) = (mixed(random), &mixed(random)[..8], &mixed(random));
        let used =
            runner.run(ApplyLines::<false> { values: &mut values[..length], multiples, lines, stride });
        values.push(used as f64);
        values
    });
}

#[test]
fn move_scaled() {
    assert_twins(|runner, random| {
        let [mut values, factors, mut target] = [(); 3].map(|()| mixed(random).as_chunks::<BLOCK>().0[0]);
        let kept = runner.run(MoveScaled { values: &mut values, factors: &factors, target: &mut target });
        assert!(
            values == [0.0; BLOCK] && (0..BLOCK).all(|bit| (kept >> bit & 1 == 1) == (target[bit] != 0.0))
        );
        target.to_vec()
    });
}

#[test]
fn wrong_signs() {
    assert_twins(|runner, random| {
        let (reduced_costs, can_rise, can_fall) =
            (&mixed(random).as_chunks().0[0].clone(), random.u64(..), random.u64(..));
        let word = runner.run(WrongSigns { reduced_costs, can_rise, can_fall, tolerance: 1e-7 });
        crate::sparse::set_bits(word).map(|bit| reduced_costs[bit]).collect()
    });
}
