"""twinbound claims"""

from typing import Annotated

import typer

from proofs_checks.cli.flags import JsonFlag


def command(
    name: Annotated[
        str | None, typer.Argument(metavar="ID", help="A claim to explain, or a group to list.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """List the claims, or explain one: its statement, its place in the paper, and its proof.

    [Coq] marks a claim whose theorem is machine-checked for all matrices. The Python code is not.
    """
    from proofs_checks.checking.check import choose
    from proofs_checks.cli.console import show, show_json
    from proofs_checks.report import listings

    claims = choose(name or "all")
    if as_json:
        show_json([listings.claim_data(claim) for claim in claims])
    elif name == claims[0].id:
        show(listings.claim_text(claims[0]))
    else:
        show(listings.claim_list(claims))
