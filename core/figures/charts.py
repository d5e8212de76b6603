"""Robertson's Qt-Fr and Qt-Bq charts with the readings of a sounding, or of a site."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import require
from ..liquefaction.assessment import Assessment
from ..output.palettes import ZONE_COLOURS, unit_colour
from ..site.site import Site
from ..soil import behaviour
from ..soil.cone import cone_of
from ..soil.profile import SoilProfile
from .canvas import INK, add_key, label_axes, new_figure, round_ticks, write

BQ_RANGE = (-0.6, 1.4)
CELLS = 300
MOST_DOTS = 2500
SHADES = "magma_r"
SCALES: tuple[tuple[str, tuple[float, float], dict[float, str]], ...] = (
    ("Fr (%)", (-1, 1), {-1: "0.1", 0: "1", 1: "10"}),
    ("Bq", BQ_RANGE, {tick: f"{tick:g}" for tick in (-0.4, 0, 0.4, 0.8, 1.2)}),
)
"""Each chart's title, limits and ticks. Fr and Qt are drawn by their logarithms."""


def plot_charts(
    result: SoilProfile | Assessment, name: str | None = None, size: tuple[float, float] = (11.69, 5.6)
) -> Any:
    """Return the charts as a matplotlib figure, with the readings shaded by depth. Qt–Bq needs u2.

    >>> import liqscreen
    >>> from pathlib import Path
    >>> path = Path(liqscreen.__file__).parent / "sample/soundings/SYN19.csv"
    >>> liqscreen.plot_charts(liqscreen.interpret(liqscreen.read(path))).savefig(Path.home() / "charts.png")
    """
    profile = cone_of(result.profile if isinstance(result, Assessment) else result, "A soil behaviour chart")
    figure, charts = _empty_charts(size, profile.sounding.u2 is not None, {})
    width, height = size
    write(figure, 0.2 / width, 1 - 0.1 / height, name or profile.sounding.id, 12, "bold")
    end = float(profile.depth[-1]) or 1.0
    for axes, (x, y) in zip(charts, _places(profile.q_norm, profile.fr, profile.bq)):
        axes.scatter(x, y, 7, profile.depth, cmap=SHADES, vmin=0, vmax=end, linewidths=0.15, edgecolors=INK, zorder=2.5)
    box = charts[-1].get_position()
    bar = figure.add_axes((box.x1 + 0.12 / width, box.y0, 0.13 / width, box.height), xticks=[], yticks=[])
    bar.imshow(np.arange(64.0)[:, None], cmap=SHADES, aspect="auto", extent=(0, 1, 1, 0))
    bar.text(4.4, 0.5, "Depth (m)", rotation=90, ha="center", va="center", size=9)
    for depth in round_ticks(0, end, 5):
        bar.text(1.1, depth / end, f"– {depth:g}", va="center", size=8)
    return figure


def plot_site_charts(site: Site) -> Any:
    """Return the charts of all a site's CPTs, with a dot for each half metre in the colour of its unit or layer."""
    labels = list(site.plan.suffixes)
    dots = np.concatenate([own for point, own in site.behaviour.items() if point not in site.duplicates])
    dots = dots[np.random.RandomState(0).permutation(len(dots))[:MOST_DOTS]]  # no unit lies on top of all others
    colours = {
        number: unit_colour(number + 1) if number >= 0 else "#ffffff" for number in np.unique(dots[:, 3]).astype(int)
    }
    line = require("matplotlib.lines", "Drawing").Line2D
    titles = {one.unit: one.title for one in site.units}
    key = {
        titles.get(labels[number], labels[number])[:40] if number >= 0 else "in no layer": line(
            [], [], ls="", marker="o", ms=5, mfc=colour, mec=INK, mew=0.3
        )
        for number, colour in colours.items()
    }
    figure, charts = _empty_charts((10.7, 5.6), not np.isnan(dots[:, 2]).all(), key)
    fills = require("matplotlib.colors", "Drawing").to_rgba_array(list(colours.values()))
    for axes, (x, y) in zip(charts, _places(*dots.T[:3])):
        axes.scatter(
            x, y, 9, fills[np.searchsorted(list(colours), dots[:, 3])], linewidths=0.2, edgecolors=INK, zorder=2.5
        )
    return figure


def _places(q_norm: Array, fr: Array, bq: Array) -> list[tuple[Array, Array]]:
    """Return x and y on each chart. What lies outside is put on its edge."""
    y = np.clip(np.log10(q_norm), 0, 3)
    return [(np.clip(x, *limits), y) for x, (_, limits, _) in zip((np.log10(fr), bq), SCALES)]


def _empty_charts(size: tuple[float, float], with_bq: bool, key: dict[str, Any]) -> tuple[Any, list[Any]]:
    """Return the figure and its charts. With a key of its own, the zones are pale, so that the dots stand out."""
    (width, height) = size
    columns = 5 if width > 9 else 3
    figure = new_figure(width, height)
    bottom = 0.68 + 0.135 * math.ceil((len(key) + len(behaviour.ZONE_NAMES)) / columns)
    opacity = 0.16 if key else 0.4
    charts = []
    scales = SCALES if with_bq else SCALES[:1]
    each = (width - 0.85) / len(scales)
    tall = (height - bottom - (0.1 if key else 0.42)) / height
    for number, (label, limits, ticks) in enumerate(scales):
        box = ((0.65 + number * each) / width, bottom / height, (min(each, 1.7 * height) - 0.75) / width, tall)
        axes = figure.add_axes(box, xlim=limits, ylim=(0, 3), xticks=list(ticks), yticks=range(4), autoscale_on=False)
        axes.set(xticklabels=list(ticks.values()), yticklabels=("1", "10", "100", "1000"))
        image, numbers = _zones(bool(number), opacity)
        axes.imshow(image, origin="lower", extent=(*limits, 0, 3), aspect="auto", interpolation="nearest")
        for zone, place in numbers.items():
            axes.text(*place, str(zone), transform=axes.transAxes, ha="center", va="center", color=INK, weight="bold")
        label_axes(axes, label, "Qt")
        charts.append(axes)
    patch = require("matplotlib.patches", "Drawing").Patch
    zones = {
        f"{zone} {text}": patch(color=ZONE_COLOURS[zone], alpha=opacity) for zone, text in behaviour.ZONE_NAMES.items()
    }
    add_key(figure, {**key, **zones}, columns)
    return figure, charts


@lru_cache(maxsize=4)
def _zones(of_pore_pressure: bool, opacity: float) -> tuple[Array, dict[int, tuple[float, float]]]:
    """Return the picture of a chart's zones, and where in it each zone's number goes."""
    fr, q_norm = np.meshgrid(np.geomspace(0.1, 10, CELLS), np.geomspace(1, 1000, CELLS))
    if of_pore_pressure:
        zones = behaviour.pore_pressure_zone(q_norm, np.broadcast_to(np.linspace(*BQ_RANGE, CELLS), q_norm.shape))
    else:
        zones = behaviour.friction_zone(q_norm, fr, behaviour.behaviour_index(q_norm, fr))
    rgba = require("matplotlib.colors", "Drawing").to_rgba
    colours = np.array([(1, 1, 1, 0), *(rgba(colour, opacity) for colour in ZONE_COLOURS.values())])
    codes = np.nan_to_num(zones).astype(int)
    places = {}
    for zone in np.unique(codes[codes > 0]).tolist():
        rows, columns = np.nonzero(codes == zone)
        column = np.sort(columns)[columns.size // 4]
        places[zone] = (column / CELLS, np.median(rows[columns == column]) / CELLS)
    return (255 * colours).astype(np.uint8)[codes], places
