"""Other floating-point modes, in this thread and in BLAS's, and Arb's precision between threads."""

import inspect
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import flint
import numpy as np
import pytest

import exact
from exact.core import balls
from exact.core.modes import FloatingPointModeError
from tests.float_modes import AVAILABLE, MODES, mode

pytestmark = pytest.mark.skipif(not AVAILABLE, reason="sets the mode through x86-64 glibc")

ROWS = np.random.default_rng(0).integers(-9, 10, (7, 2)) * 5e-324
VECTOR = [5e-324, 1e-310]
GIVEN = {"A": ROWS, "b": ROWS[::-1, 0], "indices": [0, 1], "d": 2, "k": 1, "dimension": 1}
GIVEN |= {"a": VECTOR, "x": VECTOR, "objective": VECTOR, "p": 4, "q": 3, "eps": "1/2"}
GIVEN |= {"weights": [1, 5e-324]}
STREAMING = [name for name in exact.__all__ if hasattr(getattr(exact, name), "update")]
FUNCTIONS = [name for name in exact.__all__ if name.islower()]


def call(function, **other):
    declared = inspect.signature(function).parameters.values()
    return function(*((GIVEN | other)[p.name] for p in declared if p.default is p.empty))


def same_or_refused(job):
    """The representation of a float depends on the mode, so results are compared afterwards."""
    right = job()
    for name in MODES:
        with suppress(FloatingPointModeError):
            with mode(name):
                found = job()
            np.testing.assert_equal(found, right)


@pytest.mark.parametrize("name", MODES)
def test_the_refusal_names_the_mode_and_ends_with_it(name):
    rows = [[1, 0], [0, 5e-324], [1, 1e-310]]
    with pytest.raises(ValueError, match=f"mode is {name}, .*(fast-math|fesetround)"), mode(name):
        exact.rank(rows)
    assert exact.rank(rows) == 2


def test_all_that_fast_math_sets_is_named():
    with pytest.raises(ValueError, match="flush-to-zero and denormals-are-zero"), mode(*MODES[:2]):
        exact.rank([[1]])


@pytest.mark.parametrize("name", FUNCTIONS + STREAMING)
def test_every_function_and_constructor_refuses(name):
    if "A" not in inspect.signature(function := getattr(exact, name)).parameters and name.islower():
        return same_or_refused(lambda: call(function))
    for each in MODES:
        with pytest.raises(FloatingPointModeError, match=each), mode(each):
            call(function, p=3 if "lewis" in name and "tensor" not in name else 4)
    return None


@pytest.mark.parametrize("name", STREAMING)
def test_streaming_objects_and_their_results_are_right_or_refuse_unharmed(name):
    kind = getattr(exact, name)
    sketch, other = (call(kind, d=1 if "Regression" in name else 2).update(ROWS) for _ in "ab")
    state = sketch.to_state()
    with pytest.raises(FloatingPointModeError), mode(MODES[0]):
        sketch.update(ROWS)
    if hasattr(sketch, "merge"):
        with pytest.raises(FloatingPointModeError), mode(MODES[0]):
            sketch.merge(other)
    with pytest.raises(FloatingPointModeError), mode(MODES[0]):
        kind.from_state(state)
    for holder in (sketch, sketch.result()):
        for member, found in inspect.getmembers(type(holder)):
            if member[0] == "_" or member in ("update", "merge", "from_state"):
                continue
            if isinstance(found, property):
                same_or_refused(lambda: getattr(holder, member))  # noqa: B023
            elif inspect.isfunction(found):
                method = getattr(holder, member)
                needed = set(inspect.signature(method).parameters) - set(GIVEN)
                same_or_refused(lambda: call(method, **dict.fromkeys(needed, VECTOR)))  # noqa: B023
    assert sketch.to_state() == state


def test_a_mode_that_the_stream_itself_sets_is_seen():
    def pieces():
        yield ROWS
        with mode("denormals-are-zero"):
            yield ROWS

    stream = pieces()
    with pytest.raises(FloatingPointModeError):
        try:
            exact.linf_coreset(stream)
        finally:
            stream.close()


def test_each_thread_answers_for_its_own_mode():
    with ThreadPoolExecutor(1) as pool:
        pool.submit(int).result()
        with mode("denormals-are-zero"):
            assert pool.submit(exact.rank, ROWS).result() == 2


IN_SPOILT_THREADS = """
from tests.float_modes import mode
with mode("flush-to-zero", "denormals-are-zero", "rounding upward"):
    import numpy as np
import exact
ones = np.ones((256, 256))
if ((ones * 5e-324) @ ones).all():
    raise SystemExit(77)
rows = np.random.default_rng(0).integers(-99, 100, (700, 96))
for scale in (5e-324, 2.0**-530, 2.0**-70, 1.0):
    total = exact.online_leverage_sum(rows * scale)
    print(sum(exact.linf_coreset(rows * scale).indices), total.lower, total.upper)
"""


def test_threads_of_blas_that_started_in_another_mode_change_no_result():
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "2", "OPENBLAS_THREAD_TIMEOUT": "4"}
    command, root = [sys.executable, "-c", IN_SPOILT_THREADS], Path(__file__).parents[3]
    done = subprocess.run(command, env=environment, cwd=root, capture_output=True, text=True)
    if done.returncode == 77:
        pytest.skip("this BLAS has no threads that keep a mode of their own")
    rows = np.random.default_rng(0).integers(-99, 100, (700, 96))
    kept, total = exact.linf_coreset(rows), exact.online_leverage_sum(rows, relative_width=1e-8)
    assert len(done.stdout.splitlines()) == 4, done.stderr
    for line in done.stdout.splitlines():
        indices, lower, upper = map(type(total.lower), line.split())
        assert indices == sum(kept.indices)
        assert lower <= total.upper and total.lower <= upper


def test_a_second_thread_waits_for_the_precision():
    before, entered = flint.ctx.prec, threading.Event()

    def intrude():
        with balls.precision(10):
            entered.set()

    with balls.precision(300):
        (thread := threading.Thread(target=intrude)).start()
        assert not entered.wait(0.05)
        assert flint.ctx.prec == 300
    thread.join()
    assert entered.is_set() and flint.ctx.prec == before
