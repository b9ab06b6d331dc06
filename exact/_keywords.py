"""A wrong keyword gets the error that Python gives, with the keyword that was probably meant."""

import inspect
from collections.abc import Callable
from difflib import get_close_matches
from functools import wraps
from typing import Any

# What users write for a keyword, where the spelling does not give it away.
_SYNONYMS = {"epsilon": "eps", "random_state": "seed", "rng": "seed"}


def suggest_keywords(package: dict[str, Any]) -> None:
    """For each public function and class, given the package's globals."""
    for name in package["__all__"]:
        if inspect.isclass(public := package[name]):
            public.__init__ = _checked(public.__init__, public)  # type: ignore[method-assign]
        else:
            package[name] = _checked(public, public)
            # Pickle finds a function by its module and name.
            package[name].__module__ = package["__name__"]


def _checked(function: Callable[..., Any], public: Callable[..., Any]) -> Callable[..., Any]:
    known = list(inspect.signature(public).parameters)

    @wraps(function)
    def call(*arguments: Any, **given: Any) -> Any:
        for wrong in (name for name in given if name not in known):
            nearest = get_close_matches(_SYNONYMS.get(wrong, wrong.lower()), known, 1, 0.7)
            advice = f"Did you mean {nearest[0]!r}?" if nearest else f"It takes {', '.join(known)}."
            said = f"{public.__name__}() got an unexpected keyword argument {wrong!r}."
            raise TypeError(f"{said} {advice}")
        return function(*arguments, **given)

    return call
