"""Lists the public surface, one fact a line.

`PYTHONPATH=CHECKOUT python surface.py > COMMIT.txt` records the surface of a release.
"""

import contextlib
import dataclasses
import importlib
import inspect
import io
import json
import pkgutil
import tempfile
from pathlib import Path

import typer

from proofs_checks import check
from proofs_checks.cli.app import build, invoke

PACKAGES = ["exact", "numeric", "proofs_checks", "proofs_checks.hunt", "proofs_checks.testing"]
PACKAGES += ["proofs_checks.testing.strategies"]
REPORT_FIELDS = "ok strictly_ok claims twins twins_agree input exact float to_json to_html to_latex"
RESULT_FIELDS = "id verdict value bound ratio note witness"
ALGORITHMS = """coreset quadratic-form batched-coreset merged-coreset distortion gram rank pdet
    leverage-sum online-leverage condition-number"""
# Their keys depend on the claim or the algorithm, and are not promised.
FREE_FORM = ("witness",)


def arguments(name, function):
    try:
        declared = inspect.signature(function).parameters.values()
    except ValueError:
        return
    for place, each in enumerate(declared):
        if each.name.startswith("_"):
            continue
        position = f" at {place}" if each.kind == each.POSITIONAL_OR_KEYWORD else ""
        yield f"{name} takes {each.name}{position}"
        if isinstance(each.default, int | float | str | None):
            yield f"{name} defaults {each.name} to {each.default!r}"


def required(name, function):
    with contextlib.suppress(ValueError):
        declared = inspect.signature(function).parameters.values()
        needed = [p for p in declared if p.default is p.empty and "VAR" not in p.kind.name]
        yield f"{name} needs {[each.name for each in needed]}"


def members(name, kind):
    fields = [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    for member in {*fields, *dir(kind)} - set(dir(ValueError)):
        if not member.startswith("_"):
            yield f"{name} has {member}"
            if inspect.isroutine(method := getattr(kind, member, None)):
                yield from arguments(f"{name}.{member}", method)
                yield from required(f"{name}.{member}", method)


def python_names():
    for package in PACKAGES:
        module = importlib.import_module(package)
        for name in module.__all__:
            thing, full = getattr(module, name), f"{package}.{name}"
            yield full
            if name in ("Report", "Case"):  # Users receive these, and do not build them.
                continue
            yield from arguments(full, thing)
            yield from required(full, thing)
            if inspect.isclass(thing):
                yield from members(full, thing)


def results():
    """The fields of what each function of a twin returns."""
    for twin in map(importlib.import_module, PACKAGES[:2]):
        found = pkgutil.walk_packages(twin.__path__, f"{twin.__name__}.")
        known = {k: v for m in found for k, v in vars(importlib.import_module(m.name)).items()}
        for name in twin.__all__:
            thing = getattr(twin, name)
            returned = inspect.signature(getattr(thing, "result", thing)).return_annotation
            kind = known.get(returned) if isinstance(returned, str) else returned
            if dataclasses.is_dataclass(kind):
                yield from members(f"{twin.__name__}.{name}()", kind)
    report = check([[1, 0], [1, 1]], "leverage.sum")
    yield from (f"Report has {x}" for x in REPORT_FIELDS.split() if hasattr(report, x))
    yield from (f"result has {x}" for x in RESULT_FIELDS.split() if hasattr(report.claims[0], x))


def flags(name, command):
    yield name
    for each in command.params:
        if each.param_type_name == "option":
            takes = "" if each.is_flag else " VALUE"
            yield from (f"{name} {flag}{takes}" for flag in each.opts + each.secondary_opts)
    for sub, inner in getattr(command, "commands", {}).items():
        yield from flags(f"{name} {sub}", inner)


def printed(*words):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        invoke([str(word) for word in words])
    return out.getvalue()


def keys(path, data):
    if isinstance(data, list):
        for item in data:
            yield from keys(f"{path}[]", item)
    elif isinstance(data, dict):
        for key, value in data.items():
            yield f"{path}.{key}"
            if key not in FREE_FORM:
                yield from keys(f"{path}.{key}", value)


def json_keys():
    stored, small = Path(__file__).parent.parent / "stored", "random:n=12,d=3"
    with tempfile.TemporaryDirectory() as folder:
        (answer := Path(folder) / "answer.json").write_text("[0]")
        calls = {
            "check": ["check", small],
            "candidate": ["check", small, "--claim", "coreset", "--candidate-output", answer],
            "baseline": ["check", stored / "input.csv", "--baseline", stored / "baseline-1.json"],
            "verify": ["verify", stored / "certificate-1.json", stored / "input.csv"],
            "claims": ["claims"],
            **{f"run {name}": ["run", name, small] for name in ALGORITHMS.split()},
        }
        for name, words in calls.items():
            yield from keys(f"json of {name}: ", json.loads(printed(*words, "--json")))
    yield from (f"claim {each['id']}" for each in json.loads(printed("claims", "--json")))
    yield from (f"algorithm {line.split()[0]}" for line in printed("run").splitlines() if line)


def surface():
    command = typer.main.get_command(build())
    return {*python_names(), *results(), *flags("twinbound", command), *json_keys()}


if __name__ == "__main__":
    print("\n".join(sorted(surface())))
