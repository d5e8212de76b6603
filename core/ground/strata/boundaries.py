"""The units between the soundings, along a line."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from ...arrays import Array, Flags
from ...samples import Stratum
from ...soil.succession import AT_THE_SURFACE, TOUCHING, Succession
from ...spatial.reach import Reach
from ...text import grouped
from ..model import NEARBY, Columns, GroundModel, weights_by_distance
from .finding import shares_of_places
from .twins import BEYOND
from .units import description_of

NEIGHBOURS = 8
FAR_DOWN = 1000.0
"""In m: the depth of a boundary that no sounding has reached."""


@dataclass(frozen=True, eq=False)
class SectionUnits:
    """A bed is a unit, or one of the several times that a unit comes in a sounding."""

    beds: list[str]
    """The unit of each, from the top."""
    levels: Array
    """The top of each bed and the base of the last, × chainages. They never cross, and are NaN off tested ground."""
    numbers: dict[str, int]
    descriptions: dict[str, str | None]
    left_out: list[str]
    """The soundings whose units lie in another order than the site's. They are drawn, but move no boundary."""


def units_along(model: GroundModel, columns: Columns) -> SectionUnits | None:
    """Return the boundaries under some points; None if no sounding has strata."""
    layered = [row for row, one in enumerate(model.soundings) if one.strata]
    if not layered:
        return None
    soundings = [model.soundings[row] for row in layered]
    logs = [_as_beds(one.strata) for one in soundings]
    order = Succession(logs).units
    places = model.points[layered]
    logs = _with_pinched_beds(logs, order, places, np.array([one.ground for one in soundings]))
    ranks = [[order.index(one.unit) for one in log] for log in logs]
    in_order = [row for row, own in enumerate(ranks) if own == sorted(own)]
    if not in_order:
        return None
    shares = shares_of_places(places)
    ground = np.array([soundings[row].ground for row in in_order])
    spans = np.array([_spans(logs[row], ranks[row], len(order)) for row in in_order])
    levels = _between(places[in_order], ground, spans, shares[in_order], columns)
    levels[:, ~Reach(places[in_order], model.reach.metres).is_tested(columns.points)] = np.nan

    units = Succession(one.strata for one in soundings)
    met = grouped((means.label, (means, share)) for one, share in zip(soundings, shares) for means in one.units)
    return SectionUnits(
        beds=[bed.rpartition(" ")[0] for bed in order],
        levels=levels,
        numbers={one.unit: one.number for own in soundings for one in units.numbered(own.strata)},
        descriptions={
            unit: description_of([means for means, _ in own], np.array([share for _, share in own]))
            for unit, own in met.items()
        },
        left_out=[one.name for row, one in enumerate(soundings) if row not in in_order],
    )


def _as_beds(strata: Sequence[Stratum]) -> list[Stratum]:
    """Return some strata with a count after each unit's name, which rises each time that the unit comes again."""
    times: Counter[str] = Counter()
    beds = []
    for above, one in zip((None, *strata), strata):
        times[one.unit] += above is None or above.unit != one.unit
        beds.append(replace(one, unit=f"{one.unit} {times[one.unit]}"))
    return beds


def _with_pinched_beds(
    logs: list[list[Stratum]], order: list[str], places: Array, ground: Array
) -> list[list[Stratum]]:
    """Part a stratum where a lens that others have within its unit has pinched out: at the level of the nearest."""
    for upper, lower in combinations(order, 2):
        (unit, count), (other, later) = upper.rsplit(" ", 1), lower.rsplit(" ", 1)
        if unit != other or int(later) != int(count) + 1:
            continue
        lens = order[order.index(upper) + 1 : order.index(lower) + 1]
        with_lens = [row for row, log in enumerate(logs) if any(one.unit == lower for one in log)]
        for row, log in enumerate(logs):
            if any(one.unit in lens for one in log):
                continue
            nearest = with_lens[int(np.hypot(*(places[with_lens] - places[row]).T).argmin())]
            edges = [one.top + ground[row] - ground[nearest] for one in logs[nearest] if one.unit in lens]
            own = [one for one in log if one.unit == upper]
            if own and own[0].top < edges[0] and (own[-1] is not log[-1] or own[-1].bottom > edges[-1] + BEYOND):
                middle = min((edges[0] + edges[-1]) / 2, own[-1].bottom)
                parts = [Stratum(own[0].top, middle, upper), Stratum(middle, own[-1].bottom, lower)]
                logs[row] = sorted((*(one for one in log if one.unit != upper), *parts), key=lambda one: one.top)
    return logs


def _spans(log: Sequence[Stratum], ranks: Sequence[int], count: int) -> list[tuple[float, float]]:
    """Return the depths between which the top of each bed but the first can lie; then where the log starts and ends."""
    spans = []
    for rank in range(1, count):
        least = max((one.bottom for one, own in zip(log, ranks) if own < rank), default=0.0)
        greatest = min((one.top for one, own in zip(log, ranks) if own >= rank), default=FAR_DOWN)
        is_known = greatest - least <= (TOUCHING if least else AT_THE_SURFACE) + 1e-9
        spans.append((least, least if is_known else greatest))
    return [*spans, (0.0 if log[0].top <= AT_THE_SURFACE else log[0].top, log[-1].bottom)]


def _between(places: Array, ground: Array, spans: Array, shares: Array, columns: Columns) -> Array:
    """Interpolate all boundaries with the same weights, so that they keep the order that they have in each sounding."""

    def weighted(chosen: Flags, levels: Array, points: Array) -> Array:
        index, weights = weights_by_distance(places[chosen], points, NEIGHBOURS)
        weights = weights * shares[chosen][index]
        return (weights * levels[chosen][index]).sum(axis=1) / weights.sum(axis=1)

    highest, lowest = (ground[:, None] - spans[..., side] for side in (0, 1))
    tops = lowest[:, :-1].copy()
    for bed, is_known in enumerate((highest == lowest)[:, :-1].T):
        if is_known.any() and not is_known.all():  # where a sounding leaves it open, it lies as at the others
            likely = weighted(is_known, lowest[:, bed], places[~is_known])
            tops[~is_known, bed] = np.clip(likely, lowest[~is_known, bed], highest[~is_known, bed])
    tops = np.minimum.accumulate(tops, axis=1)
    nearby = weights_by_distance(places, columns.points, NEIGHBOURS)[0][:, :NEARBY]
    start = np.minimum(columns.ground, np.where(spans[nearby, -1, 0] > 0, highest[nearby, -1], np.inf).max(axis=1))
    end = np.minimum(lowest[nearby, -1].min(axis=1), start)
    inner = (weighted(np.ones(len(places), bool), own, columns.points) for own in tops.T)
    return np.array([start, *(np.clip(levels, end, start) for levels in inner), end])
