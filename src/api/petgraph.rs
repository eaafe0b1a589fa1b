//! Solving petgraph graphs directly.

use ::petgraph::Directed;
use ::petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, NodeIndexable};

use crate::host::memory::{Grow, collect};
use crate::{Error, Graph, Options, Solution, Weight, solve};

/// A solution in a petgraph graph's own terms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cycle<EdgeId> {
    /// The cycle's edges in walking order.
    pub edges: Vec<EdgeId>,
    /// The id of each edge position that `solution` speaks of.
    pub edge_ids: Vec<EdgeId>,
    /// The whole solution. Its vertices are those of `NodeIndexable::to_index`.
    pub solution: Solution,
}

/// Finds the cycle of optimal mean `cost`.
///
/// ```
/// let mut graph = petgraph::Graph::<(), f64>::new();
/// let (a, b) = (graph.add_node(()), graph.add_node(()));
/// let (there, back) = (graph.add_edge(a, b, 1.0), graph.add_edge(b, a, 2.0));
/// graph.add_edge(a, a, 5.0);
///
/// let cycle = cyclemean::petgraph::cycle_mean(&graph, |edge| *edge.weight(), &Default::default())?;
/// assert_eq!((cycle.solution.value, cycle.edges), (1.5, vec![there, back]));
/// # Ok::<(), cyclemean::Error>(())
/// ```
pub fn cycle_mean<G, W>(
    graph: G,
    cost: impl FnMut(G::EdgeRef) -> W,
    options: &Options<'_>,
) -> Result<Cycle<G::EdgeId>, Error>
where
    G: IntoEdgeReferences + NodeIndexable + GraphProp<EdgeType = Directed>,
    W: Weight,
{
    solve_graph(graph, &per_edge(graph, cost)?, None, options)
}

/// Finds the cycle of optimal ratio of `cost` to `time`.
///
/// ```
/// let graph = petgraph::Graph::<(), (i32, i32)>::from_edges([(0, 1, (3, 1)), (1, 0, (4, 2))]);
/// let options = cyclemean::Options::new().maximize();
/// let cycle = cyclemean::petgraph::cycle_ratio(&graph, |e| e.weight().0, |e| e.weight().1, &options)?;
/// assert_eq!(cycle.solution.fraction, Some((7, 3)));
/// # Ok::<(), cyclemean::Error>(())
/// ```
pub fn cycle_ratio<G, W>(
    graph: G,
    cost: impl FnMut(G::EdgeRef) -> W,
    time: impl FnMut(G::EdgeRef) -> W,
    options: &Options<'_>,
) -> Result<Cycle<G::EdgeId>, Error>
where
    G: IntoEdgeReferences + NodeIndexable + GraphProp<EdgeType = Directed>,
    W: Weight,
{
    solve_graph(graph, &per_edge(graph, cost)?, Some(&per_edge(graph, time)?), options)
}

fn solve_graph<G: IntoEdgeReferences + NodeIndexable, W: Weight>(
    graph: G,
    costs: &[W],
    times: Option<&[W]>,
    options: &Options<'_>,
) -> Result<Cycle<G::EdgeId>, Error> {
    let sources = per_edge(graph, |edge| graph.to_index(edge.source()))?;
    let targets = per_edge(graph, |edge| graph.to_index(edge.target()))?;
    let edge_ids = per_edge(graph, |edge| edge.id())?;
    let arrays = Graph::edge_list(graph.node_bound(), &sources, &targets, costs);
    let solution = solve(&times.map_or(arrays, |times| arrays.with_times(times)), options)?;
    let edges = collect(solution.cycle_edges.iter().map(|&edge| edge_ids[edge]))?;
    Ok(Cycle { edges, edge_ids, solution })
}

fn per_edge<G: IntoEdgeReferences, T>(graph: G, item: impl FnMut(G::EdgeRef) -> T) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    graph.edge_references().map(item).try_for_each(|item| items.try_push(item))?;
    Ok(items)
}
