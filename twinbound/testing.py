"""Another name for the package `proofs_checks.testing`."""

from typing import TYPE_CHECKING

from proofs_checks.base.lazy import stand_for

if TYPE_CHECKING:
    from proofs_checks.testing import *  # noqa: F403

stand_for(__name__, "proofs_checks.testing")
