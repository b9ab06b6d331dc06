"""Runs the hunts of one command line, and saves and shows what they find."""

import hashlib
import re
import shlex
import time
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any

from rich.text import Text

from proofs_checks.base.errors import InputError
from proofs_checks.base.files import make_folder, try_folder
from proofs_checks.base.parameters import Parameters
from proofs_checks.base.safe_text import printable
from proofs_checks.claims.common.catalogue import select
from proofs_checks.claims.own.conjecture import names_conjecture
from proofs_checks.cli.console import Bar, show, show_json
from proofs_checks.cli.endings import explained
from proofs_checks.hunt import hunts
from proofs_checks.hunt.hunts import Plan, Quarry
from proofs_checks.hunt.outcome import Outcome
from proofs_checks.inputs.loading import load
from proofs_checks.report.plain import SCHEMA
from proofs_checks.runs.catalogue import all_algorithms
from proofs_checks.runs.run import Run
from proofs_checks.stored.replay import parameter_flags
from proofs_checks.stored.rows import csv_text

_LEAST_SECONDS = 1e-3


def quarries(hunt: str, target: str | None, inequality: int) -> list[Quarry]:
    if hunt == "divergence":
        compared = [name for name, algorithm in all_algorithms().items() if algorithm.compared]
        return list(map(hunts.parting, compared if target == "all" else [target or "coreset"]))
    if target is None:
        raise InputError(f"`twinbound hunt {hunt}` needs a claim; `twinbound claims` lists them")
    names = [target] if names_conjecture(target) else [each.id for each in select([target])]
    make = hunts.tight_case if hunt == "tight" else hunts.statement
    return [make(name, inequality) for name in names]


def report(
    hunt: str, targets: list[Quarry], plan: Plan, replay: str | None, folder: Path, as_json: bool
) -> int:
    """The exit status. Each finding is saved and shown at once, so an interruption loses none."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--output takes a folder, and {folder} is a file")
    try_folder(folder)
    given = None if replay is None else Run(load(replay), plan.parameters)
    if not as_json:
        return _hunt_each(hunt, targets, plan, given, folder, None)[0]
    # Nothing is printed between two targets, so one bar must show that the whole is alive.
    with Bar() as bar:
        status, listed = _hunt_each(hunt, targets, plan, given, folder, bar)
    show_json({"schema": SCHEMA, "hunt": hunt, "seed": plan.parameters.seed, "targets": listed})
    return status


def _hunt_each(
    hunt: str,
    targets: list[Quarry],
    plan: Plan,
    given: Run | None,
    folder: Path,
    silent: Bar | None,
) -> tuple[int, list[dict[str, Any]]]:
    """The status, and the outcomes as JSON. They are shown too, unless a `silent` bar is given."""
    deadline = time.monotonic() + plan.time_limit
    listed: list[dict[str, Any]] = []
    status = 0
    for done, quarry in enumerate(targets):
        share = max((deadline - time.monotonic()) / (len(targets) - done), _LEAST_SECONDS)
        own = plan if plan.tries and not plan.seconds else replace(plan, seconds=share)
        with nullcontext(silent) if silent else Bar() as bar:
            bar.announce(printable(quarry.name))
            bar.advance_to(done, len(targets))
            outcome = hunts.pursue(quarry, own) if given is None else hunts.replay(quarry, given)
        try:
            path = _saved(outcome, folder)
        except InputError as error:
            path, status = None, explained(error)
        if not silent:
            show(Text(repr(outcome), "red" if outcome.found else ""))
        command = path and _replay_command(hunt, outcome.target, path, plan.parameters)
        if command and not silent:
            show(Text(f"  replay: {printable(command)}"))
        listed.append(outcome.to_json() | {"file": path, "replay": command})
        users_fault = outcome.kind == "crash" and names_conjecture(outcome.target)
        status = max(status, 2 if users_fault else int(outcome.found))
    return status, listed


def _saved(outcome: Outcome, folder: Path) -> str | None:
    """Named by its content, so that no earlier finding is overwritten."""
    if outcome.rows is None:
        return None
    digest = hashlib.sha256(csv_text(outcome.rows).encode()).hexdigest()[:8]
    name = re.sub(r"[^\w.-]", "_", outcome.target.rpartition(":")[2])
    path = folder / f"{outcome.kind}-{name}-{digest}.csv"
    make_folder(folder)
    outcome.save(path)
    return str(path)


def _replay_command(hunt: str, target: str, path: str, parameters: Parameters) -> str:
    if hunt == "divergence" or names_conjecture(target):
        words = ["hunt", hunt, target, "--replay", path]
    else:
        words = ["check", path, "--claim", target]
    return shlex.join(["twinbound", *words, *parameter_flags(parameters)])
