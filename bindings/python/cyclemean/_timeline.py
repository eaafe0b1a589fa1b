"""Plots a schedule's starts on a time axis."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from ._captions import GREY, RED, short_names
from ._problem import Problem
from ._schedule import Schedule

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_ROWS = 30


def draw_timeline(ax: Axes, problem: Problem, plan: Schedule) -> Axes:
    ax.set_title(f"period {plan.period:.10g}" if plan.status == "ok" else plan.status, fontweight="bold")
    if plan.status != "ok":
        lines = (
            f"{len(chain.edges)} edges demand {chain.cost:.10g} ≤ period × {chain.time:.10g}"
            for chain in plan.conflict
        )
        ax.text(0.5, 0.5, "\n".join(lines), transform=ax.transAxes, ha="center", color=RED)
        ax.set_axis_off()
        return ax
    earliest, latest = (
        np.array(list(starts.values()) if isinstance(starts, dict) else starts)
        for starts in (plan.earliest, plan.latest)
    )
    limit: list[int] = problem.numbered_vertices(plan.cycle).tolist()
    # The limiting vertices come first, and the latest to start fill the rest.
    finite = np.flatnonzero(np.isfinite(earliest))
    others = finite[np.argsort(-earliest[finite], kind="stable")][:_MOST_ROWS].tolist()
    shown = [
        vertex for vertex in dict.fromkeys(limit[:_MOST_ROWS] + others) if np.isfinite(earliest[vertex])
    ][:_MOST_ROWS]
    shown.sort(key=lambda vertex: (earliest[vertex], vertex))
    rows = {vertex: row for row, vertex in enumerate(shown)}
    for vertex, row in rows.items():
        if np.isfinite(latest[vertex]):
            ax.hlines(row, earliest[vertex], latest[vertex], color="#d5d8dd", linewidth=7)
        ax.plot(earliest[vertex], row, "o", color=RED if vertex in limit else GREY)
    for ends in pairwise(limit + limit[: len(limit) == len(plan.edges)]):
        if all(end in rows for end in ends) and ends[0] != ends[1]:
            start, end = ((earliest[vertex], rows[vertex]) for vertex in ends)
            style = {
                "arrowstyle": "-|>",
                "color": RED,
                "connectionstyle": "arc3,rad=0.12",
                "shrinkA": 5,
                "shrinkB": 5,
            }
            ax.annotate("", end, start, arrowprops=style)
    ax.set_yticks(range(len(shown)), list(short_names(problem, shown).values()), parse_math=False)
    ax.set_ylim(len(shown) - 0.5 if shown else 0.5, -0.5)
    ax.set_xlabel(
        f"Earliest starts of {len(shown)} of {len(earliest)} vertices. A bar runs to the latest; red limits the period."
    )
    ax.grid(axis="x", color="#eceef1")
    return ax
