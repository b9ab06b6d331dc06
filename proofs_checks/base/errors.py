"""The errors that a user can cause."""


class InputError(ValueError):
    """Bad input or usage, for which the command exits with 2. It is a `ValueError`.

    The message names the place and the cause. The error says nothing about any claim.

    Example:
        >>> from twinbound import InputError, check
        >>> try:
        ...     check([[1, 2], [3]])
        ... except InputError as error:
        ...     print("row 1" in str(error))
        True
    """


class WorkLost(InputError):
    """Something that the work needs gave way after it had begun, such as a cluster."""


class ClosedPipe(Exception):
    """Nobody reads the output any more. Not an OSError, which typer would turn into status 1."""


def unknown(kind: str, name: str, known: list[str], advice: str) -> InputError:
    """The error for a name that is not among the `known`, with the nearest that is."""
    from difflib import get_close_matches

    # "sum" is nearer to "leverage.sum" than any edit distance says.
    nearest = [option for option in known if option.endswith(f".{name}")]
    nearest += get_close_matches(name.lower(), known, n=1, cutoff=0.5)
    guess = f" Did you mean {nearest[0]!r}?" if nearest else ""
    return InputError(f"there is no {kind} {name!r}.{guess} {advice}")
