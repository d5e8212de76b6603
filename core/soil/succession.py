"""The order of a site's units, and what a sounding's strata tell of each: met, passed by, or not reached."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..samples import Stratum
from ..text import grouped

TOUCHING = 0.1
"""In m: strata that lie no farther apart have nothing between them."""
AT_THE_SURFACE = 0.3
"""In m: nothing lies above a stratum that starts no deeper."""


class Extent(NamedTuple):
    """One unit at one sounding, in m."""

    top: float | None
    """The depth of its top; None if it is missing, or may begin in ground that has no stratum."""
    thickness: float | None
    """0 if the sounding passed it by; None if it did not reach it."""
    is_bound: bool
    """True if it is met, and may go on in ground that has no stratum."""


class _Gap(NamedTuple):
    """A stretch of a sounding without a stratum, with the units above and below it, if any."""

    top: float
    bottom: float
    above: str
    below: str


class Succession:
    """One unit lies over another if it does so in some sounding, or through units between, and never the other way."""

    def __init__(self, soundings: Iterable[Sequence[Stratum]]) -> None:
        """Each sounding's strata are given from the top."""
        soundings = list(soundings)
        by_unit = grouped((one.unit, one) for strata in soundings for one in strata)
        usual = {
            unit: (min(one.number for one in own), round(float(np.mean([one.top for one in own])), 6), unit)
            for unit, own in by_unit.items()
        }
        waiting = sorted(by_unit, key=usual.__getitem__)
        self._index = {unit: index for index, unit in enumerate(waiting)}
        follows = np.zeros((len(waiting), len(waiting)), bool)
        for upper, lower in {(a.unit, b.unit) for strata in soundings for a, b in zip(strata, strata[1:])}:
            follows[self._index[upper], self._index[lower]] = True
        for between in range(len(waiting)):
            follows |= follows[:, between, None] & follows[between]
        self._lies_over = follows & ~follows.T
        self.units: list[str] = []
        """From the top. Where the strata leave the order open, the shallower comes first."""
        while waiting:
            highest = next(one for one in waiting if not any(self.lies_over(other, one) for other in waiting))
            self.units.append(highest)
            waiting.remove(highest)

    def lies_over(self, upper: str, lower: str) -> bool:
        """Tell whether one unit is known to lie over another."""
        return bool(self._lies_over[self._index[upper], self._index[lower]])

    def numbered(self, strata: Iterable[Stratum]) -> tuple[Stratum, ...]:
        """Return some strata with their units' numbers. Those that were stored with one keep it."""
        return tuple(
            one if one.number or not one.unit else replace(one, number=self.units.index(one.unit) + 1) for one in strata
        )

    def extents(
        self, strata: Sequence[Stratum], end: float, ranges: Mapping[str, tuple[float, float]] | None = None
    ) -> dict[str, Extent]:
        """Return every unit at a sounding that ends at some depth. What is logged below that end is not tested.

        ``ranges`` are the depths here between which a unit can lie. They decide where the order cannot, as for a lens.
        """
        strata = down_to(strata, end)
        gaps = list(_gaps(strata))
        found = {}
        for unit in self.units:
            own = [one for one in strata if one.unit == unit]
            hiding = [gap.top for gap in gaps if self._may_hide(gap, unit, (ranges or {}).get(unit))]
            thickness = round(sum(one.bottom - one.top for one in own), 6)
            top = own[0].top if own and not any(depth < own[0].top for depth in hiding) else None
            found[unit] = Extent(top, thickness or (None if hiding else 0.0), bool(thickness and hiding))
        return found

    def _may_hide(self, gap: _Gap, unit: str, depths: tuple[float, float] | None) -> bool:
        if (gap.above and self.lies_over(unit, gap.above)) or (gap.below and self.lies_over(gap.below, unit)):
            return False
        is_ordered = any(
            one == unit or self.lies_over(one, unit) or self.lies_over(unit, one)
            for one in filter(None, (gap.above, gap.below))
        )
        return is_ordered or depths is None or (gap.top < depths[1] and depths[0] < gap.bottom)


def down_to(strata: Sequence[Stratum], end: float) -> list[Stratum]:
    """Return the strata that a sounding reached. One on which it stopped has no thickness."""
    reached = (one for one in strata if one.top <= end + TOUCHING)
    return [one if one.bottom <= end + TOUCHING else replace(one, bottom=max(end, one.top)) for one in reached]


def _gaps(strata: Sequence[Stratum]) -> Iterator[_Gap]:
    depth, above = 0.0, ""
    for one in strata:
        if one.top - depth > (TOUCHING if above else AT_THE_SURFACE) + 1e-9:
            yield _Gap(depth, one.top, above, one.unit)
        depth, above = one.bottom, one.unit
    yield _Gap(depth, np.inf, above, "")


def depth_ranges(strata: Sequence[Stratum], end: float) -> Iterator[tuple[str, float, float]]:
    """Yield each stratum's unit, top and bottom. An edge beyond which the unit may go on is infinite."""
    strata = down_to(strata, end)
    gaps = list(_gaps(strata))
    for one in strata:
        top = -np.inf if any(gap.bottom == one.top for gap in gaps) else one.top
        yield one.unit, top, np.inf if any(gap.top == one.bottom for gap in gaps) else one.bottom
