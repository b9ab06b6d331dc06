"""On a real local cluster, each worker a process."""

import os
import signal
import socket
from dataclasses import replace

import numpy as np
import pytest

import exact
from proofs_checks import InputError, check
from proofs_checks.checking import cluster
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.coreset import CORESET
from proofs_checks.runs.leverage import LEVERAGE_SUM
from proofs_checks.runs.run import Run
from tests import oracles

pytest.importorskip("distributed")

ROWS = np.random.default_rng(0).integers(-9, 10, (61, 3))
ROWS[:20, 2] = 0


def outputs(run):
    return run.output(LEVERAGE_SUM), run.output(CORESET).indices


def test_a_cluster_gives_the_sequential_sum_and_survives_a_lost_worker(monkeypatch):
    run = Run(Matrix.of(ROWS))
    shards = [range(start, min(start + 8, 61)) for start in range(0, 61, 8)]
    union = [s[i] for s in shards for i in oracles.coreset(ROWS[s.start : s.stop].tolist())]
    with cluster.connected(2, None) as client:
        workers = set(client.run(os.getpid).values())
        assert len(workers - {os.getpid()}) == 2
        total, kept = unbroken = outputs(cluster.on_cluster(run, client, relative_width=0))
        assert total.lower == total.upper == sum(oracles.online_scores(ROWS.tolist()))
        assert kept == union

        report = check(ROWS, scheduler=client.scheduler.address)
        assert report.exact["coreset"] == union
        assert {result.verdict for result in report.claims} <= {"proved", "tested"}
        assert report["coreset.merge"].verdict == report["coreset.distortion"].verdict == "proved"
        assert report["coreset.merge"].witness["shards"] == 8

        gather, waves = client.gather, []

        def gather_after_a_kill(futures):
            waves.append(futures)
            if len(waves) == 2:
                os.kill(min(workers), signal.SIGKILL)
            return gather(futures)

        monkeypatch.setattr(client, "gather", gather_after_a_kill)
        assert outputs(cluster.on_cluster(run, client, relative_width=0)) == unbroken
        assert len(waves) > 2
        monkeypatch.undo()
        assert min(workers) not in client.run(os.getpid, on_error="ignore").values()


def test_shards_are_cut_across_blocks():
    matrix = Matrix.of(np.split(ROWS, [5, 6, 30]))
    assert [len(shard) for shard in cluster._shards(matrix, 25)] == [25, 25, 11]
    rejoined = replace(matrix, read=lambda: cluster._shards(matrix, 25))
    assert exact.gram(rejoined) == (ROWS.T @ ROWS).tolist()


def test_bad_settings_are_named(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot connect"):
            check(ROWS, scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    with pytest.raises(InputError, match="from 1 up"):
        check(ROWS, workers=0)
