"""Finds every algorithm: a module of this package offers its own in `ALGORITHMS`."""

import importlib
import pkgutil
from functools import cache
from typing import Any

from proofs_checks import runs
from proofs_checks.base.errors import unknown
from proofs_checks.runs.run import Algorithm


@cache
def all_algorithms() -> dict[str, Algorithm[Any]]:
    modules = pkgutil.walk_packages(runs.__path__, f"{runs.__name__}.")
    offered = (getattr(importlib.import_module(m.name), "ALGORITHMS", ()) for m in modules)
    return {algorithm.name: algorithm for listed in offered for algorithm in listed}


def algorithm_named(name: str) -> Algorithm[Any]:
    known = all_algorithms()
    if name not in known:
        raise unknown("algorithm", name, list(known), "`twinbound run` lists them.")
    return known[name]
