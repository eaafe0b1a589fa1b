"""Tells the forms of graph apart, and reads tuples of lists and NetworkX graphs."""

import operator
import sys
from collections.abc import Hashable
from typing import Any

import numpy as np

from . import _native
from ._matrices import from_dense, from_sparse, is_sparse
from ._numbers import WHOLE, Array, Scaled, scaled
from ._problem import Problem

#: Each number up to the greatest costs memory, so numbers that leave more than this many unused are labels.
MOST_UNUSED = 2**22
_INDEX_TYPES = (WHOLE, np.dtype(np.int32))


def to_problem(graph: Any, times: Any, weight: Hashable, maximize: bool) -> Problem:
    if isinstance(graph, tuple):
        return _from_lists(graph, times)
    if isinstance(graph, np.ndarray):
        return from_dense(graph, times, maximize)
    if is_sparse(graph):
        return from_sparse(graph, times)
    networkx = sys.modules.get("networkx")
    if networkx is not None and isinstance(graph, networkx.Graph):
        return _from_networkx(graph, weight, times)
    if hasattr(graph, "columns"):
        raise TypeError(
            "a table could be a list of edges or a matrix; pass (table['source'], table['target'], "
            "table['cost']), or table.to_numpy()"
        )
    if not isinstance(graph, list) and not hasattr(graph, "__array__"):
        raise TypeError(
            "the graph must be a tuple (sources, targets, costs), a square array, a SciPy sparse array "
            f"or a NetworkX DiGraph, not {type(graph).__name__}"
        )
    return from_dense(graph, times, maximize)


def one_an_edge(values: Any, name: str, count: int) -> Scaled:
    """One number stands for all."""
    array, scale = scaled(values, name)
    if array.shape == (count,):
        return array, scale
    if array.ndim > 0:
        raise ValueError(
            f"{name} must have one number for each of the {count} edges, but its shape is {array.shape}"
        )
    return np.full(count, array), scale


def _from_lists(graph: tuple[Any, ...], times: Any) -> Problem:
    if len(graph) != 3:
        raise ValueError(
            f"a tuple must be (sources, targets, costs), but this has {len(graph)} items; pass times as times="
        )
    sources, targets = read_ends(graph[0], graph[1])
    count = len(sources)
    costs, scale = one_an_edge(graph[2], "costs", count)
    problem = None
    if isinstance(sources, np.ndarray) and isinstance(targets, np.ndarray):
        copies = sources.tobytes(), targets.tobytes()
        num_vertices = _native.count_vertices(*copies, sources.itemsize)
        if num_vertices is not None and num_vertices <= 2 * count + MOST_UNUSED:
            problem = Problem("list", num_vertices, sources, targets, costs, scale, copies)
    if problem is None:
        positions: dict[Hashable, int] = {}
        first, second = interned(sources, targets, positions, {})
        problem = Problem("list", len(positions), first, second, costs, scale, labels=list(positions))
    if times is not None:
        problem.set_times(*one_an_edge(times, "times", count))
    return problem


def read_ends(sources: Any, targets: Any) -> tuple[Array | list[Any], Array | list[Any]]:
    """Integers come back as arrays of one type, and other labels as lists."""
    sources, targets = _vertices(sources, "sources"), _vertices(targets, "targets")
    if len(sources) != len(targets):
        raise ValueError(f"there are {len(sources)} sources, but {len(targets)} targets")
    if type(sources) is type(targets) is np.ndarray and sources.dtype is not targets.dtype:
        return sources.astype(WHOLE), targets.astype(WHOLE)
    return sources, targets


def _vertices(given: Any, name: str) -> Array | list[Any]:
    if type(given) is np.ndarray and given.ndim == 1 and given.dtype in _INDEX_TYPES:
        return given
    if isinstance(given, str | set | dict) or not hasattr(given, "__len__"):
        raise TypeError(f"{name} must be a sequence of vertices, not {type(given).__name__}")
    if np.ma.is_masked(given):
        raise ValueError(f"{name} has masked entries; leave those edges out")
    if hasattr(given, "dtype"):
        array = np.asarray(given)
        if array.ndim != 1:
            raise ValueError(f"{name} must have one dimension, but its shape is {array.shape}")
        kind = array.dtype.kind
        # Whole floats are what numpy.loadtxt gives.
        if kind == "i" or (
            kind in "uf" and (abs(array.astype(float)) < 2**53).all() and not (array % 1).any()
        ):
            return array.astype(WHOLE)
        given = list(given) if kind in "mM" else array.tolist()
    if all(issubclass(kind, int | np.integer) and kind is not bool for kind in set(map(type, given))):
        try:
            return np.array(given, WHOLE)
        except OverflowError:
            pass
    return list(given)


def interned(
    sources: Array | list[Any],
    targets: Array | list[Any],
    new: dict[Hashable, int],
    known: dict[Hashable, int],
) -> tuple[Array, Array]:
    """Numbers the labels in their order of appearance. Those that are not yet `known` go into `new`."""
    labels: list[Any] = [None] * (2 * len(sources))
    labels[::2], labels[1::2] = (
        end.tolist() if isinstance(end, np.ndarray) else end for end in (sources, targets)
    )
    try:
        positions = dict.fromkeys(labels, 0)
    except TypeError as error:
        raise TypeError(f"a vertex must be an integer or a hashable label: {error}") from None
    for label in positions:
        # NaN and pandas' NA do not equal themselves.
        if label is None or not isinstance(same := operator.eq(label, label), bool | np.bool_) or not same:
            edge = next(at for at, other in enumerate(labels) if other is label) // 2
            raise ValueError(f"edge {edge} has {label!r} for a vertex; fill it in, or leave the edge out")
        positions[label] = known[label] if label in known else new.setdefault(label, len(known) + len(new))
    numbers = np.fromiter(map(positions.__getitem__, labels), WHOLE, len(labels))
    return numbers[::2], numbers[1::2]


def _from_networkx(graph: Any, weight: Hashable, times: Any) -> Problem:
    if not graph.is_directed():
        raise TypeError(
            "the graph is undirected; build a DiGraph, or pass graph.to_directed(), in which each edge "
            "is a cycle of two"
        )
    if times is not None and not isinstance(times, Hashable):
        raise TypeError("with a NetworkX graph, times must be the name of an edge attribute")
    if graph.is_multigraph():
        rows = list(graph.edges(keys=True, data=True))
        names, data = [row[:3] for row in rows], [row[3] for row in rows]
    else:
        names = [(source, target) for source, row in graph.adjacency() for target in row]
        data = [attributes for _, row in graph.adjacency() for attributes in row.values()]

    def attribute(key: Hashable, parameter: str) -> Scaled:
        try:
            return one_an_edge([attributes[key] for attributes in data], f"the attributes {key!r}", len(data))
        except KeyError:
            at = next(at for at, attributes in enumerate(data) if key not in attributes)
            raise ValueError(
                f"edge {names[at]!r} has no attribute {key!r}, only {list(data[at])}; set it, "
                f"or name another with {parameter}="
            ) from None

    positions = {node: at for at, node in enumerate(graph)}
    first, second = (np.array([positions[name[end]] for name in names], WHOLE) for end in (0, 1))
    costs, scale = (np.ones(len(names), WHOLE), 1) if weight is None else attribute(weight, "weight")
    problem = Problem(
        "list", len(positions), first, second, costs, scale, labels=list(positions), edge_names=names
    )
    if times is not None:
        problem.set_times(*attribute(times, "times"))
    return problem
