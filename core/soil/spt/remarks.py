"""What an engineer should be told about the interpretation of a borehole."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ...messages import Message, note, warning
from ...samples import Sample
from ...text import counted, listed
from ..remarks import on_water_depth
from .column import SAFE, SOFT_ROCK, middle_of
from .names import GRAVEL, soil_named

if TYPE_CHECKING:
    from .profile import BoreholeProfile

ENERGY_ASSUMED, FINES_ASSUMED = "energy_assumed", "fines_assumed"


def remarks_on(profile: BoreholeProfile) -> Iterator[Message]:
    """Yield the notes and warnings."""
    yield from on_water_depth(profile)
    options, is_test = profile.options, ~np.isnan(profile.n)
    if profile.energy_assumed.any():
        where = "" if profile.energy_assumed[is_test].all() else " where none is stated"
        yield note(ENERGY_ASSUMED, f"the hammer's energy ratio is assumed to be {profile.usual_energy:g} %{where}")
    if assumed := np.count_nonzero(is_test & np.isnan(profile.fc_lab) & ~np.isnan(profile.fc)):
        tests = counted(int(is_test.sum()), "test")
        yield note(FINES_ASSUMED, f"Fc is assumed from the soil's name at {assumed} of {tests} ({options.spt_fines})")
    if unnamed := np.count_nonzero(is_test & ~profile.is_named & np.isnan(profile.fc_lab)):
        yield warning("soil_assumed", f"no soil is known at {counted(int(unnamed), 'test')}: it is taken as sand")
    logged = dict.fromkeys(one.unit for one in profile.sounding.strata)
    if strange := [f"'{name[:30]}'" for name in logged if name and not soil_named(name).is_named]:
        yield note("name_unknown", f"not known as a soil: {listed(strange, 3)}")
    if np.any(np.isin(profile.kind, SAFE) & ~profile.usable):
        yield note("lean_clay", "a sample shows that some logged clay can liquefy, so there it needs a test")
    if soft := listed((f"{depth:g}" for depth in profile.depth[profile.column.is_soft_rock]), 4):
        yield warning("soft_rock", f"logged rock has N under {SOFT_ROCK:g} at {soft} m, so it counts as silt")
    if np.any(is_test & (profile.kind == GRAVEL) & (profile.depth >= profile.gwt)):
        yield note("gravel", "stones raise N, so gravel may be looser than it seems")
    if options.dr_method not in ("cubrinovski", "idriss_boulanger"):
        yield warning("needs_cone", f"DR_METHOD {options.dr_method} needs a cone, so a borehole has no Dr or Dr*")

    def is_unlike_log(sample: Sample) -> bool:
        return (
            profile.column.is_lens(sample)
            and soil_named(profile.column.strata[profile.column.stratum_of(sample)].unit).is_named
        )

    for code, is_meant, text in (
        ("sample_unlike_log", is_unlike_log, "may be of a thin bed, so it serves only a test at its own depth"),
        ("sample_below_end", lambda one: not profile.column.reaches(one), "lies below the hole, and is not used"),
    ):
        if depths := dict.fromkeys(f"{middle_of(one):g}" for one in profile.samples if one.span and is_meant(one)):
            yield warning(code, f"the sample at {listed(depths, 4)} m {text}")
    if profile.samples:
        yield note("samples_used", f"{counted(len(profile.samples), 'laboratory sample')}, each for its own stratum")
