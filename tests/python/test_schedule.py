"""Schedules in Python's own terms. The Rust tests check them against brute force."""

import pickle
from decimal import Decimal
from fractions import Fraction
from math import inf, isnan, nan

import cyclemean
import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import sparse

pytestmark = pytest.mark.filterwarnings("error")
LOOP = [0, 1, 2], [1, 2, 0], [2, 4, 1]


def test_every_form_of_graph():
    costs, times = np.array([[-inf, 2, -inf], [-inf, -inf, 4], [1, -inf, -inf]]), np.diag([2], -2)
    for matrix in costs, np.asfortranarray(costs), sparse.csc_array(np.maximum(costs, 0)):
        plan = cyclemean.schedule(matrix, times, whole=True, not_after=[inf, inf, 9])
        assert (plan.earliest.tolist(), plan.latest.tolist()) == ([0, 2, 6], [3, 5, 9])
        assert plan.edges.tolist() == [[0, 1], [1, 2], [2, 0]] and sorted(
            plan.slack[np.isfinite(plan.slack)]
        ) == [0, 0, 1]
    graph = nx.DiGraph([("a", "b", {"weight": 3, "lag": 0}), ("b", "a", {"weight": -8, "lag": -1})])
    plan = cyclemean.schedule(graph, "lag", min_period=2, not_before={"b": 4.5})
    assert (plan.period, plan.max_period, plan.earliest, plan.cycle) == (2, 5, {"a": 0, "b": 4.5}, [])
    assert pickle.loads(pickle.dumps(plan)) == plan


def test_decimals_are_exact_and_rounded_once():
    graph = [0, 1, 2], [1, 2, 0], [Decimal("0.1"), Decimal("0.2"), Decimal("0.4")]
    times = [0, 0, Fraction(1, 3)]
    plan = cyclemean.schedule(graph, times, not_before=Fraction(1, 7))
    assert plan.fraction == Fraction(21, 10) and plan.earliest[2] == float(Fraction(1, 7) + Fraction(3, 10))
    assert cyclemean.schedule(graph, times, whole=True).period == 3
    statuses = [
        cyclemean.schedule(graph, times, period).status
        for period in (Decimal("2.1"), Decimal("2.09999999999999999999"))
    ]
    assert statuses == ["ok", "infeasible"]


def test_a_fraction_beyond_64_bits():
    plan = cyclemean.schedule(([0], [1], [1e-30]), times=3, not_after=0)
    assert plan.fraction == Fraction(1e-30) / 3 and plan.cycle.tolist() == [0, 1]


def test_two_chains_leave_no_whole_period():
    plan = cyclemean.schedule(([0, 0], [0, 0], [23, -27]), [10, -10], whole=True)
    assert (plan.status, plan.max_period, plan.earliest) == ("infeasible", 2.7, None) and isnan(plan.period)
    assert [(chain.cost, chain.time) for chain in plan.conflict] == [(23, 10), (-27, -10)]


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ({"period": 4, "whole": True}, "whole"),
        ({"period": 4, "min_period": 1}, "min_period"),
        ({"period": nan}, "period"),
        ({"period": "4"}, "period"),
        ({"not_after": [1, 2]}, "not_after"),
        ({"not_after": [1]}, "not_after"),
        ({"not_before": nan}, "not_before"),
        ({"not_before": inf}, "not_before"),
        ({"not_before": {7: 1}}, "vertex 7"),
        ({"times": [1, nan, 1]}, "time of edge 1"),
    ],
)
def test_bad_input_is_named(arguments, named):
    with pytest.raises((ValueError, TypeError), match=named):
        cyclemean.schedule(LOOP, **arguments)


def test_a_stop():
    assert cyclemean.schedule(LOOP, progress=lambda now: True).status == "stopped"


def test_the_picture_marks_the_limit():
    plan = cyclemean.schedule(LOOP, [0, 0, 2], not_after=20)
    axes = cyclemean.draw(LOOP, plan, ax=Figure().subplots())
    assert axes.get_title() == "period 3.5" and [line.get_xdata()[0] for line in axes.lines] == [0, 2, 6]
    assert len(axes.texts) == 3


def test_negative_cycle_from_a_source():
    graph = nx.DiGraph([("a", "b", {"weight": 1}), ("b", "b", {"weight": -1}), ("c", "c", {"weight": 1})])
    for source, cycle in ("a", ["b"]), ("c", []):
        found = cyclemean.negative_cycle(graph, source=source, certificate=True)
        assert found.cycle == cycle and cyclemean.verify(graph, found)
