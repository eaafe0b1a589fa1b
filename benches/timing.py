"""What the Python benchmarks share."""

import time
from collections.abc import Callable


def least_times(calls: list[Callable[[], object]], rounds: int, repeats: int = 1) -> list[float]:
    """Each call's least time in seconds. They take turns, so that a busy moment slows all alike."""
    least = [float("inf")] * len(calls)
    for _ in range(rounds):
        for at, call in enumerate(calls):
            started = time.perf_counter()
            for _ in range(repeats):
                call()
            least[at] = min(least[at], (time.perf_counter() - started) / repeats)
    return least


def row(*cells: object) -> None:
    print(
        "|",
        " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells),
        "|",
        flush=True,
    )


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")
