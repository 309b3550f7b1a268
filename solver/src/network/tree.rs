//! A basis of a network: a spanning tree, with the potentials that give its arcs no reduced cost.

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

pub struct Tree {
    /// The root is the last.
    pub nodes: Vec<Node>,
    pub potentials: Vec<f64>,
    families: Vec<Family>,
    queue: Vec<u32>,
}

impl Tree {
    /// Every node hangs from the root, by its link and with its potential.
    pub fn star(links: Vec<Link>, mut potentials: Vec<f64>) -> Self {
        let (root, none) =
            (links.len() as u32, Link { arc: NONE, points_up: true, room_up: 0.0, room_down: 0.0 });
        let nodes = links.into_iter().map(|link| Node { link, parent: NONE, size: 1 });
        potentials.push(0.0);
        let mut tree = Self {
            nodes: nodes.chain([Node { link: none, parent: NONE, size: root + 1 }]).collect(),
            families: vec![Family { first_child: NONE, next: NONE, previous: NONE }; potentials.len()],
            queue: Vec::with_capacity(potentials.len()),
            potentials,
        };
        (0..root).for_each(|node| tree.attach(node, root));
        tree
    }

    /// The nodes from `node` up to `end`, which is left out, are visited.
    #[inline]
    pub fn climb(&mut self, mut node: u32, end: u32, mut visit: impl FnMut(&mut Node)) {
        while node != end {
            visit(&mut self.nodes[node as usize]);
            node = self.nodes[node as usize].parent;
        }
    }

    /// Cuts the subtree of `top` off, and hangs it from `parent` by its node `hinge` and that `link`. The paths from
    /// `hinge` and `parent` meet at `apex`.
    pub fn rehang(&mut self, top: u32, hinge: u32, mut parent: u32, mut link: Link, apex: u32) {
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
