"""What the pictures share: colours, and the names of vertices."""

from os.path import commonprefix

from ._problem import Problem

RED, GREY = "#c0262d", "#6a6f77"
_LONGEST_NAME = 14


def short_names(problem: Problem, vertices: list[int]) -> dict[int, str]:
    """Cuts long names short, and keeps apart those that would then look alike."""

    def ends(name: str) -> str:
        return f"{name[: _LONGEST_NAME - 7]}…{name[-6:]}" if len(name) > _LONGEST_NAME else name

    labels = (vertex if problem.labels is None else problem.labels[vertex] for vertex in vertices)
    names = ["".join(letter if letter.isprintable() else " " for letter in str(label)) for label in labels]
    short: list[str] = []
    for name in names:
        shared = [
            len(commonprefix([name, other])) for other in names if other != name and ends(other) == ends(name)
        ]
        short.append(f"…{name[max(max(shared) - 6, 0) : max(shared) + 6]}…" if shared else ends(name))
    numbered = (
        f"{name} ({short[:at].count(name) + 1})" if name in short[:at] else name
        for at, name in enumerate(short)
    )
    return dict(zip(vertices, numbered, strict=True))
