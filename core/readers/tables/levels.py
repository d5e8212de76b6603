"""Levels in a table of readings: in place of the depths, or beside them."""

from __future__ import annotations

import numpy as np

from ...arrays import Array
from ..labels.names import is_level, without_brackets
from ..raw import RawSounding
from ..units import LENGTHS


def may_be_level(label: str) -> bool:
    """Tell whether a label that could be the depth's could be a level's too."""
    return is_level(label) or without_brackets(label).strip().lower() in ("z", "h")


def levels_to_depths(raw: RawSounding, label: str) -> None:
    """Turn the column taken for the depth into depths, if it holds levels."""
    values = raw.columns["depth"]
    metre = 1.0 / LENGTHS.get(raw.units["depth"] or "m", 1.0)
    known = values[np.abs(values) < 999 * metre]
    if not is_level(label):
        if not may_be_level(label) or known.size < 2 or known[-1] >= known[0]:
            return
        to_ground = abs((raw.elevation or 0.0) * metre - known[0])
        if to_ground >= abs(known[0]):  # it starts nearer to 0 than to the ground
            if abs(known[0]) > 1.01 * (known[0] - known[1]) + 0.1 * metre + (raw.predrill or 0.0) * metre:
                raw.warn("maybe_levels", f"'{label}' is read as the depth; if it holds levels, state the ground level")
            return
        raw.warn("maybe_levels", f"'{label}' starts near the ground level, so it is read as levels")
    if raw.elevation is None:
        raw.problem = f"'{label}' holds levels, not depths, and no ground level is stated above the table"
    else:
        raw.columns["depth"] = np.round(raw.elevation * metre - values, 6)
        raw.note("depth_from_levels", f"depths taken from the levels, below the ground at {raw.elevation:g} m")


def ground_level(levels: Array, unit: str | None, depth: Array, depth_unit: str | None) -> float | None:
    """Return the ground level in m that a column beside the depths gives: as a constant, or as each reading's level."""
    if {unit or "m", depth_unit or "m"} - set(LENGTHS):
        return None
    levels, depth = levels * LENGTHS[unit or ("ft" if depth_unit == "ft" else "m")], depth * LENGTHS[depth_unit or "m"]
    rows = np.flatnonzero((np.abs(levels) < 9000) & (levels != -999) & (np.abs(depth) < 999))
    if not rows.size or not np.any(levels[rows]):
        return None
    if np.ptp(levels[rows]) == 0:
        return float(levels[rows[0]])
    ground = levels[rows] + np.abs(depth[rows])  # an inclined length gains a little on the level
    return (
        round(float(ground[0]), 6) if np.ptp(ground) <= 0.05 * np.ptp(depth[rows]) and abs(ground[0]) > 1e-9 else None
    )
