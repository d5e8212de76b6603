"""Youd et al. (2001), the companion of Robertson & Wride (1998) for the SPT."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...arrays import Array, hold
from ...soil.spt.equations import clean_sand_density
from ...soil.spt.profile import BoreholeProfile
from ...sources import IDRISS_BOULANGER, YOUD
from .. import rw1998
from ..method import Gives, Loading, Method, Triggering
from ..steps import Reading, Step, fines_steps, n_at_60, safety
from ..susceptibility import by_log
from . import strains

TOO_DENSE = 30.0


def clean_sand_blows(n1_60: Array, fines: Array) -> Array:
    """Return (N1)60cs = α + β (N1)60, from Fc (%)."""
    between = hold(fines, 5.0, 35.0)
    alpha = np.where(fines <= 5.0, 0.0, np.where(fines >= 35.0, 5.0, np.exp(1.76 - 190.0 / between**2)))
    beta = np.where(fines <= 5.0, 1.0, np.where(fines >= 35.0, 1.2, 0.99 + between**1.5 / 1000.0))
    return alpha + beta * n1_60


def cyclic_resistance(x: Array) -> Array:
    """Return CRR at Mw 7.5; unknown where the sand is too dense to liquefy."""
    x = np.where(x < TOO_DENSE, x, np.nan)
    return 1.0 / (34.0 - x) + x / 135.0 + 50.0 / (10.0 * x + 45.0) ** 2 - 1.0 / 200.0


def trigger(profile: BoreholeProfile, fines: Array, loading: Loading) -> Triggering:
    """Return the factor of safety and its intermediates."""
    cn = np.minimum(np.sqrt(rw1998.PA / profile.sigma_eff), 1.7)
    n1_60 = cn * profile.n60
    x = clean_sand_blows(n1_60, fines)
    crr = cyclic_resistance(x)
    msf = np.full(x.size, rw1998.magnitude_scaling(loading.mw))
    k_sigma = rw1998.overburden_correction_at(clean_sand_density(n1_60), loading.sigma_eff)
    rd = rw1998.stress_reduction(loading.depth)
    csr = loading.stress_ratio(rd)
    steps = {"cn": cn, "n1_60cs": x, "crr": crr, "msf": msf, "k_sigma": k_sigma, "rd": rd, "csr": csr}
    return Triggering(crr * msf * k_sigma / csr, profile.ic, steps, x)


def working(at: Reading) -> Iterator[Step]:
    """Yield the lines of ``trigger``."""
    yield from (*n_at_60(at), *fines_steps(at))
    yield Step("CN", at["cn"], "min(1.7, √(100/{σ'v}))", "Overburden factor")
    between = "exp(1.76 − 190/{Fc}²) + (0.99 + {Fc}^1.5/1000) × "
    with_fines = "" if at.fines <= 5.0 else "5 + 1.2 × " if at.fines >= 35.0 else between
    x = "{(N1)60cs}"
    yield Step("(N1)60cs", at["n1_60cs"], with_fines + "{CN} × {N60}", "Clean-sand N at one atmosphere")
    yield Step("CRR", at["crr"], f"1/(34 − {x}) + {x}/135 + 50/(10 × {x} + 45)² − 1/200", "Cyclic resistance ratio")
    yield rw1998.overburden_step(at, "100 × √({CN} × {N60}/46)")
    yield from rw1998.load_steps(at)
    yield safety(at)


METHOD = Method(
    label="Youd et al. (2001)",
    about="Youd et al.",
    trigger=trigger,
    working=working,
    source=YOUD,
    strain_sources=(IDRISS_BOULANGER,),
    susceptible=by_log,
    gives=(Gives.STRAINS,),
    fines="logged",
    max_depth=np.inf,
    strains=strains.strains,
    limits=f"Sand is too dense from (N1)60cs = 30. {strains.LIMITS}",
)
