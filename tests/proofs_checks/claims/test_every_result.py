"""The groups' files `test_fields.py` leave out no algorithm and no public result."""

import inspect
import runpy
from dataclasses import fields, is_dataclass
from pathlib import Path

import exact
from exact.core.result import Result
from proofs_checks.runs.catalogue import all_algorithms

FILES = list(Path(__file__).parent.rglob("test_*fields.py"))
CASES = [case for path in FILES for case in runpy.run_path(str(path))["CASES"]]
# Tables that set other algorithms' figures side by side. No twin returns them.
TABLES = {"strawmen", "ellipsoid-price"}


def descendants(kind):
    return {kind.__name__}.union(*map(descendants, kind.__subclasses__()))


def public_results():
    """The names of the classes that the public functions and streaming objects return."""
    things = (getattr(exact, name) for name in exact.__all__)
    returned = (inspect.signature(getattr(x, "result", x)).return_annotation for x in things)
    return {getattr(kind, "__name__", kind) for kind in returned} & descendants(Result)


def classes_in(result):
    if not is_dataclass(result):
        return set()
    inner = (classes_in(getattr(result, each.name)) for each in fields(result))
    return {type(result).__name__}.union(*inner)


def test_every_algorithm_has_a_case():
    assert set(all_algorithms()) - TABLES == {case.algorithm for case in CASES}


def test_every_public_result_is_falsified():
    assert "Coreset" in public_results()
    assert public_results() - set().union(*(classes_in(case.output()) for case in CASES)) == set()
