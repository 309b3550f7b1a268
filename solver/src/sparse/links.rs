//! A square sparse matrix whose entries know both their indices, so that one loop can run over many lines.
//!
//! The stream skips bounds checks, on the same ground as the kernels of [`Lines`](super::Lines). That
//! saves 4 to 9% of the instructions of a solve with dense vectors.
#![allow(unsafe_code)]

use std::ops::Range;

use super::Direction;

/// An entry, through which the value at `source` changes the one at `target`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Link {
    pub value: f64,
    source: u32,
    target: u32,
}

impl Link {
    #[inline]
    pub fn target(self) -> usize {
        self.target as usize
    }
}

/// Links, grouped into a line for each source.
#[derive(Default)]
pub struct Links {
    links: Vec<Link>,
    /// Where each line begins, and the last one ends.
    starts: Vec<u32>,
    /// Above both indices of every link.
    dimension: usize,
}

impl Links {
    /// Starts over, with the lines before `first` empty and that one open.
    pub fn reset(&mut self, dimension: usize, first: usize) {
        self.links.clear();
        self.starts.clear();
        self.starts.resize(first + 1, 0);
        self.dimension = dimension;
    }

    /// Adds a link to the open line.
    #[inline]
    pub fn push(&mut self, target: usize, value: f64) {
        let source = self.starts.len() - 1;
        assert!(source.max(target) < self.dimension);
        self.links.push(Link { value, source: source as u32, target: target as u32 });
    }

    /// Closes the open line and opens the next.
    #[inline]
    pub fn close_line(&mut self) {
        self.starts.push(self.links.len() as u32);
    }

    /// Becomes the transpose of `other`, with each line in order of its targets.
    pub fn transpose(&mut self, other: &Self) {
        self.dimension = other.dimension;
        self.starts.clear();
        self.starts.resize(self.dimension + 1, 0);
        other.links.iter().for_each(|link| self.starts[link.target()] += 1);
        self.starts.iter_mut().fold(0, |before, end| {
            *end += before;
            *end
        });
        self.links.clear();
        self.links.resize(other.links.len(), Link::default());
        for &Link { value, source, target } in other.links.iter().rev() {
            let start = &mut self.starts[target as usize];
            *start -= 1;
            self.links[*start as usize] = Link { value, source: target, target: source };
        }
    }

    /// Where the links of these lines lie.
    #[inline]
    pub fn span(&self, lines: Range<usize>) -> Range<usize> {
        self.starts[lines.start] as usize..self.starts[lines.end] as usize
    }

    pub fn count(&self) -> usize {
        self.links.len()
    }

    #[inline]
    pub fn line(&self, line: usize) -> &[Link] {
        &self.links[self.span(line..line + 1)]
    }

    /// Zeroes a line, here and in the `transpose`. Returns its length.
    pub fn erase(&mut self, transpose: &mut Self, line: usize) -> usize {
        let span = self.span(line..line + 1);
        for link in &mut self.links[span.clone()] {
            let crossing = transpose.span(link.target()..link.target() + 1);
            let crossing = &mut transpose.links[crossing];
            let place = crossing.partition_point(|twin| twin.target() < line);
            (link.value, crossing[place].value) = (0.0, 0.0);
        }
        span.len()
    }

    /// Takes from each target its link times its source, line after line, with no test for zeros.
    pub fn stream<D: Direction>(&self, lines: Range<usize>, values: &mut [f64]) {
        assert!(self.dimension <= values.len());
        let mut apply = |link: Link| {
            // SAFETY: both indices are below `dimension`, which `values` covers.
            unsafe {
                *values.get_unchecked_mut(link.target()) -=
                    link.value * values.get_unchecked(link.source as usize);
            }
        };
        // Each copy lets four links be loaded before the first store.
        let links = &self.links[self.span(lines)];
        if D::RISES {
            let (fours, rest) = links.as_chunks();
            for &[first, second, third, fourth] in fours {
                apply(first);
                apply(second);
                apply(third);
                apply(fourth);
            }
            rest.iter().copied().for_each(apply);
        } else {
            let (rest, fours) = links.as_rchunks();
            for &[first, second, third, fourth] in fours.iter().rev() {
                apply(fourth);
                apply(third);
                apply(second);
                apply(first);
            }
            rest.iter().rev().copied().for_each(apply);
        }
    }
}

/// Takes from each source its link times its target, from the last link to the first.
pub fn pull_through(links: &[Link], values: &mut [f64]) {
    links.iter().rev().for_each(|link| values[link.source as usize] -= link.value * values[link.target()]);
}
