"""The earthquake scenario and the choice of method."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache

from ..errors import LiqScreenError, check_choice, check_range
from ..messages import warning
from ..soil.options import WATER_DEPTH_RANGE
from . import aij, bi2014, jra, moss2006, robertson2009, rw1998
from .method import Method, Triggering
from .spt import bi2014 as bi2014_spt
from .spt import youd2001

METHODS: dict[str, Method] = {
    "bi2014": replace(bi2014.METHOD, for_boreholes=bi2014_spt.METHOD),
    "rw1998": replace(rw1998.METHOD, for_boreholes=youd2001.METHOD),
    "aij": replace(aij.METHOD, for_boreholes=aij.FOR_BOREHOLES),
    "jra": replace(jra.METHOD, for_boreholes=jra.FOR_BOREHOLES),
    "moss2006": moss2006.METHOD,
    "robertson2009": robertson2009.METHOD,
}
MOTIONS = ("type1", "type2")
BELOW_END = ("unknown", "firm_if_refusal", "firm")
MAX_PGA = 1.5


@dataclass(frozen=True)
class Scenario:
    """Each name is its Processing parameter in lower case. Depths in m."""

    pga: float
    """Peak ground acceleration at the surface, in g."""
    mw: float = 7.5
    method: str = "bi2014"
    gwt_eq: float | None = None
    """Water depth during the earthquake, below the ground as tested; None is as at testing."""
    ic_limit: float = 2.6
    max_depth: float = 20.0
    motion: str = "type1"
    fill_height: float = 0.0
    fill_weight: float = 18.0
    """kN/m³."""
    skip_transitions: bool = False
    fc_range: bool = True
    fc_only: bool = False
    """For ``aij`` and ``jra``: assess Fc ≤ 35 alone."""
    crust_run: float = 0.2
    """The thinnest run of liquefied or unmeasured ground that ends the crust."""
    base_depth: float | None = None
    """Below this depth, as tested, unmeasured ground is firm."""
    below_end: str = "unknown"
    """What the ground below the sounding's end is taken for."""
    nkt: float = 15.0
    """The cone factor behind the strength of clay."""
    name: str = ""
    """Among several scenarios."""

    def __post_init__(self) -> None:
        check_pga(self.pga)
        check_range("The magnitude MW", self.mw, 4.0, 9.5)
        check_choice("METHOD", self.method, METHODS)
        check_choice("MOTION", self.motion, MOTIONS)
        check_range("The water depth GWT_EQ", self.gwt_eq, *WATER_DEPTH_RANGE, "m")
        check_range("IC_LIMIT", self.ic_limit, 1.5, 4.0)
        check_range("MAX_DEPTH", self.max_depth, 0.5, 200.0, "m")
        check_range("FILL_HEIGHT", self.fill_height, 0.0, 15.0, "m")
        check_range("FILL_WEIGHT", self.fill_weight, 10.0, 26.0, "kN/m³")
        check_range("BASE_DEPTH", self.base_depth, 0.0, 300.0, "m")
        check_choice("BELOW_END", self.below_end, BELOW_END)
        check_range("NKT", self.nkt, 5.0, 40.0)
        check_range("CRUST_RUN", self.crust_run, 0.0, 5.0, "m")


def needs_cone(name: str) -> str:
    """Return why a method cannot assess a borehole, and which can."""
    others = ", ".join(other for other, method in METHODS.items() if method.for_boreholes)
    return f"{name} needs a cone, so it cannot assess a borehole; these methods can: {others}"


@cache
def without_form(name: str) -> Method:
    """Return what stands for such a method at a borehole, beside other scenarios: it assesses no depth."""
    return replace(
        METHODS[name],
        trigger=lambda profile, fines, _: Triggering(fines, profile.ic, {"csr": fines}),
        susceptible=lambda profile, fines, sand_like, _: sand_like,
        fines=None,
        max_depth=0.0,
        gives=(),
        columns=(),
        remarks=lambda scenario, water: [warning("needs_cone", needs_cone(name))],
    )


def check_pga(pga: float) -> None:
    """Refuse a PGA that cannot be in g, and give the likely conversion."""
    if not pga > 0:
        raise LiqScreenError(f"PGA is {pga:g}; it must be above 0, in g.")
    if pga > 20.0:
        raise LiqScreenError(
            f"PGA is {pga:g}, which looks like gal (cm/s²). Give it in g: {pga:g} / 981 = {pga / 981:.3f}."
        )
    if pga > MAX_PGA:
        raise LiqScreenError(f"PGA is {pga:g}, which looks like m/s². Give it in g: {pga:g} / 9.81 = {pga / 9.81:.3f}.")
