//! Lists that grow to a size which is not known beforehand.

/// Each move of a list touches fresh pages, which costs more than parsing what goes into them, while room
/// that is never used costs nothing. So a list grows by this factor,
const FACTOR: usize = 8;

/// or, once it is so large that address space may matter, by this many bytes or by doubling.
const LARGEST_STEP: usize = 128 << 20;

/// Makes room for `more` items.
#[inline]
pub fn make_room<T>(list: &mut Vec<T>, more: usize) {
    if list.capacity() - list.len() < more {
        list.reserve(((FACTOR - 1) * list.len()).min(LARGEST_STEP / size_of::<T>()).max(more));
    }
}

#[inline]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    make_room(list, 1);
    list.push(item);
}
