"""Robertson's Qt-Fr and Qt-Bq charts with a sounding's readings on them."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import require
from ..liquefaction.assessment import Assessment
from ..output.palettes import ZONE_COLOURS
from ..soil import behaviour
from ..soil.profile import SoilProfile
from .canvas import INK, add_key, label_axes, new_figure, round_ticks, write

BQ_RANGE = (-0.6, 1.4)
CELLS = 300


def plot_charts(
    result: SoilProfile | Assessment, name: str | None = None, size: tuple[float, float] = (11.69, 5.6)
) -> Any:
    """Return the charts as a matplotlib figure, with the readings shaded by depth. Qt–Bq needs u2."""
    profile = result.profile if isinstance(result, Assessment) else result
    charts: list[tuple[str, Array, Any, Any]] = [
        ("Fr (%)", np.log10(profile.fr), (-1, 1), {-1: "0.1", 0: "1", 1: "10"})
    ]
    if profile.sounding.u2 is not None:
        charts.append(("Bq", profile.bq, BQ_RANGE, {tick: f"{tick:g}" for tick in (-0.4, 0, 0.4, 0.8, 1.2)}))
    (width, height), columns = size, 5 if size[0] > 9 else 3
    figure, bottom = new_figure(width, height), 0.95 if columns == 5 else 1.05
    write(figure, 0.2 / width, 1 - 0.1 / height, name or profile.sounding.id, 12, "bold")
    each, tall = (width - 0.85) / len(charts), (height - bottom - 0.42) / height
    for number, (label, x, limits, ticks) in enumerate(charts):
        box = ((0.65 + number * each) / width, bottom / height, (min(each, 1.7 * height) - 0.75) / width, tall)
        axes = figure.add_axes(box, xlim=limits, ylim=(0, 3), xticks=list(ticks), yticks=range(4), autoscale_on=False)
        axes.set(xticklabels=list(ticks.values()), yticklabels=("1", "10", "100", "1000"))
        image, numbers = _zones(label == "Bq")
        axes.imshow(image, origin="lower", extent=(*limits, 0, 3), aspect="auto", interpolation="nearest")
        for zone, place in numbers.items():
            axes.text(
                *place,
                str(zone),
                transform=axes.transAxes,
                ha="center",
                va="center",
                color=INK,
                weight="bold",
                zorder=4,
            )
        y, shades = np.clip(np.log10(profile.q_norm), 0, 3), {"cmap": "magma_r", "vmin": 0, "vmax": profile.depth[-1]}
        axes.scatter(np.clip(x, *limits), y, 7, profile.depth, linewidths=0.15, edgecolors=INK, zorder=3, **shades)
        label_axes(axes, label, "Qt")
    bar = figure.add_axes((box[0] + box[2] + 0.12 / width, box[1], 0.13 / width, tall), xticks=[])
    bar.imshow(np.arange(64.0)[:, None], cmap="magma_r", aspect="auto", extent=(0, 1, profile.depth[-1], 0))
    bar.yaxis.tick_right()
    bar.set_yticks(round_ticks(0, profile.depth[-1], 5))
    bar.tick_params(labelsize=8)
    figure.text(
        box[0] + box[2] + 0.68 / width, box[1] + tall / 2, "Depth (m)", rotation=90, ha="center", va="center", size=9
    )
    patch = require("matplotlib.patches", "Drawing").Patch
    key = {f"{zone} {text}": patch(color=ZONE_COLOURS[zone], alpha=0.4) for zone, text in behaviour.ZONE_NAMES.items()}
    add_key(figure, key, columns)
    return figure


@lru_cache(maxsize=2)
def _zones(of_pore_pressure: bool) -> tuple[Array, dict[int, tuple[float, float]]]:
    """Return the picture of a chart's zones, and where in it each zone's number goes."""
    fr, q_norm = np.meshgrid(np.geomspace(0.1, 10, CELLS), np.geomspace(1, 1000, CELLS))
    if of_pore_pressure:
        zones = behaviour.pore_pressure_zone(q_norm, np.broadcast_to(np.linspace(*BQ_RANGE, CELLS), q_norm.shape))
    else:
        zones = behaviour.friction_zone(q_norm, fr, behaviour.behaviour_index(q_norm, fr))
    rgba = require("matplotlib.colors", "Drawing").to_rgba
    colours = np.array([(1, 1, 1, 0), *(rgba(colour, 0.4) for colour in ZONE_COLOURS.values())])
    codes, places = np.nan_to_num(zones).astype(int), {}
    for zone in np.unique(codes[codes > 0]).tolist():
        rows, columns = np.nonzero(codes == zone)
        column = np.sort(columns)[columns.size // 4]
        places[zone] = (column / CELLS, np.median(rows[columns == column]) / CELLS)
    return (255 * colours).astype(np.uint8)[codes], places
