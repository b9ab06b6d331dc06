"""Gathers the commands, and turns every way of ending into an exit status."""

import gc
import importlib
import io
import os
import pkgutil
import signal
import sys
from typing import Annotated

import typer

from proofs_checks.cli import commands
from proofs_checks.errors import ClosedPipe, InputError
from proofs_checks.safe_text import printable


def build() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    for found in pkgutil.iter_modules(commands.__path__):
        module = importlib.import_module(f"{commands.__name__}.{found.name}")
        if hasattr(module, "app"):
            app.add_typer(module.app, name=found.name)
        else:
            app.command(found.name)(module.command)
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        from proofs_checks.versions import versions

        print(f"twinbound {versions()['twinbound']}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Decide the bounds of Woodruff and Yasuda (FOCS 2022) on your matrix, exactly."""


def invoke(arguments: list[str]) -> int:
    """Run the command in this process, and return its exit status."""
    try:
        build()(arguments, prog_name="twinbound")
    except SystemExit as ending:
        return int(ending.code or 0)
    except InputError as error:
        lines = map(printable, str(error).split("\n"))
        print("twinbound: " + "\n".join(lines), file=sys.stderr)
        return 2
    except MemoryError:
        print("twinbound: out of memory; try fewer columns", file=sys.stderr)
        return 2
    return 0


def main() -> None:
    # The numerical libraries load so many objects that the collector would keep rescanning them.
    gc.set_threshold(100_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # The reports are full of symbols that a narrow locale cannot encode.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        status = invoke(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = 128 + signal.SIGINT
    except (BrokenPipeError, ClosedPipe):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 141
    gc.freeze()  # spares a last scan of them all
    sys.exit(status)
