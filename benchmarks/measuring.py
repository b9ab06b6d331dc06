"""Clocks, memory gauges and the row of a results table."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Row:
    """A measurement beside its reference from the same run; `target` limits their ratio."""

    what: str
    measured: float
    reference: float
    target: float
    unit: str = "s"

    def __str__(self) -> str:
        ratio = self.measured / self.reference
        cells = [self.what, *(f"{x:.4g} {self.unit}" for x in (self.measured, self.reference))]
        cells += [f"{ratio:.3g}", f"≤ {self.target:.3g}", "yes" if ratio <= self.target else "NO"]
        return f"| {' | '.join(cells)} |"


def best_seconds(*jobs: Callable[[], object], repeats: int = 3) -> list[float]:
    """Each job's least processor time. The jobs take turns, so that drift hits them alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(repeats):
        for position, job in enumerate(jobs):
            start = time.process_time()
            job()
            best[position] = min(best[position], time.process_time() - start)
    return best


# A child inherits its parent's peak memory, so a small go-between starts the measured process.
_GO_BETWEEN = """
import resource, subprocess, sys
subprocess.run([sys.executable, *sys.argv[1:]], check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


def run_python(*arguments: str) -> tuple[str, float, float]:
    """A new interpreter's output, processor seconds and peak resident megabytes."""
    command = [sys.executable, "-c", _GO_BETWEEN, *arguments]
    printed = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    output, _, last = printed.rstrip().rpartition("\n")
    seconds, peak = map(float, last.split())
    return output, seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def data_folder() -> Path | None:
    folder = os.environ.get("TWINBOUND_DATA")
    return Path(folder) if folder else None
