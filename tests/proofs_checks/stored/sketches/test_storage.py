import inspect
import json
import os
import subprocess
import sys
from dataclasses import fields, is_dataclass
from pathlib import Path

import numpy as np
import pytest
from gmpy2 import mpq

import exact
import numeric
from proofs_checks.base.errors import InputError
from proofs_checks.inputs.options import DEFAULTS, ReadOptions
from proofs_checks.stored.sketches import load_sketch, save_sketch, storage
from proofs_checks.stored.sketches.encoding import decode, encode

STORED = Path(__file__).parents[3] / "stored"
ROWS = np.random.default_rng(5).integers(-40, 41, (36, 3)) / 4
# A value for every argument that some streaming class requires.
REQUIRED = {
    "d": 3,
    "k": 2,
    "p": 3,
    "q": "5/2",
    "eps": "1/2",
    "objective": [1, 0, 2],
    "dimension": 2,
}
CLASSES = {
    f"{twin.__name__}.{name}": item
    for twin in (exact, numeric)
    for name in twin.__all__
    if hasattr(item := getattr(twin, name), "update")
}


def empty(kind):
    needed = [p.name for p in inspect.signature(kind).parameters.values() if p.default is p.empty]
    # Regression takes the last column for the response.
    values = REQUIRED | ({"d": 2} if kind.__name__ == "StreamingRegression" else {})
    return kind(**{name: values[name] for name in needed})


def flat(value):
    """Everything in a result, but for the counts of rows that needed exact arithmetic."""
    if is_dataclass(value):
        shown = [f.name for f in fields(value) if f.repr and f.name != "exact_rows"]
        return flat([getattr(value, name) for name in shown])
    if isinstance(value, dict):
        return flat(sorted(value.items()))
    if isinstance(value, list | tuple | np.ndarray):
        return [x for item in value for x in flat(item)]
    return [value]


@pytest.mark.parametrize("name", CLASSES)
@pytest.mark.parametrize("cut", [0, 2, 20])
def test_every_streaming_object_goes_on_as_if_unbroken(name, cut, tmp_path):
    kind, path = CLASSES[name], tmp_path / "sketch.json"
    first = empty(kind).update(ROWS[:cut])
    save_sketch(first, path)
    continued = flat(load_sketch(path).update(ROWS[cut:]).result())
    if name.startswith("exact"):
        assert continued == flat(empty(kind).update(ROWS).result())
    else:
        assert continued == pytest.approx(flat(first.update(ROWS[cut:]).result()), abs=1e-9)


def test_plain_data_survives_with_its_types():
    state = {"a": [mpq(1, 3), mpq(2), 2, 2.0, -(7**9000), True, None, "1/3", "i:2", -float("inf")]}
    again = decode(json.loads(json.dumps(encode(state), allow_nan=False)), "", DEFAULTS)
    assert again == state
    assert list(map(type, again["a"])) == list(map(type, state["a"]))


@pytest.mark.parametrize(
    "line",
    [line for path in sorted(STORED.glob("sketches-*")) for line in path.read_text().splitlines()],
    ids=lambda line: "{version}-{twin}.{class}".format(**json.loads(line)),
)
def test_stored_samples_still_open(line, tmp_path):
    (tmp_path / "sketch.json").write_text(line)
    sketch = load_sketch(tmp_path / "sketch.json")
    unbroken = empty(type(sketch)).update(ROWS[:8]).update(ROWS[8:12])
    continued, expected = flat(sketch.update(ROWS[8:12]).result()), flat(unbroken.result())
    assert len(continued) == len(expected)
    for found, wanted in zip(continued, expected, strict=True):
        # Another BLAS may have guided the sample.
        assert found == wanted or float(found) == pytest.approx(float(wanted), 1e-3, 1e-6)


@pytest.fixture
def path(tmp_path):
    save_sketch(exact.LinfCoreset(3).update(ROWS), tmp_path / "sketch.json")
    return tmp_path / "sketch.json"


def forge(path, **changes):
    data = json.loads(path.read_text())
    data |= {key: value for key, value in changes.items() if key in data}
    data["state"] |= {key: value for key, value in changes.items() if key not in data}
    path.write_text(json.dumps(data | {"sha256": storage.checksum(data)}))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:200], "cut short"),
        (lambda text: text.replace('"version": 2', '"version": 3'), "newer version 3"),
        (lambda text: text.replace('"rows_seen": 36', '"rows_seen": 37'), "checksum"),
        (lambda text: text.replace("-sketch", "-baseline"), "not a twinbound sketch"),
        (lambda _: "[" * 10**5, "--max-nesting"),
    ],
)
def test_a_damaged_file_gets_a_clear_error(path, damage, message):
    path.write_text(damage(path.read_text()))
    with pytest.raises(InputError, match=message):
        load_sketch(path)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"class": "rank"}, "no streaming class 'rank'"),
        ({"d": 10**12}, "--max-columns"),
        ({"d": 9000}, "--max-loaded-mb"),
        ({"class": "RobustWidthSketch", "d": 1000, "levels": [{}] * 1000}, "--max-loaded-mb"),
        ({"class": "VolumeSketch", "dimension": 10**5}, "--max-loaded-mb"),
        ({"class": "DirectionStrawman", "count": 10**12}, "--max-loaded-mb"),
        ({"rows": [["1e1000000000"] * 3]}, "not an integer or a fraction"),
        ({"rows": []}, "differ in number"),
        ({"rows_seen": None}, "damaged"),
        ({"class": "LpSketch"}, "has no 'p'"),
    ],
)
def test_a_false_state_with_a_true_checksum_does_too(path, changes, message):
    forge(path, **changes)
    with pytest.raises(InputError, match=message):
        load_sketch(path)


def test_the_limit_on_memory_can_be_raised(tmp_path):
    save_sketch(exact.LinfCoreset(200), path := tmp_path / "wide.json")
    with pytest.raises(InputError, match="--max-loaded-mb raises it"):
        load_sketch(path, read=ReadOptions(max_loaded_mb=1))
    assert load_sketch(path, read=ReadOptions(max_loaded_mb=2)).d == 200


def test_a_result_is_not_a_sketch(path):
    with pytest.raises(InputError, match="not Coreset"):
        save_sketch(exact.linf_coreset(ROWS), path)


def test_a_kill_during_any_write_leaves_the_old_file_whole(path):
    # Certificates and baselines are written by the same function.
    old = path.read_bytes()
    script = f"""
import os, exact
from proofs_checks.stored.sketches import save_sketch
os.fsync = lambda _: os.kill(os.getpid(), 9)
save_sketch(exact.LinfCoreset(2), {str(path)!r})
"""
    environment = os.environ | {"PYTHONPATH": str(STORED.parents[1])}
    assert subprocess.run([sys.executable, "-c", script], env=environment).returncode == -9
    assert path.read_bytes() == old
