"""The twins mirror each other. Only their cores, and files named with a leading _, may differ."""

import importlib
import inspect
from dataclasses import fields, is_dataclass
from pathlib import Path

import pytest

import exact
import numeric


def mirrored_modules(twin):
    root = Path(twin.__file__).parent
    paths = (path.relative_to(root).with_suffix("").parts for path in root.rglob("*.py"))
    names = (parts[:-1] if parts[-1] == "__init__" else parts for parts in paths)
    return sorted(
        "".join(f".{part}" for part in parts)
        for parts in names
        if "core" not in parts and not any(part.startswith("_") for part in parts)
    )


def arguments(function):
    """Only the float twin has a rank tolerance."""
    declared = inspect.signature(function).parameters.values()
    return [(p.name, p.kind, p.default) for p in declared if p.name != "tolerance"]


def shape(thing):
    if not inspect.isclass(thing):
        return arguments(thing)
    members = {
        name: arguments(member) if callable(member) else "attribute"
        for name, member in inspect.getmembers(thing)
        if not name.startswith("_")
    }
    built_from = (
        [f.name for f in fields(thing) if f.repr] if is_dataclass(thing) else arguments(thing)
    )
    return built_from, members


def surface(module):
    return {
        name: shape(thing)
        for name, thing in vars(module).items()
        if not name.startswith("_") and getattr(thing, "__module__", None) == module.__name__
    }


def test_same_files():
    assert mirrored_modules(exact) == mirrored_modules(numeric)


@pytest.mark.parametrize("name", mirrored_modules(exact))
def test_same_names_arguments_and_fields(name):
    ours, theirs = (importlib.import_module(twin + name) for twin in ("exact", "numeric"))
    assert getattr(ours, "__all__", None) == getattr(theirs, "__all__", None)
    assert surface(ours) == surface(theirs)


def test_nothing_exact_takes_a_tolerance():
    for name in exact.__all__:
        assert "tolerance" not in inspect.signature(getattr(exact, name)).parameters
