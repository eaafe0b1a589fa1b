"""Every function against the enumeration of all simple cycles, in fractions."""

import math
from decimal import Decimal
from fractions import Fraction

import cyclemean
from hypothesis import given
from hypothesis import strategies as st

NUMBERS = [
    st.integers(-5, 5),
    st.integers(-(2**63) + 1, 2**63 - 1),
    st.floats(-1e30, 1e30),
    st.fractions(-9, 9, max_denominator=12),
    st.integers(-999, 999).map(lambda cents: Decimal(cents) / 100),
]
VERTEX = st.integers(0, 4)


@st.composite
def edges(draw):
    number = draw(st.sampled_from(NUMBERS))
    return draw(st.lists(st.tuples(VERTEX, VERTEX, number, number.map(abs)), max_size=10))


def columns(rows):
    return [[row[at] for row in rows] for at in range(4)]


def cycles(rows, has_times):
    """Each simple cycle's edges, cost and time."""
    paths = [[edge] for edge, row in enumerate(rows) if row[0] <= row[1]]
    while paths:
        path = paths.pop()
        start, end = rows[path[0]][0], rows[path[-1]][1]
        if start == end:
            time = sum(Fraction(rows[edge][3]) if has_times else 1 for edge in path)
            yield path, sum(Fraction(rows[edge][2]) for edge in path), time
        elif end > start and all(rows[edge][0] != end for edge in path):
            paths += [[*path, edge] for edge, row in enumerate(rows) if row[0] == end]


def optimum(found, sign):
    if any(time == 0 and sign * cost < 0 for _, cost, time in found):
        return "unbounded", -sign * math.inf
    values = [sign * cost / time for _, cost, time in found if time]
    return ("ok", sign * min(values)) if values else ("no_cycle", sign * math.inf)


def nearest(number):
    return float(number) if abs(number) < 2**1024 - 2**970 else math.inf if number > 0 else -math.inf


@given(edges(), st.booleans(), st.booleans(), st.sampled_from(["auto", "howard", "parametric", "bisection"]))
def test_solve(rows, maximize, has_times, algorithm):
    *graph, times = columns(rows)
    graph, times = tuple(graph), times if has_times else None
    found = list(cycles(rows, has_times))
    status, value = optimum(found, -1 if maximize else 1)
    best = cyclemean.solve(
        graph, times=times, maximize=maximize, algorithm=algorithm, certificate=True, components=True
    )
    assert (best.status, best.value) == (status, nearest(value))
    assert cyclemean.verify(graph, best, times=times)
    if status == "ok":
        assert best.fraction == value or (best.fraction is None and isinstance(rows[0][2], float))
        assert [cost / time for path, cost, time in found if path == best.edges.tolist()] == [value]
        assert best.cycle.tolist() == [rows[edge][0] for edge in best.edges]
        assert best.components[0].value == best.value


@given(edges(), st.booleans(), st.booleans())
def test_slacks(rows, maximize, has_times):
    *graph, times = columns(rows)
    options = {"times": times if has_times else None, "maximize": maximize}
    found = list(cycles(rows, has_times))
    status, value = optimum(found, -1 if maximize else 1)
    if status == "ok":
        slacks = {tuple(path): nearest(abs(cost - value * time)) for path, cost, time in found}
        listed = cyclemean.critical_cycles(tuple(graph), 6, **options)
        assert [item.slack for item in listed] == sorted(slacks.values())[:6]
        assert all(slacks[tuple(item.edges)] == item.slack for item in listed)
        for edge, margin in enumerate(cyclemean.edge_margins(tuple(graph), **options)):
            least = min((slack for path, slack in slacks.items() if edge in path), default=math.inf)
            assert math.isclose(margin, least, rel_tol=1e-15)


@given(edges(), st.sampled_from([0, 1, Fraction(1, 2)]))
def test_negative_cycle(rows, threshold):
    graph = tuple(columns(rows)[:3])
    negative = {tuple(path): cost for path, cost, length in cycles(rows, False) if cost < -threshold * length}
    found = cyclemean.negative_cycle(graph, threshold, certificate=True)
    assert found.status == ("ok" if negative else "no_cycle")
    assert not negative or found.value == float(negative[tuple(found.edges)])
    assert cyclemean.verify(graph, found)


SMALL = st.one_of(NUMBERS[0], NUMBERS[3], NUMBERS[4], st.integers(-20, 20).map(lambda quarters: quarters / 4))


@given(
    st.lists(st.tuples(st.booleans(), VERTEX, VERTEX, SMALL, SMALL.map(abs)), max_size=10),
    st.sampled_from([int, str]),
)
def test_solver_through_changes_of_type_and_scale(steps, name):
    rows = [(0, 1, 1, 1)]
    solver = cyclemean.Solver(([name(0)], [name(1)], [1]), times=[1])
    for is_new, source, target, cost, time in steps:
        if is_new:
            assert solver.add_edges([name(source)], [name(target)], [cost], [time]).tolist() == [len(rows)]
            rows.append((source, target, cost, time))
        else:
            edge = source % len(rows)
            solver.update([edge], [cost], [time])
            rows[edge] = (*rows[edge][:2], cost, time)
        status, value = optimum(list(cycles(rows, True)), 1)
        best = solver.solve()
        assert (best.status, best.value) == (status, float(value))
        assert list(best.cycle) == [name(rows[edge][0]) for edge in best.edges]
