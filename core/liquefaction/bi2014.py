"""Boulanger & Idriss (2014). Stresses in kPa; ``q`` is qc1Ncs."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..arrays import Array, normal_cdf
from ..soil.behaviour import PA
from ..soil.cone import ConeProfile
from ..sources import BOULANGER_IDRISS
from .method import Gives, Loading, Method, Triggering
from .steps import Reading, Step, cone_index, demand, fines_steps, held, safety
from .susceptibility import by_behaviour

MAX_Q = 211.0


def cyclic_resistance(q: Array) -> Array:
    """Return CRR at Mw 7.5 and one atmosphere."""
    q = np.minimum(q, MAX_Q)
    q2 = q * q
    return np.exp(q / 113.0 + q2 / 1000.0**2 - q2 * q / 140.0**3 + q2 * q2 / 137.0**4 - 2.80)


def magnitude_scaling(q: Array, mw: float) -> Array:
    """Return MSF."""
    greatest = np.minimum(1.09 + q * q * q / 180.0**3, 2.2)
    return 1.0 + (greatest - 1.0) * (8.64 * math.exp(-mw / 4.0) - 1.325)


def overburden_correction(q: Array, sigma_eff: Array) -> Array:
    """Return Kσ."""
    c = np.minimum(1.0 / (37.3 - 8.27 * np.minimum(q, MAX_Q) ** 0.264), 0.3)
    return np.minimum(1.0 - c * np.log(sigma_eff / PA), 1.1)


def stress_reduction(depth: Array, mw: float) -> Array:
    """Return rd, which holds to 34 m."""
    alpha = -1.012 - 1.126 * np.sin(depth / 11.73 + 5.133)
    beta = 0.106 + 0.118 * np.sin(depth / 11.28 + 5.142)
    return np.exp(alpha + beta * mw)


def probability(fos: Array) -> Array:
    """Return the probability of triggering, 0 to 1, for the model's uncertainty alone."""
    return normal_cdf(-1.0 - np.log(fos) / 0.20)


def trigger(profile: ConeProfile, fines: Array, loading: Loading) -> Triggering:
    """Return the factor of safety and its intermediates."""
    ic, n = profile.stepped
    q, qc1n, cn = profile.clean_sand(fines)
    crr = cyclic_resistance(q)
    msf = magnitude_scaling(q, loading.mw)
    k_sigma = overburden_correction(q, loading.sigma_eff)
    rd = stress_reduction(loading.depth, loading.mw)
    csr = loading.stress_ratio(rd)
    steps = {"n_exp": n, "cn": cn, "qc1n": qc1n, "qc1ncs": q, "crr": crr, "msf": msf, "k_sigma": k_sigma}
    return Triggering(crr * msf * k_sigma / csr, ic, {**steps, "rd": rd, "csr": csr}, q)


def load_steps(at: Reading) -> Iterator[Step]:
    """Yield rd, CSR and FS."""
    rd = "exp(−1.012 − 1.126 × sin({z,e}/11.73 + 5.133) + {M} × (0.106 + 0.118 × sin({z,e}/11.28 + 5.142)))"
    yield from (Step("rd", at["rd"], rd, "Stress reduction; angles in radians"), demand(at), safety(at))


def working(at: Reading) -> Iterator[Step]:
    """Yield the lines of ``trigger``."""
    yield from cone_index(at, at.assessment.triggering.ic, at.assessment.triggering.steps["n_exp"], PA)
    yield from fines_steps(at)
    exponent = f"1.338 − 0.249 × {held('{qc1Ncs}', at['qc1ncs'], 21, 254)}^0.264"
    yield Step("CN", at["cn"], f"min(1.7, (101.325/{{σ'v}})^({exponent}))", "Overburden factor, iterated with qc1Ncs")
    yield Step("qc1N", at["qc1n"], "{CN} × 1000 × {qt}/101.325", "Tip resistance at one atmosphere")
    increment = "(11.9 + {qc1N}/14.6) × exp(1.63 − 9.7/({Fc} + 2) − (15.7/({Fc} + 2))²)"
    yield Step("qc1Ncs", at["qc1ncs"], "{qc1N} + " + increment, "Its clean-sand equivalent")
    q = held("{qc1Ncs}", at["qc1ncs"], 0, MAX_Q)
    yield Step(
        "CRR", at["crr"], f"exp({q}/113 + ({q}/1000)² − ({q}/140)³ + ({q}/137)⁴ − 2.8)", "Cyclic resistance ratio"
    )
    msf = "1 + (min(2.2, 1.09 + ({qc1Ncs}/180)³) − 1) × (8.64 × exp(−{M}/4) − 1.325)"
    yield Step("MSF", at["msf"], msf, "Magnitude scaling factor")
    k_sigma = f"min(1.1, 1 − min(0.3, 1/(37.3 − 8.27 × {q}^0.264)) × ln({{σ'v,e}}/101.325))"
    yield Step("Kσ", at["k_sigma"], k_sigma, "Overburden correction")
    yield from load_steps(at)


METHOD = Method(
    label="Boulanger & Idriss (2014)",
    about="Boulanger & Idriss",
    trigger=trigger,
    working=working,
    source=BOULANGER_IDRISS,
    susceptible=by_behaviour,
    gives=(Gives.STRAINS, Gives.MANIFESTATION),
    fines="bi2014",
    max_depth=34.0,
    probability=probability,
    limits="The method was fitted to the case histories by which it is usually judged. qc1Ncs is held to 211 in CRR.",
)
