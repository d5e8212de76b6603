"""The report's map: points by LPI class, over the LPI surface if there is one."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..errors import require
from ..output.palettes import LPI, LPI_COLOURS, LPI_LABELS, UNKNOWN
from ..spatial.grid import Sampled
from ..workflow.site import Site
from .canvas import INK, font_for, label_axes, new_figure, plain

MAX_LABELS = 60


def plot_site(site: Site, surface: Sampled | None) -> Any:
    """Return the map. The axes count from the south-west of the site."""
    points, rows = site.points, site.outcomes
    figure = new_figure(10.0, 6.6)
    axes = figure.add_axes((0.08, 0.09, 0.67, 0.88))
    corner = np.nanmin(points, axis=0) if surface is None else np.array(surface.grid.bounds[:2])
    x, y = (points - corner).T
    key = []
    if surface is not None:
        scale = LPI
        rgba, patch = require("matplotlib.colors", "Drawing").to_rgba, require("matplotlib.patches", "Drawing").Patch
        image = np.array([rgba(colour) for colour in scale.colours])[
            np.searchsorted(scale.breaks, np.nan_to_num(surface.estimate))
        ]
        image[..., 3] = 0.8 * ~np.isnan(surface.estimate)
        grid = surface.grid
        axes.imshow(image, extent=(0, grid.columns * grid.cell, 0, grid.rows * grid.cell), interpolation="nearest")
        key = [
            patch(color=colour, alpha=0.8, label=f"Surface: LPI {label}")
            for colour, label in zip(scale.colours, scale.labels())
        ]
    classes = np.array([name or "" for name in site.hazard("lpi_class")])
    thin = site.coverage.is_short(site.lpi_cover) & (classes != "")
    size = 7 if len(rows) <= MAX_LABELS else 4.5
    for name, colour in LPI_COLOURS.items():
        chosen = (classes == name) & ~thin
        key += axes.plot(x[chosen], y[chosen], "o", ms=size, mfc=colour, mec=INK, mew=0.7, label=LPI_LABELS[name])
    key += axes.plot(
        x[thin], y[thin], "^", ms=size + 1, mfc="white", mec=INK, label=f"coverage under {site.coverage.least:g} %"
    )
    key += axes.plot(
        x[classes == ""], y[classes == ""], "X", ms=size + 1, mfc=UNKNOWN, mec=INK, mew=0.5, label="failed or unknown"
    )
    if len(rows) <= MAX_LABELS:
        for row, east, north in zip(rows, x, y):
            name = row.name
            if not np.isnan(east):
                axes.annotate(
                    plain(name),
                    (east, north),
                    xytext=(5, 4),
                    textcoords="offset points",
                    size=6.5,
                    family=font_for(name),
                )
    axes.use_sticky_edges = False
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.06)
    label_axes(axes, "East (m)", "North (m)")
    figure.legend(handles=key, loc="upper left", bbox_to_anchor=(0.76, 0.98), fontsize=8.5, frameon=False)
    return figure
