//! Substitution with a dense triangle.

use std::ops::Range;

use pulp::Simd;

use super::Kernel;
use super::lanes::{vectors, vectors_mut};
use crate::sparse::NEGLIGIBLE;

/// Lines are applied this many at a time, which saves as many passes over the values.
const PANEL: usize = 4;

/// Solves with the part of a square that lies after, or before, its unit diagonal.
/// Returns the number of entries used.
pub struct Substitute<'a, const FORWARD: bool> {
    /// The right-hand side, and then the solution.
    pub values: &'a mut [f64],
    /// The square, with a line at each multiple of `stride`.
    pub lines: &'a [f64],
    /// At least the number of values.
    pub stride: usize,
}

/// Takes from the values each line times its multiple, and rounds as [`Substitute`] does. Returns the number of entries used.
pub struct ApplyLines<'a, const FORWARD: bool> {
    /// Values that come later in a substitution.
    pub values: &'a mut [f64],
    /// Those that it has found, in whole panels.
    pub multiples: &'a [f64],
    /// Their lines, each from the first of the values on, at the multiples of `stride`.
    pub lines: &'a [f64],
    /// At least the number of values.
    pub stride: usize,
}

impl<const FORWARD: bool> ApplyLines<'_, FORWARD> {
    #[inline(always)]
    fn run(self, how: impl Apply) -> usize {
        let (length, panels, mut used) = (self.values.len(), self.multiples.as_chunks::<PANEL>().0, 0);
        for panel in (0..panels.len()).map(|nth| if FORWARD { nth } else { panels.len() - 1 - nth }) {
            let multiples = panels[panel];
            if !are_negligible(&multiples) {
                let line = |nth: usize| &self.lines[(PANEL * panel + nth) * self.stride..][..length];
                how.apply(Panel {
                    lines: [line(0), line(1), line(2), line(3)],
                    multiples,
                    values: self.values,
                });
                used += PANEL * length;
            }
        }
        used
    }
}

impl<const FORWARD: bool> Kernel for ApplyLines<'_, FORWARD> {
    type Output = usize;

    fn scalar(self) -> usize {
        self.run(Plainly)
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S) -> usize {
        self.run(WithVectors(simd))
    }
}

#[inline(always)]
fn are_negligible(values: &[f64]) -> bool {
    values.iter().all(|value| value.abs() <= NEGLIGIBLE)
}

/// A panel's lines, cut to the values that they have yet to change, and what each is multiplied by.
struct Panel<'a> {
    values: &'a mut [f64],
    lines: [&'a [f64]; PANEL],
    multiples: [f64; PANEL],
}

impl Panel<'_> {
    #[inline(always)]
    fn apply_from(self, start: usize) {
        let [first, second, third, fourth] = self.lines;
        let [a, b, c, d] = self.multiples;
        for i in start..self.values.len() {
            self.values[i] -= (a * first[i] + b * second[i]) + (c * third[i] + d * fourth[i]);
        }
    }
}

/// Applies a panel. A closure would not be compiled for the vector instructions.
trait Apply: Copy {
    fn apply(self, panel: Panel<'_>);
}

#[derive(Clone, Copy)]
struct Plainly;

impl Apply for Plainly {
    fn apply(self, panel: Panel<'_>) {
        panel.apply_from(0);
    }
}

#[derive(Clone, Copy)]
struct WithVectors<S>(S);

impl<S: Simd> Apply for WithVectors<S> {
    #[inline(always)]
    fn apply(self, panel: Panel<'_>) {
        let (simd, [first, second, third, fourth], [a, b, c, d]) = (self.0, panel.lines, panel.multiples);
        let (a, b, c, d) = (simd.splat_f64s(a), simd.splat_f64s(b), simd.splat_f64s(c), simd.splat_f64s(d));
        let pairs = vectors::<S>(first)
            .iter()
            .zip(vectors::<S>(second))
            .zip(vectors::<S>(third).iter().zip(vectors::<S>(fourth)));
        for (value, ((&first, &second), (&third, &fourth))) in
            vectors_mut::<S>(panel.values).iter_mut().zip(pairs)
        {
            let left = simd.add_f64s(simd.mul_f64s(a, first), simd.mul_f64s(b, second));
            let right = simd.add_f64s(simd.mul_f64s(c, third), simd.mul_f64s(d, fourth));
            *value = simd.sub_f64s(*value, simd.add_f64s(left, right));
        }
        let done = panel.values.len() / S::F64_LANES * S::F64_LANES;
        panel.apply_from(done);
    }
}

impl<const FORWARD: bool> Substitute<'_, FORWARD> {
    #[inline(always)]
    fn run(mut self, how: impl Apply) -> usize {
        let order = self.values.len();
        let (mut rest, mut used) = (0..order, 0);
        while rest.len() >= PANEL {
            let first = if FORWARD { rest.start } else { rest.end - PANEL };
            rest = if FORWARD { first + PANEL..order } else { 0..first };
            if are_negligible(&self.values[first..first + PANEL]) {
                continue;
            }
            self.solve_corner(first..first + PANEL);
            used += PANEL * PANEL;
            let line = |nth: usize| &self.lines[(first + nth) * self.stride..][rest.clone()];
            let multiples = std::array::from_fn(|nth| self.values[first + nth]);
            if are_negligible(&multiples) {
                continue;
            }
            how.apply(Panel {
                lines: [line(0), line(1), line(2), line(3)],
                multiples,
                values: &mut self.values[rest.clone()],
            });
            used += PANEL * rest.len();
        }
        self.solve_corner(rest);
        used
    }

    #[inline(always)]
    fn solve_corner(&mut self, corner: Range<usize>) {
        let nth = |place: usize| if FORWARD { corner.start + place } else { corner.end - 1 - place };
        for source in 0..corner.len() {
            for target in source + 1..corner.len() {
                self.values[nth(target)] -=
                    self.lines[nth(source) * self.stride + nth(target)] * self.values[nth(source)];
            }
        }
    }
}

impl<const FORWARD: bool> Kernel for Substitute<'_, FORWARD> {
    type Output = usize;

    fn scalar(self) -> usize {
        self.run(Plainly)
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S) -> usize {
        self.run(WithVectors(simd))
    }
}
