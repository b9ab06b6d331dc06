"""Widths, hulls, ellipsoids, volumes, shells and linear programs, from the ℓ∞ coreset."""

from exact.geometry.ellipsoid import EllipsoidSketch, minimum_volume_ellipsoid, streaming_ellipsoid
from exact.geometry.greedy import GreedyEllipsoidSketch, greedy_ellipsoid
from exact.geometry.hull import HullSketch, hull_coreset
from exact.geometry.linear_program import (
    LinearProgramSketch,
    solve_linear_program,
    streaming_linear_program,
)
from exact.geometry.restricted import RestrictedSketch, restricted_coreset
from exact.geometry.robust_width import RobustWidthSketch, robust_width_coreset
from exact.geometry.shell import ShellSketch, spherical_shell
from exact.geometry.strawmen import (
    AngleStrawman,
    DirectionStrawman,
    angle_strawman,
    direction_strawman,
    strawman_stream,
)
from exact.geometry.volume import VolumeIndexSketch, VolumeSketch, max_volume, max_volume_indices
from exact.geometry.width import WidthSketch, width_coreset

__all__ = [
    "AngleStrawman",
    "DirectionStrawman",
    "EllipsoidSketch",
    "GreedyEllipsoidSketch",
    "HullSketch",
    "LinearProgramSketch",
    "RestrictedSketch",
    "RobustWidthSketch",
    "ShellSketch",
    "VolumeIndexSketch",
    "VolumeSketch",
    "WidthSketch",
    "angle_strawman",
    "direction_strawman",
    "greedy_ellipsoid",
    "hull_coreset",
    "max_volume",
    "max_volume_indices",
    "minimum_volume_ellipsoid",
    "restricted_coreset",
    "robust_width_coreset",
    "solve_linear_program",
    "spherical_shell",
    "strawman_stream",
    "streaming_ellipsoid",
    "streaming_linear_program",
    "width_coreset",
]
