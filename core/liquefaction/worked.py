"""One reading worked through, from what was measured to its part of LPI."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..soil.cone import ConeProfile
from ..soil.spt.profile import BoreholeProfile
from .assessment import Assessment
from .consequences.indices import lpi_severity
from .steps import Reading, Step


class WorkedLine(NamedTuple):
    """A step, with its equation in symbols and again in numbers."""

    step: Step
    in_symbols: str
    in_numbers: str


def governing_reading(assessment: Assessment) -> int | None:
    """Return the reading that adds most LPI for its thickness; else that of the least FS; None if none has an FS."""
    slices = assessment.slices
    fos = np.where(slices.bottom > slices.top, assessment.fos, np.nan)
    if np.isnan(fos).all():
        return None
    rate = lpi_severity(fos) * (10.0 - 0.25 * (slices.top + slices.bottom))
    return int(np.argmax(rate) if rate.any() else np.nanargmin(fos))


def worked(assessment: Assessment, index: int) -> list[WorkedLine]:
    """Return the lines for one reading that has a factor of safety."""
    at = Reading(assessment, index)
    steps: dict[str, Step] = {}
    for step in (*_ground(at), *_earthquake(at), *assessment.method.working(at), *_part_of_lpi(at)):
        steps.setdefault(step.symbol, step)

    def filled(equation: str, word: Callable[[Step], str]) -> str:
        return re.sub(
            r"\{(.+?)\}", lambda name: word(steps.get(name[1]) or steps[name[1].removesuffix(",e")]), equation
        )

    def in_numbers(step: Step) -> str:
        return f"({figures(step.value)})" if step.value < 0 else figures(step.value)

    return [
        WorkedLine(step, filled(step.equation, lambda one: one.symbol), filled(step.equation, in_numbers))
        for step in steps.values()
    ]


def figures(value: float) -> str:
    """Return a number to four significant figures, without an exponent."""
    return np.format_float_positional(value, 4, unique=False, fractional=False, trim="-").replace("-", "−")


def _ground(at: Reading) -> Iterator[Step]:
    profile = at.assessment.profile
    depth = at(profile.depth)
    yield Step("z", depth, "", "Depth below the ground as tested", "m")
    if isinstance(profile, ConeProfile):
        yield from _cone(at, profile)
    elif isinstance(profile, BoreholeProfile):
        yield Step("N", at(profile.n), "", "Blow count, as measured")
        yield Step(
            "ER",
            at(profile.energy),
            "",
            f"Energy ratio, {'assumed' if profile.energy_assumed[at.index] else 'as stated'}",
            "%",
        )
    yield Step("zw", profile.gwt, "", "Water depth at testing" + (", assumed" if profile.gwt_assumed else ""), "m")
    yield Step("γ", at(profile.sigma_v) / depth, "", "Mean unit weight of the ground above", "kN/m³")
    yield Step("σv", at(profile.sigma_v), "{γ} × {z}", "Total stress", "kPa")
    yield Step(
        "σ'v", at(profile.sigma_eff), _effective("{σv}", "{z}", "{zw}", depth, profile.gwt), "Effective stress", "kPa"
    )
    if isinstance(profile, ConeProfile):
        ratio = "100 × {fs}/(1000 × {qt} − {σv})"
        yield Step("Fr", at(profile.fr), ratio if at(profile.fr) > 0.1 else f"max({ratio}, 0.1)", "Friction ratio", "%")


def _cone(at: Reading, profile: ConeProfile) -> Iterator[Step]:
    sounding = profile.sounding
    qc, qt = at(sounding.qc), at(profile.qt)
    u2 = 0.0 if sounding.u2 is None else at(sounding.u2)
    if not math.isnan(qc):
        yield Step("qc", qc, "", "Tip resistance, as measured", "MPa")
    yield Step("fs", at(sounding.fs), "", "Sleeve friction, as measured", "kPa")
    if sounding.qt is not None and at(sounding.qt) == qt:
        yield Step("qt", qt, "", "Corrected tip resistance, as in the file", "MPa")
    elif qt == qc:
        yield Step("qt", qt, "{qc}", "Tip resistance, without a correction for pore pressure", "MPa")
    else:
        yield Step("u2", u2, "", "Pore pressure, as measured", "kPa")
        yield Step("a", 1.0 - 1000.0 * (qt - qc) / u2, "", "Area ratio of the cone")
        yield Step("qt", qt, "{qc} + (1 − {a}) × {u2}/1000", "Corrected tip resistance", "MPa")


def _effective(total: str, depth: str, water: str, depth_m: float, water_m: float) -> str:
    if depth_m <= water_m:
        return total
    return f"{total} − 9.81 × {depth}" if water_m < 0 else f"{total} − 9.81 × ({depth} − {water})"


def _earthquake(at: Reading) -> Iterator[Step]:
    case = at.assessment
    scenario, profile, loading = case.scenario, case.profile, case.loading
    yield Step("PGA", scenario.pga, "", "Peak ground acceleration", "g")
    if "mw" in case.method.options:
        yield Step("M", scenario.mw, "", "Moment magnitude")
    if at.depth - scenario.fill_height != at(profile.depth) and isinstance(profile, BoreholeProfile):
        yield Step("z,e", at.depth, "", "Depth of the middle of the test's ground that is assessed", "m")
        yield Step("σv,e", at(loading.sigma_v), "", "Total stress there, in the earthquake", "kPa")
    elif height := scenario.fill_height:
        yield Step("z,e", at.depth, f"{{z}} + {height:g}", "Depth below the top of the fill", "m")
        weight = f"{{σv}} + {height:g} × {scenario.fill_weight:g}"
        yield Step("σv,e", at(loading.sigma_v), weight, "Total stress under the fill", "kPa")
    if not math.isclose(at(loading.sigma_eff), at(profile.sigma_eff)):
        yield Step("zw,e", case.water, "", "Water depth in the earthquake, below the finished surface", "m")
        equation = _effective("{σv,e}", "{z,e}", "{zw,e}", at.depth, case.water)
        yield Step("σ'v,e", at(loading.sigma_eff), equation, "Effective stress in the earthquake", "kPa")


def _part_of_lpi(at: Reading) -> Iterator[Step]:
    top, bottom = at(at.assessment.slices.top), at(at.assessment.slices.bottom)
    yield Step("Δz", bottom - top, "", "Thickness of the saturated ground that it stands for", "m")
    yield Step("zm", (top + bottom) / 2, "", "Depth of the middle of that ground", "m")
    equation = "max(1 − {FS}, 0) × (10 − 0.5 × {zm}) × {Δz}"
    yield Step("ΔLPI", at(at.assessment.lpi_parts()), equation, "Its part of LPI")
