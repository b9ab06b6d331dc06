"""twinbound hunt"""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from proofs_checks.base.parameters import Parameters
from proofs_checks.cli.flags import JsonFlag, option, with_flags

_CLAIMS = "A claim, a group, all, headline, or a conjecture as FILE.py:FUNCTION or MODULE:FUNCTION."


def _command(hunt: str, metavar: str, target_help: str) -> Callable[..., None]:
    """The three hunts take the same flags."""
    pushed = typer.Option(
        help="Which of the claim's inequalities to push, counted from 0.",
        metavar="K",
        hidden=hunt == "divergence",
    )

    @with_flags
    def command(
        target: Annotated[str | None, typer.Argument(metavar=metavar, help=target_help)] = None,
        *,
        inequality: Annotated[int, pushed] = 0,
        output: Annotated[
            Path, typer.Option(metavar="FOLDER", help="Where findings are saved.")
        ] = Path("twinbound-findings"),
        replay: Annotated[
            str | None, typer.Option(metavar="INPUT", help="Judge this input, with no search.")
        ] = None,
        as_json: JsonFlag = False,
        seconds: Annotated[
            float | None, option("Budget", "S", "Time for all targets together (default 30).")
        ] = None,
        tries: Annotated[
            int | None, option("Budget", "N", "Tries for each target. Such a hunt repeats exactly.")
        ] = None,
        min_rows: Annotated[int | None, option("Matrices", "N", "Default 1; for tight, 6.")] = None,
        max_rows: Annotated[int | None, option("Matrices", "N", "Default 16.")] = None,
        min_columns: Annotated[
            int | None, option("Matrices", "N", "Default 1; for tight, 2.")
        ] = None,
        max_columns: Annotated[int | None, option("Matrices", "N", "Default 4.")] = None,
        max_entry: Annotated[
            int | None, option("Matrices", "N", "Try only integers up to this size.")
        ] = None,
        parameters: Parameters,
    ) -> None:
        from proofs_checks.cli import hunting
        from proofs_checks.hunt.hunts import Plan
        from proofs_checks.hunt.space import Space

        space = Space(
            min_rows=min_rows,
            max_rows=max_rows,
            min_columns=min_columns,
            max_columns=max_columns,
            max_entry=max_entry,
        )
        plan = Plan(space, seconds, tries, parameters)
        quarries = hunting.quarries(hunt, target, inequality)
        raise typer.Exit(hunting.report(hunt, quarries, plan, replay, output, as_json))

    return command


app = typer.Typer(
    no_args_is_help=True, help="Search for divergences, tight cases and counterexamples."
)
app.command("divergence", help="Find a small input on which the twins decide differently.")(
    _command("divergence", "ALGORITHM", "One that `twinbound run` lists, or all. Default coreset.")
)
app.command("tight", help="Find the input that pushes value over bound highest.")(
    _command("tight", "CLAIM", _CLAIMS)
)
app.command("violation", help="Find a counterexample to a claim, or to your own conjecture.")(
    _command("violation", "CLAIM", _CLAIMS)
)
