"""Usage: python.py LIBRARY DATA. Times the Python package beside the C call, NumPy, digraphx and NetworkX."""

import contextlib
import ctypes
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any

import cyclemean
import networkx
import numpy as np
from digraphx.min_cycle_ratio import MinCycleRatioSolver
from scipy import sparse
from timing import heading, least_times, row

CIRCUITS = ("s1423", "s5378", "bigkey", "s38417")


def beside_c(library: ctypes.CDLL, n: int, seed: int) -> None:
    random, m = np.random.default_rng(seed), 10**6
    ends = random.integers(0, n, (2, m), np.int32)
    matrix = sparse.csr_array((random.random(m), (ends[0], ends[1])), (n, n))
    pointers = [ctypes.c_void_p(array.ctypes.data) for array in (matrix.indptr, matrix.indices, matrix.data)]
    mean, labels = ctypes.c_double(), random.random(n)
    in_c, in_python, one_pass = least_times(
        [
            lambda: library.cyclemean_min_mean(n, *pointers, ctypes.byref(mean), None, None),
            lambda: cyclemean.solve(matrix),
            # As a pass of Bellman-Ford's, it reads each edge and its target's label once.
            lambda: matrix @ labels,
        ],
        15,
    )
    if mean.value != cyclemean.solve(matrix).value:
        sys.exit("Python and C disagree")
    row(n, 1e3 * in_c, 1e3 * in_python, 1e3 * one_pass, (in_python - in_c) / one_pass)


def small(name: str, graph: Any, costs: Any) -> None:
    ours, summed = least_times([lambda: cyclemean.solve(graph), lambda: np.sum(costs)], 40, 1000)
    row(name, 1e6 * ours, 1e6 * summed, ours / summed)


def circuit(path: Path) -> None:
    graph, shifted = networkx.DiGraph(), networkx.DiGraph()
    for line in path.read_text().splitlines():
        if line.startswith("a "):
            source, target, cost, time = map(int, line.split()[1:])
            graph.add_edge(source, target, cost=cost, time=time)
    best = cyclemean.solve(graph, weight="cost", times="time")

    def with_digraphx() -> None:
        rows = {vertex: dict(edges) for vertex, edges in graph.adjacency()}
        ratio = MinCycleRatioSolver(rows).run(dict.fromkeys(rows, Fraction(0)), Fraction(10**6))[0]
        if ratio != best.fraction:
            sys.exit(f"digraphx disagrees on {path}")

    # Few cycles are negative after this shift. NetworkX needs a vertex that reaches them all.
    shifted.add_weighted_edges_from(
        (source, target, data["cost"] - (int(best.value) + 1) * data["time"])
        for source, target, data in graph.edges(data=True)
    )
    shifted.add_weighted_edges_from(("start", vertex, 0) for vertex in graph)

    def with_networkx() -> None:
        # It raises this for a cycle that it has detected but cannot trace.
        with contextlib.suppress(networkx.NetworkXError):
            networkx.find_negative_cycle(shifted, "start")

    ours = least_times(
        [
            lambda: cyclemean.solve(graph, weight="cost", times="time"),
            lambda: cyclemean.negative_cycle(shifted),
        ],
        5,
    )
    theirs = least_times([with_digraphx, with_networkx], 2)
    row(
        path.stem,
        graph.number_of_edges(),
        *(f"{1e3 * time:.1f}" for time in (ours[0], theirs[0], ours[1], theirs[1])),
    )


def main(library: str, data: str) -> None:
    heading("vertices, of 10^6 edges", "C, ms", "SciPy CSR, ms", "pass, ms", "passes more")
    for seed, n in enumerate((10_000, 250_000)):
        beside_c(ctypes.CDLL(library), n, seed)
    heading("10 edges", "solve, µs", "numpy.sum, µs", "ratio")
    ends, costs = np.arange(10) % 5, np.random.default_rng(0).random(10)
    small("a tuple of arrays", (ends, (ends + 1 + np.arange(10) // 5) % 5, costs), costs)
    small("SciPy CSR", sparse.csr_array((costs, (ends, (ends + 1 + np.arange(10) // 5) % 5))), costs)
    small("a 3 x 3 array", costs[:9].reshape(3, 3), costs)
    heading("circuit", "edges", "solve, ms", "digraphx", "negative_cycle", "NetworkX")
    for name in CIRCUITS:
        path = Path(data, "circuits", f"{name}.d")
        if path.exists():
            circuit(path)
        else:
            print(f"skipped {name}: needs the public graphs, as docs/testing.md describes")


if __name__ == "__main__":
    main(*sys.argv[1:])
