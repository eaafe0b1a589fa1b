//! The optimal stationary strategy: from every vertex, the best cycle that it can reach, and the way there.
//!
//! Each strong component takes the better of its own optimum and the values of those it leads to. Within a
//! *class* of equal value every vertex reaches an optimal cycle, so the class's eigenvector is the bias.

use std::cmp::Ordering;

use super::dual::Dual;
use crate::error::Fallible;
use crate::graph::components::Components;
use crate::graph::group::Groups;
use crate::graph::scaled::{Grids, Scale};
use crate::graph::{Cycle, NONE, Net, Partition};
use crate::host::Run;
use crate::host::memory::{Grow, collect, ensure_available, tabulate, with_capacity, zeroed};
use crate::number::{Ratio, Scalar, with_integer};
use crate::proof::Optimum;
use crate::search::{self, Algorithm};

/// The optimal stationary strategy. Each vector has one entry a vertex.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Policy {
    /// The best value among the cycles that the vertex can reach.
    pub values: Vec<f64>,
    /// The edge to take from the vertex, if it can reach a candidate cycle.
    pub edges: Vec<Option<usize>>,
    /// The relative value along the policy: `bias[v] = cost - values[v] * time + bias[next]`.
    pub bias: Vec<f64>,
}

pub fn optimal_policy<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    optimum: &Cycle,
    hint: Option<&[f64]>,
) -> Fallible<Policy> {
    let n = net.num_vertices();
    let mut policy = Policy {
        values: tabulate(run, n, |_| net.objective.orient(f64::INFINITY))?,
        edges: tabulate(run, n, |_| None)?,
        bias: zeroed(n)?,
    };
    let classes = Classes::new(run, net, optimum)?;
    let parts = Partition::new(run, net, &classes.of, classes.values.len())?;
    for (class, value) in classes.values.iter().enumerate().filter(|(_, value)| **value != Ratio::INFINITY) {
        let Some(part) = parts.net(run, class)? else { continue };
        let members = parts.members(class);
        let (bias, edges) = if value.is_unbounded() {
            (zeroed(members.len())?, paths_to_unbounded_cycles(run, &part, &classes.unbounded_edges)?)
        } else if let Some(hint) = hint.filter(|_| *value == optimum.value) {
            eigenvector(
                run,
                &part,
                value,
                Some(&tabulate(run, members.len(), |at| hint[members[at] as usize])?),
            )?
        } else {
            eigenvector(run, &part, value, solve_part(run, &part)?.potentials.as_deref())?
        };
        let rounded = net.objective.orient(value.round());
        for ((&vertex, bias), edge) in members.iter().zip(bias).zip(edges) {
            policy.values[vertex as usize] = rounded;
            policy.edges[vertex as usize] = Some(net.edge_origin(part.edge_origin(edge as usize)));
            policy.bias[vertex as usize] = bias;
            run.tick(1)?;
        }
    }
    Ok(policy)
}

struct Classes {
    /// Each vertex's index into `values`.
    of: Vec<u32>,
    values: Vec<Ratio>,
    /// Marks the edges of one unbounded cycle in each component that has one.
    unbounded_edges: Vec<bool>,
}

impl Classes {
    fn new<W: Scalar>(run: &Run, net: &Net<W>, optimum: &Cycle) -> Fallible<Classes> {
        let components = Components::new(run, net)?;
        let parts = Partition::new(run, net, &components.of, components.count)?;
        let holds_optimum =
            optimum.edges.first().map(|&edge| components.of[net.target(edge as usize)] as usize);
        let mut unbounded_edges: Vec<bool> = zeroed(net.num_edges())?;
        let mut values = collect([Ratio::INFINITY].into_iter())?;
        let mut class_of: Vec<u32> = with_capacity(components.count)?;
        // A component leads only to those before it.
        for component in 0..components.count {
            let mut class = 0;
            for edge in parts.members(component).iter().flat_map(|&vertex| net.row(vertex as usize)) {
                if let Some(&reached) = class_of.get(components.of[net.target(edge)] as usize)
                    && reached != class
                    && net.is_present(edge)
                    && values[reached as usize] < values[class as usize]
                {
                    class = reached;
                }
                run.tick(2)?;
            }
            let own = match holds_optimum {
                Some(holder) if holder == component => optimum.try_clone()?,
                Some(_) if values[class as usize] > optimum.value => solve_component(run, &parts, component)?,
                _ => Cycle::NONE,
            };
            if own.value < values[class as usize] {
                if own.value.is_unbounded() {
                    own.edges.iter().for_each(|&edge| unbounded_edges[edge as usize] = true);
                }
                // A long value is a big integer, which allocates infallibly.
                if values.len() % 256 == 0 {
                    ensure_available(1 << 19)?;
                }
                class = values.len() as u32;
                values.try_push(own.value)?;
            }
            class_of.push(class);
        }
        let merged = first_equal(run, &values)?;
        let of = tabulate(run, net.num_vertices(), |vertex| {
            merged[class_of[components.of[vertex] as usize] as usize]
        })?;
        Ok(Classes { of, values, unbounded_edges })
    }
}

/// For each value, one position among those equal to it. A merge sort, so that it can be stopped.
fn first_equal(run: &Run, values: &[Ratio]) -> Fallible<Vec<u32>> {
    let count = values.len();
    let rounded = tabulate(run, count, |at| values[at].round())?;
    let compare = |a: u32, b: u32| {
        let (a, b) = (a as usize, b as usize);
        rounded[a].total_cmp(&rounded[b]).then_with(|| values[a].cmp(&values[b]))
    };
    let (mut sorted, mut spare): (_, Vec<u32>) = (tabulate(run, count, |at| at as u32)?, zeroed(count)?);
    let mut width = 1;
    while width < count {
        for (runs, merged) in sorted.chunks(2 * width).zip(spare.chunks_mut(2 * width)) {
            let (mut left, mut right) = runs.split_at(width.min(runs.len()));
            for slot in merged {
                let from_left = right.is_empty() || !left.is_empty() && compare(left[0], right[0]).is_le();
                let side = if from_left { &mut left } else { &mut right };
                (*slot, *side) = (side[0], &side[1..]);
                run.tick(2)?;
            }
        }
        std::mem::swap(&mut sorted, &mut spare);
        width *= 2;
    }
    for equal in sorted.chunk_by(|&a, &b| compare(a, b) == Ordering::Equal) {
        equal.iter().for_each(|&at| spare[at as usize] = equal[0]);
        run.tick(equal.len())?;
    }
    Ok(spare)
}

fn solve_component<W: Scalar>(run: &Run, parts: &Partition<W>, component: usize) -> Fallible<Cycle> {
    let Some(part) = parts.net(run, component)? else { return Ok(Cycle::NONE) };
    let mut cycle = solve_part(run, &part)?.cycle;
    part.lift(&mut cycle.edges);
    Ok(cycle)
}

fn solve_part<W: Scalar>(run: &Run, part: &Net<W>) -> Fallible<Optimum> {
    run.tick(64)?;
    search::optimum(run, part, Algorithm::Auto)
}

fn eigenvector<W: Scalar>(
    run: &Run,
    part: &Net<W>,
    value: &Ratio,
    hint: Option<&[f64]>,
) -> Fallible<(Vec<f64>, Vec<u32>)> {
    let scale = Scale::new(part, Grids::new(run, part)?, value);
    with_integer!(scale.bits, Exact => {
        let dual = Dual::<Exact, W>::of_optimum(run, part, &scale, value, hint)?;
        let critical = dual.critical_edges(run)?;
        dual.eigenvector(run, &critical, part.source(critical[0] as usize))
    })
}

/// A breadth-first search backwards from the marked edges of the parent net.
fn paths_to_unbounded_cycles<W: Scalar>(run: &Run, part: &Net<W>, marked: &[bool]) -> Fallible<Vec<u32>> {
    let n = part.num_vertices();
    let (sources, entering) = (part.sources(run)?, Groups::new(run, n, &part.targets)?);
    let (mut edges, mut queue) = (tabulate(run, n, |_| NONE)?, with_capacity(n)?);
    for (edge, &source) in sources.iter().enumerate() {
        if marked[part.edge_origin(edge)] {
            edges[source as usize] = edge as u32;
            queue.push(source);
        }
        run.tick(1)?;
    }
    let mut head = 0;
    while let Some(&vertex) = queue.get(head) {
        head += 1;
        for &edge in entering.get(vertex as usize) {
            let source = sources[edge as usize];
            if edges[source as usize] == NONE {
                edges[source as usize] = edge;
                queue.push(source);
            }
            run.tick(1)?;
        }
    }
    Ok(edges)
}
