"""The fixture `hard_matrix`. Loaded into every pytest run, so it imports nothing until used."""

from typing import Any

import pytest

_CASE = "_twinbound_case"


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers",
        "twinbound(battery=None, seed=0): run `hard_matrix` over a battery, such as 'realistic'",
    )


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if _CASE in metafunc.fixturenames:
        marker = metafunc.definition.get_closest_marker("twinbound")
        cases = _cases(*marker.args, **marker.kwargs) if marker else _cases()
        metafunc.parametrize(_CASE, cases, ids=[case.name for case in cases])


def _cases(battery: str | None = None, seed: int = 0) -> list[Any]:
    from proofs_checks.candidates import battery as source

    if battery not in (None, *source.LEVELS):
        pytest.fail(f"twinbound: battery is one of {source.LEVELS}, not {battery!r}", pytrace=False)
    return list(source.cases_of(battery, seed) if battery else source.families(seed))


@pytest.fixture
def hard_matrix(_twinbound_case: Any) -> Any:
    """Runs the test once for each of twinbound's hard families, as a float64 array."""
    return _twinbound_case.rows.copy()
