"""Lateral displacement from the displacement index and the lie of the land (Zhang et al. 2004)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, Flags, Indices, blank
from ..spatial.lines import Line

SLOPES = (0.2, 3.5)
"""The model's range, in %."""
FACE_RATIOS = (4.0, 40.0)
"""Its range of L/H."""
MAGNITUDES, PGAS = (6.4, 9.2), (0.19, 0.6)
"""Those of the earthquakes that it was fitted to."""
MODELS = (None, "face", "slope")
NONE, FACE, SLOPE = range(3)


@dataclass(frozen=True, eq=False)
class Face:
    """The toe of a bank or quay, and its height in m. Both sides of the line count."""

    toe: Line
    height: float


@dataclass(frozen=True, eq=False)
class Spread:
    """One value for each place."""

    by_face: Array
    """In cm; NaN where the model says nothing, or the index is unknown."""
    by_slope: Array
    model: Indices
    """An index into ``MODELS``."""
    too_near: Flags
    """True where some face is nearer than the model's range."""
    face_m: Array
    """To the face that moves the ground most; else to the nearest."""

    @cached_property
    def cm(self) -> Array:
        """The greater of the two."""
        return np.fmax(self.by_face, self.by_slope)


def face_factor(distance: Array, height: float) -> Array:
    """Return LD/LDI. Nearer than the range it is that of its limit; beyond it, NaN."""
    ratio = distance / height
    return np.where(ratio <= FACE_RATIOS[1] + 1e-9, 6.0 * np.maximum(ratio, FACE_RATIOS[0]) ** -0.8, np.nan)


def slope_factor(slope: Array) -> Array:
    """Return LD/LDI. Steeper than the range it is that of its limit; flatter, NaN."""
    return np.where(slope >= SLOPES[0] - 1e-9, np.minimum(slope, SLOPES[1]) + 0.2, np.nan)


def is_too_steep(slope: Array | float) -> Flags:
    """Flag the slopes beyond the range. No evidence says that they move more than at its limit."""
    return np.greater(slope, SLOPES[1] + 1e-9)


def spread(points: Array, ldi: Array, slope: Array, faces: Sequence[Face], ldi_for: Callable[[Face], Array]) -> Spread:
    """Return the greatest displacement by any face or the slope. ``ldi_for`` gives the index that counts for a face."""
    count = len(points)
    by_face = blank(count)
    governing = blank(count)
    nearest = blank(count)
    too_near = np.zeros(count, bool)
    by_slope = slope_factor(slope) * ldi
    in_reach = np.zeros(count, bool)
    for face in faces:
        distance = face.toe.distance(points)
        factor = face_factor(distance, face.height)
        moved = factor * ldi_for(face)
        greater = (
            (moved > by_face) | (np.isnan(by_face) & ~np.isnan(moved)) | ((moved == by_face) & (distance < governing))
        )
        by_face[greater], governing[greater] = moved[greater], distance[greater]
        nearest = np.fmin(nearest, distance)
        in_reach = in_reach | ~np.isnan(factor)
        too_near |= distance < FACE_RATIOS[0] * face.height - 1e-9
    model = np.select((by_slope > by_face, in_reach, ~np.isnan(slope_factor(slope))), (SLOPE, FACE, SLOPE), NONE)
    return Spread(by_face, by_slope, model, too_near, np.where(np.isnan(governing), nearest, governing))
