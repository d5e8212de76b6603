"""A sounding as the search for units sees it: sums over thin steps of depth."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...soil.behaviour import behaviour_index, iterated_index
from ...soil.detection import IC_CONTRAST
from ...soil.profile import SoilProfile
from ...soil.thickness import Slices

STEP = 0.1
"""In m. Boundaries between units fall on these."""
LOG_QTN_CONTRAST, SOFTEST = 0.15, 5.0
"""A change of 0.15 in log(Qtn + 5) is one unit of contrast. It parts loose from dense sand, and not two soft clays."""
KIND_CONTRAST = 2.0
"""What it counts to cross from sand-like to clay-like, beside the change of Ic itself."""
LEAST_STRESS = 15.0
"""In kPa. Normalised by less, any soil would seem to have a dense crust."""
LEAST_GAP = 0.5
"""In m. No boundary is placed within a longer stretch without usable readings."""
THICKNESS, CLAY_LIKE = 0, 1
NORMALISED, AS_MEASURED = [CLAY_LIKE, 2, 3], [CLAY_LIKE, 4, 5]
"""The columns of a trace's sums. One soil is much the same at all depths in one of these two sets of features."""


@dataclass(frozen=True, eq=False)
class Trace:
    """Step 0 starts at the ground."""

    sums: Array
    """For each step: its usable thickness in m, then the integrals of the features, in units of contrast."""
    tested: Array
    """The depths between which it has usable readings, a row for each stretch without a gap."""
    elevation: float | None


def trace_of(profile: SoilProfile, max_depth: float) -> Trace | None:
    """Return the trace of a sounding; None if it has no usable ground above a depth."""
    slices = profile.slices
    has_ground = profile.usable & (slices.bottom > slices.top) & (slices.top < max_depth - 1e-3)
    if not has_ground.any():
        return None
    top, bottom = slices.top[has_ground], np.minimum(slices.bottom[has_ground], max_depth)
    breaks = np.flatnonzero(top[1:] - bottom[:-1] > LEAST_GAP)
    tested = np.column_stack((top[np.append(0, breaks + 1)], bottom[np.append(breaks, -1)]))
    qtn, ic, _ = iterated_index(profile.q_net, profile.fr, np.maximum(profile.sigma_eff, LEAST_STRESS))
    tip = np.where(has_ground, 10.0 * profile.qt, np.nan)  # in atmospheres
    columns = (
        np.ones(ic.size),
        KIND_CONTRAST * ~profile.sand_like,
        ic / IC_CONTRAST,
        np.log10(qtn + SOFTEST) / LOG_QTN_CONTRAST,
        behaviour_index(tip, profile.rf) / IC_CONTRAST,
        np.log10(tip + SOFTEST) / LOG_QTN_CONTRAST,
    )
    edges = STEP * np.arange(math.ceil(bottom[-1] / STEP - 1e-6) + 1)
    usable = Slices(profile.depth[has_ground], top, bottom)
    sums = np.column_stack([usable.integral(column[has_ground], edges) for column in columns])
    return Trace(sums.astype(np.float32), tested, profile.sounding.elevation)
