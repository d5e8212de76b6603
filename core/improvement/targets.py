"""Whether improved ground meets its targets. One miss fails; otherwise anything unknown withholds the pass."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..borehole import SPT
from ..errors import check_range
from ..liquefaction.consequences.coverage import FULL_COVERAGE, WIDE_GAP
from ..messages import Message, note, warning
from ..output.columns import Column
from ..samples import Stratum
from ..soil.layers import average
from ..text import listed
from ..workflow.scenarios import worst_of
from .changes import SAME_LEVEL, rise_of_ground
from .likeness import COVERAGE_LOSS, doubt_of_firm_ground, unmatched_earthquakes
from .points import ComparedPoint

MISSED, UNKNOWN, LOOSE_AS_CLEAN_SAND = "target_missed", "target_unknown", "dcs_below_target"
LEAST_SAND = 0.3
"""In m: so much sand is judged, however much clay lies around it."""


@dataclass(frozen=True)
class Verdict:
    """Whether a sounding passes, and why not."""

    passed: bool | None
    messages: tuple[Message, ...]


@dataclass(frozen=True)
class _Sand:
    """What a layer has to be judged by."""

    drs: float | None
    dcs: float | None
    cover: float
    doubt: str = ""
    """Why these may flatter the ground."""


@dataclass(frozen=True)
class Targets:
    """What the improved ground must reach. Each name is its Processing parameter without ``TARGET_``."""

    drs: float | None = None
    lpi: float | None = None
    depth: float | None = None
    """In m below the later surface. All the ground above it is judged, and no density below it."""
    min_coverage: float = 90.0

    def __post_init__(self) -> None:
        check_range("TARGET_DRS", self.drs, 1.0, 100.0, "%")
        check_range("TARGET_LPI", self.lpi, 0.0, 100.0)
        check_range("TARGET_DEPTH", self.depth, 0.0, 300.0, "m")
        check_range("MIN_COVERAGE", self.min_coverage, 0.0, 100.0, "%")

    def judge(self, before: ComparedPoint | None, after: ComparedPoint) -> Verdict:
        """Judge the sounding after."""
        if self.lpi is None and self.drs is None:
            return Verdict(None, ())
        messages: list[Message] = []
        if self.lpi is not None:
            messages += self._judge_hazard(self.lpi, before, after)
        if self.drs is not None:
            messages += self._judge_density(self.drs, before, after)
        if self.depth is not None:
            messages += self._judge_reach(self.depth, after)
        codes = {message.code for message in messages}
        return Verdict(False if MISSED in codes else None if UNKNOWN in codes else True, tuple(messages))

    def _judge_hazard(self, target: float, before: ComparedPoint | None, after: ComparedPoint) -> Iterator[Message]:
        """Judge the worst scenario, and name it where there are several."""
        cases = range(len(after.scenarios))
        lpi = [after.value_if_known(case, "lpi") for case in cases]
        cover = _least_lpi_cover(after)
        worst = worst_of([one.settings for one in after.scenarios], lpi) if lpi else 0
        highest = lpi[worst] if lpi else None
        where = f" in {after.scenarios[worst].label}" if len(cases) > 1 else ""
        others = _other_lpi_above(target, after)
        if highest is not None and highest > target:
            yield warning(MISSED, f"LPI {highest:.1f}{where} is above {target:g}")
        elif others:
            for column, value in others.items():
                if column.group in after.outdated:
                    yield warning(UNKNOWN, f"{column.name}, of an earlier case, is {value:.1f}: above {target:g}")
                else:
                    yield warning(MISSED, f"{column.name} {value:.1f} is above {target:g}")
        elif highest is None or None in lpi or cover < self.min_coverage:
            yield warning(UNKNOWN, f"LPI is unknown (coverage {cover:.0f} %)")
        elif any(map(after.is_contradicted, cases)):
            yield warning(UNKNOWN, "LPI is a lower bound: a neighbour liquefies below the ground that is taken as firm")
        elif before and doubt_of_firm_ground(before, after):
            yield warning(UNKNOWN, "LPI is a lower bound")
        elif before and (stronger := unmatched_earthquakes(before, after)):
            which = f" ({listed(stronger)})" if len(before.scenarios) > 1 else ""
            yield warning(UNKNOWN, f"the LPI target is met under a weaker earthquake than before{which}")
        elif after.test == SPT and (doubt := _assumptions_behind(target, after)):
            yield warning(UNKNOWN, f"the LPI target may be met only by what is assumed of the borehole: {doubt}")
        else:
            if where:
                yield note("worst_scenario", f"the worst LPI is {highest:.1f},{where}")
            if cover < FULL_COVERAGE:
                yield note("partial_coverage", f"LPI covers only {cover:.0f} % of the depth weight")

    def _judge_density(self, target: float, before: ComparedPoint | None, after: ComparedPoint) -> Iterator[Message]:
        judged = False
        for column, label, parts in self._layers(after):
            sand = self._sand(after, column, parts)
            judged |= sand.drs is not None or bool(sand.doubt)
            if sand.drs is not None and sand.drs < target:
                yield warning(MISSED, f"Dr* {sand.drs:.1f} % in {label} is below {target:g} %")
                continue
            if after.test == SPT and _has_silt(after, parts, self.depth):
                yield warning(UNKNOWN, f"{label} holds silt without an Ip, which has no Dr* and may liquefy")
            elif sand.doubt:
                yield warning(UNKNOWN, f"{label} {sand.doubt}")
            elif sand.cover < self.min_coverage:
                # Without a stated depth, ground that neither sounding reached lies outside the investigation.
                text = f"only {sand.cover:.0f} % of {label} is measured"
                lost = before is not None and before.cover(column) > sand.cover + COVERAGE_LOSS
                yield warning(UNKNOWN, text) if lost or self.depth is not None else note("partial_coverage", text)
            elif sand.drs is None and before and _had_density(before, after, column):
                yield note("now_clay", f"{label} had a Dr* before, and reads as clay after")
            if sand.drs is not None and sand.dcs is not None and sand.dcs < target:
                yield warning(LOOSE_AS_CLEAN_SAND, f"Dr* meets the target in {label}, but dcs is only {sand.dcs:.0f} %")
        if not judged:
            yield warning(UNKNOWN, "no layer has a Dr* to judge")

    def _layers(self, after: ComparedPoint) -> Iterator[tuple[Column, str, Sequence[Stratum] | None]]:
        """Yield the layers that reach above the target depth."""
        for column in after.columns.by_name.values():
            parts = after.parts(column) if column.quantity == "drs" else ()
            if column.layer and (parts is None or (parts and (self.depth is None or parts[0].top < self.depth))):
                yield column, column.layer.label, parts

    def _sand(self, after: ComparedPoint, column: Column, parts: Sequence[Stratum] | None) -> _Sand:
        """Take the row's own numbers where they will do; else the readings above the target depth."""
        row = after.row
        depth = self.depth
        cover = after.cover(column)
        drs, dcs, snd = (row.number(column.sibling(quantity)) for quantity in ("drs", "dcs", "snd"))
        if parts is None:
            is_unsure = depth is not None or (drs is None and bool(snd))
            return _Sand(drs, dcs, cover, "has no stored depths" if is_unsure else "")
        straddles = depth is not None and parts[-1].bottom > depth + 1e-6
        sand_thickness = sum(part.bottom - part.top for part in parts) * cover * (snd or 0.0) / 1e4
        if not straddles and (drs is not None or sand_thickness < LEAST_SAND - 1e-6):
            return _Sand(drs, dcs, cover)
        if after.profile is None:
            trait = "reaches below TARGET_DEPTH" if straddles else f"holds {sand_thickness:.1f} m of sand"
            return _Sand(drs, dcs, cover, f"{trait}, and the sounding cannot be read again ({after.no_profile})")
        if depth is not None:
            parts = [Stratum(part.top, min(part.bottom, depth)) for part in parts if part.top < depth]
        means = average(after.profile, parts)
        if means.sand_thickness >= LEAST_SAND - 1e-6:
            means = average(after.profile, parts, min_sand=0.0)
        return _Sand(means.drs, means.dcs, means.cov)

    def _judge_reach(self, depth: float, after: ComparedPoint) -> Iterator[Message]:
        """Say what part of the ground above the target depth has no readings, or no layer."""
        layers = list(self._layers(after)) if self.drs is not None else []
        end = after.row.number("z_max")
        if end is None and after.profile is not None:
            end = after.profile.end
        if end is not None and end < depth - WIDE_GAP:
            yield warning(UNKNOWN, f"the sounding ends at {end:g} m, above TARGET_DEPTH")
        elif (
            end is None
            and min([_least_lpi_cover(after), *(after.cover(column) for column, _, _ in layers)]) < FULL_COVERAGE
        ):
            yield warning(UNKNOWN, "the sounding may end above TARGET_DEPTH")
        if self.drs is not None and all(parts is not None for _, _, parts in layers):
            reached = 0.0
            spans = sorted((part.top, part.bottom) for _, _, parts in layers for part in parts or ())
            for top, bottom in (*spans, (depth, depth)):
                if min(top, depth) > reached + 0.01:
                    yield warning(UNKNOWN, f"no layer covers {reached:g}–{min(top, depth):g} m")
                reached = max(reached, bottom)


def _least_lpi_cover(point: ComparedPoint) -> float:
    nothing = 0.0 if "lpi_cover" in point.row.cells else 100.0
    return min(map(point.lpi_cover, range(len(point.scenarios))), default=nothing)


def _has_silt(borehole: ComparedPoint, parts: Sequence[Stratum] | None, depth: float | None) -> bool:
    """Tell whether some strata hold saturated doubtful silt above a depth; or may, as the log cannot be read."""
    profile = borehole.profile
    if profile is None or parts is None:
        return True
    spans = ((max(part.top, profile.gwt), min(part.bottom, depth or part.bottom)) for part in parts)
    silt = sum(float(profile.slices.within(*span) @ profile.doubtful) for span in spans if span[0] < span[1])
    return silt >= LEAST_SAND


def _assumptions_behind(target: float, borehole: ComparedPoint) -> str:
    highs = [borehole.value_if_known(case, "lpi_hi") for case in range(len(borehole.scenarios))]
    if None in highs:
        return "assess it with FC_RANGE, to get lpi_hi"
    highest = max(high or 0.0 for high in highs)
    return f"lpi_hi is {highest:.1f}" if highest > target else ""


def _other_lpi_above(target: float, point: ComparedPoint) -> dict[Column, float]:
    """Return the LPIs above a target in any of a row's columns, whichever case made them."""
    leaders = (point.columns.by_name[group] for group in point.columns.groups)
    values = {one: point.row.number(one.name) or 0.0 for one in leaders if one.quantity in ("lpi", "lpi_worst")}
    return {column: value for column, value in values.items() if value > target}


def _had_density(before: ComparedPoint, after: ComparedPoint, column: Column) -> bool:
    return abs(rise_of_ground(before, after) or 0.0) <= SAME_LEVEL and before.row.number(column.name) is not None
