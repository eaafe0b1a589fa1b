"""Checks a result against its graph."""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from . import _native
from ._graphs import to_problem
from ._numbers import WHOLE
from ._problem import Problem
from ._results import STATUSES, Asked, Result, exact_value, rounded
from ._settings import amount_of, settings

#: Stands for whatever the result's own call was given.
AS_SOLVED: Any = ...


class ProofError(ValueError):
    """`verify` rejected a result.

    >>> import cyclemean
    >>> try:
    ...     cyclemean.verify([[9, 2], [3, 1]], cyclemean.solve([[9, 2], [3, 9]], certificate=True))
    ... except cyclemean.ProofError:
    ...     print("not of this graph")
    not of this graph
    """


def problem_of(
    graph: Any, result: Result, times: Any, weight: Hashable, maximize: bool | None = None
) -> Problem:
    if not isinstance(result, Result):
        raise TypeError(
            f"the result must be one from solve() or negative_cycle(), not {type(result).__name__}"
        )
    asked = Asked(*result._asked)
    times, weight = asked.times if times is None else times, asked.weight if weight is AS_SOLVED else weight
    return to_problem(graph, times, weight, asked.maximize if maximize is None else maximize)


def verify(
    graph: Any,
    result: Result,
    *,
    maximize: bool | None = None,
    times: Any = None,
    weight: Hashable = AS_SOLVED,
) -> bool:
    """Prove a result's status, cycle, value and fraction from its certificate, with no solver code.

    >>> import cyclemean
    >>> graph = [[9, 2], [3, 9]]
    >>> cyclemean.verify(graph, cyclemean.solve(graph, certificate=True))
    True

    It returns True or raises `ProofError`. Pass the graph in the form in which it was solved, and an array of
    `times` again. The result remembers the objective, the threshold and the names of attributes.
    """
    problem, asked = problem_of(graph, result, times, weight, maximize), Asked(*result._asked)
    maximize, is_total = asked.maximize if maximize is None else maximize, asked.threshold is not None
    if asked.has_times and problem.times is None:
        raise ValueError("the result is of a ratio, so verify needs the same times=")
    # A negative cycle, or one that makes the problem unbounded, is its own proof.
    if result.certificate is None and result.status != ("ok" if is_total else "unbounded"):
        raise ProofError("the result has no certificate; ask for one with certificate=True")
    problem.check_weights(maximize)
    try:
        vertices, edges = problem.numbered_vertices(result.cycle), problem.numbered_edges(result.edges)
    except ValueError as error:
        raise ProofError(str(error)) from None
    value, parts = result.value, None
    if result.fraction is not None or problem.cost_scale != 1 or problem.time_scale != 1:
        if not np.isfinite(problem.costs[edges]).all():
            raise ProofError("the cycle has an edge that is absent")
        exact = exact_value(problem, edges, is_total)
        if exact != result.fraction or (math.isfinite(value) if exact is None else rounded(exact) != value):
            raise ProofError(
                f"the cycle's value is {exact}, but the result has {result.fraction} and {value}"
            )
        if exact is not None:
            exact = exact * problem.cost_scale / problem.time_scale
            value = rounded(exact)
            parts = (
                exact.as_integer_ratio() if -(2**63) <= exact.numerator < 2**63 > exact.denominator else None
            )
    threshold = amount_of(asked.threshold or 0, "threshold", problem.cost_scale)
    indices = vertices.astype(np.uintp).tobytes(), edges.astype(np.uintp).tobytes()
    claim = (
        STATUSES.index(result.status),
        is_total,
        value,
        parts,
        *indices,
        None if result.certificate is None else np.asarray(result.certificate, WHOLE).tobytes(),
    )
    fault = _native.verify(problem.arrays(), settings(problem, maximize, threshold=threshold), claim)
    if fault is not None:
        message, edge = fault
        is_known = edge is not None and edge < len(problem.costs)
        raise ProofError(
            f"{problem.describe(edge or 0)} breaks the proof: {message}" if is_known else message
        )
    return True
