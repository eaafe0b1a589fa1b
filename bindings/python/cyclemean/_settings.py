"""Checks the options, and packs them for the library."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ._problem import Problem
from ._results import Progress, in_units, rounded

if TYPE_CHECKING:
    from ._native import Settings

Algorithm = Literal["auto", "howard", "bisection", "lp", "karp", "parametric"]
Watcher = Callable[[Progress], object]
Number = float | Fraction | Decimal
ALGORITHMS = ("auto", "howard", "bisection", "lp", "karp", "parametric")


def count_of(value: Any, name: str, least: int = 0) -> int:
    try:
        count = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if count < least:
        raise ValueError(f"{name} must be {least} or more, not {count}")
    return count


def amount_of(value: Any, name: str, scale: int = 1) -> float:
    """A number that is not negative, times the scale."""
    if not isinstance(value, int | float | Fraction | Decimal | np.integer | np.floating):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if operator.ne(value, value) or value < 0:
        raise ValueError(f"{name} must be 0 or more, not {value}")
    exact = value.item() if isinstance(value, np.generic) else value
    return math.inf if exact == math.inf else rounded(Fraction(exact) * scale)


def output_bits(
    potentials: bool, policy: bool, critical_edges: bool, certificate: bool, components: bool
) -> int:
    if not (potentials or policy or critical_edges or certificate or components):
        return 0
    return sum(
        1 << bit for bit, on in enumerate((potentials, policy, critical_edges, certificate, components)) if on
    )


def settings(
    problem: Problem,
    maximize: bool,
    algorithm: str = "auto",
    outputs: int = 0,
    threads: int = 1,
    time_limit: float | None = None,
    progress: Watcher | None = None,
    threshold: float = 0.0,
) -> Settings:
    if maximize not in (False, True):
        raise TypeError(f"maximize must be True or False, not {maximize!r}")
    if algorithm not in ALGORITHMS:
        raise ValueError(f"algorithm must be one of {', '.join(map(repr, ALGORITHMS))}, not {algorithm!r}")
    if threads != 1 or type(threads) is not int:
        threads = min(count_of(threads, "threads", -1), 2**31 - 1)
    if time_limit is not None:
        time_limit = amount_of(time_limit, "time_limit") or None
    report = None if progress is None else _reporter(problem, progress)
    return bool(maximize), ALGORITHMS.index(algorithm), outputs, threads, time_limit, report, threshold


def _reporter(problem: Problem, progress: Watcher) -> Callable[..., object]:
    if not callable(progress):
        raise TypeError(f"progress must be a function of one argument, not {progress!r}")

    def report(best: float, lower: float, upper: float, elapsed: float, work: int) -> object:
        bounds = in_units(problem, lower, -math.inf), in_units(problem, upper, math.inf)
        return progress(Progress(in_units(problem, best), *bounds, elapsed, work))

    return report
