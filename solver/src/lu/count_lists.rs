//! Rows or columns filed by their number of entries.

/// A circular doubly linked list for each count. The nodes after the members are the lists' heads.
#[derive(Default)]
pub struct CountLists {
    links: Vec<Link>,
    members: usize,
}

#[derive(Clone, Copy)]
struct Link {
    previous: u32,
    next: u32,
}

impl CountLists {
    /// Starts over with `members` members, none of them filed, and counts up to `members`.
    pub fn reset(&mut self, members: usize) {
        self.members = members;
        self.links.clear();
        self.links.extend((0..=2 * members as u32).map(|node| Link { previous: node, next: node }));
    }

    /// Files a member, which must not be filed, first under `count`.
    #[inline]
    pub fn insert(&mut self, member: usize, count: usize) {
        let head = self.members + count;
        let next = std::mem::replace(&mut self.links[head].next, member as u32);
        self.links[next as usize].previous = member as u32;
        self.links[member] = Link { previous: head as u32, next };
    }

    /// Takes a member out of its list, if it is in one.
    #[inline]
    pub fn remove(&mut self, member: usize) {
        let Link { previous, next } = self.links[member];
        self.links[previous as usize].next = next;
        self.links[next as usize].previous = previous;
        self.links[member] = Link { previous: member as u32, next: member as u32 };
    }

    /// Files a member anew.
    #[inline]
    pub fn refile(&mut self, member: usize, count: usize) {
        self.remove(member);
        self.insert(member, count);
    }

    /// The members filed under `count`.
    #[inline]
    pub fn with_count(&self, count: usize) -> impl Iterator<Item = usize> {
        let after = |node: usize| Some(self.links[node].next as usize).filter(|&next| next < self.members);
        std::iter::successors(after(self.members + count), move |&member| after(member))
    }
}
