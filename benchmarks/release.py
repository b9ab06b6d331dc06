"""The default check of the real files, against the first release's."""

import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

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
        for path in sorted((folder / "real").glob("*.csv")) if folder else []:
            ours, theirs = (
                run_python("-c", _CHECK, str(tree), "check", str(path)) for tree in (ROOT, released)
            )
            what = f"{path.stem} ({ours[2]:.0f} MB), against release {RELEASE}"
            yield Row(what, ours[1], theirs[1], 1.25)
