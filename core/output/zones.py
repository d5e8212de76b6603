"""A sampled surface cut into classes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Indices
from ..spatial.sampling import GridValues
from . import palettes
from .columns import Column

LPI_BREAKS = (5.0, 15.0)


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


def zones_of(column: Column, sampled: GridValues, classes: Mapping[int, str], breaks: Sequence[float]) -> Zones:
    """Return the classes themselves, or the ranges between breaks: by default those of the column's style."""
    values = sampled.estimate
    inside = ~np.isnan(values)
    edges: Sequence[float | None]
    if classes:
        numbers = sorted(classes)
        places = np.searchsorted(numbers, values[inside])
        labels = [classes[number] for number in numbers]
        edges = [None] * (len(numbers) + 1)
        colours = palettes.class_colours(labels)
    else:
        scale = palettes.scale_for(column, float(np.nanmin(values)), float(np.nanmax(values)))
        breaks = breaks or (LPI_BREAKS if column.quantity in ("lpi", "lpi_lo", "lpi_hi") else scale.breaks)
        numbers = list(range(1, len(breaks) + 2))
        edges = (None, *breaks, None)
        places = np.searchsorted(np.array(breaks, np.float32), values[inside])
        labels = palettes.range_labels(breaks, scale.unit)
        colours = palettes.spread_over(scale.colours, len(numbers))
    codes = np.zeros(values.shape, np.int32)
    codes[inside] = places + 1
    counts = np.bincount(places, minlength=len(numbers)).tolist()
    zones = (
        Zone(number, label, lower, upper, count * sampled.grid.cell**2, 100.0 * count / places.size, colour)
        for number, label, lower, upper, count, colour in zip(numbers, labels, edges, edges[1:], counts, colours)
    )
    return Zones(tuple(zones), codes)
