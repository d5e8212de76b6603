"""Boulanger & Idriss (2014), for the SPT."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...arrays import Array, normal_cdf
from ...soil.behaviour import PA
from ...soil.spt.profile import BoreholeProfile
from ...sources import BOULANGER_IDRISS, IDRISS_BOULANGER
from .. import bi2014
from ..method import Gives, Loading, Method, Triggering
from ..steps import Reading, Step, fines_steps, held, n_at_60
from ..susceptibility import by_log
from . import strains

TOO_DENSE = 37.5


def cyclic_resistance(x: Array) -> Array:
    """Return CRR at Mw 7.5 and one atmosphere; unknown where the sand is too dense to liquefy."""
    x = np.where(x < TOO_DENSE, x, np.nan)
    return np.exp(x / 14.1 + (x / 126.0) ** 2 - (x / 23.6) ** 3 + (x / 25.4) ** 4 - 2.8)


def magnitude_scaling(x: Array, mw: float) -> Array:
    """Return MSF."""
    greatest = np.minimum(1.09 + (x / 31.5) ** 2, 2.2)
    return 1.0 + (greatest - 1.0) * (8.64 * math.exp(-mw / 4.0) - 1.325)


def overburden_correction(x: Array, sigma_eff: Array) -> Array:
    """Return Kσ."""
    c = np.minimum(1.0 / (18.9 - 2.55 * np.sqrt(np.minimum(x, 37.0))), 0.3)
    return np.minimum(1.0 - c * np.log(sigma_eff / PA), 1.1)


def probability(fos: Array) -> Array:
    """Return the probability of triggering, 0 to 1, for the model's uncertainty alone."""
    return normal_cdf(-1.0 - np.log(fos) / 0.13)


def safety_factor(x: Array, loading: Loading) -> tuple[Array, dict[str, Array]]:
    """Return FS and its intermediates."""
    crr = cyclic_resistance(x)
    msf = magnitude_scaling(x, loading.mw)
    k_sigma = overburden_correction(x, loading.sigma_eff)
    rd = bi2014.stress_reduction(loading.depth, loading.mw)
    csr = loading.stress_ratio(rd)
    return crr * msf * k_sigma / csr, {"n1_60cs": x, "crr": crr, "msf": msf, "k_sigma": k_sigma, "rd": rd, "csr": csr}


def trigger(profile: BoreholeProfile, fines: Array, loading: Loading) -> Triggering:
    """Return the factor of safety and its intermediates."""
    x, cn = profile.clean_sand_blows
    fos, steps = safety_factor(x, loading)
    return Triggering(fos, profile.ic, {"cn": cn, **steps}, x)


def working(at: Reading) -> Iterator[Step]:
    """Yield the lines of ``trigger``."""
    yield from (*n_at_60(at), *fines_steps(at))
    x, value = "{(N1)60cs}", at["n1_60cs"]
    cn = f"min(1.7, (101.325/{{σ'v}})^(0.784 − 0.0768 × √({held(x, value, 1, 46)})))"
    yield Step("CN", at["cn"], cn, "Overburden factor, iterated with (N1)60cs")
    clean = "{CN} × {N60} + exp(1.63 + 9.7/({Fc} + 0.01) − (15.7/({Fc} + 0.01))²)"
    yield Step("(N1)60cs", value, clean, "Clean-sand N at one atmosphere")
    yield Step(
        "CRR", at["crr"], f"exp({x}/14.1 + ({x}/126)² − ({x}/23.6)³ + ({x}/25.4)⁴ − 2.8)", "Cyclic resistance ratio"
    )
    msf = f"1 + (min(2.2, 1.09 + ({x}/31.5)²) − 1) × (8.64 × exp(−{{M}}/4) − 1.325)"
    yield Step("MSF", at["msf"], msf, "Magnitude scaling factor")
    k_sigma = f"min(1.1, 1 − min(0.3, 1/(18.9 − 2.55 × √({held(x, value, 0, 37)}))) × ln({{σ'v,e}}/101.325))"
    yield Step("Kσ", at["k_sigma"], k_sigma, "Overburden correction")
    yield from bi2014.load_steps(at)


METHOD = Method(
    label="Boulanger & Idriss (2014), SPT",
    about="Boulanger & Idriss",
    trigger=trigger,
    working=working,
    source=BOULANGER_IDRISS,
    strain_sources=(IDRISS_BOULANGER,),
    susceptible=by_log,
    gives=(Gives.STRAINS,),
    fines="logged",
    max_depth=bi2014.METHOD.max_depth,
    probability=probability,
    strains=strains.strains,
    limits=f"Sand is too dense from (N1)60cs = 37.5. {strains.LIMITS}",
)
