"""Measures what is missing, and writes the plots, their data and the summary."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import matplotlib as mpl

from proofs_checks.base.errors import unknown
from proofs_checks.base.files import write_atomically
from proofs_checks.base.safe_text import csv_cell, printable
from proofs_checks.base.versions import versions
from proofs_checks.report.figures import styled, svg_text
from proofs_checks.report.plain import SCHEMA, json_text
from proofs_checks.reproduce.experiment import Experiment, Record
from proofs_checks.reproduce.experiments import EXPERIMENTS
from proofs_checks.reproduce.progress import Progress


def reproduce(
    folder: Path,
    *,
    quick: bool,
    seed: int,
    only: list[str],
    own: Iterable[Experiment] = (),
    announce: Callable[[str, int, int], None] = lambda *_: None,
) -> dict[str, Any]:
    """The summary, of every experiment that is complete in the folder.

    `own` are experiments made for this run. Each replaces the one of its name, or comes last.
    `announce` is told the experiment, how many of its points are done, and how many it has.
    """
    experiments = {experiment.name: experiment for experiment in [*EXPERIMENTS, *own]}
    names = list(experiments)
    for name in only:
        if name not in names:
            raise unknown("experiment", name, names, f"There are {', '.join(names)}.")
    progress = Progress(folder, seed)
    written = []
    for experiment in experiments.values():
        if not experiment.resumable:
            progress.forget(experiment)
        if experiment.name in (only or names):
            missing, total = progress.missing(experiment, quick), len(experiment.points(quick))
            for done, point in enumerate(missing, total - len(missing)):
                announce(experiment.name, done, total)
                progress.add(experiment, point, experiment.measure(point, seed))
        if not progress.missing(experiment, quick):
            written.append(_write(folder, experiment, progress.records(experiment, quick)))
    summary = {
        "schema": SCHEMA,
        "quick": quick,
        "seed": seed,
        "versions": versions() | {"matplotlib": mpl.__version__},
        "experiments": written,
    }
    write_atomically(folder / "summary.json", json_text(summary))
    write_atomically(folder / "summary.md", _page(summary))
    return summary


def remarks(written: dict[str, Any]) -> list[str]:
    """An experiment's findings, and then its verdicts."""
    verdicts = ", ".join(f"{count} {name}" for name, count in written["verdicts"].items())
    findings: list[str] = written["findings"]
    return findings + [f"The bounds at the points measured: {verdicts}."] * bool(verdicts)


def _write(folder: Path, experiment: Experiment, records: list[Record]) -> dict[str, Any]:
    table = io.StringIO()
    writer = csv.DictWriter(table, list(records[0]), lineterminator="\n")
    writer.writeheader()
    for record in records:
        writer.writerow({k: csv_cell(v) if isinstance(v, str) else v for k, v in record.items()})
    data, plot = f"{experiment.name}.csv", f"{experiment.name}.svg"
    write_atomically(folder / data, table.getvalue())
    with styled():
        figure = experiment.draw(records)
        figure.suptitle(experiment.title)
    write_atomically(folder / plot, svg_text(figure))
    return {
        "name": experiment.name,
        "title": experiment.title,
        "plot": plot,
        "data": data,
        "findings": experiment.findings(records),
        "verdicts": dict(Counter(each["verdict"] for each in records if "verdict" in each)),
    }


def _page(summary: dict[str, Any]) -> str:
    command = f"twinbound reproduce --seed {summary['seed']}" + " --quick" * summary["quick"]
    packages = ", ".join(f"{name} {version}" for name, version in summary["versions"].items())
    parts = ["# Experiments on Woodruff and Yasuda's bounds", f"From `{command}`, with {packages}."]
    for each in summary["experiments"]:
        # A title may hold the name of a user's file.
        title = re.sub(r"([\\`*_<>\[\]&])", r"\\\1", printable(each["title"]))
        parts += [f"## {title}", f"![{title}]({each['plot']})"]
        lines = [*remarks(each), f"Data: [{each['data']}]({each['data']})"]
        parts.append("\n".join("- " + line.replace("*", r"\*") for line in lines))
    return "\n\n".join(parts) + "\n"
