//! A greedy ordering on the quotient graph, in which each eliminated node stands as an *element* for the clique that it left.
//!
//! Degrees are approximated, and nodes with the same neighbours merged, as by Amestoy, Davis and Duff (1996). The pivot
//! is the node of least approximate mean fill, after Rothberg and Eisenstat (1998), which on the matrices of linear
//! programs does far better than the degree itself.

use super::{Budget, Graph, Halt, NONE, Ordering};

/// Scores are rounded to this many steps for each unit of their root.
const BUCKETS_PER_DEGREE: f64 = 2.0;

/// An ordering of `graph`. A node that `waits` has no pivot of its own, and so comes after a neighbour.
///
/// It gives up once the factorization would take `most_flops`.
pub fn minimum_degree(
    graph: &Graph,
    waits: &[bool],
    most_flops: f64,
    budget: &mut Budget<'_>,
) -> Result<Ordering, Halt> {
    staged_minimum_degree(graph, waits, &vec![0; graph.nodes()], most_flops, budget)
}

/// The same, with all nodes of one stage before any of the next.
pub(super) fn staged_minimum_degree(
    graph: &Graph,
    waits: &[bool],
    stages: &[u8],
    most_flops: f64,
    budget: &mut Budget<'_>,
) -> Result<Ordering, Halt> {
    let (sparse, dense) = graph.sparse_and_dense();
    let mut quotient = QuotientGraph::new(graph.induced(&sparse), |node| stages[sparse[node] as usize]);
    budget.spend(graph.size() + 20 * graph.nodes())?;
    let mut flops = 0.0;
    while quotient.remaining > 0 {
        quotient.open_stage(|node| waits[sparse[node] as usize]);
        while let Some(pivot) = quotient.queue.pop() {
            flops += quotient.eliminate(pivot);
            budget.spend(std::mem::take(&mut quotient.work))?;
            if flops > most_flops {
                return Err(Halt::TooCostly);
            }
        }
    }
    let order = quotient.order.iter().map(|&node| sparse[node as usize]).chain(dense).collect();
    Ordering::new(graph, order, budget)
}

/// A node that is still to be eliminated. Its list has its elements, and then its neighbours outside those.
#[derive(Clone, Copy)]
struct Node {
    start: usize,
    elements: u32,
    length: u32,
    /// A bound on the weight of its neighbours.
    degree: u32,
    /// The chain of the nodes that were merged into it.
    next_member: u32,
    last_member: u32,
    stage: u8,
}

#[derive(Clone, Copy, Default)]
struct Element {
    /// The weight of its nodes; zero once another element has absorbed it.
    weight: u32,
    /// The part of that which is outside the clique of the pivot numbered `visit`.
    outside: u32,
    visit: u32,
}

struct QuotientGraph {
    nodes: Vec<Node>,
    lists: Vec<u32>,
    /// The nodes that each stands for: zero once it is merged or eliminated, and negated while it is in the pivot's clique.
    weights: Vec<i32>,
    elements: Vec<Element>,
    /// The nodes of each element, as a range of `cliques`.
    spans: Vec<(usize, usize)>,
    cliques: Vec<u32>,
    /// The pivot's clique, each node with a hash of its list.
    hashed: Vec<(u32, u32)>,
    marks: Vec<usize>,
    mark: usize,
    queue: BucketQueue,
    stage: Option<u8>,
    order: Vec<u32>,
    remaining: u32,
    work: usize,
}

impl QuotientGraph {
    fn new(graph: Graph, stage: impl Fn(usize) -> u8) -> Self {
        let count = graph.nodes();
        let node = |node: usize| {
            let (start, length) = (graph.starts[node], graph.span(node).len() as u32);
            let (next_member, last_member) = (NONE, node as u32);
            Node { start, elements: 0, length, degree: length, next_member, last_member, stage: stage(node) }
        };
        Self {
            nodes: (0..count).map(node).collect(),
            lists: graph.neighbours,
            weights: vec![1; count],
            elements: vec![Element::default(); count],
            spans: vec![(0, 0); count],
            cliques: Vec::new(),
            hashed: Vec::new(),
            marks: vec![0; count],
            mark: 0,
            queue: BucketQueue::new(count, (BUCKETS_PER_DEGREE * count as f64) as usize + 1),
            stage: None,
            order: Vec::with_capacity(count),
            remaining: count as u32,
            work: 0,
        }
    }

    /// Queues the earliest stage that is left. Nodes that wait join when a neighbour goes, or else the second time.
    fn open_stage(&mut self, waits: impl Fn(usize) -> bool) {
        let live = || (0..self.nodes.len()).rev().filter(|&node| self.weights[node] > 0);
        let stage = live().map(|node| self.nodes[node].stage).min();
        let is_repeated = std::mem::replace(&mut self.stage, stage) == stage;
        for node in live().filter(|&node| Some(self.nodes[node].stage) == stage) {
            let Node { start, elements, degree, .. } = self.nodes[node];
            let weight = self.weights[node] as u32;
            let own = &self.lists[start..][..elements as usize];
            let clique = own.iter().map(|&element| self.elements[element as usize].weight).max();
            if is_repeated || clique.is_some() || !waits(node) {
                self.queue.insert(node, score(degree, clique.unwrap_or(0).saturating_sub(weight), weight));
            }
        }
        self.work += self.nodes.len();
    }

    /// Returns the flops of the columns that go.
    fn eliminate(&mut self, pivot: usize) -> f64 {
        let before = self.remaining;
        self.retire(pivot);
        let start = self.cliques.len();
        self.gather_clique(pivot);
        self.measure_elements(start, before);
        self.prune_lists(pivot, start);
        self.merge_twins();
        let below = f64::from(self.close_element(pivot, start));
        let height = below + f64::from(before - self.remaining);
        (height.powi(3) - below.powi(3)) / 3.0
    }

    fn retire(&mut self, node: usize) {
        self.remaining -= std::mem::take(&mut self.weights[node]).unsigned_abs();
        let mut member = node as u32;
        while member != NONE {
            self.order.push(member);
            member = self.nodes[member as usize].next_member;
        }
    }

    /// Appends the pivot's neighbours to `cliques`, and absorbs its elements.
    fn gather_clique(&mut self, pivot: usize) {
        let Self { nodes, lists, weights, elements, spans, cliques, queue, work, .. } = self;
        let Node { start, elements: count, length, .. } = nodes[pivot];
        let (own_elements, neighbours) = lists[start..][..length as usize].split_at(count as usize);
        let mut admit = |node: u32, cliques: &mut Vec<u32>| {
            if weights[node as usize] > 0 {
                weights[node as usize] *= -1;
                cliques.push(node);
                queue.remove(node as usize);
            }
        };
        for &element in own_elements {
            if std::mem::take(&mut elements[element as usize].weight) > 0 {
                let (from, to) = spans[element as usize];
                (from..to).for_each(|place| admit(cliques[place], cliques));
                *work += to - from;
            }
        }
        neighbours.iter().for_each(|&node| admit(node, cliques));
        *work += 20 + neighbours.len();
    }

    /// Finds how much of each element that meets the new clique lies outside it.
    fn measure_elements(&mut self, clique: usize, visit: u32) {
        for &node in &self.cliques[clique..] {
            let Node { start, elements, .. } = self.nodes[node as usize];
            let weight = self.weights[node as usize].unsigned_abs();
            for &element in &self.lists[start..][..elements as usize] {
                let element = &mut self.elements[element as usize];
                let outside = if element.visit == visit { element.outside } else { element.weight };
                (element.outside, element.visit) = (outside.saturating_sub(weight), visit);
            }
        }
    }

    /// Replaces what the new element covers by that element, and bounds each node's degree outside it.
    fn prune_lists(&mut self, pivot: usize, clique: usize) {
        self.hashed.clear();
        for place in clique..self.cliques.len() {
            let number = self.cliques[place] as usize;
            let node = &mut self.nodes[number];
            let list = &mut self.lists[node.start..][..node.length as usize];
            let (mut kept, mut degree, mut hash) = (0, 0_u64, 0_u32);
            for place in 0..node.elements as usize {
                let (number, element) = (list[place], &mut self.elements[list[place] as usize]);
                if element.outside == 0 {
                    element.weight = 0;
                } else {
                    (list[kept], kept, hash) = (number, kept + 1, hash.wrapping_add(number));
                    degree += u64::from(element.outside);
                }
            }
            let elements = kept;
            for place in node.elements as usize..list.len() {
                let (other, weight) = (list[place], self.weights[list[place] as usize]);
                let is_kept = weight > 0;
                list[kept] = other;
                kept += usize::from(is_kept);
                hash = hash.wrapping_add(if is_kept { other } else { 0 });
                degree += weight.max(0) as u64;
            }
            self.work += 12 + list.len() / 2 + node.elements as usize;
            if kept == 0 && Some(node.stage) == self.stage {
                // It has no neighbour but the pivot's, so it causes no fill.
                self.retire(number);
                continue;
            }
            // The pivot, or one of its elements, has left the list, so there is room.
            list[kept] = list[elements];
            list[elements] = pivot as u32;
            (node.elements, node.length) = (elements as u32 + 1, kept as u32 + 1);
            node.degree = degree.min(node.degree.into()) as u32;
            self.hashed.push((hash, number as u32));
        }
    }

    /// Merges the nodes of the clique that have the same list.
    fn merge_twins(&mut self) {
        let Self { nodes, lists, weights, hashed, marks, mark, .. } = self;
        hashed.sort_unstable();
        let list = |node: Node| &lists[node.start..][..node.length as usize];
        for class in hashed.chunk_by(|left, right| left.0 == right.0).filter(|class| class.len() > 1) {
            for (place, &(_, kept)) in class[..class.len() - 1].iter().enumerate() {
                let (kept, model) = (kept as usize, nodes[kept as usize]);
                if weights[kept] == 0 {
                    continue;
                }
                *mark += 1;
                list(model).iter().for_each(|&item| marks[item as usize] = *mark);
                for &(_, number) in &class[place + 1..] {
                    let other = nodes[number as usize];
                    if weights[number as usize] != 0
                        && (other.length, other.stage) == (model.length, model.stage)
                        && list(other).iter().all(|&item| marks[item as usize] == *mark)
                    {
                        weights[kept] += std::mem::take(&mut weights[number as usize]);
                        let last = std::mem::replace(&mut nodes[kept].last_member, other.last_member);
                        nodes[last as usize].next_member = number;
                    }
                }
                self.work += class.len() + model.length as usize;
            }
        }
    }

    /// Records the new element, and queues its nodes with their new scores. Returns its weight.
    fn close_element(&mut self, pivot: usize, start: usize) -> u32 {
        let (mut end, mut total) = (start, 0);
        for place in start..self.cliques.len() {
            let node = self.cliques[place];
            let weight = &mut self.weights[node as usize];
            *weight = -*weight;
            self.cliques[end] = node;
            end += usize::from(*weight > 0);
            total += *weight as u32;
        }
        self.cliques.truncate(end);
        (self.spans[pivot], self.elements[pivot].weight) = ((start, end), total);
        for &number in &self.cliques[start..] {
            let (node, weight) = (&mut self.nodes[number as usize], self.weights[number as usize] as u32);
            node.degree = (node.degree + total).min(self.remaining) - weight;
            if Some(node.stage) == self.stage {
                self.queue.insert(number as usize, score(node.degree, total - weight, weight));
            }
        }
        total
    }
}

/// The root of the fill for each of `weight` nodes, if `joined` of their `degree` neighbours form a clique already.
fn score(degree: u32, joined: u32, weight: u32) -> usize {
    let pairs = |count: u32| f64::from(count) * (f64::from(count) - 1.0);
    (BUCKETS_PER_DEGREE * ((pairs(degree) - pairs(joined)) / f64::from(weight)).sqrt()) as usize
}

/// Nodes by score, the last to come first among equals.
struct BucketQueue {
    heads: Vec<u32>,
    links: Vec<Link>,
    lowest: usize,
    count: usize,
}

#[derive(Clone, Copy)]
struct Link {
    bucket: u32,
    previous: u32,
    next: u32,
}

impl BucketQueue {
    fn new(nodes: usize, buckets: usize) -> Self {
        let links = vec![Link { bucket: NONE, previous: NONE, next: NONE }; nodes];
        Self { heads: vec![NONE; buckets], links, lowest: 0, count: 0 }
    }

    fn insert(&mut self, node: usize, bucket: usize) {
        let next = std::mem::replace(&mut self.heads[bucket], node as u32);
        self.links[node] = Link { bucket: bucket as u32, previous: NONE, next };
        if next != NONE {
            self.links[next as usize].previous = node as u32;
        }
        (self.lowest, self.count) = (self.lowest.min(bucket), self.count + 1);
    }

    fn remove(&mut self, node: usize) {
        let Link { bucket, previous, next } = self.links[node];
        if bucket == NONE {
            return;
        }
        match previous {
            NONE => self.heads[bucket as usize] = next,
            _ => self.links[previous as usize].next = next,
        }
        if next != NONE {
            self.links[next as usize].previous = previous;
        }
        (self.links[node].bucket, self.count) = (NONE, self.count - 1);
    }

    fn pop(&mut self) -> Option<usize> {
        if self.count == 0 {
            return None;
        }
        self.lowest += self.heads[self.lowest..].iter().position(|&head| head != NONE)?;
        let node = self.heads[self.lowest] as usize;
        self.remove(node);
        Some(node)
    }
}
