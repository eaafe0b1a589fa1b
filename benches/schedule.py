"""Usage: schedule.py DATA. Times the least whole period and its earliest starts, beside HiGHS through SciPy."""

import gzip
import math
import sys
import time
from functools import partial
from pathlib import Path

import cyclemean
import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse
from timing import heading, least_times, row

LIMIT_SECONDS = 10


def highs(edges: NDArray[np.int64]) -> float | None:
    """One linear program for the period, and one for the starts at the next whole period. Returns their sum."""
    (sources, targets, costs, times), m = edges, edges.shape[1]
    n, rows = int(edges[:2].max()) + 1, np.arange(m)
    differences = sparse.coo_array(
        (np.repeat([1.0, -1.0], m), (np.tile(rows, 2), np.concatenate((sources, targets)))), (m, n)
    )
    solve = partial(optimize.linprog, options={"time_limit": LIMIT_SECONDS})
    least = solve(np.append(np.zeros(n), 1), sparse.hstack((differences, -times[:, None])), -costs)
    if not least.success:
        return None
    earliest = solve(np.ones(n), differences, math.ceil(least.fun - 1e-6) * times - costs)
    return float(earliest.fun) if earliest.success else None


def measure(path: Path) -> None:
    with gzip.open(path, "rt") as file:
        edges = np.loadtxt((line[2:] for line in file if line.startswith("a ")), np.int64).T.copy()
    ask = partial(cyclemean.schedule, tuple(edges[:3]), edges[3], whole=True)
    (ours,), started = least_times([ask], 3), time.perf_counter()
    total, theirs = highs(edges), time.perf_counter() - started
    mark = ">" if total is None else "" if math.isclose(total, ask().earliest.sum()) else "*"
    row(path.name.split(".")[0], 1e3 * ours, f"{mark}{1e3 * theirs:.0f}", f"{mark}{theirs / ours:.0f}")


if __name__ == "__main__":
    heading("graph", "ours ms", "HiGHS ms", "times faster")
    folder = Path(sys.argv[1], "real")
    for line in (folder / "questions.tsv").read_text().splitlines():
        if "max ratio" in line:
            measure(folder / line.split()[0])
