"""A first estimate of ground treatment: how deep, to what resistance, and with how much sand."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, Indices, blank
from ..borehole import REFUSAL_N
from ..errors import check_range
from ..liquefaction.assessment import Assessment, assess
from ..liquefaction.consequences.coverage import FULL_COVERAGE, LEAST_COVERAGE
from ..liquefaction.consequences.ground import Ground
from ..liquefaction.consequences.indices import lpi_severity, lpi_weight
from ..liquefaction.summary import DOUBT_DECIDES
from ..messages import Message, note, warning
from ..output.scenario_rows import by_scenario
from ..soil.spt.profile import BoreholeProfile
from ..workflow.scenarios import labels_in, worst_of
from .acceptance import highest_line, needed_tip
from .compaction import GREATEST_QT, SAME_IC, SAME_RF, RaisedReadings, least_qt

DENSEST_VOIDS = 0.6
LPI_TOLERANCE = 0.05
WINDOW = 1.0
"""The thickness, in m, over which the replacement ratio is averaged."""


@dataclass(frozen=True)
class Goal:
    """Each name is its Processing parameter in lower case."""

    target_lpi: float = 5.0
    target_fs: float = 1.2
    target_drs: float | None = None
    pile_diameter: float = 0.7

    def __post_init__(self) -> None:
        check_range("TARGET_LPI", self.target_lpi, 0.0, 100.0)
        check_range("TARGET_FS", self.target_fs, 1.0, 5.0)
        check_range("TARGET_DRS", self.target_drs, 1.0, 100.0, "%")
        check_range("PILE_DIAMETER", self.pile_diameter, 0.1, 5.0, "m")


@dataclass(frozen=True)
class Treatment:
    """What one sounding needs, under the names of its fields. None is unknown, or not asked for."""

    z_treat: float | None = None
    as_pct: float | None = None
    spacing_m: float | None = None
    messages: tuple[Message, ...] = ()


def treatment_depth(ground: Ground, target: float) -> float:
    """Return the least depth, below the finished surface, under which the ground's LPI is at most the target."""
    severity = lpi_severity(ground.fos)
    parts = severity * lpi_weight(ground.top, ground.bottom)
    from_top_of = np.cumsum(parts[::-1])[::-1]
    too_much = np.flatnonzero(from_top_of > target + 1e-12)
    if not too_much.size:
        return 0.0
    last = too_much[-1]
    spare = max(target - (from_top_of[last] - parts[last]), 0.0)
    # The weight from z down to b is ((20 - z)² - (20 - b)²)/4.
    return 20.0 - math.sqrt((20.0 - ground.bottom[last]) ** 2 + 4.0 * spare / severity[last])


def replacement_ratio(drs: Array, void_range: Array, target: float) -> Array:
    """Return the share of the volume, in %, that raises Dr* to a target if the ground does not heave."""
    before, after = (DENSEST_VOIDS + (1.0 - density / 100.0) * void_range for density in (drs, target))
    return 100.0 * np.maximum(before - after, 0.0) / (1.0 + before)


def pile_spacing(ratio: float, diameter: float) -> float | None:
    """Return the spacing on a square grid for a replacement ratio in %."""
    return diameter * math.sqrt(math.pi / (4.0 * ratio / 100.0)) if ratio > 1e-9 else None


def greatest_mean(values: Array, thickness: Array) -> float:
    """Return the greatest mean over a metre of some slices, laid end to end; of all, if they are less."""
    edges, totals = (np.concatenate(([0.0], np.cumsum(parts))) for parts in (thickness, values * thickness))
    width = min(WINDOW, edges[-1])
    starts = np.clip(np.concatenate((edges, edges - width)), 0.0, edges[-1] - width)
    return float(np.max(np.interp(starts + width, edges, totals) - np.interp(starts, edges, totals)) / width)


def lpi_at_density(assessment: Assessment, rows: Indices, drs: float) -> float:
    """Return the sounding's LPI once some readings have a Dr*: the worse of compaction at the same Ic and same Rf."""
    profile = assessment.profile
    loose = rows[profile.drs[rows] < drs]
    if not loose.size:
        return Ground.of(assessment).lpi
    if isinstance(profile, BoreholeProfile):
        return _lpi_of_denser_borehole(assessment, profile, loose, drs)

    def lpi_by(path: str) -> float:
        readings = RaisedReadings(assessment, assessment, loose, path)
        highest = np.full(loose.size, GREATEST_QT)
        qt = least_qt(profile.qt[loose], highest, lambda trial: readings.at(trial)[0].drs >= drs)
        # The ground below is judged as it was tested, as z_treat judges it.
        fos = assessment.fos.copy()
        fos[loose] = readings.at(qt)[1].fos
        return float(assessment.lpi_parts(fos).sum())

    return max(map(lpi_by, (SAME_IC, SAME_RF)))


def _lpi_of_denser_borehole(assessment: Assessment, profile: BoreholeProfile, loose: Indices, drs: float) -> float:
    """Raise the N of some tests until they have a Dr*."""
    tests = profile.column.test[loose]

    def with_blows(raised: Array) -> BoreholeProfile:
        n = profile.sounding.n.copy()
        n[tests] = raised
        return replace(profile, sounding=replace(profile.sounding, n=n))

    lowest, highest = np.maximum(profile.n[loose], 0.1), np.full(loose.size, 2.0 * REFUSAL_N)
    needed = least_qt(lowest, highest, lambda trial: with_blows(trial).drs[loose] >= drs)
    return Ground.of(assess(with_blows(needed), assessment.scenario)).lpi


def treat(assessment: Assessment, goal: Goal, needed: Array) -> Treatment:
    """Size the treatment of one sounding. ``needed`` is its acceptance line."""
    ground = Ground.of(assessment)
    profile = assessment.profile
    if ground.is_unknown:
        return Treatment(
            messages=(warning("hazard_unknown", "no usable reading in the saturated ground: the need is unknown"),)
        )
    depth = treatment_depth(ground, goal.target_lpi)
    thickness = np.clip(depth - ground.top, 0.0, ground.thickness) * assessment.susceptible[ground.readings]
    ratios = blank(thickness.size)
    ratio = None
    if goal.target_drs is not None:
        ratios = replacement_ratio(profile.drs, profile.void_ranges[1], goal.target_drs)[ground.readings]
        known = (thickness > 0) & ~np.isnan(ratios)
        ratio = greatest_mean(ratios[known], thickness[known]) if known.any() else None if depth else 0.0
    messages = list(_remarks(assessment, goal, needed))
    if goal.target_drs is not None and (without := float(thickness @ np.isnan(ratios))) >= 0.05:
        say = warning if ratio is None or without >= WINDOW else note
        messages.append(say("no_density", f"{without:.1f} m of the ground to be treated is too silty to have a Dr*"))
    if depth and goal.target_drs is not None:
        left = lpi_at_density(assessment, ground.readings[thickness > 0], goal.target_drs)
        if left > goal.target_lpi + LPI_TOLERANCE:
            state = "is at TARGET_DRS already, and liquefies" if ratio == 0 else "would liquefy at TARGET_DRS"
            remedy = "raise it" if isinstance(profile, BoreholeProfile) else "go by qt_needed"
            messages.append(warning("target_too_low", f"the ground {state} all the same (LPI {left:.1f}): {remedy}"))
    spacing = pile_spacing(ratio or 0.0, goal.pile_diameter)
    return Treatment(max(depth - assessment.scenario.fill_height, 0.0), ratio, spacing, tuple(messages))


def treat_for_worst(cases: Sequence[Assessment], goal: Goal) -> tuple[Treatment, Array]:
    """Return the treatment and the acceptance line that meet a goal in every scenario. The worst is named."""
    lines = [needed_tip(case, goal.target_fs) for case in cases]
    each = [treat(case, goal, line) for case, line in zip(cases, lines)]
    if len(cases) == 1:
        return each[0], lines[0]
    scenarios = [case.scenario for case in cases]
    labels = labels_in(scenarios)
    deepest = worst_of(scenarios, [one.z_treat for one in each])
    densest = worst_of(scenarios, [one.as_pct for one in each])
    messages = by_scenario(labels, (one.messages for one in each))
    if each[deepest].z_treat is not None:
        messages.insert(0, note("worst_scenario", f"z_treat is that of {labels[deepest]}, the worst scenario here"))
    if each[densest].as_pct and densest != deepest:
        messages.insert(1, note("worst_scenario", f"as_pct is that of {labels[densest]}"))
    piles = each[densest]
    if not piles.as_pct and any(one.as_pct is None for one in each):  # none for one scenario, unknown for another
        piles = Treatment()
    return Treatment(each[deepest].z_treat, piles.as_pct, piles.spacing_m, tuple(messages)), highest_line(cases, lines)


def _remarks(assessment: Assessment, goal: Goal, needed: Array) -> Iterator[Message]:
    cover = assessment.summary.lpi_cover
    if cover < FULL_COVERAGE:
        effect = "z_treat is a lower bound" if cover < LEAST_COVERAGE else "the rest may need treatment too"
        yield warning("partial_coverage", f"the sounding covers {math.floor(cover)} % of the ground: {effect}")
    beyond = int(np.count_nonzero(assessment.susceptible & np.isnan(needed)))
    if isinstance(assessment.profile, BoreholeProfile):
        yield note("needs_cone", "qt_needed needs a CPT, so a borehole has no acceptance line")
        if any(one.code == DOUBT_DECIDES for one in assessment.summary.messages):
            yield warning(DOUBT_DECIDES, "doubtful silt or an untested bed is left out, so z_treat is a lower bound")
        ground = Ground.of(assessment)
        for fos in assessment.fos_range[:1]:
            depth = treatment_depth(replace(ground, fos=fos[ground.readings]), goal.target_lpi)
            if depth > treatment_depth(ground, goal.target_lpi) + WINDOW:
                depth -= assessment.scenario.fill_height
                yield warning("assumptions_decide", f"with what is assumed as in lpi_hi, z_treat is {depth:.1f} m")
    elif beyond:
        yield warning(
            "out_of_reach",
            f"by this method no qt gives FS {goal.target_fs:g} in {beyond} of the readings: qt_needed is NULL there",
        )
