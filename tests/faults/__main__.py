"""Puts faults into the kernel or the exact twin. docs/internals/kernel.md has the method."""

import argparse
import os
import sys

# Before numpy loads: a fork cannot take BLAS's threads along.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

parser = argparse.ArgumentParser("python -m tests.faults", description=__doc__)
targets = parser.add_subparsers(dest="target", required=True)
targets.add_parser("kernel").add_argument("only", nargs="*", help="such as online, or online.each")
sampling = targets.add_parser("exact")
sampling.add_argument("--count", type=int, default=240)
sampling.add_argument("--seed", type=int, default=0)
sampling.add_argument("--reading", action="store_true", help="only the lines that read a file")
arguments = parser.parse_args()

if arguments.target == "kernel":
    from tests.faults import kernel

    sys.exit(not kernel.run(arguments.only))
else:
    from tests.faults import twin

    sys.exit(not twin.run(arguments.count, arguments.seed, arguments.reading))
