from fractions import Fraction

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from exact import linf_coreset
from proofs_checks.cli.app import invoke
from proofs_checks.report.plane import plot


def test_the_picture_shows_what_its_legend_says():
    A = np.random.default_rng(0).integers(-999, 1000, (20_000, 2)) @ [[2, 1], [0, 1]]
    [axes] = (figure := plot(A)).axes
    kept = A[linf_coreset(A).indices]
    dots, marked = (each.get_offsets() for each in axes.collections)
    assert dots.tolist() == A[::4].tolist()
    assert marked.tolist() == kept.tolist()
    for patch, rows in zip(axes.patches, (A, kept), strict=True):
        expected = ConvexHull(np.vstack([rows, -rows]))
        assert ConvexHull(patch.get_xy()).volume == pytest.approx(expected.volume)
    for line, level in zip(axes.lines, (1, 1 / len(kept)), strict=True):
        curve = line.get_xydata()
        assert ((curve @ np.linalg.inv(kept.T @ kept)) * curve).sum(axis=1) == pytest.approx(level)
    assert len(figure.legends[0].get_texts()) == 6
    assert figure._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("A", "label"),
    [
        ([[0, 0]], "column 0"),
        ([[1, 2], [-3, -6]], "column 0"),
        ([[1, 10**15], [1, 10**15 + 1]], "column 0"),
        ([[10**400, 0], [10**399, Fraction(1, 10**400)]], "column 0, in units of 1e400"),
    ],
)
def test_flat_and_extreme_points_are_drawn(A, label):
    [axes] = plot(A).axes
    assert axes.get_xlabel() == label
    assert all(np.isfinite(line.get_xydata()).all() for line in axes.lines)


def test_the_command_writes_a_file_and_keeps_names_as_text(tmp_path):
    (tmp_path / "points.csv").write_text("$\\nonsense$,<b>\n1,2\n3,-1\n")
    assert invoke(["plot", str(tmp_path / "points.csv"), "-o", str(tmp_path / "out.svg")]) == 0
    drawn = (tmp_path / "out.svg").read_text()
    assert "<svg" in drawn
    assert "<b>" not in drawn


@pytest.mark.parametrize(
    ("source", "name", "message"),
    [("random", "out.png", "needs 2 columns, not 8"), ("random:d=2", "out.csv", "ends in .png")],
)
def test_bad_usage_writes_nothing(tmp_path, capsys, source, name, message):
    assert invoke(["plot", source, "--output", str(tmp_path / name)]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_a_character_that_the_font_lacks_is_given_by_its_code(tmp_path):
    (path := tmp_path / "a.csv").write_text("é中,y\n1,2\n3,1\n", "utf-8")
    assert plot(path).axes[0].get_xlabel() == "é[U+4E2D]"
