//! Strong components, by Tarjan's algorithm in Pearce's one-array form, without recursion.
//! O(n + m) time and O(n) space.

use super::net::{NONE, Net};
use crate::error::Fallible;
use crate::host::Run;
use crate::host::memory::{Grow, tabulate, with_capacity, zeroed};
use crate::number::Scalar;

pub struct Components {
    /// Each vertex's component. An edge never leads to a component with a higher number.
    pub of: Vec<u32>,
    pub count: usize,
    /// The vertices in reverse postorder: only an edge that closes a cycle leads back in it.
    pub order: Vec<u32>,
}

struct Frame {
    vertex: u32,
    next_edge: u32,
    number: u32,
}

impl Components {
    pub fn new<W: Scalar>(run: &Run, net: &Net<W>) -> Fallible<Components> {
        Components::over(run, net, |_, edge| net.is_present(edge))
    }

    /// The components of the edges for which `keep(source, edge)` holds.
    pub fn over<W: Scalar>(
        run: &Run,
        net: &Net<W>,
        keep: impl Fn(usize, usize) -> bool,
    ) -> Fallible<Components> {
        let targets = net.targets.view();
        Components::of_rows(
            run,
            &net.offsets,
            |source, edge| if keep(source, edge) { targets[edge] } else { NONE },
        )
    }

    /// The components of any graph in rows. `target(source, edge)` is `NONE` for an edge to leave out.
    pub fn of_rows(run: &Run, offsets: &[u32], target: impl Fn(usize, usize) -> u32) -> Fallible<Components> {
        let n = offsets.len() - 1;
        // 0 before a visit, then the lowest visit number reached, at last `NONE - component`.
        let (mut low, mut order): (Vec<u32>, Vec<u32>) = (zeroed(n)?, zeroed(n)?);
        let (mut path, mut open) = (Vec::<Frame>::new(), Vec::<u32>::new());
        let (mut visited, mut unfinished, mut count, mut work) = (0, n, 0, 0);
        for root in 0..n {
            if low[root] != 0 {
                continue;
            }
            visited += 1;
            let (mut vertex, mut edge, mut number, mut least) = (root, offsets[root], visited, visited);
            low[root] = visited;
            loop {
                let mut end = offsets[vertex + 1];
                while edge < end {
                    let next = target(vertex, edge as usize) as usize;
                    let reached = low.get(next).copied().unwrap_or(NONE);
                    edge += 1;
                    run.tick_lazily(&mut work, 1)?;
                    if reached != 0 {
                        least = least.min(reached);
                        continue;
                    }
                    path.try_push(Frame { vertex: vertex as u32, next_edge: edge, number })?;
                    visited += 1;
                    (low[vertex], low[next]) = (least, visited);
                    (vertex, edge, end) = (next, offsets[next], offsets[next + 1]);
                    (number, least) = (visited, visited);
                }
                unfinished -= 1;
                order[unfinished] = vertex as u32;
                if least == number {
                    least = NONE - count;
                    count += 1;
                    while let Some(member) = open.pop_if(|member| low[*member as usize] >= number) {
                        low[member as usize] = least;
                        run.tick_lazily(&mut work, 1)?;
                    }
                } else {
                    open.try_push(vertex as u32)?;
                }
                low[vertex] = least;
                run.tick_lazily(&mut work, 2)?;
                let Some(frame) = path.pop() else { break };
                (vertex, edge, number) = (frame.vertex as usize, frame.next_edge, frame.number);
                least = least.min(low[vertex]);
            }
        }
        run.tick(work)?;
        low.iter_mut().for_each(|entry| *entry = NONE - *entry);
        Ok(Components { of: low, count: count as usize, order })
    }

    pub fn joins(&self, source: u32, target: u32) -> bool {
        self.of[source as usize] == self.of[target as usize]
    }
}

/// Whether all edges lead up the vertex numbers, or all down, which rules out a cycle. It stops at the first
/// sign that they do not.
pub fn runs_one_way<W: Scalar>(run: &Run, net: &Net<W>) -> Fallible<bool> {
    let (mut all_up, mut all_down) = (true, true);
    // From both ends, as that is where the edges that close long cycles are.
    let n = net.num_vertices();
    for vertex in (0..n).map(|step| if step % 2 == 0 { step / 2 } else { n - 1 - step / 2 }) {
        for &target in &net.targets[net.row(vertex)] {
            all_up &= target as usize > vertex;
            all_down &= (target as usize) < vertex;
        }
        if !all_up && !all_down {
            return Ok(false);
        }
        run.tick(1 + net.row(vertex).len() / 4)?;
    }
    Ok(true)
}

/// The net of the edges that lie on a cycle.
pub fn cyclic_part<'a, W: Scalar>(run: &Run, net: &'a Net<W>) -> Fallible<Net<'a, W>> {
    let components = Components::new(run, net)?;
    net.of_arcs(run, &net.arcs_where(run, |arc| components.joins(arc.source, arc.target))?)
}

/// Some cycle of positive time among the edges that `keep(source, edge)` holds of, or no edges.
pub fn any_timed_cycle<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    keep: impl Fn(usize, usize) -> bool,
) -> Fallible<Vec<u32>> {
    let keep = |vertex, edge| net.is_present(edge) && keep(vertex, edge);
    let components = Components::over(run, net, keep)?;
    let inside = |vertex, edge| components.joins(vertex as u32, net.targets[edge]) && keep(vertex, edge);
    for vertex in 0..net.num_vertices() {
        if let Some(edge) = net.row(vertex).find(|&edge| net.time(edge) > 0.0 && inside(vertex, edge)) {
            let mut cycle = shortest_path(run, net, (net.target(edge), vertex), inside)?;
            cycle.try_push(edge as u32)?;
            return Ok(cycle);
        }
        run.tick(1 + net.row(vertex).len())?;
    }
    Ok(Vec::new())
}

/// A path with the fewest edges between two vertices of one component.
fn shortest_path<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    (from, to): (usize, usize),
    keep: impl Fn(usize, usize) -> bool,
) -> Fallible<Vec<u32>> {
    let mut reached_by = tabulate(run, net.num_vertices(), |_| (NONE, NONE))?;
    let mut queue = with_capacity(net.num_vertices())?;
    reached_by[from].0 = from as u32;
    queue.push(from as u32);
    let mut head = 0;
    while reached_by[to].0 == NONE {
        let vertex = queue[head];
        head += 1;
        for edge in net.row(vertex as usize) {
            if reached_by[net.target(edge)].0 == NONE && keep(vertex as usize, edge) {
                reached_by[net.target(edge)] = (vertex, edge as u32);
                queue.push(net.targets[edge]);
            }
            run.tick(1)?;
        }
    }
    let (mut path, mut vertex) = (Vec::new(), to);
    while vertex != from {
        path.try_push(reached_by[vertex].1)?;
        vertex = reached_by[vertex].0 as usize;
        run.tick(1)?;
    }
    path.reverse();
    Ok(path)
}
