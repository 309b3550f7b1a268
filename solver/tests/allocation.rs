//! The iteration allocates nothing: buffers grow only when the factors outgrow them.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use etalu::{Algorithm, Options, Solver, Status, Update};

#[path = "common/covering.rs"]
mod covering;

thread_local! {
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every request goes unchanged to the system allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller upholds `alloc`'s contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: `pointer` came from `System` with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn pivots_between_factorizations_allocate_nothing() {
    let model = etalu::Model::from_program(covering::covering(200, 600, 4)).unwrap();
    // faer sets up a buffer for each thread when it is first used.
    assert_eq!(Solver::new(model.clone(), Options::default()).solve().status(), Status::Optimal);
    for algorithm in [Algorithm::Dual, Algorithm::Primal] {
        for update in [Update::ForrestTomlin, Update::ProductForm] {
            let stop_after = |iterations| {
                let mut options = Options::default();
                (options.algorithm, options.update, options.iteration_limit) =
                    (algorithm, update, Some(iterations));
                let mut solver = Solver::new(model.clone(), options);
                let before = ALLOCATIONS.get();
                let solution = solver.solve();
                assert_eq!(solution.status(), Status::IterationLimit);
                (solution.statistics().refactorizations, ALLOCATIONS.get() - before)
            };
            let runs: Vec<_> = (10..250).step_by(10).map(stop_after).collect();
            let same_factors: Vec<_> = runs.windows(2).filter(|pair| pair[0].0 == pair[1].0).collect();
            assert!(same_factors.len() > 5);
            assert!(
                same_factors.iter().all(|pair| pair[0].1 == pair[1].1),
                "{algorithm:?}, {update:?}: {runs:?}"
            );
        }
    }
}

#[test]
fn interior_point_iterations_allocate_nothing() {
    let mut options = Options::default();
    (options.algorithm, options.threads) = (Algorithm::InteriorPoint, std::num::NonZero::new(1));
    let mut counts = Vec::with_capacity(100);
    Solver::new(etalu::Model::from_program(covering::covering(200, 600, 4)).unwrap(), options).solve_with(
        |event| {
            counts.extend(matches!(event, etalu::Event::InteriorPoint(_)).then(|| ALLOCATIONS.get()));
            std::ops::ControlFlow::Continue(())
        },
    );
    assert!(counts.len() > 5 && counts.iter().all(|&count| count == counts[0]), "{counts:?}");
}
