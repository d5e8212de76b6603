"""Robertson's Qt-Fr and Qt-Bq charts with a sounding's readings on them."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import require
from ..liquefaction.assessment import Assessment
from ..output.palettes import ZONE_COLOURS
from ..soil import behaviour
from ..soil.profile import SoilProfile
from .canvas import INK, SMALL, label_axes, new_figure, write


def plot_charts(
    result: SoilProfile | Assessment, name: str | None = None, size: tuple[float, float] = (11.69, 5.6)
) -> Any:
    """Return both charts as a matplotlib figure, with the readings shaded by depth."""
    profile = result.profile if isinstance(result, Assessment) else result
    figure = new_figure(*size)
    left, right = figure.subplots(1, 2)
    figure.subplots_adjust(0.7 / size[0], 1.15 / size[1], 1 - 1.0 / size[0], 1 - 0.7 / size[1], wspace=0.25)
    write(figure, 0.2 / size[0], 1 - 0.12 / size[1], name or profile.sounding.id, 13, "bold")
    fr, q_norm = np.meshgrid(np.geomspace(0.1, 10, 300), np.geomspace(1, 1000, 300))
    bq = np.broadcast_to(np.linspace(-0.6, 1.4, 300), q_norm.shape)
    _zones(left, behaviour.friction_zone(q_norm, fr, behaviour.behaviour_index(q_norm, fr)))
    _zones(right, behaviour.pore_pressure_zone(q_norm, bq))
    left.set(xscale="log", yscale="log", xlim=(0.1, 10), ylim=(1, 1000))
    right.set(yscale="log", xlim=(-0.6, 1.4), ylim=(1, 1000))
    shown = np.clip(profile.q_norm, 1, 1000)
    for axes, x, label in (
        (left, np.clip(profile.fr, 0.1, 10), "Fr (%)"),
        (right, np.clip(profile.bq, -0.6, 1.4), "Bq"),
    ):
        dots = axes.scatter(
            x,
            shown,
            7,
            profile.depth,
            cmap="magma_r",
            vmin=0,
            vmax=profile.depth[-1],
            linewidths=0.15,
            edgecolors=INK,
            zorder=3,
        )
        label_axes(axes, label, "Qt", f"Qt–{label[:2]}")
        axes.minorticks_off()
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(lambda value, _: f"{round(value, 6):g}")
    if profile.sounding.u2 is None:
        right.text(0.97, 0.97, "u2 not measured", transform=right.transAxes, ha="right", va="top", size=9)
    bar = figure.colorbar(
        dots, figure.add_axes((1 - 0.8 / size[0], 1.15 / size[1], 0.15 / size[0], 1 - 1.85 / size[1]))
    )
    bar.set_label("Depth (m)", size=9)
    bar.ax.tick_params(labelsize=8)
    bar.ax.invert_yaxis()
    patch = require("matplotlib.patches", "Drawing").Patch
    key = [
        patch(color=ZONE_COLOURS[zone], alpha=0.4, label=f"{zone} {text}")
        for zone, text in behaviour.ZONE_NAMES.items()
    ]
    figure.legend(handles=key, loc="lower center", ncol=5 if size[0] > 9 else 3, fontsize=SMALL, frameon=False)
    return figure


def _zones(axes: Any, zones: Array) -> None:
    """Paint zones, computed on a grid that spans the axes, and number them."""
    rgba = require("matplotlib.colors", "Drawing").to_rgba
    colours = np.array([(1, 1, 1, 0), *(rgba(colour, 0.4) for colour in ZONE_COLOURS.values())])
    codes = np.nan_to_num(zones).astype(int)
    axes.imshow(
        (255 * colours).astype(np.uint8)[codes],
        origin="lower",
        extent=(0, 1, 0, 1),
        transform=axes.transAxes,
        aspect="auto",
        interpolation="nearest",
    )
    for zone in np.unique(codes[codes > 0]):
        rows, columns = np.nonzero(codes == zone)
        column = np.sort(columns)[columns.size // 4]
        x, y = column / codes.shape[1], np.median(rows[columns == column]) / codes.shape[0]
        axes.text(
            x, y, str(zone), transform=axes.transAxes, ha="center", va="center", color=INK, weight="bold", zorder=4
        )
