"""Finds every algorithm: a module of this package offers its own in `ALGORITHMS`."""

import importlib
import pkgutil
from functools import cache
from typing import Any

from proofs_checks import algorithms
from proofs_checks.algorithms.run import Algorithm
from proofs_checks.errors import unknown


@cache
def all_algorithms() -> dict[str, Algorithm[Any]]:
    modules = pkgutil.walk_packages(algorithms.__path__, f"{algorithms.__name__}.")
    offered = (getattr(importlib.import_module(m.name), "ALGORITHMS", ()) for m in modules)
    return {algorithm.name: algorithm for listed in offered for algorithm in listed}


def algorithm_named(name: str) -> Algorithm[Any]:
    known = all_algorithms()
    if name not in known:
        raise unknown("algorithm", name, list(known), "`twinbound run` lists them.")
    return known[name]
