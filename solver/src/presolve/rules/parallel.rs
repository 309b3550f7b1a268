//! Finds rows, or columns, that are multiples of each other.

use crate::presolve::matrix::Link;
use crate::sparse::{Index, scramble};
use crate::threads::Threads;

/// Entries are proportional if they agree to this relative difference.
const PROPORTION_TOLERANCE: f64 = 1e-12;

/// Lines that differ by more than this factor are not treated as parallel; merging them would
/// stretch the tolerance of one by as much.
const WIDEST_FACTOR: f64 = 1e6;

/// A line that is `factor` times the first of its class.
#[derive(Clone, Copy)]
pub struct Member<I> {
    pub line: I,
    pub factor: f64,
}

/// The classes of two or more proportional lines among `lines`. `crossing` is their dimension.
pub fn classes<'a, I: Index + Send, J: Index + 'a>(
    lines: impl Iterator<Item = I>,
    links: impl Fn(I) -> &'a [Link<J>] + Sync,
    crossing: usize,
    threads: &Threads,
) -> Vec<Vec<Member<I>>> {
    let mut hashed: Vec<_> = lines.filter(|&line| !links(line).is_empty()).map(|line| (0, line)).collect();
    let sort_by_hash = |half: &mut [(u32, I)]| {
        half.iter_mut().for_each(|(key, line)| *key = hash(links(*line)));
        half.sort_unstable();
    };
    let middle = hashed.len() / 2;
    let (left, right) = hashed.split_at_mut(middle);
    threads.join(|| sort_by_hash(left), || sort_by_hash(right));
    // This sort finds the two runs, and only merges them.
    hashed.sort();
    let mut spread = vec![0.0; crossing];
    let class_of = |candidates: &[(u32, I)]| {
        let first = links(candidates[0].1);
        first.iter().for_each(|link| spread[link.index.get()] = link.value);
        let member = |&(_, line): &(u32, I)| {
            let own = links(line);
            let factor = own[0].value / spread[own[0].index.get()];
            let agrees = |link: &Link<J>| {
                (link.value - factor * spread[link.index.get()]).abs()
                    <= PROPORTION_TOLERANCE * link.value.abs()
            };
            let is_moderate = (WIDEST_FACTOR.recip()..WIDEST_FACTOR).contains(&factor.abs());
            (own.len() == first.len() && is_moderate && own.iter().all(agrees))
                .then_some(Member { line, factor })
        };
        let class: Vec<_> = candidates.iter().filter_map(member).collect();
        first.iter().for_each(|link| spread[link.index.get()] = 0.0);
        class
    };
    let candidates =
        hashed.chunk_by(|left, right| left.0 == right.0).filter(|candidates| candidates.len() > 1);
    candidates.map(class_of).filter(|class| class.len() > 1).collect()
}

/// A hash that depends neither on the order of the entries nor on a common factor.
fn hash<J: Index>(links: &[Link<J>]) -> u32 {
    let scale = links.iter().min_by_key(|link| link.index).map_or(1.0, |link| link.value.recip());
    // Single precision hides the rounding of the products.
    let key =
        |link: &Link<J>| (link.index.get() as u64) << 32 | u64::from(((link.value * scale) as f32).to_bits());
    links.iter().fold(0_u32, |hash, link| hash.wrapping_add(scramble(key(link)) as u32))
}
