"""N in the sand of each sounding, kept so that boreholes can be held against the CPTs beside them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..borehole import SPT
from ..liquefaction.consequences.indices import INDEX_DEPTH
from ..soil.profile import SoilProfile

STEP = 0.5
"""In m: a cone's equivalent N is averaged over about the length of a drive."""
DENSEST = 50.0
"""Counts above this tell of refusal, and are not compared."""


class SandBlows(NamedTuple):
    """N at 78 % energy: a borehole's tests, or a CPT's means over steps. It is NaN where the soil is no sand."""

    depth: Array
    n: Array
    elevation: float | None

    @classmethod
    def of(cls, profile: SoilProfile) -> SandBlows:
        """Return those of the top 20 m."""
        elevation = profile.sounding.elevation
        is_sand = profile.sand_like & profile.usable
        if profile.sounding.test == SPT:
            kept = is_sand & (profile.depth <= INDEX_DEPTH) & (profile.n < DENSEST)
            return cls(profile.depth[kept], profile.n78[kept], elevation)
        edges = np.arange(0.0, INDEX_DEPTH + STEP, STEP)
        sand = profile.slices.integral(1.0 * is_sand, edges)
        total = profile.slices.integral(np.where(is_sand, profile.n78, 0.0), edges)
        return cls(edges[1:] - STEP / 2, total / np.where(sand >= 0.8 * STEP, sand, np.nan), elevation)

    def beside(self, cone: SandBlows) -> tuple[Array, Array]:
        """Return a borehole's N where a CPT has sand at the same level, and the CPT's equivalent N there."""
        rise = 0.0 if self.elevation is None or cone.elevation is None else cone.elevation - self.elevation
        equivalent = np.interp(self.depth + rise, cone.depth, cone.n, np.nan, np.nan)
        return self.n[~np.isnan(equivalent)], equivalent[~np.isnan(equivalent)]
