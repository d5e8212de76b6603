"""From a parser's raw columns to a ``Sounding``. Every repair is counted; nothing is invented."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...arrays import Array, Indices, blank
from ...errors import NoTestError, ReadError
from ...messages import notes_in, warnings_in
from ...sounding import Sounding, as_level
from ...text import counted
from .. import limits
from ..raw import RawSounding
from ..units import Units
from .absurdity import naming_columns, refuse_absurd
from .deriving import settle_depth
from .scaling import depth_in_metres, pressures_in_kpa
from .unused import report_unused
from .voids import drop_markers

POSSIBLE = {"qc": (-1000.0, 200_000.0), "qt": (-1000.0, 200_000.0), "fs": (-90.0, 9000.0), "u2": (-990.0, 50_000.0)}
"""In kPa. A single value outside is a void marker or a spike."""


def finish(raw: RawSounding, source: str, units: Units) -> Sounding:
    """Return the sounding, or raise ``ReadError`` with the cause."""
    raw = replace(
        raw, columns=dict(raw.columns), units=dict(raw.units), messages=list(raw.messages), unused=list(raw.unused)
    )
    if raw.fetch:
        raw.fetch(raw)
    if raw.problem:
        raise (NoTestError if raw.is_withdrawn else ReadError)(raw.problem)
    drop_markers(raw)
    settle_depth(raw)
    _check_columns(raw)
    with naming_columns(raw):
        depth = depth_in_metres(raw, units)
        columns = pressures_in_kpa(raw, depth, units)
        refuse_absurd(raw, depth, columns)
    voids = []
    for quantity, values in columns.items():
        low, high = POSSIBLE[quantity]
        values[(values < low) | (values > high)] = np.nan
        count = int(np.count_nonzero(values != values))
        if count:
            voids.append(f"{count} in {quantity}")
    if voids:
        raw.note("voids", "voids: " + ", ".join(voids))
    if "area_ratio" in raw.columns:
        columns["area_ratio"] = raw.columns["area_ratio"]

    gwt = water_depth(raw)
    predrill = raw.predrill if raw.predrill and 0 < raw.predrill <= limits.DEPTH else None
    keep = _rows_to_keep(raw, depth, columns, predrill)
    columns = {quantity: values[keep] for quantity, values in columns.items()}
    area_ratio = _area_ratio(raw, columns.get("area_ratio"))
    elevation = as_level(raw.elevation)
    if raw.unused:
        found = {"u2": columns.get("u2"), "gwt": gwt, "predrill": predrill, "position": raw.position}
        found.update(area_ratio=area_ratio if "u2" in columns else 1.0, elevation=elevation)
        report_unused(raw, [need for need, value in found.items() if value is None])
    return Sounding(
        id=raw.id,
        depth=depth[keep],
        qc=columns["qc"] / 1000.0 if "qc" in columns else blank(keep.size),
        fs=columns["fs"],
        u2=columns.get("u2"),
        qt=columns["qt"] / 1000.0 if "qt" in columns else None,
        area_ratio=area_ratio,
        gwt=gwt,
        predrill=predrill,
        elevation=elevation,
        position=raw.position,
        source=source,
        notes=notes_in(raw.messages),
        warnings=warnings_in(raw.messages),
    )


def water_depth(raw: RawSounding) -> float | None:
    """Return the water depth of a header, in m, unless it is a placeholder."""
    gwt = round(raw.gwt, 6) if raw.gwt and -100.0 <= raw.gwt <= limits.DEPTH else None
    if raw.under_water:
        if gwt and gwt > 0:
            raw.warn(
                "water_overruled", f"the water depth of {gwt:g} m is not used: the test is stated to be under water"
            )
        raw.note("under_water", "a test under water: the ground is saturated from the top")
        return min(gwt or 0.0, 0.0)
    if gwt and gwt > 20.0:
        raw.warn(
            "deep_water", f"the file puts the water {gwt:g} m deep: check that this is no level, nor the sea's depth"
        )
    return gwt


def _check_columns(raw: RawSounding) -> None:
    if "depth" not in raw.columns:
        raise ReadError("no depth column")
    if np.isnan(raw.columns["depth"]).all():
        raise ReadError("no readings")
    for quantity in ("qc", "qt", "fs", "u2", "rf"):
        if quantity in raw.columns and not raw.has(quantity):
            del raw.columns[quantity]
    if "qc" not in raw.columns and "qt" not in raw.columns:
        raise ReadError("no tip resistance: the column is missing, or holds only voids or zeros")
    if "fs" not in raw.columns and "rf" not in raw.columns:
        raise ReadError("no sleeve friction: the column is missing, or holds only voids or zeros")


def _rows_to_keep(raw: RawSounding, depth: Array, columns: dict[str, Array], predrill: float | None) -> Indices:
    """Return the indices of the rows in the ground, in order of depth and one to a depth."""
    keep = np.flatnonzero((depth >= 0) & (depth <= limits.DEPTH))
    if keep.size < depth.size:
        raw.note("impossible_depth", f"{counted(depth.size - keep.size, 'row')} without a possible depth left out")
    if predrill is not None:
        below = keep[depth[keep] >= predrill - 1e-6]
        if below.size < keep.size:
            raw.note(
                "predrilled", f"{counted(keep.size - below.size, 'row')} above the pre-drilled {predrill:g} m left out"
            )
        keep = below
    if not keep.size:
        raise ReadError("no readings" + (f" below the pre-drilled depth of {predrill:g} m" if predrill else ""))
    steps = depth[keep[1:]] - depth[keep[:-1]]
    if (steps > 0).all():
        return keep
    if (steps < 0).any():
        raw.note("sorted", f"sorted by depth ({counted(int(np.count_nonzero(steps < 0)), 'row')} out of order)")
    incomplete = np.isnan(columns["fs"] + columns["qc" if "qc" in columns else "qt"])
    keep = keep[np.lexsort((incomplete[keep], depth[keep]))]
    fresh = np.concatenate(([True], np.diff(depth[keep]) > 0))
    repeats = int(np.count_nonzero(~fresh))
    if repeats:
        say = raw.warn if repeats > 0.25 * keep.size else raw.note
        say("repeated_depths", f"{counted(repeats, 'repeated depth')} left out (the first complete reading is kept)")
    return keep[fresh]


def _area_ratio(raw: RawSounding, by_reading: Array | None) -> Array | float | None:
    if by_reading is None and (raw.area_ratio is None or 0.3 <= raw.area_ratio <= 1.0):
        return raw.area_ratio
    ratios = np.array([raw.area_ratio], dtype=float) if by_reading is None else by_reading
    ratios = np.where((ratios >= 30) & (ratios <= 100), ratios / 100.0, ratios)  # written in %
    impossible = (ratios < 0.3) | (ratios > 1.0)
    if (ratios[impossible] != 0).any():
        raw.warn("area_ratio", f"the area ratio of {ratios[impossible].max():g} is impossible and is ignored")
    ratios[impossible] = np.nan
    if np.isnan(ratios).all():
        return None
    return float(ratios[0]) if (ratios == ratios[0]).all() else ratios
