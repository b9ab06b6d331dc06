"""On a real local cluster, each worker a process."""

import operator
import os
import signal
import socket
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import exact
from proofs_checks import InputError, check
from proofs_checks.checking.cluster import connection, executor
from proofs_checks.checking.cluster.executor import distributed
from proofs_checks.inputs.loading import load
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.coreset import CORESET
from proofs_checks.runs.run import Run
from tests import oracles

dask = pytest.importorskip("distributed")

ROWS = np.random.default_rng(0).integers(-9, 10, (61, 3))
ROWS[:20, 2] = 0
SHARDS = [range(start, min(start + 8, 61)) for start in range(0, 61, 8)]
UNION = [s[i] for s in SHARDS for i in oracles.coreset(ROWS[s.start : s.stop].tolist())]


@pytest.fixture(scope="module")
def client():
    with connection.connected(2, None) as cluster:
        yield cluster.client


@pytest.fixture
def address(client, monkeypatch):
    monkeypatch.setattr(connection, "_POLL_SECONDS", 0.1)
    client.cluster.scale(2)
    client.wait_for_workers(2, timeout=60)
    return client.scheduler.address


def test_the_coreset_is_the_union_and_the_sum_is_sequential(address):
    report = check(ROWS, ["coreset.merge", "coreset.distortion"], scheduler=address)
    assert report.exact["coreset"] == UNION
    lower, upper = report.exact["online_leverage_sum"]
    assert lower <= sum(oracles.online_scores(ROWS.tolist())) <= upper
    assert {result.verdict for result in report.claims} <= {"proved", "tested"}
    assert report["coreset.merge"].verdict == report["coreset.distortion"].verdict == "proved"
    assert report["coreset.merge"].witness["shards"] == 8
    # The cluster is gone by the time that a page or a certificate needs more passes.
    assert report._run.each_part(lambda part: part.start) == [s.start for s in SHARDS]


def test_with_sequential_the_workers_read_the_file_and_agree_with_one_process(address, tmp_path):
    np.save(tmp_path / "a.npy", np.random.default_rng(1).integers(-99, 100, (9000, 2)))
    reached = []
    matrix = load(tmp_path / "a.npy").watched(reached.append)
    with distributed(Run(matrix), None, address, sequential=True) as run:
        kept = run.output(CORESET).indices
    assert reached == []
    shared = check(tmp_path / "a.npy", "coreset.size", scheduler=address, sequential=True)
    assert kept == shared.exact["coreset"] == exact.linf_coreset(matrix).indices
    assert shared.exact["distortion"] == exact.distortion(matrix, kept).value
    assert shared["coreset.size"].verdict == "proved"


def test_workers_that_cannot_see_the_file_are_sent_its_rows(address, tmp_path, monkeypatch):
    np.save(tmp_path / "a.npy", ROWS)
    matrix = load(tmp_path / "a.npy")
    unseen = {"worker": InputError("no such file")}
    monkeypatch.setattr(connection.Cluster, "on_every_worker", lambda *_: unseen)
    with distributed(Run(matrix), None, address) as run:
        assert run.output(CORESET).indices == UNION
        assert len(run.executor._held) == 8


@pytest.mark.parametrize(
    ("there", "message"),
    [
        ("lambda: ('0.1.0', 'other')", r"worker tcp://.* another version .*code other"),
        ("lambda: __import__('proofs_checks.newer')", r"worker tcp://.* another version"),
        ("lambda: exec(\"raise ImportError('No module named %r' % 'proofs_checks')\")", "not have"),
    ],
)
def test_a_worker_of_another_version_is_refused(client, address, there, message):
    one, module = [min(client.nthreads())], "import proofs_checks.base.versions as v"
    client.run(exec, f"{module}; v.true, v.release = v.release, {there}", {}, workers=one)
    try:
        with pytest.raises(InputError, match=message):
            check(ROWS, scheduler=address)
    finally:
        client.run(exec, f"{module}; v.release = v.true", {}, workers=one)


def test_more_parts_than_tasks_come_back_in_order(address, monkeypatch):
    monkeypatch.setattr(executor, "_TASKS_A_THREAD", 1)
    with distributed(Run(load("random:n=61")), None, address) as run:
        assert run.each_part(operator.attrgetter("start")) == [s.start for s in SHARDS]


def test_a_lost_worker_costs_time_only(client, address):
    with distributed(Run(Matrix.of(ROWS)), None, address) as run:
        assert run.output(CORESET).indices == UNION
        victim = min(client.run(os.getpid).values())
        os.kill(victim, signal.SIGKILL)
        again = replace(run, made=[], _about_input={})
        assert again.output(CORESET).indices == UNION
    assert victim not in client.run(os.getpid, on_error="ignore").values()


def test_the_loss_of_the_last_worker_ends_the_check(client, address, monkeypatch):
    monkeypatch.setattr(connection, "_IDLE_SECONDS", 0.2)
    with (
        pytest.raises(InputError, match="last worker was lost"),
        distributed(Run(load("random")), None, address) as run,
    ):
        client.cluster.scale(0)
        client.sync(client.cluster._correct_state)
        run.output(CORESET)
    with pytest.raises(InputError, match="no workers"):
        check(ROWS, scheduler=address)


def test_a_scheduler_without_twinbound_is_refused():
    script = """if True:
        import sys, time, distributed
        sys.modules["proofs_checks"] = None
        options = dict(host="127.0.0.1", protocol="tcp", dashboard_address=None, silence_logs=50)
        cluster = distributed.LocalCluster(n_workers=0, processes=False, **options)
        print(cluster.scheduler_address, flush=True)
        sys.stdin.read()
    """
    streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", script], text=True, **streams) as bare:
        address = bare.stdout.readline().strip()
        with pytest.raises(InputError, match="the scheduler does not have twinbound"):
            check(ROWS, scheduler=address)


def test_bad_settings_are_named(monkeypatch):
    monkeypatch.setattr(connection, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot connect"):
            check(ROWS, scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    with pytest.raises(InputError, match="from 1 up"):
        check(ROWS, workers=0)
    with pytest.raises(InputError, match="--sequential needs"):
        check(ROWS, sequential=True)
