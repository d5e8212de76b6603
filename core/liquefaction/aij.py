"""The SPT procedure of the Architectural Institute of Japan (2019): on measured N, or the cone's equivalent."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Array
from ..messages import Message, note
from ..soil.profile import SoilProfile
from ..sources import AIJ
from .method import Gives, Loading, Method, Triggering
from .steps import Reading, Step, fines_steps, n_at_78, safety
from .susceptibility import by_fines

if TYPE_CHECKING:
    from .scenario import Scenario


def fines_increment(fines: Array) -> Array:
    """Return ΔNf from Fc (%)."""
    return np.interp(fines, (5.0, 10.0, 20.0, 50.0), (0.0, 6.0, 8.0, 11.0))


def cyclic_resistance(na: Array) -> Array:
    """Return τl/σ'v."""
    root = 16.0 * np.sqrt(na)
    return 0.45 * 0.57 * (root / 100.0 + (root / 80.0) ** 14)


def safety_factor(n: Array, fines: Array, sigma_eff: Array, loading: Loading) -> tuple[Array, dict[str, Array]]:
    """Return FL and its intermediates from N, Fc (%) and the effective stress at testing (kPa)."""
    n1 = n * np.sqrt(100.0 / sigma_eff)
    increment = fines_increment(fines)
    na = np.minimum(n1 + increment, 40.0)
    crr = cyclic_resistance(na)
    rd = 1.0 - 0.015 * loading.depth
    csr = 0.1 * (loading.mw - 1.0) * loading.pga * loading.sigma_v / loading.sigma_eff * rd
    return crr / csr, {"n": n, "n1_code": n1, "dnf": increment, "na": na, "crr": crr, "rd": rd, "csr": csr}


def trigger(profile: SoilProfile, fines: Array, loading: Loading) -> Triggering:
    """Return the factor of safety and its intermediates."""
    fos, steps = safety_factor(profile.n78, fines, profile.sigma_eff, loading)
    return Triggering(fos, profile.ic, steps)


def remarks(scenario: Scenario, water: float) -> Iterator[Message]:
    """Say where the scenario is not that of the official rank."""
    if abs(scenario.pga - 2.0 / 9.81) >= 0.005 or scenario.mw != 7.5:
        yield note("unofficial_rank", "the rank is not the official one, which takes M 7.5 with 2.0 m/s²")


def working(at: Reading) -> Iterator[Step]:
    """Yield the lines of ``trigger``."""
    yield from (*n_at_78(at), *fines_steps(at))
    yield Step("N1", at["n1_code"], "{N78} × √(100/{σ'v})", "N at one atmosphere")
    lines = ((5, "0"), (10, "1.2 × ({Fc} − 5)"), (20, "6 + 0.2 × ({Fc} − 10)"), (50, "8 + 0.1 × ({Fc} − 20)"))
    yield Step("ΔNf", at["dnf"], next((line for most, line in lines if at.fines <= most), "11"), "Increment for fines")
    yield Step("Na", at["na"], "min({N1} + {ΔNf}, 40)", "Corrected N")
    yield Step(
        "τl/σ'v", at["crr"], "0.45 × 0.57 × (16 × √({Na})/100 + (16 × √({Na})/80)^14)", "Cyclic resistance ratio"
    )
    yield Step("rd", at["rd"], "1 − 0.015 × {z,e}", "Stress reduction")
    yield Step("τd/σ'v", at["csr"], "0.1 × ({M} − 1) × {PGA} × {σv,e}/{σ'v,e} × {rd}", "Cyclic stress ratio")
    yield safety(at, "({τl/σ'v})/({τd/σ'v})")


METHOD = Method(
    label="AIJ (2019) via equivalent N",
    about=(
        "the SPT procedure of the Architectural Institute of Japan, via equivalent N; it misses a fifth of the "
        "liquefied case histories, and nearly half with N_METHOD=robertson"
    ),
    trigger=trigger,
    working=working,
    source=AIJ,
    susceptible=by_fines,
    gives=(Gives.RANK, Gives.CYCLIC_STRAIN),
    remarks=remarks,
    fines="sanematsu",
    max_depth=20.0,
    options=("mw", "fc_only"),
    limits=(
        "This is the code's SPT procedure fed with an equivalent N, not AIJ's own CPT chart. It misses a fifth of the "
        "liquefied case histories, and nearly half with Robertson's N. Na is held to 40."
    ),
)
FOR_BOREHOLES = replace(
    METHOD,
    label="AIJ (2019)",
    limits="N of another hammer than the Japanese is brought to 78 % energy. Na is held to 40.",
)
