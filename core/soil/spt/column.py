"""The ground of a borehole as slices: what each test stands for, and the logged ground that needs no test."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Array, Flags, Indices, blank
from ...borehole import Borehole
from ...samples import Sample, Stratum
from ..classes import LOW_PLASTICITY
from ..thickness import Slices
from .names import CLAY, FILL, GRAVEL, PEAT, ROCK, SAND, SILT, WEATHERED, NamedSoil, is_bedded, soil_named

REACH = 1.5
"""In m: a test stands for no ground that is farther above or below it."""
HALF_DRIVE = 0.15
"""In m: a hole without a log ends so far below its last test."""
SAFE = (CLAY, PEAT, ROCK)
FINE_GRAINED = 50.0
"""Soil is silt or clay above this Fc, in %."""
OTHER_FINES = 20.0
"""Samples whose Fc differs by more than this, in points, are of different soils."""
WITHIN_SAMPLE = 0.5
"""In m: a long sample counts as no farther than this from a test that it spans."""
SOFT_ROCK = 15.0
"""Logged rock with a lower N may be weathered to soil."""


@dataclass(frozen=True, eq=False)
class Column:
    """The arrays have a value for each slice, from the top."""

    slices: Slices
    test: Indices
    """The number of its test; -1 for logged ground without one."""
    stratum: Indices
    """An index into ``strata``."""
    strata: Sequence[Stratum]
    """The log, with a stratum without a name wherever it has a gap."""
    is_soft_rock: Flags

    @cached_property
    def soils(self) -> list[NamedSoil]:
        """The soil of each slice."""
        pairs = zip(self.stratum, self.is_soft_rock)
        return [WEATHERED if is_soft else soil_named(self.strata[one].unit) for one, is_soft in pairs]

    def of_tests(self, values: Array | None) -> Array:
        """Return a value of each test at its slice; NaN at the others."""
        return blank(self.test.size) if values is None else np.where(self.test >= 0, values[self.test], np.nan)

    def reaches(self, sample: Sample) -> bool:
        """Tell whether the hole is deep enough to have given a sample."""
        return middle_of(sample) <= self.strata[-1].bottom + 2 * HALF_DRIVE

    def stratum_of(self, sample: Sample) -> int:
        """Return the index of a sample's stratum."""
        return int(_stratum_at(self.strata, np.array([middle_of(sample)]))[0])

    def is_lens(self, sample: Sample) -> bool:
        """Tell whether a sample may be of a mere bed: silt or clay in coarse soil, or clay in mixed ground."""
        is_plastic = (sample.ip or 0.0) > LOW_PLASTICITY
        if not (is_plastic or (sample.fc or 0.0) > FINE_GRAINED) or not self.reaches(sample):
            return False
        stratum = self.stratum_of(sample)
        name = self.strata[stratum].unit
        kind = soil_named(name).kind
        is_mixed = (kind == SILT and is_bedded(name)) or self.is_soft_rock[self.stratum == stratum].any()
        return kind in (SAND, GRAVEL, FILL) or bool(is_plastic and is_mixed)

    def sampled(self, samples: Sequence[Sample]) -> dict[str, Array]:
        """Return Fc, Ip and D50 at each slice. A plastic Ip does not hold past a nearer sample with far fewer fines."""
        fc, to_fc, _ = self._nearest(samples, "fc")
        ip, to_ip, fc_with_ip = self._nearest(samples, "ip")
        usual = np.array([soil.fc for soil in self.soils], dtype=float)
        is_other_soil = (to_fc < to_ip - 1e-9) & (fc < np.where(np.isnan(fc_with_ip), usual, fc_with_ip) - OTHER_FINES)
        ip = np.where(is_other_soil & (ip > LOW_PLASTICITY), np.nan, ip)
        return {"fc": fc, "ip": ip, "d50": self._nearest(samples, "d50")[0]}

    def _nearest(self, samples: Sequence[Sample], quantity: str) -> tuple[Array, Array, Array]:
        """Return a quantity of the nearest sample in each slice's stratum, its distance, and its Fc.

        A sample serves only its own slice where the log names no soil. One of a lens must also lie at its test.
        """
        own = [one for one in samples if one.span and getattr(one, quantity) is not None]
        if not own:
            return blank(self.test.size), blank(self.test.size), blank(self.test.size)
        rows = [(*(one.span or ()), getattr(one, quantity), one.fc) for one in own]
        top, bottom, values, fc = np.array(rows, dtype=float).T
        depth, slices = (top + bottom) / 2, self.slices
        is_named = np.array([soil.is_named for soil in self.soils])[:, None]
        is_typical = np.array([not self.is_lens(one) for one in own])
        in_slice = (slices.top[:, None] <= depth) & (depth <= slices.bottom[:, None])
        at_test = np.abs(slices.depth[:, None] - depth) <= (bottom - top) / 2 + 2 * HALF_DRIVE + 1e-9
        serves = self.stratum[:, None] == _stratum_at(self.strata, depth)
        serves &= np.where(is_typical, is_named | in_slice, in_slice & at_test)
        serves &= [self.reaches(one) for one in own]
        apart = np.where(serves, np.abs(slices.depth[:, None] - depth), np.inf)
        is_spanned = serves & (top <= slices.depth[:, None]) & (slices.depth[:, None] <= bottom)
        apart[is_spanned] = np.minimum(apart[is_spanned], WITHIN_SAMPLE)
        least = apart.min(axis=1)
        chosen = np.where(serves & (apart <= least[:, None] + 1e-9), values, np.inf).argmin(axis=1)
        return np.where(serves.any(axis=1), values[chosen], np.nan), least, fc[chosen]


def middle_of(sample: Sample) -> float:
    """Return the depth of a sample's middle; NaN if it has none."""
    return sum(sample.span) / 2 if sample.span else np.nan


def column_of(borehole: Borehole) -> Column:
    """Return the slices. A test reaches halfway to the next in its stratum, or to that stratum's boundary."""
    strata = _without_gaps(borehole)
    depth = borehole.depth
    stratum = _stratum_at(strata, depth)
    top = np.maximum(depth - REACH, np.array([one.top for one in strata])[stratum])
    bottom = np.minimum(depth + REACH, np.array([one.bottom for one in strata])[stratum])
    middle = (depth[1:] + depth[:-1]) / 2
    is_shared = stratum[1:] == stratum[:-1]
    top[1:] = np.where(is_shared, np.maximum(top[1:], middle), top[1:])
    bottom[:-1] = np.where(is_shared, np.minimum(bottom[:-1], middle), bottom[:-1])
    rows = np.column_stack((top, depth, bottom, np.arange(depth.size), stratum)).tolist()
    for number, one in enumerate(strata):
        if soil_named(one.unit).kind in SAFE:
            own = stratum == number
            gaps = zip((one.top, *bottom[own]), (*top[own], one.bottom))
            rows += ([upper, (upper + lower) / 2, lower, -1, number] for upper, lower in gaps if lower > upper + 1e-6)
    top, depth, bottom, test, owner = np.array(sorted(rows)).T
    test, owner = test.astype(int), owner.astype(int)
    is_rock = np.array([soil_named(one.unit).kind == ROCK for one in strata])[owner]
    is_soft = is_rock & (test >= 0) & (borehole.n[test] < SOFT_ROCK)
    return Column(Slices(depth, top, bottom, are_logged=True), test, owner, strata, is_soft)


def _without_gaps(borehole: Borehole) -> list[Stratum]:
    strata, reached = [], 0.0
    for one in borehole.strata:
        if one.top > reached + 1e-6:
            strata.append(Stratum(reached, one.top))
        strata.append(one)
        reached = one.bottom
    last = float(borehole.depth[-1])
    if strata and last <= reached + 2 * HALF_DRIVE + 1e-9:  # the last drive may go past the end of the log
        end = max(reached, last)
        return [*strata[:-1], Stratum(strata[-1].top, end, strata[-1].unit)]
    return [*strata, Stratum(reached, last + HALF_DRIVE)]


def _stratum_at(strata: Sequence[Stratum], depth: Array) -> Indices:
    """A depth on a boundary belongs to the stratum below it."""
    return np.maximum(np.searchsorted([one.top for one in strata], depth + 1e-9) - 1, 0)


def total_stress(column: Column, borehole: Borehole, gwt: float, weight: float | None) -> tuple[Array, Array]:
    """Return the depths at which the unit weight changes, and σv there. The weight is given, stated, or the soil's."""
    end = column.strata[-1].bottom
    edges = np.unique([0.0, min(max(gwt, 0.0), end), *borehole.depth, *(one.bottom for one in column.strata)])
    middle = (edges[1:] + edges[:-1]) / 2
    soils = (soil_named(one.unit) for one in column.strata)
    dry, wet = np.array([(soil.weight_dry, soil.weight_wet) for soil in soils])[_stratum_at(column.strata, middle)].T
    gamma = np.where(middle < gwt, dry, wet)
    if weight is not None:
        gamma[:] = weight
    elif borehole.unit_weight is not None:
        stated = borehole.unit_weight[np.minimum(np.searchsorted(borehole.depth, middle), borehole.depth.size - 1)]
        gamma = np.where(np.isnan(stated), gamma, stated)
    return edges, np.concatenate(([0.0], np.cumsum(gamma * np.diff(edges))))
