"""Which soil can liquefy. Ic within the cut-off (``sand_like``) stands in for a laboratory Ip."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Array, Flags
from ..soil.classes import LOW_PLASTICITY, SANDY_FINES
from ..soil.cone import ConeProfile
from ..soil.fines import PUBLISHED
from ..soil.profile import SoilProfile

if TYPE_CHECKING:
    from .scenario import Scenario


def by_behaviour(profile: ConeProfile, fines: Array, sand_like: Flags, scenario: Scenario) -> Flags:
    """The rule of the CPT methods: Ic decides, unless a sample does."""
    if not profile.samples:
        return sand_like
    if np.isnan(fines).all():  # the method uses no Fc
        fines = profile.fines(PUBLISHED["bi2014"])
    return by_log(profile, fines, sand_like, scenario)


def by_log(profile: SoilProfile, fines: Array, sand_like: Flags, scenario: Scenario) -> Flags:
    """The same rule for a borehole, where the soil's name takes the place of Ic."""
    untested = np.isnan(profile.ip)
    low_plasticity = profile.ip <= LOW_PLASTICITY
    sieved_as_sand = untested & (profile.fc_lab <= SANDY_FINES)
    return low_plasticity | sieved_as_sand | (sand_like & (untested | (fines <= SANDY_FINES)))


def by_fines(profile: SoilProfile, fines: Array, sand_like: Flags, scenario: Scenario) -> Flags:
    """The rule of the Japanese codes: Fc up to 35 %, or low plasticity."""
    sandy = fines <= SANDY_FINES
    if scenario.fc_only:
        return sandy
    return sandy | np.where(np.isnan(profile.ip), sand_like, profile.ip <= LOW_PLASTICITY)
