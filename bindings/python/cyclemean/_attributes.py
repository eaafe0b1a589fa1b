"""Reads graphs whose edges have names: NetworkX's, and dictionaries of dictionaries."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from ._numbers import WHOLE, Scaled, is_number, one_an_edge
from ._problem import Problem


def from_networkx(graph: Any, weight: Any, times: Any) -> Problem:
    if not graph.is_directed():
        raise TypeError(
            "the graph is undirected; build a DiGraph, or pass graph.to_directed(), in which each edge "
            "is a cycle of two"
        )
    if graph.is_multigraph():
        rows = list(graph.edges(keys=True, data=True))
        names, data = [row[:3] for row in rows], [row[3] for row in rows]
    else:
        names = [(source, target) for source, row in graph.adjacency() for target in row]
        data = [attributes for _, row in graph.adjacency() for attributes in row.values()]
    return _from_named_edges(list(graph), names, data, weight, times)


def from_dictionary(graph: Mapping[Any, Any], weight: Any, times: Any) -> Problem:
    for source, row in graph.items():
        if not isinstance(row, Mapping):
            raise TypeError(
                f"a dictionary must be {{source: {{target: cost}}}}, but {source!r} has a {type(row).__name__}"
            )
    names = [(source, target) for source, row in graph.items() for target in row]
    data = [
        value if isinstance(value, Mapping) else {"weight": value}
        for row in graph.values()
        for value in row.values()
    ]
    vertices = list(dict.fromkeys([*graph, *(target for _, target in names)]))
    return _from_named_edges(vertices, names, data, weight, times)


def _values(names: list[Any], data: list[Any], key: Any, parameter: str) -> list[Any]:
    """What `weight` or `times` gives for each edge."""
    if callable(key):
        return [key(name[0], name[1], attributes) for name, attributes in zip(names, data, strict=True)]
    if isinstance(key, Mapping):
        try:
            return [key[name] if name in key else key[name[0]][name[1]] for name in names]
        except (KeyError, TypeError):
            raise ValueError(
                f"{parameter} must have a number for each edge, as {{u: {{v: number}}}}"
            ) from None
    if not isinstance(key, Hashable):
        raise TypeError(f"with this graph, {parameter} must be the name of an edge attribute, or a function")
    if parameter == "times" and is_number(key) and not any(key in attributes for attributes in data):
        return [key] * len(data)
    try:
        return [attributes[key] for attributes in data]
    except KeyError:
        at = next(at for at, attributes in enumerate(data) if key not in attributes)
        raise ValueError(
            f"edge {names[at]!r} has no attribute {key!r}, only {list(data[at])}; set it, "
            f"or name another with {parameter}="
        ) from None


def _from_named_edges(
    vertices: list[Hashable], names: list[Any], data: list[Any], weight: Any, times: Any
) -> Problem:
    def column(values: list[Any], key: Any, parameter: str) -> Scaled:
        is_name = isinstance(key, Hashable) and not callable(key)
        return one_an_edge(
            values, f"the attributes {key!r}" if is_name else f"the values of {parameter}", len(values)
        )

    values = [1] * len(names) if weight is None else _values(names, data, weight, "weight")
    if callable(weight):
        # As in NetworkX, None hides an edge.
        shown = [at for at, value in enumerate(values) if value is not None]
        names, data, values = ([items[at] for at in shown] for items in (names, data, values))
    positions = {vertex: at for at, vertex in enumerate(vertices)}
    first, second = (np.array([positions[name[end]] for name in names], WHOLE) for end in (0, 1))
    costs, scale = column(values, weight, "weight")
    problem = Problem("list", len(vertices), first, second, costs, scale, labels=vertices, edge_names=names)
    if times is not None:
        problem.set_times(*column(_values(names, data, times, "times"), times, "times"))
    return problem
