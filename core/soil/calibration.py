"""The fines paper's study on the user's site: laboratory Fc against Ic."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, hold
from ..errors import LiqScreenError, require
from ..samples import Sample
from ..text import counted
from .cone import ConeProfile
from .fines import PUBLISHED, PowerLaw
from .profile import SoilProfile

MIN_TO_FIT = 4
MIN_TO_TRUST = 15
MIN_IC_RANGE = 0.5
STRADDLE_SPREAD = 0.4


@dataclass(frozen=True)
class SamplePair:
    """A sample and what the CPT read over its depths. ``ic`` is None where it read nothing."""

    sample: Sample
    cpt_id: str | None = None
    distance: float | None = None
    z_gap: float | None = None
    ic: float | None = None
    ic_n: float | None = None
    memberships: tuple[float, ...] = ()
    straddles: bool = False
    note: str = ""
    fr: float | None = None

    def is_used(self, skip_straddling: bool) -> bool:
        """Tell whether the pair counts in the statistics."""
        return self.ic is not None and not (skip_straddling and self.straddles)


def unusable(sample: Sample) -> str:
    """Return why a sample cannot be paired with any sounding, or nothing."""
    return sample.problem or ("no Fc" if sample.fc is None else "no depth" if sample.span is None else "")


def pair_sample(
    sample: Sample, profile: SoilProfile, cpt_id: str, distance: float | None, tolerance: float
) -> SamplePair:
    """Average the CPT over a sample's depths or, if it has no reading there, over ``tolerance`` m above and below."""
    if not isinstance(profile, ConeProfile):
        return SamplePair(sample, cpt_id, distance, note="a borehole has no Ic to calibrate")
    top, bottom = sample.span or (0.0, 0.0)
    apart = np.maximum(np.maximum(top - profile.depth, profile.depth - bottom), 0.0)
    inside = profile.slices.covering(top, bottom) & profile.usable
    gap = 0.0 if inside.any() else float(apart[profile.usable].min())
    if gap:
        inside = (apart <= tolerance + 1e-9) & profile.usable
        top, bottom = top - tolerance, bottom + tolerance
    if not inside.any():
        return SamplePair(
            sample, cpt_id, distance, gap, note=f"the nearest usable reading is {gap:.2f} m above or below"
        )
    weights = profile.slices.within(top, bottom)[inside] + 1e-12

    def mean(values: Array) -> float:
        return float(np.average(values[inside], weights=weights))

    low, high = np.percentile(profile.ic[inside], (10, 90))
    memberships = tuple(map(mean, profile.memberships))
    straddles = bool(high - low > STRADDLE_SPREAD)
    return SamplePair(
        sample,
        cpt_id,
        distance,
        gap,
        mean(profile.ic),
        mean(profile.stepped[0]),
        memberships,
        straddles,
        fr=mean(profile.fr),
    )


@dataclass(frozen=True, eq=False)
class Score:
    """How one formula does on the pairs, in points of Fc."""

    estimate: Array
    bias: float
    error: float

    @classmethod
    def of(cls, estimate: Array, measured: Array) -> Score:
        """Score estimates: the mean and the root mean square of estimated less measured."""
        return cls(estimate, float(np.mean(estimate - measured)), float(np.sqrt(np.mean((estimate - measured) ** 2))))


@dataclass(frozen=True, eq=False)
class Calibration:
    """The study's results. ``scores["site"]`` is from leave-one-out estimates."""

    used: list[SamplePair]
    ic: Array
    fc: Array
    r: float | None
    scores: dict[str, Score]
    law: PowerLaw | None
    advice: str
    warnings: list[str]


def fit_power_law(ic: Array, fc: Array, start: tuple[float, float] = (4.136, 2.555)) -> tuple[float, float]:
    """Return the a and b of Fc = a Ic^b that give the least squared error in Fc, with Fc held to 100."""
    optimize = require("scipy.optimize", "Calibration")
    log_ic = np.log(np.maximum(ic, 1e-3))

    def residuals(guess: Array) -> Array:
        estimate = np.exp(np.minimum(guess[0] + guess[1] * log_ic, 20.0))
        return np.where(fc >= 100.0, np.minimum(estimate, 100.0), estimate) - fc

    found = optimize.least_squares(residuals, (math.log(start[0]), start[1]), method="lm", xtol=1e-12, ftol=1e-12).x
    return math.exp(float(hold(found[0], -600.0, 600.0))), float(hold(found[1], -100.0, 100.0))


def calibrate(
    pairs: Sequence[SamplePair], skip_straddling: bool = False, pause: Callable[[], None] = lambda: None
) -> Calibration:
    """Score the published formulas on the pairs, fit the site's own, and say which to use."""
    used = [pair for pair in pairs if pair.is_used(skip_straddling)]
    if not used:
        raise LiqScreenError(_why_none(pairs))
    ic, ic_n, fr, fc = np.array([(pair.ic, pair.ic_n, pair.fr, pair.sample.fc) for pair in used], dtype=float).T
    scores = {name: Score.of(law(ic_n if law.on_qtn else ic, fr), fc) for name, law in PUBLISHED.items()}
    best = min(scores, key=lambda name: scores[name].error)
    varies = np.ptp(ic) > 1e-6 and np.ptp(fc) > 0
    r = float(np.corrcoef(ic, fc)[0, 1]) if varies and ic.size > 2 else None

    law, warnings = None, []
    if ic.size < MIN_TO_TRUST:
        to = (
            f"to fit a law ({MIN_TO_FIT} are needed)"
            if ic.size < MIN_TO_FIT
            else f"to trust a fit ({MIN_TO_TRUST} are needed)"
        )
        warnings.append(f"Only {counted(ic.size, 'pair')}: too few {to}.")
    if np.ptp(ic) < MIN_IC_RANGE:
        warnings.append(f"Ic runs only from {ic.min():.2f} to {ic.max():.2f}: too narrow a range to trust a fit.")
    if ic.size >= MIN_TO_FIT and varies:
        a, b = fit_power_law(ic, fc)
        if 1e-9 <= a <= 100.0 and 0.01 <= b <= 20.0:
            scores["site"] = Score.of(_left_out(ic, fc, (a, b), pause), fc)
            law = PowerLaw(a, b, scores["site"].error)
        else:
            warnings.append(f"The fit (a = {a:.3g}, b = {b:.3g}) is no plausible rise of Fc with Ic, so none is given.")
    return Calibration(used, ic, fc, r, scores, law, _advice(law, best, scores, bool(warnings), ic), warnings)


def _left_out(ic: Array, fc: Array, start: tuple[float, float], pause: Callable[[], None]) -> Array:
    estimates = np.empty(ic.size)
    for index in range(ic.size):
        pause()
        a, b = fit_power_law(np.delete(ic, index), np.delete(fc, index), start)
        estimates[index] = PowerLaw(a, b, None)(ic[index])
    return estimates


def _advice(law: PowerLaw | None, best: str, scores: dict[str, Score], doubtful: bool, ic: Array) -> str:
    error = scores[best].error
    if doubtful:
        return (
            "Use a published formula: keep each algorithm's default, and take more samples. "
            f"On these pairs {best} does best (standard error {error:.1f} points)."
        )
    if law is None or scores["site"].error > 0.95 * error:
        return f"Use the published formula {best} (standard error {error:.1f} points): a site law does no better."
    return (
        f"Use the site law Fc = {law.a:.4g} Ic^{law.b:.4g} (FC_METHOD = site), for Ic from {ic.min():.2f} to "
        f"{ic.max():.2f}. Its leave-one-out error is {law.error:.1f} points, against {error:.1f} for {best}."
    )


def _why_none(pairs: Sequence[SamplePair]) -> str:
    if any(pair.ic is not None for pair in pairs):
        return "Every paired sample straddles a layer boundary; turn SKIP_STRADDLING off to use them."
    gaps = [pair.z_gap for pair in pairs if pair.z_gap]
    if gaps:
        return (
            f"None of the {counted(len(pairs), 'sample')} meets a reading: the nearest comes within {min(gaps):.2f} m "
            f"of one, the farthest within {max(gaps):.2f} m. Z_TOLERANCE (vertical tolerance) pairs across such a gap."
        )
    first = f" The first: {pairs[0].note}." if pairs else ""
    return f"No sample could be paired with a sounding; check the ids and MAX_DISTANCE.{first}"
