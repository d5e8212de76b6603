"""Very soft clay and peat. They add nothing to LPI, and are bad ground all the same."""

from __future__ import annotations

import numpy as np

from ..arrays import Flags
from .cone import ConeProfile
from .profile import SoilProfile
from .spt.names import CLAY, PEAT, SILT
from .spt.profile import BoreholeProfile

VERY_SOFT, ROUGH_NKT = 20.0, 14.0
"""The undrained strength in kPa, and the cone factor that gives it."""
PEAT_RF, PEAT_QT = 5.0, 1.0
"""Ground with a higher friction ratio (%) and a lower qt (MPa) is taken for peat."""
VERY_SOFT_N = 2.0


def is_very_soft(profile: SoilProfile) -> Flags:
    """Flag the readings."""
    if isinstance(profile, ConeProfile):
        is_peat = (profile.rf >= PEAT_RF) & (profile.qt <= PEAT_QT)
        return profile.usable & (is_peat | (~profile.sand_like & (profile.q_net < VERY_SOFT * ROUGH_NKT)))
    if isinstance(profile, BoreholeProfile):
        return (profile.kind == PEAT) | (
            np.isin(profile.kind, (CLAY, SILT)) & ~profile.doubtful & (profile.n <= VERY_SOFT_N)
        )
    return np.zeros(profile.depth.size, bool)
