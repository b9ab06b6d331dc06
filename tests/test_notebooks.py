"""Each notebook runs as it is handed out, and its exercises tell right answers from wrong ones."""

import os
import re
from functools import partial
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError

ROOT = Path(__file__).parent.parent
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))

# The teacher's key. For each exercise a right answer, and then wrong ones.
ANSWERS = {
    "1-why-exact": [
        ['"16/25"', '"4/9"', "1"],
        ["[[10**8, 10**8 + 1], [10**8 - 1, 10**8]]", "[[1, 2], [2, 4]]", "[[1, 0], [0, 1e-20]]"],
        ["[3, 8]", "[5, 0]", "[3, 4]"],
    ],
    "2-pseudodeterminants": [
        ["225", "0"],
        ["[[1, 0], [0, 1], [1, 0], [0, 1]]", "[[1, 0], [0, 1], [1, 1], [1, 1]]"],
        ["[1, 1, 2, 3, 4, 6, 9, 13, 18, 26]", "list(range(1, 11))", "[2**k for k in range(10)]"],
    ],
    "3-linf-coreset": [
        ["[0, 2, 3, 5]", "[0, 2, 5]"],
        ["[7, 7]", "[8, 8]", "[6, 6]"],
        ["[*(1000 * np.eye(4)), [499] * 4]", "[*(1000 * np.eye(4)), [500] * 4]", "np.eye(4)"],
    ],
    "4-geometry": [
        ["[0, 1, 2]", "[0, 1, -1]", "[1, 1, 1]"],
        ["[1] + [0] * 63", "A[0]"],
        ["np.argmax(A.max(axis=0) - A[S].max(axis=0))", "0"],
    ],
    "5-lp-and-lewis": [
        ['["1/36", "8/36", "27/36"]', '["1/14", "4/14", "9/14"]'],
        ["[[1, 0]] * 19 + [[0, 1]]", "[[1, 0], [0, 1]] * 10"],
        ["[1, -1] * 8", "[1] + [0] * 15", "[0] * 16"],
    ],
    "6-test-your-own": [
        ["[[1000, 999], [999, 1000], [900, -900]]", "[[1, 1], [0, 1]]", "[[1, 0], [0, 1]]"],
        ["1.45", "1.44", "2"],
        ["[[1, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1]]", "2 * np.eye(4)"],
    ],
}


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]


def printed(cell):
    return "".join(output.get("text", "") for output in cell.outputs)


@pytest.mark.parametrize("name", ANSWERS)
def test_it_runs_and_grades_its_exercises(name, tmp_path, monkeypatch):
    notebook = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", 4)
    expected = []
    for exercise, (right, *wrong) in zip(tagged(notebook, "exercise"), ANSWERS[name], strict=True):
        expected.append((exercise, "Not answered yet."))
        for answer in [right, *wrong, '"no idea"']:
            source = exercise.source.replace("answer = None", f"answer = {answer}")
            notebook.cells.append(nbformat.v4.new_code_cell(source))
            expected.append((notebook.cells[-1], "Correct." if answer == right else "Not quite"))
    if tagged(notebook, "slider"):
        notebook.cells.append(nbformat.v4.new_code_cell("show(0), show(1), show(len(A) - 1)"))
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    monkeypatch.delenv("MPLBACKEND", raising=False)
    client = partial(
        NotebookClient, notebook, timeout=90, resources={"metadata": {"path": tmp_path}}
    )
    try:
        client().execute()
    except CellTimeoutError:
        # On a busy machine a kernel's reply can stall. A cell that is really slow fails again.
        client().execute()
    for cell, reply in expected:
        assert printed(cell).startswith(reply), cell.source


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_it_is_stored_ready_to_read(path):
    assert path.stem in ANSWERS
    notebook = nbformat.read(path, 4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    outputs = [output for cell in cells for output in cell.outputs]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert "pip install" in notebook.cells[0].source
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert not any(each.output_type == "error" or each.get("name") == "stderr" for each in outputs)
    assert not re.search(r"[\s\"'(]/(tmp|home|root|Users)/", path.read_text("utf-8"))
    # Only the packages' own names, and the two modules that the manual documents.
    inner = re.findall(
        r"(?:from|import) (?:exact|numeric|proofs_checks|twinbound)\.(\w+)", str(cells)
    )
    assert set(inner) <= {"hunt", "testing"}
