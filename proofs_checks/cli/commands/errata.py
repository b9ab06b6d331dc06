"""twinbound errata"""

from typing import Annotated

import typer

from proofs_checks.cli.flags import JsonFlag


def command(
    name: Annotated[
        str | None, typer.Argument(metavar="ID", help="One erratum. Leave it out for all.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """List the slips in the paper's text, and run their counterexamples."""
    from proofs_checks.cli.console import show, show_json
    from proofs_checks.errata import views
    from proofs_checks.errata.catalogue import ERRATA, erratum_named

    chosen = ERRATA.values() if name is None else [erratum_named(name)]
    checked = [views.Checked.of(erratum) for erratum in chosen]
    if as_json:
        show_json(views.as_data(checked))
    else:
        show(views.as_text(checked))
    raise typer.Exit(0 if all(each.stands for each in checked) else 1)
