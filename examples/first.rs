//! The least cycle mean of a small graph.

use cyclemean::{Error, Graph, Options, solve};

fn main() -> Result<(), Error> {
    let graph = Graph::edge_list(3, &[0, 1, 1, 2], &[1, 0, 2, 0], &[4.0, 6.0, 1.0, 2.5]);
    let solution = solve(&graph, &Options::new())?;
    println!("mean {}, edges {:?}", solution.value, solution.cycle_edges);
    Ok(())
}
