"""The SPT procedure of the Japan Road Association (2017): on measured N, or the cone's equivalent."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Array
from ..messages import Message, note, warning
from ..soil.profile import SoilProfile
from ..soil.spt.profile import BoreholeProfile
from ..sources import JRA
from .method import Gives, Loading, Method, Triggering
from .steps import Reading, Step, fines_steps, n_at_78, safety
from .susceptibility import by_fines

if TYPE_CHECKING:
    from .scenario import Scenario

NO_CHECK_BELOW = 10.0
"""The code asks for no check where the water table is deeper than this, in m."""
GRAVEL_FROM = 2.0
"""D50, in mm."""
MAGNITUDES = (6.5, 8.0)
"""Between these, its LPI is near that of a method that takes the magnitude."""


def fines_factor(fines: Array) -> Array:
    """Return cFC from Fc (%)."""
    return np.where(fines < 10.0, 1.0, np.where(fines < 40.0, (fines + 20.0) / 30.0, (fines - 16.0) / 12.0))


def cyclic_resistance(na: Array) -> Array:
    """Return RL."""
    loose = 0.0882 * np.sqrt((0.85 * na + 2.1) / 1.7)
    dense = 0.0882 * np.sqrt(na / 1.7) + 1.6e-6 * np.maximum(na - 14.0, 0.0) ** 4.5
    return np.where(na < 14.0, loose, dense)


def motion_factor(rl: Array, motion: str) -> Array:
    """Return cw."""
    if motion == "type1":
        return np.ones_like(rl)
    return np.where(rl <= 0.1, 1.0, np.where(rl <= 0.4, 3.3 * rl + 0.67, 2.0))


def gravel_factor(d50: Array) -> Array:
    """Return Na/N1 of gravel, from D50 (mm)."""
    return 1.0 - 0.36 * np.log10(d50 / GRAVEL_FROM)


def safety_factor(
    n: Array, fines: Array, sigma_eff: Array, loading: Loading, d50: Array | None = None
) -> tuple[Array, dict[str, Array]]:
    """Return FL and its intermediates from N, Fc (%), the effective stress at testing (kPa) and D50 (mm)."""
    n1 = 170.0 * n / (sigma_eff + 70.0)
    c_fc = fines_factor(fines)
    na = c_fc * (n1 + 2.47) - 2.47
    if d50 is not None:
        na = np.where(d50 >= GRAVEL_FROM, gravel_factor(d50) * n1, na)
    na = np.minimum(na, 40.0)
    rl = cyclic_resistance(na)
    rd = 1.0 - 0.015 * loading.depth
    cw = motion_factor(rl, loading.motion)
    load = rd * loading.pga * loading.sigma_v / loading.sigma_eff
    return cw * rl / load, {"n": n, "n1_code": n1, "c_fc": c_fc, "na": na, "crr": rl, "cw": cw, "rd": rd, "csr": load}


def trigger(profile: SoilProfile, fines: Array, loading: Loading) -> Triggering:
    """Return the factor of safety and its intermediates. PGA is the seismic coefficient khg."""
    fos, steps = safety_factor(profile.n, fines, profile.sigma_eff, loading)
    return Triggering(fos, profile.ic, steps)


def trigger_borehole(profile: BoreholeProfile, fines: Array, loading: Loading) -> Triggering:
    """Return the same from measured N, with the code's own rule for gravel."""
    fos, steps = safety_factor(profile.n78, fines, profile.sigma_eff, loading, profile.grain_size)
    return Triggering(fos, profile.ic, steps)


def remarks(scenario: Scenario, water: float) -> Iterator[Message]:
    """Say where the magnitude matters, where the code asks for no check, and where the rank is not the official one."""
    if not MAGNITUDES[0] <= scenario.mw <= MAGNITUDES[1]:
        effect = "understates" if scenario.mw > MAGNITUDES[1] else "overstates"
        yield warning(
            "magnitude_ignored",
            f"jra ignores the magnitude, and Mw {scenario.mw:g} is outside 6.5–8: it probably {effect} the hazard",
        )
    if water > NO_CHECK_BELOW:
        yield note("no_check", "JRA asks for no check where the water table is below 10 m; computed all the same")
    if abs(scenario.pga - 0.20) >= 0.005 or scenario.motion != "type1":
        yield note("unofficial_rank", "the rank is not the official one, which takes khg 0.20 with type 1 motion")


def working(at: Reading) -> Iterator[Step]:
    """Yield the lines of ``trigger``."""
    profile = at.assessment.profile
    yield from (*n_at_78(at), *fines_steps(at))
    yield Step("N1", at["n1_code"], "170 × {N78}/({σ'v} + 70)", "N at one atmosphere")
    if isinstance(profile, BoreholeProfile) and at(profile.grain_size) >= GRAVEL_FROM:
        yield Step("D50", at(profile.grain_size), "", "Mean grain size", "mm")
        na = "(1 − 0.36 × log({D50}/2)) × {N1}"
    else:
        factor = "1" if at.fines < 10 else "({Fc} + 20)/30" if at.fines < 40 else "({Fc} − 16)/12"
        yield Step("cFC", at["c_fc"], factor, "Factor for fines")
        na = "{cFC} × ({N1} + 2.47) − 2.47"
    yield Step("Na", at["na"], f"min({na}, 40)", "Corrected N")
    loose, dense = "0.0882 × √((0.85 × {Na} + 2.1)/1.7)", "0.0882 × √({Na}/1.7) + 0.0000016 × ({Na} − 14)^4.5"
    yield Step("RL", at["crr"], loose if at["na"] < 14.0 else dense, "Cyclic strength")
    motion = at.assessment.scenario.motion
    yield Step("cw", at["cw"], "" if at["cw"] in (1.0, 2.0) else "3.3 × {RL} + 0.67", f"Factor for motion {motion}")
    yield Step("rd", at["rd"], "1 − 0.015 × {z,e}", "Stress reduction")
    yield Step("L", at["csr"], "{rd} × {PGA} × {σv,e}/{σ'v,e}", "Shear stress ratio")
    yield safety(at, "{cw} × {RL}/{L}")


METHOD = Method(
    label="JRA (2017) via equivalent N",
    about="the SPT procedure of the Japan Road Association, via equivalent N",
    trigger=trigger,
    working=working,
    source=JRA,
    susceptible=by_fines,
    gives=(Gives.RANK,),
    remarks=remarks,
    fines="sanematsu",
    max_depth=20.0,
    options=("motion", "fc_only"),
    limits="This is the code's SPT procedure fed with an equivalent N. PGA is taken as khg, and the magnitude is not "
    "used. It raises a false alarm in over half of the case histories that did not liquefy. Na is held to 40.",
)
FOR_BOREHOLES = replace(
    METHOD,
    label="JRA (2017)",
    trigger=trigger_borehole,
    limits="N of another hammer than the Japanese is brought to 78 % energy. PGA is taken as khg, and the magnitude is "
    "not used. Na is held to 40.",
)
