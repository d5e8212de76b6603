"""A sounding as the search for units sees it: sums over thin steps of depth."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...soil.behaviour import behaviour_index, iterated_index
from ...soil.cone import ConeProfile
from ...soil.density import normalised_blow_count
from ...soil.detection import IC_CONTRAST
from ...soil.profile import SoilProfile
from ...soil.thickness import Slices

STEP = 0.1
"""In m. Boundaries between units fall on these."""
LOG_QTN_CONTRAST, SOFTEST = 0.15, 5.0
"""A change of 0.15 in log(Qtn + 5) is one unit of contrast. It parts loose from dense sand, and not two soft clays."""
FINES_CONTRAST, LOG_N_CONTRAST, SOFTEST_N, DENSEST_N = 25.0, 0.2, 3.0, 60.0
"""The same for a borehole: 25 points of Fc, or 0.2 in log(N + 3) with N held to 60."""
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


def trace_of(profile: SoilProfile, max_depth: float, by_blows: bool = False) -> Trace | None:
    """Return the trace of a sounding; None if it has no usable soil above a depth.

    ``by_blows`` gives a CPT the features of a borehole, Fc and N, so that the two kinds can be compared.
    """
    slices = profile.slices
    has_ground = profile.usable & ~np.isnan(profile.fc) & (slices.bottom > slices.top) & (slices.top < max_depth - 1e-3)
    if not has_ground.any():
        return None
    top, bottom = slices.top[has_ground], np.minimum(slices.bottom[has_ground], max_depth)
    breaks = np.flatnonzero(top[1:] - bottom[:-1] > LEAST_GAP)
    tested = np.column_stack((top[np.append(0, breaks + 1)], bottom[np.append(breaks, -1)]))
    own = _of_cone(profile) if isinstance(profile, ConeProfile) and not by_blows else _of_blows(profile)
    columns = (np.ones(has_ground.size), KIND_CONTRAST * ~profile.sand_like, *own)
    edges = STEP * np.arange(math.ceil(bottom[-1] / STEP - 1e-6) + 1)
    usable = Slices(profile.depth[has_ground], top, bottom)
    sums = np.column_stack([usable.integral(column[has_ground], edges) for column in columns])
    return Trace(sums.astype(np.float32), tested, profile.sounding.elevation)


def _of_cone(profile: ConeProfile) -> tuple[Array, ...]:
    qtn, ic, _ = iterated_index(profile.q_net, profile.fr, np.maximum(profile.sigma_eff, LEAST_STRESS))
    tip = np.where(profile.usable, 10.0 * profile.qt, np.nan)  # in atmospheres
    return (
        ic / IC_CONTRAST,
        np.log10(qtn + SOFTEST) / LOG_QTN_CONTRAST,
        behaviour_index(tip, profile.rf) / IC_CONTRAST,
        np.log10(tip + SOFTEST) / LOG_QTN_CONTRAST,
    )


def _of_blows(profile: SoilProfile) -> tuple[Array, ...]:
    """Logged clay without a test is matched as if it had the N of the hole's other clay."""
    n = np.minimum(profile.n78, DENSEST_N)
    of_clay = n[~profile.sand_like & ~np.isnan(n)]
    n = np.where(np.isnan(n), np.median(of_clay) if of_clay.size else SOFTEST_N, n)
    fines = profile.fc / FINES_CONTRAST
    n1 = normalised_blow_count(n, profile.sigma_eff)
    return fines, np.log10(n1 + SOFTEST_N) / LOG_N_CONTRAST, fines, np.log10(n + SOFTEST_N) / LOG_N_CONTRAST
