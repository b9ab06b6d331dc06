"""Groups of flags that several commands share."""

import inspect
from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from typing import Annotated, Any, get_type_hints

import typer

from proofs_checks.base.parameters import Limits, Parameters, flag_of
from proofs_checks.cli.candidate_flags import CANDIDATE_FLAGS, CandidateFlags
from proofs_checks.cli.read_flags import READ_FLAGS
from proofs_checks.inputs.options import ReadOptions

JsonFlag = Annotated[bool, typer.Option("--json", help="Print JSON.")]
INPUT_HELP = "A file, - for standard input, or an example such as hilbert or random:n=5000,d=16."


def option(panel: str, metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


def _panel(title: str, **helps: str) -> dict[str, Any]:
    return {
        name: typer.Option(flag_of(name), help=text, rich_help_panel=title, show_default=False)
        for name, text in helps.items()
    }


_GROUPS: dict[Any, dict[str, Any]] = {
    ReadOptions: READ_FLAGS,
    CandidateFlags: CANDIDATE_FLAGS,
    Parameters: _panel(
        "Parameters",
        seed="Seed of the randomised algorithms (default 0).",
        k="Outliers to ignore, rows to pick, or columns to pick.",
        p="The norm: a rational such as 5/2, or inf where the theorem allows it.",
        q="The norm in which an ℓp sketch is stored.",
        eps="The accuracy ε, such as 1/4.",
        ridge="λ of the ridge scores (default 1).",
        objective="The linear program's objective, such as 1,0,-2.",
        point="The point or direction to query, such as 1,0,-2.",
        response="The column that regression fits: its name or index (default the last).",
        oversampling="The constant of a sampler, in place of its default.",
        trials="How many seeds or directions a randomised claim tries.",
        batch_size="Rows in a batch of the batched coreset (default 4096).",
    ),
    Limits: _panel(
        "Limits on work",
        exact_rows="Rows on which the row-by-row identities are decided (default by size).",
        lp_work="Limit on the search for Δ* (default 1e9, about half a minute).",
        precision="Most bits spent on comparing irrational values (default 65536).",
    ),
}


def with_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Turns each argument whose type is in `_GROUPS`, such as Limits, into its group of flags."""
    declared = inspect.signature(command).parameters.values()
    groups = {each.name: each.annotation for each in declared if each.annotation in _GROUPS}
    expanded = [each for each in declared if each.name not in groups]
    for name, group in groups.items():
        types = get_type_hints(group)
        for field in fields(group):
            kind = types[field.name]
            kind = str | None if kind in (Any, int | str | None) else kind
            annotation = Annotated[kind, _GROUPS[group][field.name]]  # type: ignore[valid-type]
            flag = inspect.Parameter(f"{name}_{field.name}", inspect.Parameter.KEYWORD_ONLY)
            expanded.append(flag.replace(default=field.default, annotation=annotation))

    @wraps(command)
    def gathered(**given: Any) -> None:
        for name, group in groups.items():
            given[name] = group(**{f.name: given.pop(f"{name}_{f.name}") for f in fields(group)})
        command(**given)

    gathered.__signature__ = inspect.Signature(expanded)  # type: ignore[attr-defined]
    gathered.__annotations__ = {each.name: each.annotation for each in expanded}
    return gathered
