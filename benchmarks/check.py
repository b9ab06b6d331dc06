"""The default check: of the real files, and of a stream that is ten times longer."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measuring import Row, data_folder, run_python

# The check, with a clock around the float twin.
_TIMED_CHECK = """
import sys, time
from proofs_checks.comparison import agreement as comparison
from proofs_checks import check

spent, untimed = 0.0, comparison.float_output
def timed(*arguments):
    global spent
    start = time.process_time()
    output = untimed(*arguments)
    spent += time.process_time() - start
    return output
comparison.float_output = timed
check(sys.argv[1])
print(spent)
"""


def write_stream(path: Path, rows: int) -> None:
    array = np.lib.format.open_memmap(path, "w+", np.int64, (rows, 16))
    generator = np.random.default_rng(0)
    for start in range(0, rows, 10**6):
        array[start : start + 10**6] = generator.integers(-100, 101, (10**6, 16))
    array.flush()


def measure() -> Iterator[Row]:
    folder = data_folder()
    for path in sorted((folder / "real").glob("*.csv")) if folder else []:
        output, seconds, megabytes = min(
            (run_python("-c", _TIMED_CHECK, str(path)) for _ in range(3)),
            key=lambda run: run[1],
        )
        allowed = max(10 * float(output.split()[-1]), 5)
        what = f"{path.stem} ({megabytes:.0f} MB), against 5 s or 10× the float twin"
        yield Row(what, seconds, allowed, 1)
    measured = {}
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "stream.npy")
        for rows in (10**6, 10**7):
            write_stream(path, rows)
            output, *measured[rows] = run_python(
                "-m", "proofs_checks", "check", str(path), "--json"
            )
            assert json.loads(output)["input"]["rows"] == rows
    yield Row("10⁷ × 16 `.npy`, against 10⁶ rows", measured[10**7][0], measured[10**6][0], 12)
    yield Row("its memory, against 500 MB", measured[10**7][1], 500, 1, "MB")
