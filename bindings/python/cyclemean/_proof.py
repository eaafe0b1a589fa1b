"""Checks a result against its graph."""

import math
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from . import _native
from ._graphs import to_problem
from ._numbers import WHOLE, as_fraction
from ._problem import Problem
from ._results import STATUSES, Asked, Result, exact_value, rounded, to_result
from ._settings import doubles_around, output_bits, settings

if TYPE_CHECKING:
    from ._native import Claim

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


def problem_of(graph: Any, result: Result, times: Any, weight: Any, maximize: bool | None = None) -> Problem:
    if not isinstance(result, Result):
        raise TypeError(
            f"the result must be one from solve() or negative_cycle(), not {type(result).__name__}"
        )
    asked = Asked(*result._asked)
    times, weight = asked.times if times is None else times, asked.weight if weight is AS_SOLVED else weight
    return to_problem(graph, times, weight, asked.maximize if maximize is None else maximize)


def passes(problem: Problem, result: Result, threshold: Any, maximize: bool) -> bool:
    """Whether a result's cycle has a mean beyond the threshold, exactly."""
    cost, length = problem.totals(problem.numbered_edges(result.edges))
    return (cost if maximize else -cost) > as_fraction(threshold) * length


def verify(
    graph: Any,
    result: Result,
    *,
    maximize: bool | None = None,
    times: Any = None,
    weight: Any = AS_SOLVED,
) -> bool:
    """Prove a result's status, cycle, value and fraction from its certificate, with no solver code.

    >>> import cyclemean
    >>> graph = [[9, 2], [3, 9]]
    >>> cyclemean.verify(graph, cyclemean.solve(graph, certificate=True))
    True

    It returns True or raises `ProofError`. Pass the graph as the same kind of object that was solved, and an array
    of `times` again. The result remembers the objective, the threshold and the names of attributes.
    """
    problem, asked = problem_of(graph, result, times, weight, maximize), Asked(*result._asked)
    maximize, is_total = asked.maximize if maximize is None else maximize, asked.threshold is not None
    if asked.has_times and problem.times is None:
        raise ValueError("the result is of a ratio, so verify needs the same times=")
    # A negative cycle, or one that makes the problem unbounded, is its own proof.
    if result.certificate is None and result.status != ("ok" if is_total else "unbounded"):
        raise ProofError("the result has no certificate; ask for one with certificate=True")
    problem.check_weights(maximize)
    problem = problem.renumbered(result._numbering)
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
    below, above = doubles_around(asked.threshold or 0, "threshold", problem.cost_scale)
    indices = vertices.astype(np.uintp).tobytes(), edges.astype(np.uintp).tobytes()
    claim = (
        STATUSES.index(result.status),
        is_total,
        value,
        parts,
        *indices,
        None if result.certificate is None else np.asarray(result.certificate, WHOLE).tobytes(),
    )
    fault = _native.verify(
        problem.arrays(), settings(problem, maximize, threshold=below, source=result._source), claim
    )
    if below < above and result.status == "ok":
        if fault is None and not passes(problem, result, asked.threshold, maximize):
            raise ProofError("the cycle's mean does not pass the threshold")
    elif below < above and fault is not None and result._source is None:
        fault = _native.verify(problem.arrays(), settings(problem, maximize, threshold=above), claim)
        if fault is None:
            _check_gap(problem, asked.threshold, maximize)
    if fault is not None:
        message, edge = fault
        is_known = edge is not None and edge < len(problem.costs)
        raise ProofError(
            f"{problem.describe(edge or 0)} breaks the proof: {message}" if is_known else message
        )
    return True


def _check_gap(problem: Problem, threshold: Any, maximize: bool) -> None:
    """A certificate for the double above a threshold leaves a gap, which a proof of the best mean closes."""
    chosen = settings(problem, maximize, outputs=output_bits(False, False, False, True, False))
    answer = _native.ask(problem.arrays(), chosen, ("solve", 0, None, 0.0))
    claim = (
        answer[0],
        False,
        answer[1],
        answer[2],
        *(np.frombuffer(part, WHOLE).astype(np.uintp).tobytes() for part in answer[3:5]),
        bytes(answer[7]["certificate"]),
    )
    is_proved = _native.verify(problem.arrays(), chosen, cast("Claim", claim)) is None
    if not is_proved or passes(problem, to_result(problem, answer, (None,) * 5), threshold, maximize):
        raise ProofError("some cycle's mean passes the threshold")
