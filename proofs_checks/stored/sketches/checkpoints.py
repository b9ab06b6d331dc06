"""A streaming algorithm that saves its sketch as it goes, or starts from a saved one."""

import hashlib
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from exact.core.block import Block
from proofs_checks.base.errors import InputError
from proofs_checks.base.parameters import flag_of
from proofs_checks.inputs.matrix import Matrix, nearest_floats
from proofs_checks.inputs.options import ReadOptions
from proofs_checks.runs.catalogue import all_algorithms
from proofs_checks.runs.run import Algorithm, Run
from proofs_checks.stored.replay import changed_settings
from proofs_checks.stored.row_hash import canonical_text
from proofs_checks.stored.sketches.storage import TWINS, Saved, parts_of, restore, write


@dataclass(frozen=True)
class Plan:
    """Each field is the flag of the same name."""

    checkpoint: str | None
    checkpoint_every: int
    resume: str | None
    extend: str | None

    def __post_init__(self) -> None:
        if self.resume is not None and self.extend is not None:
            raise InputError("give --resume for the same input, or --extend for the next, not both")
        if self.checkpoint_every < 1:
            raise InputError("--checkpoint-every takes a number of rows from 1 up")


def run_in_steps(
    run: Run, algorithm: Algorithm[Any], twin: str, plan: Plan, options: ReadOptions
) -> Any:
    """What the algorithm gives on the saved sketch's rows followed by the new ones."""
    if algorithm.sketch is None:
        names = ", ".join(each.name for each in all_algorithms().values() if each.sketch)
        raise InputError(f"{algorithm.name} keeps no sketch to save. These do: {names}.")
    run = replace(run, twin=TWINS[twin])
    sketch, done, hashed = algorithm.sketch(run), 0, hashlib.sha256()
    about: dict[str, Any] = {"algorithm": algorithm.name}
    about["settings"] = changed_settings(run.parameters)
    if (path := plan.extend if plan.resume is None else plan.resume) is not None:
        saved = restore(path, options)
        about = _continued(path, saved, sketch, twin, about)
        sketch = saved.sketch
        done, hashed = _already_seen(run.matrix, path, saved.progress, plan.resume is not None)
    about["input_rows"] = run.matrix.rows

    def take(block: Block) -> None:
        with np.errstate(all="ignore"):
            sketch.update(block if twin == "exact" else nearest_floats(block))
        hashed.update(canonical_text(block))

    def save() -> None:
        if plan.checkpoint is not None:
            write(sketch, plan.checkpoint, about | {"rows": done, "sha256": hashed.hexdigest()})

    # At once, so that after a kill --resume does not meet the progress in an earlier input.
    if path is not None:
        save()
    for block in run.matrix.between(done, run.matrix.rows):
        while len(block):
            room = plan.checkpoint_every - done % plan.checkpoint_every
            take(block[:room])
            done, block = done + min(room, len(block)), block[room:]
            if done % plan.checkpoint_every == 0 or done == run.matrix.rows:
                save()
    return sketch.result()


def _already_seen(matrix: Matrix, path: str, progress: Any, resume: bool) -> tuple[int, Any]:
    """How many of the input's first rows the sketch holds, and their running hash."""
    hashed = hashlib.sha256()
    if resume and progress is None:
        raise InputError(f"{path}: it was saved from Python, so give it to --extend")
    if not resume and (progress is None or progress["rows"] == progress["input_rows"]):
        return 0, hashed
    # An --extend that was broken off goes on as well, so that no row counts twice or is left out.
    done, total = progress["rows"], progress["input_rows"]
    for block in matrix.between(0, done):
        hashed.update(canonical_text(block))
    same_start = done <= matrix.rows and progress["sha256"] == hashed.hexdigest()
    if same_start and (resume or matrix.rows == total):
        return done, hashed
    if done < total:
        stop = f"it stopped after {done:,} of the {total:,} rows of another input"
        raise InputError(f"{path}: {stop} than {matrix.name}; finish that one with --resume")
    start = f"{matrix.name} does not start with the {done:,} rows that {path} has seen"
    raise InputError(f"{start}; if it holds the rows that follow them, use --extend")


def _setting(sketch: Any, name: str) -> Any:
    return next((part[name] for part in parts_of(sketch.to_state()) if name in part), None)


def _continued(
    path: str, saved: Saved, empty: Any, twin: str, about: dict[str, Any]
) -> dict[str, Any]:
    """The saved sketch's settings hold. A flag may repeat one, and may not change it."""
    if type(saved.sketch) is not type(empty):
        held = f"{type(saved.sketch).__name__} of the {saved.twin} twin"
        wanted = f"{about['algorithm']} with --twin {twin} needs {type(empty).__name__}"
        raise InputError(f"{path}: it holds {held}, and {wanted}")
    theirs, ours = _setting(saved.sketch, "d"), _setting(empty, "d")
    if theirs != ours:
        raise InputError(f"{path}: it is for d = {theirs}, and the input has d = {ours}")
    progress = saved.progress or {"algorithm": about["algorithm"], "settings": {}}
    kinds = {"algorithm": str, "settings": dict, "rows": int, "input_rows": int, "sha256": str}
    if saved.progress is not None and not (
        isinstance(saved.progress, dict)
        and all(type(saved.progress.get(key)) is kind for key, kind in kinds.items())
        and 0 <= saved.progress["rows"] <= saved.progress["input_rows"]
    ):
        raise InputError(f"{path}: the sketch is damaged: its progress is malformed")
    if progress["algorithm"] != about["algorithm"]:
        raise InputError(f"{path}: it is a checkpoint of {progress['algorithm'][:60]}")
    for name, value in about["settings"].items():
        # The state knows a setting that was left at its default, or made in Python.
        held = _setting(saved.sketch, name)
        same = held is not None and held == _setting(empty, name)
        if not same and progress["settings"].get(name) != value:
            advice = "leave the flag out, since the sketch keeps its own settings"
            raise InputError(f"{path}: it was not made with {flag_of(name)} {value}; {advice}")
    return about | {"settings": progress["settings"]}
