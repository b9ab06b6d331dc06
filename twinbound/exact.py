"""Another name for the package `exact`."""

from typing import TYPE_CHECKING

from proofs_checks.base.lazy import stand_for

if TYPE_CHECKING:
    from exact import *  # noqa: F403

stand_for(__name__, "exact")
