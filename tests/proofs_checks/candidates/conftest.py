import math

import pytest

from proofs_checks.candidates import child, shrinking


@pytest.fixture(autouse=True)
def no_clock(monkeypatch):
    """A slow machine must neither cut the shrinking short nor give up on the child's start."""
    monkeypatch.setattr(shrinking, "_SECONDS", math.inf)
    monkeypatch.setattr(child, "_IMPORT_SECONDS", math.inf)
