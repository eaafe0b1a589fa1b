"""Usage: dataflow.py BUILD DATA [RIVAL...]. Times the whole command on the SDF3 graphs.

RIVAL is a command that takes an unpacked file, and is timed in the same run.
"""

import gzip
import json
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from reading import peak_megabytes
from timing import heading, least_times, row


def measure(command: Path, packed: Path, file: Path, rival: list[str]) -> None:
    file.write_bytes(gzip.decompress(packed.read_bytes()))
    ours = [str(command), "--json", "--time-limit", "60", str(file)]
    run, started = partial(subprocess.check_output, stderr=subprocess.DEVNULL), time.perf_counter()
    answer, seconds = json.loads(run(ours)), time.perf_counter() - started
    period = answer["fraction"] or f"{answer['lower_bound']} to {answer['upper_bound']}"
    times = (
        [seconds]
        if seconds > 2
        else least_times([partial(run, ours), *[partial(run, [*rival, file])] * bool(rival)], 2)
    )
    compared = [f"{1e3 * times[1]:.0f}", f"{times[1] / times[0]:.0f}"] if len(times) > 1 else ["-", "-"]
    row(
        packed.name.split(".")[0],
        sum(answer["firings"].values()),
        period.removesuffix("/1"),
        f"{1e3 * times[0]:.0f}",
        f"{peak_megabytes(*ours):.0f}",
        *compared,
    )


if __name__ == "__main__":
    heading("graph", "firings", "period", "ms", "peak MB", "rival ms", "times faster")
    with tempfile.TemporaryDirectory() as scratch:
        for path in sorted(Path(sys.argv[2], "dataflow").glob("*.xml.gz")):
            measure(Path(sys.argv[1], "cyclemean"), path, Path(scratch, "graph.xml"), sys.argv[3:])
