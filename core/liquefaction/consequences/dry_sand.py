"""Settlement of sand above the water: Pradel (1998), with the G0 and N of Robertson & Shao (2010). Stresses in kPa."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ...arrays import Array, blank
from ...borehole import CPT
from ...field import index
from ...messages import Message, note, warning
from ...soil.behaviour import iterated_index
from ...soil.cone import ConeProfile
from ...text import counted
from .. import robertson2009, rw1998
from .ground import Consequence, Ground

if TYPE_CHECKING:
    from ..assessment import Assessment

GREATEST_STRAIN = 5.0
"""In %. The exponential runs away in loose sand under strong shaking."""
K0, PA = 0.5, 100.0
UNMEASURED = 0.25
"""In m: less dry ground without readings than this is passed over."""


def volumetric_strain(shear: Array, stiffness: Array, sigma_eff: Array, n: Array, mw: float) -> Array:
    """Return the strain in %, for shaking in two directions, from the shear stress, G0 and N."""
    p, ratio = (1.0 + 2.0 * K0) * sigma_eff / (3.0 * PA), shear / stiffness
    a, b = 0.0389 * p + 0.124, 6400.0 * p**-0.6
    gamma = 100.0 * ratio * (1.0 + a * np.exp(np.minimum(b * ratio, 50.0))) / (1.0 + a)
    return np.minimum(2.0 * gamma * (n / 20.0) ** -1.2 * ((mw - 4.0) ** 2.17 / 15.0) ** 0.45, GREATEST_STRAIN)


def dry_strain(assessment: Assessment) -> Array:
    """Return the volumetric strain in % of each dry, sand-like reading; NaN for the others."""
    profile = assessment.profile
    loading = assessment.loading
    strain = blank(assessment.fos.size)
    is_dry = assessment.assessed & (profile.depth < assessment.gwt)
    sand = np.flatnonzero(is_dry & (assessment.triggering.ic <= assessment.scenario.ic_limit))
    if sand.size and isinstance(profile, ConeProfile):
        qtn, ic, _ = iterated_index(profile.q_net[sand], profile.fr[sand], profile.sigma_eff[sand])
        ic = robertson2009.as_sand(ic)
        stiffness = 0.0188 * 10.0 ** (0.55 * ic + 1.68) * profile.q_net[sand]
        n = robertson2009.grain_correction(ic, profile.fr[sand]) * qtn / (8.5 * (1.0 - ic / 4.6))
        shear = 0.65 * loading.pga * loading.sigma_v[sand] * rw1998.stress_reduction(loading.depth[sand])
        strain[sand] = volumetric_strain(shear, stiffness, loading.sigma_eff[sand], n, loading.mw)
    return strain


def _dry_thickness(assessment: Assessment) -> tuple[Array, float]:
    """Return each assessed reading's part of the dry ground, and the thickness of all of that ground."""
    scenario = assessment.scenario
    end = min(assessment.gwt, scenario.max_depth - scenario.fill_height, assessment.base)
    dry = assessment.profile.slices.cut(
        0.0, max(min(assessment.gwt, scenario.max_depth - scenario.fill_height) - 1e-9, 0.0)
    )
    return (dry.bottom - dry.top) * assessment.assessed, max(end, 0.0)


@dataclass(frozen=True)
class DrySand(Consequence):
    TESTS = (CPT,)
    NEEDS_READINGS = False

    dry_cm: float | None = index("Dry settlement", "cm", "Of sand above the water; not part of settle_cm.")

    @classmethod
    def of(cls, ground: Ground) -> Consequence:
        measured, whole = _dry_thickness(ground.assessment)
        if whole > UNMEASURED and not measured.any():
            return cls()
        return cls(float(np.fmax(ground.assessment.dry_strain, 0.0) @ measured))

    def remarks(self, ground: Ground) -> Iterator[Message]:
        strain = ground.assessment.dry_strain
        measured, whole = _dry_thickness(ground.assessment)
        capped = strain >= GREATEST_STRAIN
        if self.dry_cm and capped.any():
            share = 100.0 * GREATEST_STRAIN * float(measured @ capped) / self.dry_cm
            advice = "; if that ground was dug or drilled before the test, state the pre-drilled depth in its file"
            yield (warning if self.dry_cm >= 1.0 else note)(
                "dry_capped",
                f"{share:.0f} % of dry_cm comes from {counted(int(capped.sum()), 'reading')} whose strain is held to "
                f"5 %, so it is rough{advice if share > 50 else ''}",
            )
        if whole - measured.sum() > UNMEASURED:
            yield note(
                "dry_unmeasured", f"{whole - measured.sum():.1f} m of the dry ground is unmeasured, and not in dry_cm"
            )
