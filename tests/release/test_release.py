"""What a release offered still works, and what it stored still passes.

The files beside this one were written by the release itself. Add to them, and never change one.
"""

import json
import runpy
from pathlib import Path

import pytest

from proofs_checks.cli.app import invoke

HERE = Path(__file__).parent
COMMANDS = json.loads((HERE / "baselines" / "commands.json").read_text("utf-8"))


def test_the_public_surface_of_each_release_remains():
    today = runpy.run_path(str(HERE / "surface.py"))["surface"]()
    releases = [path.read_text("utf-8").splitlines() for path in HERE.glob("*.txt")]
    assert releases
    assert [fact for facts in releases for fact in facts if fact not in today] == []


@pytest.mark.parametrize("name", COMMANDS)
def test_a_released_baseline_still_passes(name, capsys):
    stored = HERE / "baselines" / f"{name}.json"
    status = invoke(["check", *COMMANDS[name].split(), "--baseline", str(stored), "--json"])
    assert json.loads(capsys.readouterr().out)["baseline"]["failures"] == []
    assert status == 0
