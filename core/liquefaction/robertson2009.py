"""Robertson (2009), for all soils. Stresses in kPa."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..arrays import Array, blank
from ..field import Field
from ..soil.cone import ConeProfile
from ..sources import ROBERTSON_2009
from . import rw1998
from .method import Gives, Loading, Method, Triggering
from .steps import Reading, Step, cone_index, held, safety
from .susceptibility import by_behaviour

TRANSITION_FROM, CLAY_FROM = 2.5, 2.7


def grain_correction(ic: Array, fr: Array) -> Array:
    """Return Kc; NaN for clay."""
    kc = np.where(ic <= TRANSITION_FROM, rw1998.grain_correction(ic, fr), 6e-7 * ic**16.76)
    return np.where(ic < CLAY_FROM, kc, np.nan)


def as_sand(ic: Array) -> Array:
    """Return Ic held to just under that of clay, where the sand's branch ends."""
    return np.minimum(ic, CLAY_FROM - 1e-9)


def _resistance_terms(profile: ConeProfile) -> tuple[Array, Array, Array]:
    qtn, ic, _ = profile.iterated
    kc = grain_correction(as_sand(ic), profile.fr)
    return kc, kc * qtn, rw1998.cyclic_resistance(kc * qtn)


def trigger(profile: ConeProfile, fines: Array, loading: Loading) -> Triggering:
    """Return the factor of safety and its intermediates, by the sand's branch for whatever can liquefy."""
    qtn, ic, n = profile.iterated
    kc, q, crr = profile.once(_resistance_terms)
    msf = np.full(q.size, rw1998.magnitude_scaling(loading.mw))
    rd = rw1998.stress_reduction(loading.depth)
    csr = loading.stress_ratio(rd)
    steps = {"n_exp": n, "qtn_liq": qtn, "kc": kc, "qc1ncs": q, "crr": crr, "msf": msf, "rd": rd, "csr": csr}
    clay = {"kc": blank(q.size), "qc1ncs": blank(q.size), "crr": 0.053 * qtn}
    as_clay = {name: np.where(ic >= CLAY_FROM, own, steps[name]) for name, own in clay.items()}
    return Triggering(crr * msf / csr, ic, steps, q, as_clay)


def working(at: Reading) -> Iterator[Step]:
    """Yield the lines of ``trigger``."""
    triggering = at.assessment.triggering
    rule = "min(1, 0.381 × {Ic} + 0.05 × {σ'v}/100 − 0.15)"
    yield from cone_index(at, triggering.ic, triggering.steps["n_exp"], 100.0, rule)
    if at(triggering.ic) <= TRANSITION_FROM:
        yield rw1998.grain_step(at)
    else:
        yield Step(
            "Kc", at["kc"], f"0.0000006 × {held('{Ic}', at(triggering.ic), 0, CLAY_FROM)}^16.76", "Fines correction"
        )
    yield Step("Qtn,cs", at["qc1ncs"], "{Kc} × {Qtn}", "Its clean-sand equivalent")
    yield rw1998.resistance_step(at, "{Qtn,cs}")
    yield from rw1998.load_steps(at)
    yield safety(at, "{CRR} × {MSF}/{CSR}")


METHOD = Method(
    label="Robertson (2009)",
    about="Robertson's method for all soils; set IC_LIMIT to 2.7 to follow the author",
    trigger=trigger,
    working=working,
    source=ROBERTSON_2009,
    susceptible=by_behaviour,
    gives=(Gives.STRAINS,),
    fines=None,
    max_depth=np.inf,
    probability=rw1998.probability,
    columns=(Field("qtn_liq", float, "Qtn of the method", "", "Robertson's; qc1ncs holds his Qtn,cs."),),
    limits="The stress factor has no cap, which raises the resistance near the surface. A reading with Ic from 2.7 "
    "that a sample or IC_LIMIT makes susceptible is assessed as at Ic just under 2.7. "
    "It uses no Fc, so it has no Fc range.",
)
