"""A wrong keyword gets the error that Python gives, with the keyword that was probably meant."""

import inspect
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from functools import wraps
from typing import Any, TypeVar, cast

Public = TypeVar("Public", bound=Callable[..., Any])
# What users write for a keyword, where the spelling does not give it away.
_SYNONYMS = {"epsilon": "eps", "random_state": "seed", "rng": "seed", "n_jobs": "workers"}


def check_keywords(
    given: Iterable[str], *takers: Callable[..., Any], **nested: Callable[..., Any]
) -> None:
    """The first of `takers` was called, and hands keywords on to the others.

    `nested` names its arguments that are settings, whose fields a user may have given directly.
    """
    if not (given := list(given)):
        return
    known = [name for taker in takers for name in _keywords(taker)]
    for wrong in (name for name in given if name not in known):
        spelled = {name: f"{name!r}" for name in known}
        for argument, kind in nested.items():
            spelled = {x: f"{argument}={kind.__name__}({x}=...)" for x in _keywords(kind)} | spelled
        nearest = get_close_matches(_SYNONYMS.get(wrong, wrong.lower()), spelled, 1, 0.7)
        advice = f"Did you mean {spelled[nearest[0]]}?" if nearest else ""
        advice = advice or f"It takes {', '.join(dict.fromkeys(known))}."
        said = f"{takers[0].__name__}() got an unexpected keyword argument {wrong!r}."
        raise TypeError(f"{said} {advice}")


def suggesting_keywords(public: Public) -> Public:
    """The same for a dataclass, or a function that hands no keywords on."""
    inner = vars(public).get("__init__", public)

    @wraps(inner)
    def checked(*arguments: Any, **given: Any) -> Any:
        check_keywords(given, public)
        return inner(*arguments, **given)

    if inner is public:
        return cast(Public, checked)
    public.__init__ = checked  # type: ignore[method-assign]
    return public


def _keywords(taker: Callable[..., Any]) -> list[str]:
    declared = inspect.signature(taker).parameters.values()
    return [each.name for each in declared if each.kind != each.VAR_KEYWORD]
