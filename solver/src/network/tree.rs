//! A basis of a network: a spanning tree, with the potentials that give its arcs no reduced cost.

use super::graph::Arc;
use crate::model::Side;

const NONE: u32 = u32::MAX;

/// The arc from a node to its parent.
#[derive(Clone, Copy)]
pub struct Link {
    pub arc: u32,
    /// Whether the node is its tail.
    pub points_up: bool,
    /// How much more can flow up it, and down.
    pub room_up: f64,
    pub room_down: f64,
}

impl Link {
    #[inline]
    fn carrying(self, upwards: f64) -> Self {
        Self { room_up: self.room_up - upwards, room_down: self.room_down + upwards, ..self }
    }

    pub fn reversed(self) -> Self {
        Self { arc: self.arc, points_up: !self.points_up, room_up: self.room_down, room_down: self.room_up }
    }
}

#[derive(Clone, Copy)]
pub struct Node {
    pub link: Link,
    pub parent: u32,
    /// The nodes of its subtree.
    pub size: u32,
}

#[derive(Clone, Copy)]
struct Family {
    first_child: u32,
    next: u32,
    previous: u32,
}

/// The way that flow takes round the cycle of an entering arc: from `source` over that to `sink`, up to `apex`, and down.
pub struct Cycle {
    /// As if the source hung from the sink.
    pub entering: Link,
    source: u32,
    sink: u32,
    apex: u32,
    /// The most that it can carry.
    pub step: f64,
    /// The node whose link stops it there, and the end of the entering arc below that. `None` if that arc stops it.
    blocker: Option<(u32, u32)>,
    /// What it took to find.
    pub work: usize,
}

impl Cycle {
    /// The node that will hang from the entering arc, if that joins the tree.
    pub fn hinge(&self) -> Option<u32> {
        self.blocker.map(|(_, hinge)| hinge)
    }
}

pub struct Tree {
    /// The root is the last.
    pub nodes: Vec<Node>,
    pub potentials: Vec<f64>,
    families: Vec<Family>,
    queue: Vec<u32>,
}

impl Tree {
    /// Every node hangs from the root, by its link and with its potential.
    pub fn star(links: Vec<Link>, potentials: Vec<f64>) -> Self {
        let root = links.len() as u32;
        let branches: Vec<_> = (0..).zip(links).map(|(node, link)| (node, root, link)).collect();
        let mut tree = Self::grown(&branches);
        tree.potentials[..root as usize].copy_from_slice(&potentials);
        tree
    }

    /// From each node but the root, with its parent and its link. Parents come first. All potentials are zero.
    pub fn grown(branches: &[(u32, u32, Link)]) -> Self {
        let (count, link) =
            (branches.len() + 1, Link { arc: NONE, points_up: true, room_up: 0.0, room_down: 0.0 });
        let mut tree = Self {
            nodes: vec![Node { link, parent: NONE, size: 1 }; count],
            families: vec![Family { first_child: NONE, next: NONE, previous: NONE }; count],
            queue: Vec::with_capacity(count),
            potentials: vec![0.0; count],
        };
        for &(node, parent, link) in branches {
            tree.nodes[node as usize].link = link;
            tree.attach(node, parent);
        }
        for &(node, parent, _) in branches.iter().rev() {
            tree.nodes[parent as usize].size += tree.nodes[node as usize].size;
        }
        tree
    }

    /// The cycle of flow that goes up the `entering` link, which is that of `arc`.
    pub fn cycle(&self, arc: Arc, entering: Link) -> Cycle {
        let (source, sink) = if entering.points_up { (arc.tail, arc.head) } else { (arc.head, arc.tail) };
        // Of equal blockers the last on the way from the apex leaves, which keeps degenerate pivots from cycling, after
        // Cunningham (1976).
        let (mut down, mut up) = ((entering.room_up, None), (f64::INFINITY, None));
        let (mut left, mut right, mut work) = (source, sink, 0);
        while left != right {
            let [on_left, on_right] = [left, right].map(|node| &self.nodes[node as usize]);
            if on_left.size < on_right.size {
                if on_left.link.room_down < down.0 {
                    down = (on_left.link.room_down, Some((left, source)));
                }
                left = on_left.parent;
            } else {
                if on_right.link.room_up <= up.0 {
                    up = (on_right.link.room_up, Some((right, sink)));
                }
                right = on_right.parent;
            }
            work += 4;
        }
        let (step, blocker) = if up.0 <= down.0 { up } else { down };
        Cycle { entering, source, sink, apex: left, step, blocker, work }
    }

    /// Sends a finite step round `cycle`, and exchanges its arcs. Returns the one that has stopped it, and where.
    pub fn send(
        &mut self,
        &Cycle { entering, source, sink, apex, step, blocker, .. }: &Cycle,
    ) -> (usize, Side) {
        for (end, upwards) in [(source, -step), (sink, step)].into_iter().filter(|_| step > 0.0) {
            self.climb(end, apex, |node| node.link = node.link.carrying(upwards));
        }
        let stop = |link: Link, is_upwards: bool| {
            (link.arc as usize, if link.points_up == is_upwards { Side::Upper } else { Side::Lower })
        };
        let Some((top, hinge)) = blocker else { return stop(entering, true) };
        let (leaving, link) = (self.nodes[top as usize].link, entering.carrying(step));
        let (parent, link) = if hinge == source { (sink, link) } else { (source, link.reversed()) };
        self.rehang(top, hinge, parent, link, apex);
        stop(leaving, hinge == sink)
    }

    /// The nodes from `node` up to `end`, which is left out, are visited.
    #[inline]
    fn climb(&mut self, mut node: u32, end: u32, mut visit: impl FnMut(&mut Node)) {
        while node != end {
            visit(&mut self.nodes[node as usize]);
            node = self.nodes[node as usize].parent;
        }
    }

    /// Cuts the subtree of `top` off, and hangs it from `parent` by its node `hinge` and that `link`. The paths from
    /// `hinge` and `parent` meet at `apex`.
    fn rehang(&mut self, top: u32, hinge: u32, mut parent: u32, mut link: Link, apex: u32) {
        let Node { size, parent: old_parent, .. } = self.nodes[top as usize];
        self.climb(old_parent, apex, |node| node.size -= size);
        self.climb(parent, apex, |node| node.size += size);
        let (mut node, mut below) = (hinge, 0);
        while parent != top {
            let old = self.nodes[node as usize];
            self.detach(node);
            self.attach(node, parent);
            self.nodes[node as usize] = Node { link, parent, size: size - below };
            (parent, node, link, below) = (node, old.parent, old.link.reversed(), old.size);
        }
    }

    /// Raises the potentials in the subtree of `top` by `change` against the rest. Returns how many it has visited.
    pub fn shift(&mut self, top: u32, change: f64) -> usize {
        let is_smaller = 2 * self.nodes[top as usize].size as usize <= self.nodes.len();
        let (first, change) = if is_smaller { (top, change) } else { (self.nodes.len() as u32 - 1, -change) };
        self.queue.clear();
        self.queue.push(first);
        // By breadth, so that the loads of one node need not wait for those of the last.
        let mut done = 0;
        while let Some(&node) = self.queue.get(done) {
            let Family { first_child, next, .. } = self.families[node as usize];
            if node != top || is_smaller {
                self.potentials[node as usize] += change;
                self.queue.extend(Some(first_child).filter(|&child| child != NONE));
            }
            self.queue.extend(Some(next).filter(|&next| next != NONE && done > 0));
            done += 1;
        }
        done
    }

    fn detach(&mut self, node: u32) {
        let Family { next, previous, .. } = self.families[node as usize];
        match previous {
            NONE => self.families[self.nodes[node as usize].parent as usize].first_child = next,
            _ => self.families[previous as usize].next = next,
        }
        if next != NONE {
            self.families[next as usize].previous = previous;
        }
    }

    fn attach(&mut self, node: u32, parent: u32) {
        let next = std::mem::replace(&mut self.families[parent as usize].first_child, node);
        if next != NONE {
            self.families[next as usize].previous = node;
        }
        (self.families[node as usize].next, self.families[node as usize].previous) = (next, NONE);
        self.nodes[node as usize].parent = parent;
    }
}
