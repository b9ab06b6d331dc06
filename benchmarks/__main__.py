"""Print the tables of all benchmarks, or of those named: `python -m benchmarks coreset`."""

import compileall
import importlib
import os
import pkgutil
import sys
from pathlib import Path


def main() -> int:
    # Set before numpy loads, and inherited by the commands that are measured.
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    folder = Path(__file__).resolve().parent
    # An installed package is compiled once, and not at each start that is measured.
    for package in ("exact", "numeric", "proofs_checks"):
        compileall.compile_dir(folder.parent / package, quiet=1)
    beside = folder.parent.parent / "shared" / "data"
    if beside.is_dir():
        os.environ.setdefault("TWINBOUND_DATA", str(beside))
    modules = {module.name for module in pkgutil.iter_modules([str(folder)])}
    known = sorted(modules - {"__main__", "matrices", "measuring"})
    if unknown := set(sys.argv[1:]) - set(known):
        print(f"unknown: {', '.join(unknown)}; there are {', '.join(known)}", file=sys.stderr)
        return 2
    for name in sys.argv[1:] or known:
        print(f"\n### {name}\n\n| what | measured | reference | ratio | target | met |")
        print("|---|---|---|---|---|---|")
        for row in importlib.import_module(f"benchmarks.{name}").measure():
            print(row, flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
