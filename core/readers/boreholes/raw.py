"""What a reader of boreholes hands over, and the checks that are the same for all formats."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...borehole import Borehole
from ...errors import ReadError
from ...messages import notes_in, warnings_in
from ...samples import Sample, Stratum
from ...sounding import as_level
from ...text import counted, listed
from .. import limits
from ..raw import RawSounding
from ..repairs.finishing import water_depth
from ..repairs.unused import report_unused
from .counts import UnscaledBlows

MOST_BLOWS = 1000.0
VOIDS = (999.0, 9999.0, -999.0, -9999.0)
PROBE_STEP = 0.25
"""In m. Counts that are closer together come from a dynamic probe."""
WATER_SPREAD = 1.0
"""In m."""


class RawTest(NamedTuple):
    """One test, with the units of ``Borehole``."""

    depth: float
    n: float | None
    """None if it was made, and cannot be read."""
    energy: float | None = None
    diameter: float | None = None
    unit_weight: float | None = None


@dataclass
class RawBorehole(RawSounding):
    """It has a sounding's header, and in place of its columns the tests, the log and the samples."""

    tests: list[RawTest] = field(default_factory=list)
    strata: list[Stratum] = field(default_factory=list)
    samples: list[Sample] = field(default_factory=list)
    is_japanese: bool = False

    def take_water(self, depths: list[float], is_monitored: bool = False) -> None:
        """Take the shallowest of the water depths that were read: during the drilling, or later in a standpipe."""
        if not depths:
            return
        self.gwt = min(depths) or 1e-9
        if max(depths) - min(depths) > WATER_SPREAD:
            self.warn(
                "water_range", f"the water was read at {min(depths):g} to {max(depths):g} m: the shallowest is taken"
            )
        if not is_monitored:
            self.note("water_at_drilling", "the water was read during the drilling, and may stand higher")


def finish(raw: RawBorehole, source: str) -> Borehole:
    """Return the borehole, or raise ``ReadError`` with the cause."""
    raw = replace(raw, messages=list(raw.messages))
    if raw.problem:
        raise ReadError(raw.problem)
    depth, n, energy, diameter, weight = _in_order(raw)
    impossible = (energy < 30.0) | (energy > 100.0)
    if impossible.any():
        raw.warn("energy_ignored", f"the energy ratio of {energy[impossible][0]:g} % is impossible and is ignored")
    gwt, elevation = water_depth(raw), as_level(raw.elevation)
    if raw.unused:
        found = {"gwt": gwt, "position": raw.position, "elevation": elevation}
        report_unused(raw, [need for need, value in found.items() if value is None])
    strata = _log(raw)
    return Borehole(
        id=raw.id,
        depth=depth,
        n=n,
        strata=strata,
        samples=tuple(raw.samples),
        energy=np.where(impossible, np.nan, energy),
        diameter=diameter,
        unit_weight=weight,
        is_japanese=raw.is_japanese,
        gwt=gwt,
        elevation=elevation,
        position=raw.position,
        source=source,
        notes=notes_in(raw.messages),
        warnings=warnings_in(raw.messages),
    )


def _in_order(raw: RawBorehole) -> Array:
    """Return the tests' columns by depth. Of two tests at one depth, the looser is kept."""
    limits.check_tests(max(len(raw.tests), len(raw.strata), len(raw.samples)))
    if odd := listed((f"{one.depth:g}" for one in raw.tests if isinstance(one.n, UnscaledBlows)), 4):
        raw.warn("short_drive", f"at {odd} m a short drive has too few blows for a refusal: they are not scaled up")
    tests = np.array(raw.tests, dtype=float).reshape(-1, len(RawTest._fields))
    if (is_void := np.isin(tests[:, 1], VOIDS)).any():
        raw.warn("not_a_number", f"N of {tests[is_void, 1][0]:g} is taken as a void, so that ground is unmeasured")
        tests[is_void, 1] = np.nan
    depth, n = tests[:, 0].round(6), tests[:, 1]
    if np.isnan(n).all():
        raise ReadError("a borehole without a standard penetration test that can be read")
    if (wrong := ~((depth >= 0) & (depth <= limits.DEPTH))).any():
        raise ReadError(f"a test lies at {depth[wrong][0]:g} m, which is no possible depth")
    if (wrong := (n < 0) | (n > MOST_BLOWS)).any():
        raise ReadError(f"N is {n[wrong][0]:g} at {depth[wrong][0]:g} m, which is no blow count")
    tests[:, 0] = depth
    tests = tests[np.lexsort((n, depth))]
    is_fresh = np.append(True, np.diff(tests[:, 0]) > 0)
    if not is_fresh.all():
        where = listed((f"{depth:g}" for depth in tests[~is_fresh, 0]), 4)
        raw.warn("repeated_depths", f"there are several tests at {where} m: the lowest N is kept")
    tests = tests[is_fresh]
    if len(tests) > 5 and np.median(np.diff(tests[:, 0])) < PROBE_STEP:
        raise ReadError(f"the counts are under {PROBE_STEP:g} m apart: a dynamic probe or a cone, not an SPT")
    return tests.T.copy()


def _log(raw: RawBorehole) -> tuple[Stratum, ...]:
    """Return the strata from the top. Where two overlap, nothing is known of the soil."""
    strata = sorted(
        dict.fromkeys(one for one in raw.strata if 0 <= one.top < one.bottom <= limits.DEPTH), key=lambda one: one.top
    )
    kept: list[Stratum] = []
    overlaps = 0
    for one in strata:
        if kept and one.top < kept[-1].bottom - 1e-6:
            upper = kept.pop()
            top, (middle, bottom) = max(one.top, upper.top), sorted((one.bottom, upper.bottom))
            lower = one if one.bottom > upper.bottom else upper
            parts = (Stratum(upper.top, top, upper.unit), Stratum(max(middle, top), bottom, lower.unit))
            kept += (part for part in parts if part.bottom > part.top)
            overlaps += 1
        else:
            kept.append(one)
    if overlaps:
        raw.warn("log_overlaps", f"the log overlaps itself in {counted(overlaps, 'place')}: no soil is known there")
    return tuple(kept)
