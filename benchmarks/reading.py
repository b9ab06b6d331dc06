"""Reading a clean CSV file exactly, beside pandas.read_csv, and at ten times the rows."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measuring import Row, best_seconds, run_python
from proofs_checks.inputs.reading import read

COLUMNS = 16
PIECE_ROWS = 10**5

# Prints the processor time without the interpreter's start.
_READ_AND_PASS = """
import sys, time
from proofs_checks.inputs.reading import read
start = time.process_time()
sum(map(len, read(sys.argv[1])))
print(time.process_time() - start)
"""


def _write(path: Path, piece: str, rows: int) -> Path:
    with path.open("w") as file:
        for _ in range(rows // PIECE_ROWS):
            file.write(piece)
    return path


def _read_and_pass(path: Path) -> int:
    return sum(map(len, read(path)))


def measure() -> Iterator[Row]:
    chance, shape = np.random.default_rng(0), (PIECE_ROWS, COLUMNS)
    tables = {
        "integers in ±100": chance.integers(-100, 101, shape),
        "decimals in ±100, up to 3 places": chance.integers(-(10**5), 10**5, shape) / 1000,
    }
    pieces = {
        name: pd.DataFrame(table).to_csv(index=False, header=False)
        for name, table in tables.items()
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        for name, piece in pieces.items():
            _write(path, piece, 10**6)
            ours, theirs = best_seconds(
                partial(_read_and_pass, path), partial(pd.read_csv, path, header=None)
            )
            yield Row(f"CSV of 10⁶×16 {name}, against pandas.read_csv", ours, theirs, 2)
        (short, _, short_peak), (long, _, long_peak) = (
            run_python("-c", _READ_AND_PASS, str(_write(path, pieces["integers in ±100"], rows)))
            for rows in (10**6, 10**7)
        )
    yield Row("CSV of 10⁷ rows against 10⁶: time", float(long), float(short), 12)
    yield Row("CSV of 10⁷ rows against 10⁶: memory", long_peak, short_peak, 1.1, "MB")
