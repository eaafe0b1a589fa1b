//! The negative-cycle detector: Bellman-Ford with subtree disassembly.
//!
//! R. E. Tarjan, "Shortest paths" (1981). When a vertex's potential rises, those of its descendants in the
//! tree are out of date, so they leave the tree unscanned. Meeting the scanned vertex among them shows a
//! negative cycle at once. O(nm) time and O(n) space, in any number type.

use std::collections::VecDeque;

use crate::error::Fallible;
use crate::graph::scaled::Scaled;
use crate::graph::{NONE, Rows};
use crate::host::Run;
use crate::host::memory::{Grow, tabulate};
use crate::number::{Integer, Label};

/// A vertex in the tree, which is threaded in preorder on a circular list.
#[derive(Clone, Copy)]
struct Node {
    before: u32,
    after: u32,
    /// 0 for a vertex that is out of the tree.
    depth: u32,
    parent: u32,
    parent_edge: u32,
    queued: bool,
}

struct Tree(Vec<Node>);

/// Raises `potentials` until `p[v] - p[u] <= weight` on every edge from `v` to `u`, or returns a cycle of
/// negative weight. `order` lists every vertex, in the order of the first pass.
pub fn find_negative_cycle<L: Label>(
    run: &Run,
    (offsets, targets): Rows,
    weight: impl Fn(usize) -> Option<L>,
    potentials: &mut [L],
    order: &[u32],
) -> Fallible<Option<Vec<u32>>> {
    let mut tree = Tree::of_roots(run, potentials.len())?;
    let mut queue = VecDeque::from(tabulate(run, order.len(), |at| order[at])?);
    while let Some(source) = queue.pop_front() {
        run.tick(1)?;
        tree.0[source as usize].queued = false;
        if !tree.holds(source) {
            continue;
        }
        for edge in offsets[source as usize] as usize..offsets[source as usize + 1] as usize {
            run.tick(L::WORK)?;
            let Some(weight) = weight(edge) else { continue };
            let (target, demand) = (targets[edge], potentials[source as usize].minus(&weight));
            let potential = &mut potentials[target as usize];
            // A vertex out of the tree must come back even if rounding has swallowed its gain.
            if demand > *potential || demand == *potential && !tree.holds(target) {
                if tree.cut_subtree_meets(run, target, source)? {
                    return tree.cycle(run, target, source, edge as u32).map(Some);
                }
                *potential = demand;
                tree.attach(target, source, edge as u32);
                if !std::mem::replace(&mut tree.0[target as usize].queued, true) {
                    queue.push_back(target);
                }
            }
        }
    }
    Ok(None)
}

/// [`find_negative_cycle`] on scaled weights.
pub fn find_exactly<I: Integer>(
    run: &Run,
    rows: Rows,
    weights: &Scaled<I>,
    potentials: &mut [I],
    order: &[u32],
) -> Fallible<Option<Vec<u32>>> {
    find_negative_cycle(run, rows, |edge| weights.get(edge), potentials, order)
}

impl Tree {
    fn of_roots(run: &Run, count: usize) -> Fallible<Tree> {
        let root =
            |at| Node { before: at, after: at, depth: 1, parent: NONE, parent_edge: NONE, queued: true };
        tabulate(run, count, |vertex| root(vertex as u32)).map(Tree)
    }

    fn holds(&self, vertex: u32) -> bool {
        self.0[vertex as usize].depth > 0
    }

    /// Takes `top` and its descendants out of the tree, unless `sought` is one of them.
    fn cut_subtree_meets(&mut self, run: &Run, top: u32, sought: u32) -> Fallible<bool> {
        let Node { before, mut after, depth, .. } = self.0[top as usize];
        if top == sought || depth == 0 {
            return Ok(top == sought);
        }
        while self.0[after as usize].depth > depth {
            if after == sought {
                return Ok(true);
            }
            self.0[after as usize].depth = 0;
            after = self.0[after as usize].after;
            run.tick(1)?;
        }
        self.0[before as usize].after = after;
        self.0[after as usize].before = before;
        Ok(false)
    }

    fn attach(&mut self, child: u32, parent: u32, parent_edge: u32) {
        let Node { after, depth, .. } = self.0[parent as usize];
        let node = &mut self.0[child as usize];
        *node = Node { before: parent, after, depth: depth + 1, parent, parent_edge, queued: node.queued };
        self.0[after as usize].before = child;
        self.0[parent as usize].after = child;
    }

    /// The tree path from `top` down to `bottom`, closed by `closing_edge`.
    fn cycle(&self, run: &Run, top: u32, mut bottom: u32, closing_edge: u32) -> Fallible<Vec<u32>> {
        let mut edges = Vec::new();
        edges.try_push(closing_edge)?;
        while bottom != top {
            edges.try_push(self.0[bottom as usize].parent_edge)?;
            bottom = self.0[bottom as usize].parent;
            run.tick(1)?;
        }
        edges.reverse();
        Ok(edges)
    }
}
