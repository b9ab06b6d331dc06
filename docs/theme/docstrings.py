"""Our docstrings head their doctest "Example", and Griffe knows it only as "Examples"."""

from griffe import Extension, Object


class Doctests(Extension):
    def on_instance(self, *, obj: Object, **_: object) -> None:
        if obj.docstring:
            obj.docstring.value = obj.docstring.value.replace("\nExample:\n", "\nExamples:\n")
