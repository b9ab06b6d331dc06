"""The one error that a user can cause."""


class InputError(ValueError):
    """Bad input or usage. The message names the place and the cause; the command exits with 2."""
