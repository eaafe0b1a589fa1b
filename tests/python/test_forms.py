"""Each form of graph, and what is wrong with it."""

import re
from decimal import Decimal
from fractions import Fraction

import cyclemean
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

INF = np.inf
MATRIX = np.array([[9, 0, 7], [8, 6, 1], [4, 5, 3]])

# These readings are meant; test_objects.py checks their warnings.
pytestmark = pytest.mark.filterwarnings("ignore::cyclemean.AmbiguityWarning")


@pytest.mark.parametrize("dtype", ["i1", "u2", ">i4", "u8", "f2", ">f4", "f8", ">f8", np.longdouble, object])
def test_dense_in_any_type_order_and_stride(dtype):
    matrix = MATRIX.astype(dtype)
    for form in (
        matrix,
        np.asfortranarray(matrix),
        matrix.repeat(2, 1)[:, ::2],
        matrix[::-1].copy()[::-1],
        matrix.tolist(),
    ):
        best = cyclemean.solve(form, policy=True, certificate=True)
        assert (best.fraction, best.edges.tolist()) == (Fraction(5, 3), [[0, 1], [1, 2], [2, 0]])
        assert best.policy.tolist() == best.edges.tolist()
        assert cyclemean.verify(form, best)
        assert cyclemean.solve(
            form, times=np.asfortranarray([[1, 2, 1], [1, 1, 3], [4, 1, 1]])
        ).fraction == Fraction(5, 9)
        assert cyclemean.edge_margins(form)[0] == pytest.approx([22 / 3, 0, 23 / 3])


def test_absent_entries():
    assert cyclemean.solve([[INF, 1], [2, -INF]], maximize=True, times=[[INF, 1], [1, np.nan]]).value == 1.5
    assert cyclemean.solve(np.ma.masked_equal(MATRIX, 0)).value == 3
    assert cyclemean.solve(np.ma.masked_equal([[2**53 + 1, 0], [0, 2**53 + 3]], 0)).fraction == 2**53 + 1
    assert cyclemean.solve([[INF, Decimal("0.1")], [Fraction(1, 3), INF]]).fraction == Fraction(13, 60)
    assert cyclemean.solve(np.empty((0, 0))).status == cyclemean.solve(([], [], [])).status == "no_cycle"


@pytest.mark.parametrize("kind", [sparse.coo_array, sparse.coo_matrix])
@pytest.mark.parametrize("layout", ["coo", "csr", "csc", "bsr", "lil", "dok"])
def test_sparse_keeps_zeros_and_matches_times_by_position(kind, layout):
    costs = kind(([4, 0, 1, 3], ([2, 0, 1, 2], [0, 1, 2, 2]))).asformat(layout)
    best = cyclemean.solve(costs, certificate=True)
    assert best.edges.tolist() == [[0, 1], [1, 2], [2, 0]] and cyclemean.verify(costs, best)
    times = np.array([[0, 0, 0], [0, 0, 2], [5, 0, 1]])
    for form in times, sparse.csr_array(times), sparse.csc_array(times):
        assert cyclemean.solve(costs, times=form).fraction == Fraction(5, 7)
    assert cyclemean.edge_margins(costs).tolist() == [4 / 3 * (cost == 3) for cost in costs.tocoo().data]
    assert cyclemean.edge_margins(costs, [(2, 2)]).tolist() == [4 / 3]


def test_sparse_oddities():
    assert cyclemean.solve(sparse.dia_array(([[5, 0]], [0]), (2, 2))).value == 0
    twice = np.array([100, 1, 100], np.int8)
    assert cyclemean.solve(sparse.coo_array((twice, ([0, 1, 0], [1, 0, 1])))).value == 100.5
    assert cyclemean.solve(sparse.csr_array(([1, 9, 2], [0, 1, 0], [0, 3, 3]), (2, 2))).value == 3
    unsorted = sparse.csr_array(([1, 9, 2], [1, 0, 0], [0, 2, 3]))
    assert cyclemean.solve(unsorted, times=sparse.csr_array([[1, 4], [2, 0]])).value == 0.5
    assert unsorted.indices.tolist() == [1, 0, 0]
    with pytest.warns(UserWarning, match=r"entry \[1, 0\] has a time but no cost"):
        cyclemean.solve(sparse.csr_array([[2, 7], [0, 0]]), times=sparse.csr_array([[1, 0], [1, 0]]))


def test_labels():
    table = pd.DataFrame(
        {"from": ["b", "a", "a"], "to": ["a", "b", "c"], "cost": [0.5, 2, 1]}, index=[7, 3, 5]
    )
    best = cyclemean.solve((table["from"], table["to"], table["cost"]), policy=True, potentials=True)
    assert (best.cycle, best.policy) == (["b", "a"], {"b": 0, "a": 1, "c": None})
    assert best.potentials["a"] - best.potentials["b"] == 0.75
    for labels in (
        [-1, 5],
        [10**9, 3],
        [2**70, 1],
        [(0, 1), (1, 0)],
        [1, "1"],
        np.array([2**63, 2**63 + 1], np.uint64),
    ):
        assert cyclemean.solve((labels, labels[::-1], [1, 2])).cycle == list(labels)
    assert cyclemean.solve((np.array([1.0, 0.0]), np.array([0, 1], np.int32), 3)).cycle.tolist() == [0, 1]


def test_networkx():
    graph = nx.MultiDiGraph()
    graph.add_edge(5, "x", key="slow", delay=9, tokens=1)
    graph.add_edge(5, "x", delay=2, tokens=1)
    graph.add_edge("x", 5, delay=5, tokens=2)
    options = {"maximize": True, "weight": "delay", "times": "tokens"}
    best = cyclemean.solve(graph, critical_edges=True, certificate=True, **options)
    assert (best.fraction, best.cycle) == (Fraction(14, 3), [5, "x"])
    assert best.edges == best.critical_edges == [(5, "x", "slow"), ("x", 5, 0)]
    assert cyclemean.verify(graph, best)
    assert cyclemean.edge_margins(graph, [(5, "x", 1)], **options).tolist() == [7]
    assert cyclemean.solve(nx.DiGraph(graph), weight=None).edges == [(5, "x"), ("x", 5)]
    solver = cyclemean.Solver(graph, **options)
    assert solver.add_edges(["x", "x"], [5, "y"], [6, 1], [2, 0]) == [("x", 5, 1), ("x", "y", 0)]
    solver.update([("x", 5, 1)], costs=[6.5])
    assert solver.solve().fraction == Fraction(31, 6)


def test_exact_numbers():
    ring = [0, 1, 2], [1, 2, 0]
    assert cyclemean.solve((*ring, [Decimal("0.1"), Decimal("0.7"), Decimal("-0.8")])).value == 0
    assert cyclemean.solve(([0, 0], [0, 0], [2**53 + 1, 2.0**53])).edges.tolist() == [1]
    assert cyclemean.solve((*ring, [2**63 - 1, 2**63 - 1, 2**63 - 2])).fraction == Fraction(3 * 2**63 - 4, 3)
    assert cyclemean.solve((*ring, [2**60 + 1, 0, 0]), times=np.ones(3)).fraction == Fraction(2**60 + 1, 3)


@pytest.mark.parametrize(
    ("graph", "options", "error", "message"),
    [
        ([[1, np.nan], [1, 1]], {}, ValueError, "entry [0, 1] is nan"),
        (np.asfortranarray([[1, -INF], [1, 1]]), {}, ValueError, "entry [0, 1] is -inf, but only inf marks"),
        ((["a"], ["b"], [1]), {"times": [-2]}, ValueError, "edge 0, from 'a' to 'b', is -2"),
        ([[1, 2, 3]], {}, ValueError, "must be square"),
        ([[1, 2], [3]], {}, ValueError, "differ in length"),
        ([[1j]], {}, TypeError, "real numbers"),
        ([[1]], {"times": [1, 2]}, ValueError, "times must be a matrix"),
        (sparse.eye(2), {"times": [1, 2]}, ValueError, "times must be a matrix"),
        (sparse.coo_array(([2**62] * 2, ([0, 0], [0, 0]))), {}, ValueError, "does not fit"),
        (([0], [0, 1], [1]), {}, ValueError, "1 sources, but 2 targets"),
        (([0], [0], [1, 2]), {}, ValueError, "costs must have one number for each"),
        (([0], [0], [1], [1]), {}, ValueError, "times="),
        (([0], [0], ["1"]), {}, TypeError, "real numbers"),
        (([0], [0], [None]), {}, TypeError, "one is None"),
        (([[0]], [[0]], [1]), {}, TypeError, "hashable"),
        ((pd.Series(["a", None]), ["a", "a"], 1), {}, ValueError, "edge 1 has"),
        (([0, 0], [0, 0], [2**64 + 1, 1]), {}, ValueError, "do not fit"),
        (([0, 0], [0, 0], [2**53 + 1, INF]), {}, ValueError, "leave the absent edges out"),
        (([0, 0], [0, 0], [Fraction(1, 3**50), 1]), {}, ValueError, "do not fit"),
        (([0], [0], [Decimal("1e999999999")]), {}, ValueError, "does not fit"),
        (([0], [0], [2**53 + 1]), {"times": [0.1]}, ValueError, "do not fit floats"),
        (nx.Graph([(0, 1)]), {}, TypeError, "to_directed"),
        (nx.DiGraph([(0, 1, {"w": 1})]), {}, ValueError, "edge (0, 1) has no attribute 'weight', only ['w']"),
        (pd.DataFrame([[1]]), {}, TypeError, "to_numpy"),
        ("graph.csv", {}, TypeError, "not str"),
        ([[1]], {"algorithm": "fastest"}, ValueError, "one of 'auto'"),
        ([[1]], {"maximize": "min"}, TypeError, "True or False"),
        ([[1]], {"threads": -2}, ValueError, "threads must be"),
        ([[1]], {"time_limit": -1}, ValueError, "time_limit must be"),
        ([[1]], {"progress": True}, TypeError, "progress must be"),
    ],
)
def test_errors_name_the_cause(graph, options, error, message):
    with pytest.raises(error, match=re.escape(message)):
        cyclemean.solve(graph, **options)
