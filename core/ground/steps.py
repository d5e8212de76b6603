"""A sounding averaged over steps of level. Steps are numbered downwards from level 0."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, Flags, runs
from ..errors import check_choice, check_range
from ..liquefaction.assessment import Assessment
from ..samples import Stratum
from ..soil.layers import LayerMeans
from ..soil.spt.names import shown_kind
from ..soil.spt.profile import BoreholeProfile
from ..workflow.evaluate import Result

LEAST_MEASURED = 0.2
"""The share of a step that readings must cover."""
MOST_TRACED = 400


@dataclass(frozen=True)
class Quantity:
    """What can be estimated between the soundings."""

    title: str
    bounds: tuple[float, float]
    of: Callable[[Result], Array]
    """Gives its value at each reading; NaN where it does not exist."""
    needs_cone: bool = False


def _liquefied(result: Result) -> Array:
    case = result.cases[0]
    liquefies = case.fos < 1.0
    is_open = ~liquefies & (case.with_silt.fos < 1.0) if case.with_silt else np.zeros_like(liquefies)
    return np.where(case.assessed & ~is_open, liquefies, np.nan)


QUANTITIES = {
    "ic": Quantity("Ic", (0.0, 6.0), lambda result: result.profile.ic, True),
    "qt": Quantity("qt (MPa)", (0.0, math.inf), lambda result: result.profile.qt, True),
    "fc": Quantity("Fines content Fc (%)", (0.0, 100.0), lambda result: result.profile.fc),
    "drs": Quantity("Corrected density Dr* (%)", (0.0, 100.0), lambda result: result.profile.drs),
    "liquefied": Quantity("Liquefied share (0–1)", (0.0, 1.0), _liquefied),
}


@dataclass(frozen=True)
class Stepping:
    """What is averaged, in steps of how many m, and to what depth."""

    quantity: str = "ic"
    step: float = 0.5
    max_depth: float = 20.0
    or_fines: bool = False
    """True to take Fc in place of the quantity if any sounding is a borehole, so that all count."""

    def __post_init__(self) -> None:
        check_choice("QUANTITY", self.quantity, QUANTITIES)
        check_range("STEP", self.step, 0.02, 20.0, "m")
        check_range("MAX_DEPTH", self.max_depth, 0.5, 200.0, "m")


@dataclass(frozen=True, eq=False)
class SteppedSounding:
    """What the ground model keeps of a sounding. Without a level, its ground counts as level 0."""

    name: str
    elevation: float | None
    gwt: float
    end: float
    """The depth to which it counts."""
    first: int
    """The number of the step that holds its top."""
    means: dict[str, Array]
    """By quantity, for each step from the first; NaN where it is not known."""
    measured: Flags
    trace: Array
    """Depths and qt, thinned for drawing; for a borehole, depths and N."""
    liquefies: Array
    """The tops and bottoms of the runs with FS below 1, as depths."""
    units: tuple[LayerMeans, ...] = ()
    """The means over each of its units; none where its layers lie between breaks."""
    logged: tuple[Stratum, ...] | None = None
    """A borehole's strata, each with the kind of its soil; None for a CPT."""

    @property
    def strata(self) -> list[Stratum]:
        """Those that it reached, from the top."""
        parts = sorted((part for means in self.units for part in means.parts), key=lambda part: part.top)
        return [replace(part, bottom=min(part.bottom, self.end)) for part in parts if part.top < self.end]

    @property
    def ground(self) -> float:
        """The level of its top."""
        return self.elevation or 0.0


def stepped(name: str, result: Result, stepping: Stepping) -> SteppedSounding:
    """Average a sounding: its quantity, and what liquefies if it has a scenario."""
    profile, step = result.profile, stepping.step
    elevation, slices = profile.sounding.elevation, profile.slices
    is_borehole = isinstance(profile, BoreholeProfile)
    end = min(float((slices.bottom if is_borehole else profile.depth)[profile.usable][-1]), stepping.max_depth)
    ground = elevation or 0.0
    first = math.floor(-ground / step + 1e-9)
    edges = np.clip(ground + step * np.arange(first, math.ceil((end - ground) / step - 1e-9) + 1), 0.0, end)
    measured = slices.integral(profile.usable * 1.0, edges)
    is_measured = measured >= LEAST_MEASURED * step - 1e-9
    means = {}
    others = {"liquefied": bool(result.cases), "fc": stepping.or_fines}
    for quantity in {stepping.quantity, *(name for name, is_wanted in others.items() if is_wanted)}:
        values = np.where(profile.usable, QUANTITIES[quantity].of(result), np.nan)
        present = slices.integral(~np.isnan(values) * 1.0, edges)
        is_known = is_measured & (present >= 0.5 * measured - 1e-9)
        counted = slices.cut(result.cases[0].gwt, math.inf) if is_borehole and quantity == "liquefied" else slices
        means[quantity] = counted.integral(np.nan_to_num(values), edges) / np.where(is_known, present, np.nan)
    shown = np.flatnonzero(profile.depth <= end)
    shown = shown[:: math.ceil(shown.size / MOST_TRACED) or 1]
    trace = np.array((profile.depth[shown], (profile.n if is_borehole else profile.qt)[shown]), dtype=np.float32)
    logged = None
    if isinstance(profile, BoreholeProfile):
        reached = (one for one in profile.column.strata if one.top < end)
        logged = tuple(Stratum(one.top, min(one.bottom, end), shown_kind(one.unit)) for one in reached)
    else:
        trace[1, 1:][np.diff(trace[0]) > max(1.0, 4 * end / MOST_TRACED)] = np.nan
    liquefies = _liquefied_spans(result.cases[0]) if result.cases else np.zeros((2, 0))
    units = tuple(one for one in result.units if one.parts[0].unit)
    return SteppedSounding(
        name, elevation, profile.gwt, end, first, means, is_measured, trace, liquefies, units, logged
    )


def _liquefied_spans(case: Assessment) -> Array:
    slices, liquefied = case.profile.slices, case.fos < 1.0
    if slices.are_logged:
        return np.array((np.maximum(slices.top, case.gwt), slices.bottom))[:, liquefied]
    starts, ends = runs(liquefied)
    return np.array((slices.top[starts], slices.bottom[ends - 1]))


def stepped_by_scenario(name: str, result: Result, stepping: Stepping) -> list[SteppedSounding]:
    """Average a sounding for each of its scenarios, as the governing one is known only when all points are done."""
    first = stepped(name, result, stepping)
    others = (stepped(name, result.led_by(case), stepping) for case in range(1, len(result.cases)))
    return [first, *(replace(one, trace=first.trace) for one in others)]
