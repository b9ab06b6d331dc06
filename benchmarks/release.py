"""The default check of the real files and of two long streams, against the first release's."""

import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.check import write_stream
from benchmarks.measuring import Row, data_folder, run_python

RELEASE = "1ae1dfd"
ROOT = Path(__file__).parent.parent
_CHECK = """
import sys
sys.path.insert(0, sys.argv.pop(1))
from proofs_checks.__main__ import main
main()
"""


def measure() -> Iterator[Row]:
    folder = data_folder()
    with tempfile.TemporaryDirectory() as released:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", released], input=archive, check=True)
        for tree in (ROOT, released):
            run_python("-c", _CHECK, str(tree), "check")  # so that Python compiles it first

        def compared(path: Path, repeats: int) -> Row:
            runs = [
                run_python("-c", _CHECK, str(tree), "check", str(path))[1:]
                for tree in (ROOT, released) * repeats
            ]
            (ours, megabytes), (theirs, _) = min(runs[::2]), min(runs[1::2])
            return Row(f"{path.stem} ({megabytes:.0f} MB), against {RELEASE}", ours, theirs, 1.25)

        for path in sorted((folder / "real").glob("*.csv")) if folder else []:
            yield compared(path, 3)
        for rows, repeats in ((10**6, 3), (10**7, 1)):
            write_stream(path := Path(released, f"{rows}×16.npy"), rows)
            yield compared(path, repeats)
