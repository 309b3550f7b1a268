//! Finds rows, or columns, that are multiples of each other.

use crate::presolve::matrix::Link;
use crate::sparse::{Index, scramble};
use crate::threads::Threads;

/// Entries are proportional if they agree to this relative difference.
const PROPORTION_TOLERANCE: f64 = 1e-12;

/// Lines that differ by more than this factor are not treated as parallel; merging them would
/// stretch the tolerance of one by as much.
const WIDEST_FACTOR: f64 = 1e6;

/// With a table this much longer than the list of lines, few of those meet in it by chance.
const SLOTS_PER_LINE: usize = 6;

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
    rekey(&mut hashed, |line| pattern_hash(links(line)), threads);
    drop_unique(&mut hashed);
    rekey(&mut hashed, |line| hash(links(line)), threads);
    hashed.sort_unstable();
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

fn rekey<I: Index + Send>(hashed: &mut [(u32, I)], key_of: impl Fn(I) -> u32 + Sync, threads: &Threads) {
    let middle = hashed.len().div_ceil(2).max(1);
    threads.share(hashed.chunks_mut(middle), |half| {
        half.iter_mut().for_each(|(key, line)| *key = key_of(*line))
    });
}

/// A quick hash of which lines are crossed.
fn pattern_hash<J: Index>(links: &[Link<J>]) -> u32 {
    links.iter().fold(0_u32, |hash, link| hash.wrapping_add(scramble(link.index.get() as u64) as u32))
}

/// Drops most of the lines whose key no other has, which is nearly all. That is far quicker than a sort.
fn drop_unique<I>(hashed: &mut Vec<(u32, I)>) {
    let mut counts = vec![0_u8; (SLOTS_PER_LINE * hashed.len()).next_power_of_two()];
    let mask = counts.len() - 1;
    hashed
        .iter()
        .for_each(|&(key, _)| counts[key as usize & mask] = counts[key as usize & mask].saturating_add(1));
    hashed.retain(|&(key, _)| counts[key as usize & mask] > 1);
}

/// A hash that depends neither on the order of the entries nor on a common factor.
fn hash<J: Index>(links: &[Link<J>]) -> u32 {
    let scale = links.iter().min_by_key(|link| link.index).map_or(1.0, |link| link.value.recip());
    // Single precision hides the rounding of the products.
    let key =
        |link: &Link<J>| (link.index.get() as u64) << 32 | u64::from(((link.value * scale) as f32).to_bits());
    links.iter().fold(0_u32, |hash, link| hash.wrapping_add(scramble(key(link)) as u32))
}
