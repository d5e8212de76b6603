"""A sampled surface cut into classes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import palettes
from ..arrays import Array
from ..fields import describe
from .grid import Sampled

LPI_BREAKS = (5.0, 15.0)


@dataclass(frozen=True, eq=False)
class Zones:
    """Each cell's zone (0 outside the mask), and each zone's row of ``fields.ZONES`` and colour."""

    codes: Array
    rows: dict[int, dict[str, Any]]
    colours: dict[int, str]


def zones_of(name: str, sampled: Sampled, classes: Mapping[int, str], breaks: Sequence[float]) -> Zones:
    """Return the classes themselves, or the ranges between breaks: by default those of the field's style."""
    values = sampled.estimate
    inside = ~np.isnan(values)
    codes = np.zeros(values.shape, np.int32)
    rows: dict[int, dict[str, Any]]
    if classes:
        codes[inside] = np.searchsorted(sorted(classes), values[inside]) + 1
        rows = {code: {"zone": key, "label": classes[key]} for code, key in enumerate(sorted(classes), 1)}
        colours = palettes.class_colours([row["label"] for row in rows.values()])
    else:
        scale = palettes.scale_for(name, float(np.nanmin(values)), float(np.nanmax(values)))
        breaks = breaks or (LPI_BREAKS if describe(name)[0] in ("lpi", "lpi_lo", "lpi_hi") else scale.breaks)
        codes[inside] = np.searchsorted(np.array(breaks, np.float32), values[inside]) + 1
        ranges = zip(palettes.range_labels(breaks, scale.unit), (None, *breaks), (*breaks, None))
        rows = {
            code: {"zone": code, "label": label, "lower": low, "upper": high}
            for code, (label, low, high) in enumerate(ranges, 1)
        }
        colours = palettes.spread_over(scale.colours, len(rows))
    counts = np.bincount(codes.ravel(), minlength=len(rows) + 1)
    for code, row in rows.items():
        row.update(area_m2=float(counts[code]) * sampled.grid.cell**2, share=100.0 * counts[code] / inside.sum())
    return Zones(codes, rows, {row["zone"]: colour for row, colour in zip(rows.values(), colours)})
