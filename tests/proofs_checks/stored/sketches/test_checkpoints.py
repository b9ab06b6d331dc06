import json
from pathlib import Path

import numpy as np
import pytest

import exact
from proofs_checks.cli.app import invoke
from proofs_checks.runs.catalogue import all_algorithms
from proofs_checks.stored.sketches import checkpoints, load_sketch, save_sketch

ROWS = np.random.default_rng(2).integers(-30, 31, (30, 3))
STREAMING = [each.name for each in all_algorithms().values() if each.sketch]


@pytest.fixture
def result(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, rows in {"all": ROWS, "head": ROWS[:13], "tail": ROWS[13:]}.items():
        np.save(name, rows)

    def run(line, status=0):
        assert invoke(["run", *line.split(), "--json"]) == status
        printed = capsys.readouterr()
        found = printed.err if status else json.loads(printed.out)["result"]
        return found if status else found | {"exact_rows": None}

    return run


def stop_after(rows, monkeypatch):
    def write_then_stop(sketch, path, progress):
        write(sketch, path, progress)
        if progress["rows"] == rows:
            monkeypatch.setattr(checkpoints, "write", write)
            raise KeyboardInterrupt

    write = checkpoints.write
    monkeypatch.setattr(checkpoints, "write", write_then_stop)


@pytest.mark.parametrize("name", STREAMING)
def test_a_run_that_is_broken_off_resumes_to_the_same_result(name, result, monkeypatch):
    stop_after(14, monkeypatch)
    result(f"{name} all.npy --checkpoint s.json --checkpoint-every 7", 130)
    assert result(f"{name} all.npy --resume s.json") == result(f"{name} all.npy")


@pytest.mark.parametrize("rows", [0, 7])
def test_an_extension_that_is_broken_off_counts_each_row_once(rows, result, monkeypatch):
    result("coreset head.npy --checkpoint s.json")
    extend = "--extend s.json --checkpoint s.json --checkpoint-every 7"
    stop_after(rows, monkeypatch)
    result(f"coreset tail.npy {extend}", 130)
    assert f"stopped after {rows} of the 17 rows" in result(f"coreset all.npy {extend}", 2)
    assert result(f"coreset tail.npy {extend}") == result("coreset all.npy")
    assert load_sketch("s.json").rows_seen == len(ROWS)


@pytest.mark.parametrize("twin", ["exact", "float"])
def test_a_stream_in_two_files_or_in_one_that_grew(twin, result):
    whole = result(f"coreset all.npy --twin {twin}")
    result(f"coreset head.npy --twin {twin} --checkpoint s.json")
    assert result(f"coreset all.npy --twin {twin} --resume s.json") == whole
    assert result(f"coreset tail.npy --twin {twin} --extend s.json --checkpoint s.json") == whole
    assert result(f"coreset tail.npy --twin {twin} --resume s.json") == whole
    assert load_sketch("s.json").indices == whole["indices"]


def test_the_sketch_keeps_its_settings(result):
    result("spectral-coreset head.npy --eps 3/4 --checkpoint s.json")
    whole = result("spectral-coreset all.npy --eps 3/4")
    assert result("spectral-coreset all.npy --resume s.json") == whole
    assert "--eps 1/4" in result("spectral-coreset all.npy --resume s.json --eps 1/4", 2)


def test_a_flag_may_repeat_a_default_or_a_setting_made_in_python(result):
    result("spectral-coreset head.npy --checkpoint s.json")
    whole = result("spectral-coreset all.npy")
    assert result("spectral-coreset all.npy --resume s.json --eps 0.5") == whole
    save_sketch(exact.SpectralCoreset(3, "3/4").update(ROWS[:13]), "python.json")
    whole = result("spectral-coreset all.npy --eps 3/4")
    assert result("spectral-coreset tail.npy --extend python.json --eps 3/4") == whole


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("coreset tail.npy --resume s.json", "use --extend"),
        ("coreset all.npy --resume s.json --rows 0:5", "does not start with the 13 rows"),
        ("coreset all.npy --resume s.json --twin float", "LinfCoreset of the exact twin"),
        ("leverage-sum all.npy --resume s.json", "needs OnlineLeverageSum"),
        ("coreset all.npy --resume s.json --drop 0", "is for d = 3"),
        ("coreset all.npy --resume absent.json", "absent.json"),
        ("coreset all.npy --resume python.json", "give it to --extend"),
        ("coreset all.npy --resume s.json --extend s.json", "not both"),
        ("offline-leverage all.npy --checkpoint s.json", "These do:"),
        ("coreset all.npy --checkpoint all.npy", "given both"),
    ],
)
def test_what_cannot_be_resumed_is_refused_and_kept(line, message, result):
    save_sketch(exact.LinfCoreset(3), "python.json")
    result("coreset head.npy --checkpoint s.json")
    before = Path("s.json").read_bytes()
    assert message in result(line + " --checkpoint s.json" * ("--checkpoint" not in line), 2)
    assert Path("s.json").read_bytes() == before
