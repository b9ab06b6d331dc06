"""The points measured so far, kept in the output folder so that a run can resume."""

import json
from pathlib import Path
from typing import Any

from proofs_checks.base.errors import InputError
from proofs_checks.base.files import write_atomically
from proofs_checks.base.versions import versions
from proofs_checks.reproduce.experiment import Experiment, Point, Record

FILE_NAME = "progress.json"

_SCHEMA = 1
_ADVICE = "pass another --output, or remove the folder"


class Progress:
    """A folder holds one seed and one set of versions. Quick and full runs share their points."""

    def __init__(self, folder: Path, seed: int) -> None:
        self._path = folder / FILE_NAME
        self._settings = {"schema": _SCHEMA, "seed": seed, "versions": versions()}
        self._points: dict[str, list[Record]] = {}
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if self._path.exists():
                self._points = self._stored(self._path.read_bytes())
            elif any(not each.name.startswith(".") for each in folder.iterdir()):
                raise InputError(f"{folder} holds other files; pass another --output")
        except OSError as error:
            raise InputError(f"{folder}: cannot be used as a folder: {error.strerror}") from None

    def missing(self, experiment: Experiment, quick: bool) -> list[Point]:
        return [p for p in experiment.points(quick) if _key(experiment, p) not in self._points]

    def forget(self, experiment: Experiment) -> None:
        own = f"{experiment.name} "
        self._points = {key: x for key, x in self._points.items() if not key.startswith(own)}

    def add(self, experiment: Experiment, point: Point, records: list[Record]) -> None:
        # Through JSON at once, so that a resumed run has the very values of an unbroken one.
        whole = json.dumps([point | record for record in records], allow_nan=False)
        self._points[_key(experiment, point)] = json.loads(whole)
        write_atomically(self._path, json.dumps(self._settings | {"points": self._points}))

    def records(self, experiment: Experiment, quick: bool) -> list[Record]:
        return [r for p in experiment.points(quick) for r in self._points[_key(experiment, p)]]

    def _stored(self, content: bytes) -> dict[str, list[Record]]:
        try:
            stored: dict[str, Any] = json.loads(content)
            settings = {name: stored[name] for name in self._settings}
            points = {key: list(map(dict, found)) for key, found in stored["points"].items()}
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
            raise InputError(f"{self._path} is not a run's progress; {_ADVICE}") from None
        for name, wanted in self._settings.items():
            if settings[name] != wanted:
                other = f"{name} {settings[name]}, not {wanted}"
                raise InputError(f"{self._path} is from a run with {other}; {_ADVICE}")
        return points


def _key(experiment: Experiment, point: Point) -> str:
    return " ".join([experiment.name, *(f"{name}={x}" for name, x in sorted(point.items()))])
