"""No order of merges lets one seed's draws into a sketch twice."""

import pytest

import exact
import numeric

pytestmark = [
    pytest.mark.parametrize("twin", [exact, numeric], ids=["exact", "numeric"]),
    pytest.mark.parametrize("name", ["ExponentialSketch", "MergeAndReduce", "LpTradeoffSketch"]),
]


def merged(twin, name, *seeds):
    """One sketch a seed, merged from the left, and then saved and loaded."""
    kind, norms = getattr(twin, name), (4, 3) if name == "LpTradeoffSketch" else (4,)
    first, *others = (kind(2, *norms, seed=seed).update([[1, seed]]) for seed in seeds)
    for other in others:
        first.merge(other)
    return kind.from_state(first.to_state())


@pytest.mark.parametrize(
    ("left", "right"), [([7], [7]), ([0, 7], [7]), ([7], [0, 7]), ([0, 7, 1], [2, 7, 3])], ids=str
)
def test_a_repeated_seed_is_refused_and_changes_nothing(twin, name, left, right):
    sketch = merged(twin, name, *left)
    before = sketch.to_state()
    with pytest.raises(ValueError, match="seed 7"):
        sketch.merge(merged(twin, name, *right))
    assert sketch.to_state() == before


def test_a_tree_of_merges_passes_on_all_its_seeds(twin, name):
    sketch = merged(twin, name, 0, 1).merge(merged(twin, name, 2, 3))
    assert [row[1] for row in sketch.result().rows] == [0, 1, 2, 3]
    with pytest.raises(ValueError, match="seed 3"):
        sketch.merge(merged(twin, name, 3))
