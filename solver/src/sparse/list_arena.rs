//! Many growable lists in one buffer.

use super::{CACHE_LINE, prefetch};

/// The cache lines at the head of a list that are fetched ahead.
const PREFETCHED_LINES: usize = 3;

/// A list that outgrows its room moves to the end with half as much again and this much more, to spare it more moves.
const EXTRA_ROOM: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: usize,
    length: u32,
    room: u32,
}

/// Unordered lists that share a buffer, which is kept from one use to the next.
#[derive(Clone, Debug, Default)]
pub struct ListArena<T> {
    spans: Vec<Span>,
    items: Vec<T>,
    /// Items from here on belong to no list.
    used: usize,
}

impl<T: Copy + Default> ListArena<T> {
    /// No lists, and room for so many `lists` and `items` before anything has to move. Its unused part costs no memory.
    pub fn with_capacity(lists: usize, items: usize) -> Self {
        Self { spans: Vec::with_capacity(lists), items: Vec::with_capacity(items), used: 0 }
    }

    /// Adds a list after the last.
    #[inline]
    pub fn append(&mut self, items: impl Iterator<Item = T>) {
        self.items.truncate(self.used);
        self.items.extend(items);
        let start = std::mem::replace(&mut self.used, self.items.len());
        let length = (self.used - start) as u32;
        self.spans.push(Span { start, length, room: length });
    }

    /// Starts over with an empty list for each amount of room given.
    pub fn reset(&mut self, rooms: impl Iterator<Item = usize>) {
        let mut used = 0;
        self.spans.clear();
        self.spans.extend(rooms.map(|room| {
            used += room;
            Span { start: used - room, length: 0, room: room as u32 }
        }));
        self.used = 0;
        self.claim(used);
    }

    /// Makes sure that `extra` more items fit in the buffer.
    pub fn reserve(&mut self, extra: usize) {
        if self.used + extra > self.items.capacity() {
            // Growing in place would copy the spare room too, and so make memory of it that was never touched.
            let mut items = Vec::with_capacity((self.used + extra).max(2 * self.items.capacity()));
            items.extend_from_slice(&self.items[..self.used]);
            self.items = items;
        }
    }

    /// The number of lists.
    pub fn count(&self) -> usize {
        self.spans.len()
    }

    /// The items of a list.
    #[inline]
    pub fn get(&self, list: usize) -> &[T] {
        let span = self.spans[list];
        &self.items[span.start..span.start + span.length as usize]
    }

    /// The items of a list.
    #[inline]
    pub fn get_mut(&mut self, list: usize) -> &mut [T] {
        let span = self.spans[list];
        &mut self.items[span.start..span.start + span.length as usize]
    }

    /// Hints that a list will soon be read. The processor follows a long one by itself.
    #[inline]
    pub fn prefetch(&self, list: usize) {
        let first = self.items.as_ptr().wrapping_add(self.spans[list].start);
        (0..PREFETCHED_LINES).for_each(|line| prefetch(first, line * CACHE_LINE));
    }

    /// The number of items in a list.
    #[inline]
    pub fn length(&self, list: usize) -> usize {
        self.spans[list].length as usize
    }

    /// Appends an item to a list.
    #[inline]
    pub fn push(&mut self, list: usize, item: T) {
        if self.spans[list].length == self.spans[list].room {
            self.relocate(list);
        }
        let span = &mut self.spans[list];
        self.items[span.start + span.length as usize] = item;
        span.length += 1;
    }

    /// Gives a list these items in place of its own.
    #[inline]
    pub fn assign(&mut self, list: usize, items: &[T]) {
        let start = self.claim(items.len());
        self.items[start..self.used].copy_from_slice(items);
        self.spans[list] = Span { start, length: items.len() as u32, room: items.len() as u32 };
    }

    /// Removes the item at `place`, which the list's last item then takes.
    #[inline]
    pub fn swap_remove(&mut self, list: usize, place: usize) -> T {
        let items = self.get_mut(list);
        let removed = items[place];
        items[place] = items[items.len() - 1];
        self.spans[list].length -= 1;
        removed
    }

    /// Removes the last item that matches. Items that came late tend to go early, so it searches
    /// from the end.
    #[inline]
    pub fn remove(&mut self, list: usize, matches: impl Fn(&T) -> bool) -> Option<T> {
        let place = self.get(list).iter().rposition(matches)?;
        Some(self.swap_remove(list, place))
    }

    /// Empties a list.
    pub fn clear(&mut self, list: usize) {
        self.spans[list].length = 0;
    }

    #[cold]
    fn relocate(&mut self, list: usize) {
        let Span { start, length, .. } = self.spans[list];
        let room = length as usize * 3 / 2 + EXTRA_ROOM;
        let target = self.claim(room);
        self.items.copy_within(start..start + length as usize, target);
        self.spans[list] = Span { start: target, length, room: room as u32 };
    }

    #[inline]
    fn claim(&mut self, room: usize) -> usize {
        self.used += room;
        if self.used > self.items.len() {
            self.items.resize(self.used, T::default());
        }
        self.used - room
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_keep_their_items_as_they_grow_and_move() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut lists = ListArena::default();
        lists.reset([0, 2, 5].into_iter());
        let mut expected = vec![Vec::new(); 3];
        for item in 0..500_u32 {
            let list = random.usize(..3);
            if expected[list].is_empty() || random.f64() < 0.7 {
                lists.push(list, item);
                expected[list].push(item);
            } else {
                let place = random.usize(..expected[list].len());
                let removed = expected[list].swap_remove(place);
                assert_eq!(lists.remove(list, |&other| other == removed), Some(removed));
            }
            assert!((0..3).all(|list| lists.get(list) == expected[list]));
        }
    }
}
