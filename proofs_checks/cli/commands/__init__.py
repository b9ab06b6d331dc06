"""One command a module, named after it: a function `command`, or a Typer `app` of several.

A module imports what it needs inside its function, so that `--help` stays instant.
"""
