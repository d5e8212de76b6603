"""What an engineer should be told about the interpretation of a sounding."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Flags
from ..messages import Message, note, warning
from ..samples import Sample
from ..sounding import Sounding
from ..text import counted
from .density import d50_in_range
from .stresses import WATER
from .thickness import Slices

if TYPE_CHECKING:
    from .cone import ConeProfile
    from .profile import SoilProfile

DEEP_WATER = 30.0
"""In m. A water depth below this is more likely a level, or a marker such as 99."""
EXCESS_PRESSURE = 30.0
"""In kPa, about 3 m of water."""
DRAINED_IC = 2.3


def remarks_on(profile: ConeProfile) -> Iterator[Message]:
    """Yield the notes and warnings."""
    sounding = profile.sounding
    yield from _on_readings(sounding, profile.usable)
    yield from on_water_depth(profile)
    yield from _on_pore_pressure(profile)
    if profile.options.area_ratio is not None and sounding.qt is not None:
        yield note("area_ratio_unused", "AREA_RATIO is not applied where the source gives qt")
    if profile.samples:
        yield from _on_samples(sounding, profile.samples, profile.usable)


def on_water_depth(profile: SoilProfile) -> Iterator[Message]:
    """Yield what is assumed or odd in the water depth, for either kind of test."""
    gwt = profile.gwt
    if profile.gwt_assumed:
        yield note("water_assumed", f"the water depth of {gwt:g} m is assumed, not measured")
    if gwt < 0:
        yield warning("free_water", f"the water depth of {gwt:g} m is taken as free water above the ground")
    if gwt > DEEP_WATER and gwt != profile.sounding.gwt:  # the reader speaks of a file's own
        yield warning(
            "deep_water", f"the water is {gwt:g} m deep: check that this is no level, nor a marker for unknown"
        )


def _on_pore_pressure(profile: ConeProfile) -> Iterator[Message]:
    gwt, u2 = profile.gwt, profile.sounding.u2
    if u2 is not None:
        # Sand drains, so its u2 shows the true water table, from the depth at which the difference could be that large.
        sand = (profile.ic <= DRAINED_IC) & (profile.depth > EXCESS_PRESSURE / WATER) & ~np.isnan(u2)
        excess = (u2 - profile.u0)[sand]
        mostly_high = np.count_nonzero(excess > EXCESS_PRESSURE) >= 0.75 * excess.size
        if mostly_high and (profile.slices.bottom - profile.slices.top) @ sand >= 1.0:
            yield warning(
                "excess_pressure",
                f"u2 in the sand is about {np.median(excess):.0f} kPa above hydrostatic: the water may stand "
                f"higher than {gwt:g} m deep, or be artesian, or u2 may be in another unit",
            )


def _on_readings(sounding: Sounding, usable: Flags) -> Iterator[Message]:
    depth = sounding.depth
    skipped = int(np.count_nonzero(~usable & (depth > 0)))
    if skipped:
        yield note("not_assessed", f"{counted(skipped, 'reading')} not assessed (void, or qt not above the overburden)")
    drifted = int(np.count_nonzero(usable & (sounding.fs <= 0)))
    if drifted:
        say = warning if drifted > 0.1 * depth.size else note
        yield say("zero_drift", f"{counted(drifted, 'reading')} with fs ≤ 0 taken as zero drift (Fr = 0.1 %)")
    if depth.size > 1 and depth[-1] - depth[0] > 0.5 * depth.size and np.median(np.diff(depth)) > 0.5:
        yield warning(
            "coarse_readings", "the readings are over 0.5 m apart: check the depth unit; thin layers are missed"
        )


def _on_samples(sounding: Sounding, samples: Sequence[Sample], usable: Flags) -> Iterator[Message]:
    slices = Slices.around(sounding.depth)
    used = sum(bool(sample.span and (slices.covering(*sample.span) & usable).any()) for sample in samples)
    idle = f", {len(samples) - used} at no reading" if used < len(samples) else ""
    yield note("samples_used", f"{counted(used, 'laboratory sample')} used{idle}")
    odd = sum(sample.d50 is not None and not d50_in_range(sample.d50) for sample in samples)
    if odd:
        yield warning("d50_ignored", f"D50 outside 0.005 to 2 mm ignored in {counted(odd, 'sample')}")
