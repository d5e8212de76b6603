"""Robertson & Wride (1998). Stresses in kPa; ``q`` is qc1Ncs."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..arrays import Array, hold, normal_cdf
from ..soil.behaviour import stepped_index
from ..soil.cone import ConeProfile
from ..soil.density import clean_sand_density
from ..sources import ROBERTSON_WRIDE
from .method import Gives, Loading, Method, Triggering
from .steps import Reading, Step, cone_index, demand, safety
from .susceptibility import by_behaviour

PA = 100.0
TOO_DENSE = 160.0


def grain_correction(ic: Array, fr: Array) -> Array:
    """Return Kc. The polynomial turns negative in peat, far past any cut-off, so it is held to 1 or more there."""
    polynomial = -0.403 * ic**4 + 5.581 * ic**3 - 21.63 * ic**2 + 33.75 * ic - 17.88
    clean = (ic <= 1.64) | ((ic < 2.36) & (fr < 0.5))
    return np.where(clean, 1.0, np.where(ic > 4.0, np.maximum(polynomial, 1.0), polynomial))


def cyclic_resistance(q: Array) -> Array:
    """Return CRR at Mw 7.5; unknown where the sand is too dense to liquefy."""
    crr = np.where(q < 50.0, 0.833 * q / 1000.0 + 0.05, 93.0 * (q / 1000.0) ** 3 + 0.08)
    return np.where(q < TOO_DENSE, crr, np.nan)


def stress_reduction(depth: Array) -> Array:
    """Return rd."""
    deep = np.where(depth <= 23.0, 1.174 - 0.0267 * depth, np.where(depth <= 30.0, 0.744 - 0.008 * depth, 0.5))
    return np.where(depth < 9.15, 1.0 - 0.00765 * depth, deep)


def magnitude_scaling(mw: float) -> float:
    """Return MSF."""
    return 10.0**2.24 / mw**2.56


def overburden_correction(q: Array, sigma_eff: Array) -> Array:
    """Return Kσ."""
    return overburden_correction_at(clean_sand_density(q), sigma_eff)


def overburden_correction_at(density: Array, sigma_eff: Array) -> Array:
    """Return Kσ at a relative density in %."""
    f = hold(1.0 - density / 200.0, 0.6, 0.8)
    return np.minimum((sigma_eff / PA) ** (f - 1.0), 1.0)


def probability(fos: Array) -> Array:
    """Return the probability of triggering, 0 to 1 (Ku et al. 2012)."""
    return normal_cdf(-(0.102 + np.log(fos)) / 0.276)


def _resistance_terms(profile: ConeProfile) -> tuple[Array, ...]:
    ic, n = stepped_index(profile.q_net, profile.fr, profile.sigma_eff, PA)
    cn = np.where(profile.usable, np.minimum((PA / profile.sigma_eff) ** n, 1.7), np.nan)
    return ic, n, cn, cn * 1000.0 * profile.qt / PA, grain_correction(ic, profile.fr)


def trigger(profile: ConeProfile, fines: Array, loading: Loading) -> Triggering:
    """Return the factor of safety and its intermediates. The method uses no Fc."""
    ic, n, cn, qc1n, kc = profile.once(_resistance_terms)
    q = kc * qc1n
    crr = cyclic_resistance(q)
    msf = np.full(q.size, magnitude_scaling(loading.mw))
    k_sigma = overburden_correction(q, loading.sigma_eff)
    rd = stress_reduction(loading.depth)
    csr = loading.stress_ratio(rd)
    steps = {"n_exp": n, "cn": cn, "qc1n": qc1n, "kc": kc, "qc1ncs": q, "crr": crr, "msf": msf}
    return Triggering(crr * msf * k_sigma / csr, ic, {**steps, "k_sigma": k_sigma, "rd": rd, "csr": csr}, q)


def grain_step(at: Reading) -> Step:
    """Return Kc."""
    polynomial = "−0.403 × {Ic}⁴ + 5.581 × {Ic}³ − 21.63 × {Ic}² + 33.75 × {Ic} − 17.88"
    if at["kc"] == 1.0:
        return Step("Kc", 1.0, "", "Fines correction: none in clean sand")
    return Step("Kc", at["kc"], polynomial, "Fines correction")


def resistance_step(at: Reading, q: str) -> Step:
    """Return CRR, from the symbol of the clean-sand resistance."""
    crr = f"0.833 × {q}/1000 + 0.05" if at["qc1ncs"] < 50.0 else f"93 × ({q}/1000)³ + 0.08"
    return Step("CRR", at["crr"], crr, "Cyclic resistance ratio")


def overburden_step(at: Reading, density: str) -> Step:
    """Return Kσ, from the term for Dr in %."""
    k_sigma = f"min(1, ({{σ'v,e}}/100)^(min(max(1 − {density}/200, 0.6), 0.8) − 1))"
    return Step("Kσ", at["k_sigma"], k_sigma, "Overburden correction")


def load_steps(at: Reading) -> Iterator[Step]:
    """Yield MSF, rd and CSR. The indices end at 20 m."""
    yield Step("MSF", at["msf"], "10^2.24/{M}^2.56", "Magnitude scaling factor")
    yield Step(
        "rd", at["rd"], "1 − 0.00765 × {z,e}" if at.depth < 9.15 else "1.174 − 0.0267 × {z,e}", "Stress reduction"
    )
    yield demand(at)


def working(at: Reading) -> Iterator[Step]:
    """Yield the lines of ``trigger``."""
    yield from cone_index(at, at.assessment.triggering.ic, at.assessment.triggering.steps["n_exp"], PA)
    yield Step("qc1N", at["qc1n"], "min(1.7, (100/{σ'v})^{n}) × 1000 × {qt}/100", "Tip resistance at one atmosphere")
    yield grain_step(at)
    yield Step("qc1Ncs", at["qc1ncs"], "{Kc} × {qc1N}", "Its clean-sand equivalent")
    yield resistance_step(at, "{qc1Ncs}")
    yield overburden_step(at, "(−85 + 76 × log({qc1Ncs}))")
    yield from load_steps(at)
    yield safety(at)


METHOD = Method(
    label="Robertson & Wride (1998)",
    about="Robertson & Wride",
    trigger=trigger,
    working=working,
    source=ROBERTSON_WRIDE,
    susceptible=by_behaviour,
    gives=(Gives.STRAINS,),
    fines=None,
    max_depth=np.inf,
    probability=probability,
    limits=(
        "It misses more of the liquefied case histories than Boulanger & Idriss (2014). The stress factor is held to "
        "1.7. It uses no Fc, so it has no Fc range."
    ),
)
