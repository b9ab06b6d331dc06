"""Decides the bounds of Woodruff and Yasuda's geometric streaming paper on your own matrix.

`check` is the place to start. `twinbound.exact` and `twinbound.numeric` are the paper's algorithms,
in exact arithmetic and in float64. `twinbound.testing` has assertions for your own test suite, and
`twinbound.hunt` searches for counterexamples.

Example:
    >>> import twinbound
    >>> twinbound.check([[2, 0], [0, 2], [1, 1]]).ok
    True
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

import proofs_checks

if TYPE_CHECKING:
    from proofs_checks import *  # noqa: F403
    from twinbound import exact as exact
    from twinbound import hunt as hunt
    from twinbound import numeric as numeric
    from twinbound import testing as testing

    __version__: str
else:
    __all__ = [*proofs_checks.__all__, "exact", "numeric"]

_MODULES = ("exact", "numeric", "hunt", "testing")


def __getattr__(name: str) -> Any:
    """Each name loads on first use, so that the command starts at once."""
    if name in _MODULES:
        return import_module(f"{__name__}.{name}")
    if name in proofs_checks.__all__:
        return getattr(proofs_checks, name)
    if name == "__version__":
        from proofs_checks.base.versions import versions

        return versions()["twinbound"]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*proofs_checks.__all__, *_MODULES, "__version__"])
