"""Tracks side by side on one depth axis.

They are strips of a single matplotlib Axes, whose x counts tracks: an Axes for each is slow to build, and the dock must
draw at once.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...arrays import Array, Flags, runs
from ...errors import require
from ...soil.thickness import Slices
from ..canvas import GRID, INK, SMALL, plain, round_ticks
from ..fonts import lettering
from .numerals import Numerals

WIDTH = 0.84


def round_limit(values: Array, least: float) -> float:
    """Return a round axis limit that a few spikes do not stretch."""
    known = values[~np.isnan(values)]
    high = max(float(np.percentile(known, 99.5)) if known.size else 0.0, least)
    power = 10.0 ** math.floor(math.log10(high))
    return next(factor * power for factor in (1, 2, 3, 4, 6, 8, 10) if factor * power >= high)


def halves(high: float) -> tuple[float, float, float]:
    """Return the ticks of a track from 0."""
    return 0, high / 2, high


class Readings:
    """The depths of a sounding's curves. A borehole's go in steps: each value holds over its whole slice."""

    def __init__(self, slices: Slices, shift: float = 0.0) -> None:
        self.slices = slices
        self.breaks = np.flatnonzero(slices.top[1:] - slices.bottom[:-1] > 1e-9) + 1
        self.depth = self.broken(np.column_stack((slices.top, slices.bottom)) if slices.are_logged else slices.depth)
        self.depth += shift

    def broken(self, values: Array) -> Array:
        """Lift the pen across gaps. A logged slice may have two values: at its top and at its bottom."""
        values = np.asarray(values, dtype=float)
        if not self.slices.are_logged:
            return np.insert(values, self.breaks, np.nan)
        return np.insert(values.ravel() if values.ndim == 2 else values.repeat(2), 2 * self.breaks, np.nan)

    def spans(self, flags: Flags) -> tuple[Array, Array]:
        """Return the tops and bottoms of the runs of some readings."""
        start, end = runs(np.insert(flags, self.breaks, False))
        top, bottom = (np.insert(edge, self.breaks, np.nan) for edge in (self.slices.top, self.slices.bottom))
        return top[start], bottom[end - 1]


class Tracks:
    """Draws them from left to right. ``margins`` are left, bottom, right and top, in inches."""

    def __init__(self, figure: Any, readings: Readings, depths: tuple[float, float], margins: Sequence[float]) -> None:
        (width, height) = figure.get_size_inches()
        (left, bottom, right, top) = margins
        box = (left / width, bottom / height, 1 - (left + right) / width, 1 - (top + bottom) / height)
        self.axes = figure.add_axes(box)
        self.readings = readings
        (self.top, self.bottom) = depths
        self.narrow = width < 9
        self.point = (self.bottom - self.top) / (72.0 * height * box[3])
        """The depth that a typographic point stands for."""
        self.index = -1
        self.low = 0.0
        self.high = 1.0
        self.key: dict[str, Any] = {}
        self._ticks: list[float] = []
        self.numerals = Numerals(self.axes)
        self.axes.set_ylim(self.bottom, self.top)
        self.axes.set_axis_off()

    def x(self, values: Any) -> Array:
        """Place values in the current track; those off its scale lie on its edge."""
        return self.index + WIDTH * np.clip((np.asarray(values) - self.low) / (self.high - self.low), 0.0, 1.0)

    def track(self, title: str, ticks: Sequence[float]) -> None:
        """Start the next track. One without ticks runs from 0 to 1."""
        self.index += 1
        self.low, self.high = (ticks[0], ticks[-1]) if ticks else (0.0, 1.0)
        self._ticks += self.x(ticks).tolist()
        size = SMALL - 1 if self.narrow else SMALL
        self.axes.text(
            self.index + WIDTH / 2, self.top - 16 * self.point, title, ha="center", va="bottom", size=size + 1
        )
        for tick in ticks[:: len(ticks) - 1] if self.narrow else ticks:
            side = "left" if tick == self.low else "right" if tick == self.high else "center"
            self.numerals.add(float(self.x(tick)), self.top - 5 * self.point, f"{tick:g}", size, side)

    def curve(
        self,
        values: Array,
        colour: str = INK,
        label: str = "",
        width: float = 0.7,
        style: str = "-",
        of: Readings | None = None,
    ) -> None:
        """Draw a value of each reading."""
        readings = of or self.readings
        line = self.line(self.x(readings.broken(values)), readings.depth, colour, width, style, 3)
        if label and not np.isnan(values).all():
            self.key[label] = line

    def line(self, x: Any, y: Any, colour: str, width: float, style: str = "-", order: float = 3, **more: Any) -> Any:
        """Draw lines that NaN separates."""
        kind = require("matplotlib.lines", "Drawing").Line2D
        return self.axes.add_artist(
            kind(np.ravel(x), np.ravel(y), color=colour, lw=width, ls=style, zorder=order, **more)
        )

    def dots(self, values: Any, depths: Any, colour: str, label: str, shape: str = "o") -> None:
        """Mark some values in the current track."""
        if np.size(values):
            self.key[label] = self.line(self.x(values), depths, INK, 0, "", 6, marker=shape, ms=5, mfc=colour)

    def block(self, top: float, bottom: float, colour: str, name: str) -> None:
        """Fill the current track between two depths, and name the block if it has room."""
        top, bottom = max(top, self.top), min(bottom, self.bottom)
        left, right = self.x((self.low, self.high))
        if bottom > top:
            self.fill((left, right, right, left), (top, top, bottom, bottom), colour)
        if bottom - top > 0.9 * SMALL * self.point:
            name = name[: 6 if self.narrow else 12]
            style = {"size": SMALL, "ha": "center", "va": "center_baseline", **lettering(name)}
            self.axes.text((left + right) / 2, (top + bottom) / 2, plain(name), **style)

    def fill(self, x: Any, y: Any, colour: str, hatch: str = "") -> Any:
        """Fill outlines that NaN separates. ``Axes.fill`` would walk every vertex to update the limits."""
        polygon = require("matplotlib.patches", "Drawing").Polygon
        outline = polygon(
            np.column_stack((x, y)), closed=False, facecolor=colour, edgecolor="#b5b5b5", hatch=hatch, linewidth=0
        )
        return self.axes.add_artist(outline)

    def band(self, left: Array, right: Array, colour: str, label: str) -> None:
        """Fill between two values of each reading."""
        left = self.x(self.readings.broken(left))
        right = self.x(self.readings.broken(right))
        depth = self.readings.depth
        x: list[Any] = []
        y: list[Any] = []
        for start, end in zip(*runs(~np.isnan(left + right))):  # one outline for all the pieces draws fastest
            x += [left[start:end], right[start:end][::-1], [left[start], np.nan]]
            y += [depth[start:end], depth[start:end][::-1], [depth[start], np.nan]]
        if x:
            self.key[label] = self.fill(np.concatenate(x), np.concatenate(y), colour)

    def spans(self, tops: Array, bottoms: Array, label: str, colour: str, every: bool = False, hatch: str = "") -> None:
        """Shade ranges of depth, in the current track or in every one."""
        tracks = range(self.index + 1) if every else [self.index]
        corners = [(track, track + WIDTH, top, bottom) for track in tracks for top, bottom in zip(tops, bottoms)]
        if corners:
            x = np.array([(a, b, b, a, a, np.nan) for a, b, _, _ in corners]).ravel()
            y = np.array([(top, top, bottom, bottom, top, np.nan) for _, _, top, bottom in corners]).ravel()
            self.key[label] = self.fill(x, y, colour, hatch)

    def across(
        self,
        depths: Sequence[float],
        colour: str,
        width: float,
        style: str = "-",
        order: float = 5,
        every: bool = True,
        **more: Any,
    ) -> Any:
        """Rule every track, or the current one, at some depths."""
        tracks = range(self.index + 1) if every else [self.index]
        x = [(track, track + WIDTH, np.nan) for _ in depths for track in tracks]
        return self.line(x, np.repeat(depths, 3 * len(tracks)), colour, width, style, order, **more)

    def finish(self, ground: float | None) -> None:
        """Add the frames, the ticks, the depth axis, and the level axis if the ground level is known."""
        right = self.index + WIDTH
        self.axes.set_xlim(0, right)
        frames = [edge for track in range(self.index + 1) for edge in (track, track + WIDTH)]
        for places, start, colour, width, order in (
            (self._ticks, (self.top, self.bottom), GRID, 0.4, 0.5),
            (self._ticks, (self.top, self.top - 3 * self.point), INK, 0.6, 5),
            (frames, (self.top, self.bottom), INK, 0.6, 5),
        ):
            self.line(
                np.repeat(places, 3), np.tile((*start, np.nan), len(places)), colour, width, "-", order, clip_on=False
            )
        self.across((self.top, self.bottom), INK, 0.6, clip_on=False)
        depths = round_ticks(self.top, self.bottom, 12)
        self.across(depths, GRID, 0.4, order=0.5)
        self._axis("Depth (m)", depths, depths, 0.0, -1)
        if ground is not None:
            levels = round_ticks(ground - self.bottom, ground - self.top, 12)
            self._axis("Level (m)", levels, [ground - level for level in levels], right, 1)
        self.numerals.finish(INK)

    def _axis(self, title: str, values: Sequence[float], depths: Sequence[float], edge: float, side: int) -> None:
        inches = self.axes.get_position().width * self.axes.figure.get_size_inches()[0]
        point = side * (self.index + WIDTH) / (72.0 * inches)
        self.line(
            np.tile((edge, edge + 3.5 * point, np.nan), len(depths)), np.repeat(depths, 3), INK, 0.6, clip_on=False
        )
        for value, depth in zip(values, depths):
            label = f"{value:g}".replace("-", "−")
            self.numerals.add(edge + 5.5 * point, depth + 2.8 * self.point, label, 8, "left" if side > 0 else "right")
        self.axes.text(
            edge + 33 * point, (self.top + self.bottom) / 2, title, ha="center", va="center", rotation=90, size=9
        )
