"""The report's map: points by LPI class, over the LPI surface if there is one."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..errors import require
from ..output.palettes import BOUND_COLOURS, LPI, LPI_COLOURS, LPI_LABELS, UNKNOWN, bound_label
from ..workflow.mapping import Map
from ..workflow.site import Site
from .canvas import INK, label_axes, new_figure, plain
from .fonts import lettering

MAX_LABELS = 60


def plot_site(site: Site, lpi: Map | None) -> Any:
    """Return the map. The axes count from the south-west of the site."""
    figure = new_figure(10.0, 6.6)
    axes = figure.add_axes((0.08, 0.09, 0.67, 0.88))
    points, owners = site.spots.points, site.spots.owners
    corner = np.nanmin(points, axis=0) if lpi is None else np.array(lpi.sampled.grid.bounds[:2])
    x, y = (points - corner).T
    key = [] if lpi is None else _surface(axes, lpi)
    classes = np.array([name or "" for name in site.hazard("lpi_class")])[owners]
    short = site.coverage.is_short(site.lpi_cover())[owners]
    size = 7 if len(owners) <= MAX_LABELS else 4.5
    groups = [(~short & (classes == name), "o", LPI_COLOURS[name], LPI_LABELS[name]) for name in LPI_COLOURS]
    groups += [
        (short & (classes == name), "^", BOUND_COLOURS[name], bound_label(name, site.coverage.least))
        for name in LPI_COLOURS
    ]
    for chosen, marker, colour, label in (*groups, (classes == "", "X", UNKNOWN, "failed or unknown")):
        if marker == "o" or chosen.any():
            key += axes.plot(x[chosen], y[chosen], marker, ms=size, mfc=colour, mec=INK, mew=0.7, label=label)
    for owner, east, north in zip(owners, x, y) if len(owners) <= MAX_LABELS else ():
        name = site.outcomes[owner].name
        if not np.isnan(east):
            axes.annotate(
                plain(name), (east, north), xytext=(5, 4), textcoords="offset points", size=6.5, **lettering(name)
            )
    axes.use_sticky_edges = False
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.06)
    label_axes(axes, "East (m)", "North (m)")
    figure.legend(handles=key, loc="upper left", bbox_to_anchor=(0.76, 0.98), fontsize=8.5, frameon=False)
    return figure


def _surface(axes: Any, lpi: Map) -> list[Any]:
    rgba, patch = require("matplotlib.colors", "Drawing").to_rgba, require("matplotlib.patches", "Drawing").Patch
    grid, estimate = lpi.sampled.grid, lpi.sampled.estimate
    image = np.array([rgba(colour) for colour in LPI.colours])[np.searchsorted(LPI.breaks, np.nan_to_num(estimate))]
    image[..., 3] = 0.8 * ~np.isnan(estimate)
    extent = (0, grid.columns * grid.cell, 0, grid.rows * grid.cell)
    axes.imshow(image, extent=extent, interpolation="nearest")
    key = [
        patch(color=colour, alpha=0.8, label=f"{lpi.fitted.title} {label}")
        for colour, label in zip(LPI.colours, LPI.labels())
    ]
    if lpi.far.share and min(estimate.shape) > 1:
        axes.contourf(lpi.far.cells[::-1], (0.5, 1.5), colors="none", hatches=["//"], extent=extent)
        key.append(patch(fill=False, hatch="//", label=f"over {lpi.far.reach_m:.0f} m from any sounding"))
    return key
