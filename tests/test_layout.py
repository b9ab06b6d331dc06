"""What import-linter's layers leave open: circles within a folder, and a twin's private names."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parent.parent
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in ("exact", "numeric", "proofs_checks")
    for path in (ROOT / package).rglob("*.py")
}


def imported(path):
    """Each imported name in full, wherever in the file the import stands."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{each.name}" for each in node.names)
        elif isinstance(node, ast.Import):
            yield from (each.name for each in node.names)


IMPORTS = {module: set(imported(path)) for module, path in FILES.items()}


def test_no_files_import_each_other_in_a_circle():
    def home(name):
        return name if name in FILES else name.rpartition(".")[0]

    graph = {module: {*map(home, names)} & {*FILES} for module, names in IMPORTS.items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(FILES)


def test_the_checker_uses_no_private_name_of_a_twin():
    private = [
        (module, name)
        for module, names in IMPORTS.items()
        for name in names
        if module.startswith("proofs_checks")
        and name.startswith(("exact.", "numeric."))
        and "._" in name
    ]
    assert private == []


def test_no_loose_module_stands_beside_the_layers():
    loose = {path.name for path in (ROOT / "proofs_checks").glob("*.py")}
    assert loose == {"__init__.py", "__main__.py"}
