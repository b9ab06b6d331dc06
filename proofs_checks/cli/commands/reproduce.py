"""twinbound reproduce"""

from pathlib import Path
from typing import Annotated

import typer

from proofs_checks.cli.flags import JsonFlag, with_flags
from proofs_checks.inputs.options import ReadOptions


@with_flags
def command(
    *,
    output: Annotated[
        Path, typer.Option(metavar="FOLDER", help="Where to write. A run resumes from there.")
    ] = Path("twinbound-reproduction"),
    quick: Annotated[bool, typer.Option("--quick", help="Smaller sizes: under a minute.")] = False,
    seed: Annotated[int, typer.Option(min=0, help="Seed of the inputs and the samplers.")] = 0,
    only: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Run only this experiment.")
    ] = None,
    source: Annotated[
        str | None,
        typer.Option("--input", metavar="INPUT", help="Draw its ellipsoids beside the families'."),
    ] = None,
    conjectures: Annotated[
        list[str] | None,
        typer.Option(
            "--claim", metavar="FILE.py:FUNCTION", help="Plot a claim of your own on the families."
        ),
    ] = None,
    as_json: JsonFlag = False,
    read: ReadOptions,
) -> None:
    """Run the experiments, and write their plots, their data and a summary."""
    from rich.text import Text

    from proofs_checks.base.files import try_folder
    from proofs_checks.base.safe_text import printable
    from proofs_checks.cli.console import Bar, show, show_json
    from proofs_checks.inputs.loading import load
    from proofs_checks.reproduce.experiments import ellipsoids, own_claims
    from proofs_checks.reproduce.folder import remarks, reproduce

    try_folder(output)
    with Bar() as bar:

        def announce(name: str, done: int, total: int) -> None:
            bar.announce(name)
            bar.advance_to(done, total)

        own = [] if source is None else [ellipsoids.with_input(load(source, read))]
        own += map(own_claims.experiment, conjectures or [])
        # With something of the user's own, the built-in experiments run only where they are named.
        names = [*(only or []), *(each.name for each in own)]
        summary = reproduce(output, quick=quick, seed=seed, only=names, own=own, announce=announce)
    if as_json:
        show_json(summary)
    else:
        for each in summary["experiments"]:
            lines = "".join(f"\n  {printable(line)}" for line in remarks(each))
            show(Text.assemble((each["name"], "bold"), f": {printable(each['title'])}{lines}"))
        show(Text(f"\nOpen {printable(str(output / 'summary.md'))} for the plots."))
    raise typer.Exit(int(any("violated" in each["verdicts"] for each in summary["experiments"])))
