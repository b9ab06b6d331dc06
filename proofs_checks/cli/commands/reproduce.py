"""twinbound reproduce"""

from pathlib import Path
from typing import Annotated

import typer

from proofs_checks.cli.flags import JsonFlag


def command(
    output: Annotated[
        Path, typer.Option(metavar="FOLDER", help="Where to write. A run resumes from there.")
    ] = Path("twinbound-reproduction"),
    quick: Annotated[bool, typer.Option("--quick", help="Smaller sizes: under a minute.")] = False,
    seed: Annotated[int, typer.Option(min=0, help="Seed of the inputs and the samplers.")] = 0,
    only: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Run only this experiment.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Run the experiments, and write their plots, their data and a summary."""
    from rich.text import Text

    from proofs_checks.base.safe_text import printable
    from proofs_checks.cli.console import Bar, show, show_json
    from proofs_checks.reproduce.folder import remarks, reproduce

    with Bar() as bar:

        def announce(name: str, done: int, total: int) -> None:
            bar.announce(name)
            bar.advance_to(done, total)

        summary = reproduce(output, quick=quick, seed=seed, only=only or [], announce=announce)
    if as_json:
        show_json(summary)
    else:
        for each in summary["experiments"]:
            lines = "".join(f"\n  {printable(line)}" for line in remarks(each))
            show(Text.assemble((each["name"], "bold"), f": {each['title']}{lines}"))
        show(Text(f"\nOpen {printable(str(output / 'summary.md'))} for the plots."))
    raise typer.Exit(int(any("violated" in each["verdicts"] for each in summary["experiments"])))
