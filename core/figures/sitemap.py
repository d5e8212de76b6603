"""The report's maps, in the coordinates of the site's CRS."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, round_up
from ..errors import require
from ..output.maps import Map
from ..output.palettes import BOREHOLE_LABEL, BOUND_COLOURS, BOUND_LABELS, LPI_COLOURS, LPI_LABELS, UNKNOWN, scale_for
from ..site.maps import SiteMap
from ..site.site import Site
from .canvas import INK, SMALL, label_axes, new_figure, plain, round_ticks
from .fonts import lettering

MAX_LABELS = 60
MOST_PIXELS = 1200
"""Along a side of a map. A finer grid is thinned for drawing."""
LABEL_SIZE = 6.5
PAGE = (11.0, 6.5)


@dataclass(frozen=True, eq=False)
class Backdrop:
    """A picture of the user's base map."""

    pixels: Any
    bounds: tuple[float, float, float, float]
    """West, south, east and north on the plane."""


def plot_site(site: Site, shown: SiteMap, backdrop: Backdrop | None = None) -> Any:
    """Return the soundings by LPI class in one scenario, over a surface of that scenario if there is one."""
    figure = new_figure(*PAGE)
    case = shown.case or 0
    axes = _frame(figure, (0.085, 0.08, 0.675, 0.9), site, shown.map, backdrop, 8)
    key = [] if shown.map is None else _surface(axes, site, shown.map, shown.title)
    owners, (x, y) = site.spots.owners, site.frame.coordinates(site.spots.points).T
    classes = np.array([name or "" for name in site.hazard("lpi_class", case)])[owners]
    short = site.is_bound(case)[owners]
    size = 7 if len(owners) <= MAX_LABELS else 4.5
    groups = [(~short & (classes == name), "o", LPI_COLOURS[name], LPI_LABELS[name]) for name in LPI_COLOURS]
    groups += [(short & (classes == name), "^", BOUND_COLOURS[name], BOUND_LABELS[name]) for name in LPI_COLOURS]
    for chosen, marker, colour, label in (*groups, (classes == "", "X", UNKNOWN, "failed or unknown")):
        if marker == "o" or chosen.any():
            key += axes.plot(x[chosen], y[chosen], marker, ms=size, mfc=colour, mec=INK, mew=0.7, label=label)
    key += _frame_boreholes(axes, site, 1.7 * size)
    _names(axes, site, site.numbers("lpi", case)[owners], size * (1.5 if site.is_borehole.any() else 1.0))
    label_axes(axes, *site.frame.axes)
    axes.grid(False)
    _scale_bar(axes, site)
    legend = figure.legend(handles=key, loc="upper left", bbox_to_anchor=(0.765, 0.98), fontsize=8, frameon=False)
    for text in legend.get_texts():
        text.set(**lettering(text.get_text()))
    figure.text(0.775, 0.08, f"{site.frame.name or 'No CRS'}. Grid north is up.", size=8)
    return figure


def plot_layers(site: Site, maps: Sequence[SiteMap], backdrop: Backdrop | None = None) -> Any:
    """Return up to four maps of one quantity, with one key. Each map of a top has its own."""
    figure = new_figure(*PAGE)
    key: list[Any] = []
    across = min(len(maps), 2)
    down = (len(maps) + 1) // 2
    for number, (title, drawn) in enumerate((one.title, one.map) for one in maps if one.map):
        has_own_key = drawn.column.quantity == "top"
        width, height = (1.0 if has_own_key else 0.85) / across, 0.99 / down
        margin = 0.18 if has_own_key else 0.05
        box = (0.05 + width * (number % 2), 1.04 - height * (number // 2 + 1), width - margin, height - 0.085)
        axes = _frame(figure, box, site, drawn, backdrop, 4)
        own = _surface(axes, site, drawn, "")
        if has_own_key:
            axes.legend(handles=own, loc="upper left", bbox_to_anchor=(1.0, 1.0), fontsize=SMALL, frameon=False)
        else:
            key = max(key, own, key=len)
        soundings = axes.plot(
            *site.frame.coordinates(site.spots.points).T, "o", ms=2.5, mfc="white", mec=INK, mew=0.5, label="sounding"
        )
        soundings += _frame_boreholes(axes, site, 5.0)
        axes.set_title(plain(title), size=9, pad=3, y=1.0, **lettering(title))
        axes.tick_params(labelsize=SMALL - 0.5)
    if key:
        figure.legend(handles=[*key, *soundings], loc="upper right", fontsize=8, frameon=False)
    return figure


def _frame_boreholes(axes: Any, site: Site, size: float) -> list[Any]:
    """Put a square round each borehole, and return its entry of the key."""
    spots = site.frame.coordinates(site.spots.points)[site.is_borehole[site.spots.owners]]
    return axes.plot(*spots.T, "s", ms=size, mfc="none", mec=INK, mew=0.8, label=BOREHOLE_LABEL) if len(spots) else []


def _patch(**style: Any) -> Any:
    return require("matplotlib.patches", "Drawing").Patch(**style)


def _extent(site: Site, bounds: Sequence[float]) -> list[float]:
    """Return left, right, bottom and top in the CRS."""
    return site.frame.coordinates(np.reshape(bounds, (2, 2))).T.ravel().tolist()


def _frame(
    figure: Any, box: Sequence[float], site: Site, surface: Map | None, backdrop: Backdrop | None, ticks: int
) -> Any:
    """Return axes that hold the site, true to scale."""
    corners = np.vstack((site.spots.points, np.reshape(surface.sampled.grid.bounds if surface else (), (-1, 2))))
    low = np.nanmin(corners, axis=0)
    high = np.nanmax(corners, axis=0)
    inches = figure.get_size_inches() * box[2:]
    half = 0.54 * inches * np.max(np.maximum(high - low, 20.0) / inches)
    left, right, bottom, top = _extent(site, (*((low + high) / 2 - half), *((low + high) / 2 + half)))
    axes = figure.add_axes(box, xlim=(left, right), ylim=(bottom, top), autoscale_on=False)
    axes.set(xticks=round_ticks(left, right, ticks), yticks=round_ticks(bottom, top, ticks))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(lambda value, _: f"{value:.10g}")
    if backdrop:
        axes.imshow(backdrop.pixels, extent=_extent(site, backdrop.bounds), aspect="auto", interpolation="bilinear")
    return axes


def _surface(axes: Any, site: Site, surface: Map, title: str) -> list[Any]:
    rgba, estimate = require("matplotlib.colors", "Drawing").to_rgba_array, surface.sampled.estimate
    scale = scale_for(surface.column, float(np.nanmin(estimate)), float(np.nanmax(estimate)))
    stride = math.ceil(max(estimate.shape) / MOST_PIXELS)
    estimate = estimate[::stride, ::stride]
    image = rgba(scale.colours)[np.searchsorted(scale.breaks, np.nan_to_num(estimate))]
    image[..., 3] = 0.8 * ~np.isnan(estimate)
    axes.imshow(
        (255 * image).astype(np.uint8),
        extent=_extent(site, surface.sampled.grid.bounds),
        aspect="auto",
        interpolation="nearest",
    )
    key = [_patch(color=colour, alpha=0.8, label=label) for colour, label in zip(scale.colours, scale.labels())]
    far = (surface.far.cells & ~np.isnan(surface.sampled.estimate))[::stride, ::stride]
    if far.any() and min(far.shape) > 1:
        extent = _extent(site, surface.sampled.grid.bounds)
        axes.contourf(far[::-1], (0.5, 1.5), colors="none", hatches=["//"], extent=extent)
        key.append(_patch(fill=False, hatch="//", label=f"over {surface.far.reach_m:.0f} m from\nany sounding"))
    return [_patch(alpha=0, label=plain(title[:36])), *key] if title else key


def _scale_bar(axes: Any, site: Site) -> None:
    width = float(np.ptp(axes.get_xlim())) * site.frame.scale[0]
    length = round_up(width / 10)
    axes.plot(
        (0.02, 0.02 + length / width),
        (0.025, 0.025),
        color=INK,
        lw=2.5,
        transform=axes.transAxes,
        solid_capstyle="butt",
    )
    axes.text(0.02, 0.037, f"{length:g} m", transform=axes.transAxes, size=8)


def _names(axes: Any, site: Site, lpi: Array, marker: float) -> None:
    """Name the soundings, the worst first, wherever a corner of the marker is free. Sizes are in points."""
    coordinates = site.frame.coordinates(site.spots.points)
    spots = axes.transData.transform(coordinates) * 72.0 / axes.figure.dpi
    order = [i for i in np.argsort(-np.nan_to_num(lpi, nan=5.0), kind="stable") if not np.isnan(spots[i, 0])]
    taken = np.hstack((spots[order] - marker / 2, spots[order] + marker / 2))
    gap = marker / 2 + 0.5
    left, bottom, right, top = axes.bbox.extents * 72.0 / axes.figure.dpi
    named: set[tuple[float, ...]] = set()
    for index in order[: 4 * MAX_LABELS]:
        name = site.outcomes[site.spots.owners[index]].name
        place = tuple(np.round(spots[index]))
        width = LABEL_SIZE * sum(0.66 if ord(letter) < 0x1100 else 1.05 for letter in name)
        for offset in ((gap, 1), (gap, -LABEL_SIZE - 1), (-gap - width, 1), (-gap - width, -LABEL_SIZE - 1)):
            box = np.tile(spots[index] + offset, 2) + (0, -1, width, LABEL_SIZE)
            is_free = not ((taken[:, :2] < box[2:]) & (taken[:, 2:] > box[:2])).all(axis=1).any()
            is_inside = left < box[0] and box[2] < right and bottom < box[1] and box[3] < top
            if is_free and is_inside and place not in named and len(named) < MAX_LABELS:
                taken = np.vstack((taken, box))
                named.add(place)
                axes.annotate(
                    plain(name),
                    coordinates[index],
                    xytext=offset,
                    textcoords="offset points",
                    size=LABEL_SIZE,
                    **lettering(name),
                )
