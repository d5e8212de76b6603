"""The one signature that every triggering method has."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..soil.fines import PUBLISHED
from ..soil.profile import SoilProfile

LOW_PLASTICITY = 15.0
SANDY_FINES = 35.0


@dataclass(frozen=True, eq=False)
class Loading:
    """The earthquake, and the ground as it is during it: with any fill, and that day's water table."""

    pga: float
    mw: float
    motion: str
    depth: Array
    """m below the finished surface."""
    sigma_v: Array
    sigma_eff: Array


@dataclass(frozen=True, eq=False)
class Triggering:
    """A method's arithmetic for every reading, before dry and clay-like ones are set aside."""

    fos: Array
    """NaN for a usable reading means too dense to liquefy."""
    ic: Array
    """The behaviour index that the cut-off applies to."""
    steps: dict[str, Array]
    """Intermediates, by their ``PROFILE`` field names."""


@dataclass(frozen=True)
class Method:
    """A triggering method, and what it does and does not define."""

    label: str
    trigger: Callable[[SoilProfile, Array, Loading], Triggering]
    """Takes the profile at testing, Fc (%) and the loading."""
    fines: str | None
    """Its own Fc relation; None if it uses no Fc."""
    max_depth: float
    limits: str
    """What a reader of the report should know."""
    probability: Callable[[Array], Array] | None = None
    official_pga: float | None = None
    """For a Japanese code: the PGA, in g, at which the residential-land rank is the official one."""
    official_mw: float | None = None

    @property
    def via_n(self) -> bool:
        """True for an SPT code, which has a rank and no strains."""
        return self.official_pga is not None


def susceptible(method: Method, profile: SoilProfile, fines: Array, sand_like: Array, fc_only: bool) -> Array:
    """Flag the soil that can liquefy. ``sand_like`` (Ic within the cut-off) stands in for a laboratory Ip."""
    if not (method.via_n or profile.samples):
        return sand_like
    untested, low_plasticity = np.isnan(profile.ip), profile.ip <= LOW_PLASTICITY
    if not method.via_n:
        sandy = (fines if method.fines else profile.fines(PUBLISHED["bi2014"])) <= SANDY_FINES
        return low_plasticity | (sand_like & (untested | sandy))
    sandy = fines <= SANDY_FINES
    return sandy if fc_only else sandy | np.where(untested, sand_like, low_plasticity)
