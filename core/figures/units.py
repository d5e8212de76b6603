"""A site's units on a section and on a log."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..errors import require
from ..ground.section import ProjectedSounding, Section
from ..ground.strata.boundaries import SectionUnits
from ..output.palettes import unit_colour
from ..samples import Stratum
from .canvas import INK, SMALL, plain
from .fonts import lettering
from .logs.tracks import Tracks

THINNEST_SHOWN = 0.05
"""In m. A bed's thinner tail gets no line of its own."""


def draw_units(axes: Any, section: Section, units: SectionUnits, is_filled: bool) -> None:
    """Draw the boundaries between the units, and name each bed where it is thickest."""
    low, high = axes.get_ylim()
    base = units.levels[-1]
    inner = np.abs(section.chainages / section.line.length - 0.5) < 0.47
    for unit, top, bottom in zip(units.beds, units.levels, units.levels[1:]):
        colour, thickness = unit_colour(units.numbers[unit]), np.nan_to_num(top - bottom)
        if is_filled:
            axes.fill_between(section.chainages, bottom, top, color=colour, alpha=0.75, linewidth=0)
        is_drawn = (thickness > THINNEST_SHOWN) & (bottom > base)
        axes.plot(section.chainages, np.where(is_drawn, bottom, np.nan), color="#3a3a3a", lw=0.6)
        column = int(np.argmax(thickness * inner))
        if thickness[column] > 0.03 * (high - low):
            box = {"facecolor": colour, "edgecolor": INK, "linewidth": 0.3, "pad": 1.2}
            spot = (section.chainages[column], (top[column] + bottom[column]) / 2)
            name = unit[:14]
            axes.text(*spot, plain(name), size=SMALL, ha="center", va="center", bbox=box, zorder=6, **lettering(name))


def draw_columns(axes: Any, drawn: Sequence[ProjectedSounding], units: SectionUnits, width: float) -> None:
    """Draw each sounding's own strata, as a column of some width to the left of its stem."""
    corners, colours = [], []
    for one in drawn:
        left, right = one.chainage - width, one.chainage
        for stratum in one.sounding.strata:
            top, bottom = one.sounding.ground - stratum.top, one.sounding.ground - stratum.bottom
            corners.append(((left, top), (right, top), (right, bottom), (left, bottom)))
            colours.append(unit_colour(units.numbers[stratum.unit]))
    polygons = require("matplotlib.collections", "Drawing").PolyCollection
    axes.add_collection(polygons(corners, facecolors=colours, edgecolors=INK, linewidths=0.3, zorder=2))


def unit_key(units: SectionUnits) -> dict[str, Any]:
    """Return the entries of a section's key."""
    patch = require("matplotlib.patches", "Drawing").Patch
    return {
        f"{unit[:20]}: {units.descriptions[unit] or 'not measured'}": patch(color=unit_colour(units.numbers[unit]))
        for unit in dict.fromkeys(units.beds)
    }


def unit_track(tracks: Tracks, strata: Sequence[Stratum]) -> None:
    """Add a track to a log, with each stratum in its unit's colour and under its name."""
    tracks.track("Unit\n", ())
    own_order = list(dict.fromkeys(one.unit for one in strata))
    for one in strata:
        tracks.block(one.top, one.bottom, unit_colour(one.number or own_order.index(one.unit) + 1), one.unit)
