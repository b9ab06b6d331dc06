"""twinbound verify"""

from pathlib import Path
from typing import Annotated

import typer

from proofs_checks.cli.flags import INPUT_HELP, JsonFlag, with_flags
from proofs_checks.inputs.options import ReadOptions


@with_flags
def command(
    path: Annotated[
        str, typer.Argument(metavar="CERTIFICATE", help="A file from `check --certificate`.")
    ],
    source: Annotated[str, typer.Argument(metavar="INPUT", help=INPUT_HELP)],
    *,
    bundle: Annotated[
        Path | None,
        typer.Option(
            metavar="FOLDER", help="If valid, copy it here with the verifier and the input as CSV."
        ),
    ] = None,
    as_json: JsonFlag = False,
    read: ReadOptions,
) -> None:
    """Recheck a certificate against its input, with code that shares nothing with `check`."""
    from rich.text import Text

    from proofs_checks.certificates.rechecking import (
        read_certificate,
        recheck,
        try_bundle,
        write_bundle,
    )
    from proofs_checks.cli.console import Bar, show, show_json
    from proofs_checks.inputs.loading import describe, load
    from proofs_checks.report.plain import SCHEMA
    from proofs_checks.report.terminal import input_lines

    if bundle:
        try_bundle(bundle)
    certificate = read_certificate(path, read)
    with Bar() as bar:
        matrix = load(source, read)
        bar.announce("verifying")
        valid, lines = recheck(certificate, bar.watching(matrix), read)
    if as_json:
        found = {"statements": lines if valid else [], "reason": None if valid else lines[0]}
        show_json({"schema": SCHEMA, "valid": valid, "input": describe(matrix)} | found)
    else:
        verdict = [Text("valid", "green"), *map(Text, lines)]
        verdict = verdict if valid else [Text(f"invalid: {lines[0]}", "bold red")]
        show(Text("\n").join([*input_lines(describe(matrix)), *verdict]))
    if valid and bundle:
        with Bar() as bar:
            bar.announce(f"writing {bundle}")
            write_bundle(bundle, certificate, bar.watching(matrix))
    raise typer.Exit(0 if valid else 1)
