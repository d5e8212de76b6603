"""Columns that follow from others: the depth from the penetration length, and fs from the friction ratio."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from ...arrays import Array
from ...errors import ReadError
from ...text import counted
from ..raw import RawSounding, is_live
from ..units import LENGTHS

TILTS = ("tilt", "tilt_ns", "tilt_ew", "tilt_x", "tilt_y")
STEEPEST = 60.0
"""In degrees from the vertical. More is a void marker, or a fault of the sensor."""


def still_needed(raw: RawSounding, offered: Collection[str]) -> list[str]:
    """Return those of a file's other quantities that would fill a gap in the columns read so far."""
    needed = [*(() if raw.has("depth") else TILTS), *(() if raw.has("fs") else ("rf",))]
    return [quantity for quantity in needed if quantity in offered]


def settle_depth(raw: RawSounding) -> None:
    """Leave one ``depth``: the file's own, else the penetration ``length``, corrected for any inclination."""
    length = raw.columns.pop("length", None)
    depth = raw.columns.get("depth")
    tilts = {name: raw.columns.pop(name) for name in TILTS if name in raw.columns}
    if length is None:
        return
    if depth is None or not is_live(depth):
        raw.columns["depth"], raw.units["depth"] = _plumbed(raw, length, _cosines(tilts)), raw.units.get("length")
    elif raw.units.get("length") == raw.units.get("depth"):
        missing = np.isnan(depth) & ~np.isnan(length + raw.columns.get("qc", 0.0))
        if missing.any():
            raw.columns["depth"] = np.where(missing, abs(length) * (-1.0 if (depth < 0).any() else 1.0), depth)
            rows = counted(int(missing.sum()), "row")
            raw.note("length_for_depth", f"penetration length used for {rows} without a corrected depth")


def _cosines(tilts: dict[str, Array]) -> Array | None:
    """Return the depth gained per length: from the resultant, else from the angles in two upright planes."""
    angles = {name: np.radians(np.where(np.abs(tilt) <= STEEPEST, tilt, np.nan)) for name, tilt in tilts.items()}
    for names in (TILTS[:1], TILTS[1:3], TILTS[3:]):
        slopes = [np.tan(angles[name]) ** 2 for name in names if name in angles and is_live(angles[name])]
        if slopes:
            return 1.0 / np.sqrt(1.0 + np.sum(slopes, axis=0))
    return None


def _plumbed(raw: RawSounding, length: Array, cosines: Array | None) -> Array:
    """The way to the first reading, and a pre-drilled hole, count as vertical. Voids are bridged."""
    rows = np.flatnonzero(length == length)
    rows = rows[np.argsort(np.abs(length[rows]), kind="stable")]
    if cosines is None or np.isnan(cosines[rows]).all():
        return length
    along = np.abs(length[rows])
    cosines = cosines[rows]
    cosines = np.interp(along, along[cosines == cosines], cosines[cosines == cosines])
    cosines[along * LENGTHS.get(raw.units.get("length") or "m", 1.0) <= (raw.predrill or 0.0)] = 1.0
    lost = np.cumsum(np.diff(along, prepend=along[0]) * (1.0 - cosines))
    depth = length.copy()
    depth[rows] = np.sign(length[rows]) * np.round(along - lost, 6)
    raw.note(
        "inclined", f"depths corrected for the inclination: {along[-1] - lost[-1]:.2f} at a length of {along[-1]:g}"
    )
    return depth


def friction_from_ratio(raw: RawSounding, tip: Array) -> Array:
    """Return fs in kPa, from Rf and the tip in kPa."""
    ratio = raw.columns["rf"]
    unit = raw.units.get("rf")
    if unit not in (None, "%"):
        raise ReadError(f"the friction ratio is in {unit}; it must be in %")
    typical = float(np.median(np.abs(ratio[np.abs(ratio) > 0])))
    if not 0.12 <= typical <= 20.0:
        raise ReadError(f"there is no sleeve friction, and a friction ratio of about {typical:g} is not plausible in %")
    raw.note("fs_from_ratio", f"fs computed from the friction ratio and {'qc' if 'qc' in raw.columns else 'qt'}")
    return ratio / 100.0 * tip
