"""Moss et al. (2006). Tip resistance is in MPa, stresses in kPa."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..arrays import Array, hold, normal_cdf
from ..field import Field
from ..soil.behaviour import PA
from ..soil.cone import ConeProfile, cone_of
from ..sources import MOSS
from .method import Gives, Loading, Method, Triggering
from .steps import Reading, Step, cone_index, demand, held, safety
from .susceptibility import by_behaviour

DESIGN_DEVIATE = -1.036433
"""The normal deviate of the probability at which the factor of safety is taken, 0.15."""
MODEL_ERROR, CSR_WEIGHT = 1.632, 7.177


def stress_exponent(q: Array, rf: Array) -> Array:
    """Return c."""
    return 0.78 * q**-0.33 * (rf / np.log10(10.0 + q) ** 1.21) ** (0.32 * q**-0.35 - 0.49)


def normalised_tip(qt: Array, rf: Array, sigma_eff: Array) -> tuple[Array, Array]:
    """Return q1 and c, iterated until c settles."""
    q = qt
    for _ in range(100):
        c = stress_exponent(q, rf)
        q, before = qt * np.minimum((PA / sigma_eff) ** np.minimum(c, 10.0), 1.7), q
        if not (np.abs(q - before) > 1e-6 * q).any():
            break
    return q, c


def stress_reduction(depth: Array, pga: float, mw: float) -> Array:
    """Return rd. Unheld, it turns negative at depth in strong shaking."""

    def shape(feet: Array | float) -> Array:
        damping = 10.567 + 0.089 * np.exp(0.089 * (78.576 - feet - 7.760 * pga))
        return 1.0 + (-9.147 - 4.173 * pga + 0.652 * mw) / damping

    feet = 3.28 * depth
    return hold(shape(feet) / shape(0.0) - 0.0014 * (feet - 65.0) * (depth >= 20.0), 0.2, 1.0)


def duration_weighting(mw: float) -> float:
    """Return DWF."""
    return 17.84 * min(max(mw, 5.5), 8.5) ** -1.43


def cyclic_resistance(q1: Array, rf: Array, c: Array, sigma_eff: Array, mw: float) -> Array:
    """Return CRR at a probability of 0.15. Rf enters here, so q1 gets no increment for fines."""
    capacity = q1**1.045 + 0.110 * q1 * rf + 0.001 * rf + c * (1.0 + 0.850 * rf)
    limit_state = capacity - 0.848 * math.log(mw) - 0.002 * np.log(sigma_eff) - 20.923
    return np.exp((limit_state + MODEL_ERROR * DESIGN_DEVIATE) / CSR_WEIGHT)


def probability(fos: Array) -> Array:
    """Return the probability of triggering, 0 to 1."""
    return normal_cdf(DESIGN_DEVIATE - CSR_WEIGHT * np.log(fos) / MODEL_ERROR)


def _resistance_terms(profile: ConeProfile) -> tuple[Array, Array, Array]:
    rf = hold(profile.rf, 0.5, 5.0)
    return (rf, *normalised_tip(np.where(profile.usable, profile.qt, np.nan), rf, profile.sigma_eff))


def trigger(profile: ConeProfile, fines: Array, loading: Loading) -> Triggering:
    """Return the factor of safety and its intermediates. The method has no qc1Ncs: the strains take that of bi2014."""
    rf, q1, c = profile.once(_resistance_terms)
    crr = cyclic_resistance(q1, rf, c, loading.sigma_eff, loading.mw)
    rd = stress_reduction(loading.depth, loading.pga, loading.mw)
    dwf = duration_weighting(loading.mw)
    csr = loading.stress_ratio(rd) / dwf
    steps = {"c_exp": c, "q1": q1, "dwf": np.full(c.size, dwf), "qc1ncs": profile.qc1ncs}
    return Triggering(crr / csr, profile.stepped[0], {**steps, "crr": crr, "rd": rd, "csr": csr}, profile.qc1ncs)


def working(at: Reading) -> Iterator[Step]:
    """Yield the lines of ``trigger``."""
    profile = cone_of(at.assessment.profile, METHOD.label)
    yield from cone_index(at, *profile.stepped, PA)
    ratio = held("{fs}/(10 × {qt})", at(profile.rf), 0.5, 5.0)
    yield Step("Rf", at(profile.once(_resistance_terms)[0]), ratio, "Friction ratio on qt", "%")
    exponent = "0.78 × {q1}^(−0.33) × ({Rf}/log(10 + {q1})^1.21)^(0.32 × {q1}^(−0.35) − 0.49)"
    yield Step("c", at["c_exp"], exponent, "Stress exponent, iterated with q1")
    yield Step("q1", at["q1"], "{qt} × min(1.7, (101.325/{σ'v})^{c})", "Normalised tip resistance", "MPa")
    capacity = "{q1}^1.045 + 0.11 × {q1} × {Rf} + 0.001 × {Rf} + {c} × (1 + 0.85 × {Rf})"
    crr = f"exp(({capacity} − 0.848 × ln({{M}}) − 0.002 × ln({{σ'v,e}}) − 20.923 − 1.632 × 1.0364)/7.177)"
    yield Step("CRR", at["crr"], crr, "Cyclic resistance ratio at a probability of 0.15")
    shape = "(1 + (0.652 × {M} − 4.173 × {PGA} − 9.147)/(10.567 + 0.089 × exp(0.089 × (78.576 − 7.76 × {PGA}DEPTH))))"
    rd = f"{shape.replace('DEPTH', ' − 3.28 × {z,e}')}/{shape.replace('DEPTH', '')}"
    yield Step("rd", at["rd"], rd if at["rd"] > 0.2 else f"max({rd}, 0.2)", "Stress reduction")
    magnitude = held("{M}", at.assessment.scenario.mw, 5.5, 8.5)
    yield Step("DWF", at["dwf"], f"17.84 × {magnitude}^(−1.43)", "Duration weighting")
    yield from (demand(at, "/{DWF}"), safety(at, "{CRR}/{CSR}"))


METHOD = Method(
    label="Moss et al. (2006)",
    about="Moss et al.",
    trigger=trigger,
    working=working,
    source=MOSS,
    susceptible=by_behaviour,
    gives=(Gives.STRAINS,),
    fines=None,
    max_depth=np.inf,
    probability=probability,
    columns=(
        Field("c_exp", float, "Stress exponent c", "", "Moss's, iterated."),
        Field("q1", float, "Normalised tip q1", "MPa", "Moss's."),
        Field("dwf", float, "DWF", "", "Moss's duration weighting, by which csr is divided already."),
    ),
    limits="FS is taken at a probability of 0.15; at 0.50, which some programs take, it is 27 % higher. The strains "
    "use the qc1Ncs of Boulanger & Idriss (2014). It uses no Fc, so it has no Fc range.",
)
