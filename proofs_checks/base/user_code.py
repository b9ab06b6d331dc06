"""Finds the function that a user names as MODULE:FUNCTION or FILE.py:FUNCTION."""

import importlib
import importlib.util
import inspect
import os
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import reduce
from pathlib import Path
from types import ModuleType
from typing import Any

from proofs_checks.base.errors import InputError, unknown

_LONGEST_MESSAGE = 300


def load_function(name: str) -> Callable[..., Any]:
    """Imports it, with the current folder first on the path. Its prints go to standard error."""
    place, _, attribute = name.rpartition(":")
    if not place or not attribute:
        raise InputError(f"{name}: write MODULE:FUNCTION or FILE.py:FUNCTION")
    is_file = place.endswith(".py") or "/" in place or os.sep in place
    if is_file and not os.path.isfile(place):
        raise InputError(f"{name}: there is no file {place}")
    _put_first(os.getcwd())
    try:
        with redirect_stdout(sys.stderr):
            module = _import_file(Path(place)) if is_file else importlib.import_module(place)
    except (Exception, SystemExit) as error:
        if isinstance(error, ModuleNotFoundError) and f"{place}.".startswith(f"{error.name}."):
            raise InputError(f"{name}: no module {place!r}, here or installed") from None
        raise InputError(f"{name}: importing {place} raised {describe_error(error)}") from None
    try:
        function: Callable[..., Any] = reduce(getattr, attribute.split("."), module)  # type: ignore[assignment]
    except AttributeError:
        known = [key for key, item in vars(module).items() if callable(item) and key[0] != "_"]
        missing = unknown("function", attribute, known, f"{place} is {module.__file__}.")
        raise InputError(f"{name}: {missing}") from None
    if not callable(function):
        raise InputError(f"{name}: this is of type {type(function).__name__}, not a function")
    return function


def name_of(function: Callable[..., Any]) -> str:
    """How the command would find it. A lambda or a nested function has no such name."""
    name = getattr(function, "__qualname__", "<>")
    if "<" in name or not inspect.isfunction(function):
        return "MODULE:FUNCTION"
    module = inspect.getmodule(function)
    path = getattr(module, "__file__", None)
    in_package = path is None or Path(path).with_name("__init__.py").exists()
    return f"{function.__module__ if in_package else os.path.relpath(str(path))}:{name}"


def describe_error(error: BaseException) -> str:
    """One line: the error, and the last place in the user's own code that it came through."""
    text = " ".join(str(error).split())[:_LONGEST_MESSAGE]
    summary = type(error).__name__ + (f": {text}" if text else "")
    libraries = ("<frozen", str(Path(__file__).parent), str(Path(os.__file__).parent))
    own = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith(libraries) and "site-packages" not in frame.filename
    ]
    return summary + (f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else "")


def _put_first(folder: str) -> None:
    if sys.path[:1] != [folder]:
        sys.path.insert(0, folder)
    importlib.invalidate_caches()


def _import_file(path: Path) -> ModuleType:
    """As when the file is run, its neighbours can be imported."""
    path = path.resolve()
    _put_first(str(path.parent))
    name = path.stem
    # A file named like a module that is loaded, such as exact.py, must not replace it.
    while name in sys.modules and getattr(sys.modules[name], "__file__", None) != str(path):
        name += "_"
    spec = importlib.util.spec_from_file_location(name, path)
    if spec is None or spec.loader is None:
        raise ImportError("it is not a Python file")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
