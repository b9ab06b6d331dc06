"""Two workers against one process, on 10⁷×16 integers. It needs two idle cores.

This is the one benchmark that reads the clock on the wall, and it takes the best of three turns.
The serial share is the processor time of the calling process, with its scheduler, as a share of
the time of the check in one process.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from operator import itemgetter
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.measuring import Row

_COLUMNS = 16
# The workers are children of this process, and so are not in its own processor time.
_CHECK = """
import json, sys, time
from proofs_checks import check
report = check(sys.argv[1], **json.loads(sys.argv[2])).to_json()
print(json.dumps([report, time.process_time()]))
"""


def _check(path: Path, **cluster: Any) -> tuple[Any, float, float]:
    """The report, the seconds on the wall, and the processor seconds of the calling process."""
    command, start = (
        [sys.executable, "-c", _CHECK, str(path), json.dumps(cluster)],
        time.monotonic(),
    )
    report, own = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return report, time.monotonic() - start, own


def _decisions(report: Any) -> Any:
    figures = [report["exact"][name] for name in ("pdet", "coreset", "distortion")]
    return figures, [claim["verdict"] for claim in report["claims"]]


def _saved(folder: str, rows: int) -> Path:
    path = Path(folder) / f"{rows}.npy"
    np.save(path, np.random.default_rng(0).integers(-1000, 1001, (rows, _COLUMNS), np.int16))
    return path


def measure() -> Iterator[Row]:
    rows = int(os.environ.get("TWINBOUND_CLUSTER_ROWS", 10**7))
    with tempfile.TemporaryDirectory() as folder:
        path = _saved(folder, rows)
        runs = [_check(path, **flags) for flags in ({}, {"workers": 2, "sequential": True}) * 3]
        expected, alone, alone_busy = min(runs[::2], key=itemgetter(1))
        found, shared, serial = min(runs[1::2], key=itemgetter(1))
        if _decisions(found) != _decisions(expected):
            raise SystemExit("--sequential does not give the report of one process")
        yield Row(f"two workers on {rows:,}×16, against one process", shared, alone, 1 / 1.5)
        yield Row("the serial share of that, in processor time", serial, alone_busy, 1 / 3)
        path = _saved(folder, rows // 5)
        union, alone = _check(path, workers=2)[1], _check(path)[1]
        yield Row(f"the union of two workers on {rows // 5:,}×16, against one", union, alone, 3)
