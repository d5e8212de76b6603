"""A sampled surface cut into classes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Indices
from ..spatial.sampling import GridValues
from . import palettes
from .columns import Column

LPI_BREAKS = (5.0, 15.0)
UNTESTED = "unknown: far from every sounding"


@dataclass(frozen=True)
class Zone:
    """One class, under the field names of ``ZONES``."""

    zone: int
    label: str
    lower: float | None
    upper: float | None
    area_m2: float
    share: float
    colour: str


@dataclass(frozen=True, eq=False)
class Zones:
    """The classes, and for each cell its place among them from 1; 0 where the map has no value."""

    zones: tuple[Zone, ...]
    codes: Indices


def class_breaks(column: Column, sampled: GridValues) -> Sequence[float]:
    """Return the breaks between a column's classes: 5 and 15 for LPI, else those of its style."""
    return LPI_BREAKS if palettes.is_lpi(column) else _scale(column, sampled).breaks


def _scale(column: Column, sampled: GridValues) -> palettes.Scale:
    return palettes.scale_for(column, float(np.nanmin(sampled.estimate)), float(np.nanmax(sampled.estimate)))


def zones_of(
    column: Column, sampled: GridValues, classes: Mapping[int, str], breaks: Sequence[float], far: Flags
) -> Zones:
    """Return the classes themselves, or the ranges between breaks. The far ground is in none: it has a last zone."""
    values = sampled.estimate
    inside = ~np.isnan(values) & ~far
    edges: Sequence[float | None]
    if classes:
        numbers = sorted(classes)
        places = np.searchsorted(np.array(numbers, np.float32), values[inside])
        labels = [classes[number] for number in numbers]
        edges = [None] * (len(numbers) + 1)
        colours = palettes.class_colours(labels)
    else:
        scale = _scale(column, sampled)
        breaks = breaks or (LPI_BREAKS if column.quantity in ("lpi", "lpi_lo", "lpi_hi") else scale.breaks)
        numbers = list(range(1, len(breaks) + 2))
        edges = (None, *breaks, None)
        places = np.searchsorted(np.array(breaks, np.float32), values[inside])
        labels = palettes.range_labels(breaks, scale.unit)
        colours = palettes.spread_over(scale.colours, len(numbers))
    codes = np.zeros(values.shape, np.int32)
    codes[inside] = places + 1
    codes[far] = len(numbers) + 1
    kinds = [
        *zip(numbers, labels, edges, edges[1:], colours),
        (max(numbers) + 1, UNTESTED, None, None, palettes.UNKNOWN),
    ]
    counts = [*np.bincount(places, minlength=len(numbers)).tolist(), int(far.sum())]
    zones = [
        Zone(number, label, lower, upper, count * sampled.grid.cell**2, 100.0 * count / sum(counts), colour)
        for (number, label, lower, upper, colour), count in zip(kinds, counts)
    ]
    return Zones(tuple(zones if counts[-1] else zones[:-1]), codes)
