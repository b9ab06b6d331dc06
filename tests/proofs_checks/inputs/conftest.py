from fractions import Fraction

import pytest

from proofs_checks.inputs.options import ReadOptions
from proofs_checks.inputs.reading import read


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("inputs")


@pytest.fixture(scope="session")
def load(folder):
    """Reads text or bytes as a file of that name."""

    def load(content, name="m.csv", **options):
        path = folder / name
        path.unlink(missing_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read(path, ReadOptions(**options))

    return load


@pytest.fixture(scope="session")
def entries():
    """A matrix as lists of Fractions, held to the shape that it declares."""

    def entries(matrix):
        rows = [
            [Fraction(x) / block.denominator for x in row]
            for block in matrix
            for row in block.values.tolist()
        ]
        assert len(rows) == matrix.rows
        assert {len(row) for row in rows} == {matrix.columns}
        return rows

    return entries
