"""Fits what Griffe reads from the source to what `help` shows."""

from dataclasses import is_dataclass
from importlib import import_module
from operator import attrgetter
from typing import Any

from griffe import Attribute, ExprAttribute, ExprName, Extension, Function, Object


class AsHelpShows(Extension):
    def on_instance(self, *, obj: Object, **_: object) -> None:
        if obj.docstring:
            # Griffe knows the heading only in the plural.
            obj.docstring.value = obj.docstring.value.replace("\nExample:\n", "\nExamples:\n")
        if isinstance(obj, Attribute):
            obj.value = _spelled(obj, obj.value)
        for parameter in obj.parameters if isinstance(obj, Function) else ():
            parameter.default = _spelled(obj, parameter.default)


def _spelled(obj: Object, default: Any) -> Any:
    """The value of a default that the source gives by a name, since that name is not public."""
    if not isinstance(default, ExprName | ExprAttribute):
        return default
    try:
        value = attrgetter(str(default))(import_module(obj.module.path))
    except AttributeError:
        return default
    if is_dataclass(value) and not isinstance(value, type):
        return f"{type(value).__name__}()" if value == type(value)() else default
    return repr(value) if isinstance(value, int | float | str | None) else default
