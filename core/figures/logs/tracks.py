"""Tracks side by side on one depth axis. Until they are laid out, x counts tracks and y is the depth."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...arrays import Array, Flags, runs
from ...soil.thickness import Slices
from ..canvas import GRID, INK, SMALL, round_ticks
from ..drawing.marks import Area, Box, Dots, Drawing, Label, Line, Mark, Shape, rectangles, strokes, text_width

WIDTH = 0.84
NARROW = 50.0
"""In points: tracks that are closer together get fewer numbers."""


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
    """Collects them from left to right."""

    def __init__(self, readings: Readings, depths: tuple[float, float]) -> None:
        self.readings = readings
        (self.top, self.bottom) = depths
        self.index = -1
        self.low = 0.0
        self.high = 1.0
        self.key: dict[str, Shape] = {}
        self._shapes: list[Shape] = []
        self._scales: list[tuple[str, Sequence[float], Array]] = []
        self._blocks: list[tuple[int, float, float, Sequence[str]]] = []
        self._footnotes: list[tuple[float, str]] = []

    def x(self, values: Any) -> Array:
        """Place values in the current track; those off its scale lie on its edge."""
        return self.index + WIDTH * np.clip((np.asarray(values) - self.low) / (self.high - self.low), 0.0, 1.0)

    def track(self, title: str, ticks: Sequence[float]) -> None:
        """Start the next track. One without ticks runs from 0 to 1."""
        self.index += 1
        self.low, self.high = (ticks[0], ticks[-1]) if ticks else (0.0, 1.0)
        self._scales.append((title, ticks, self.x(ticks)))

    def add(self, shape: Shape, label: str = "") -> None:
        """Add a shape, and its entry of the key."""
        self._shapes.append(shape)
        if label:
            self.key[label] = shape

    def curve(
        self,
        values: Array,
        colour: str = INK,
        label: str = "",
        width: float = 0.7,
        style: str = "-",
        of: Readings | None = None,
        order: float = 3.0,
    ) -> None:
        """Draw a value of each reading."""
        readings = of or self.readings
        if not np.isnan(values).all():
            self.add(Line(self.x(readings.broken(values)), readings.depth, colour, width, style, order), label)

    def dots(self, values: Any, depths: Any, colour: str, label: str, shape: str = "o") -> None:
        """Mark some values in the current track."""
        if np.size(values):
            self.add(Dots(self.x(values), depths, colour, shape), label)

    def block(self, top: float, bottom: float, colour: str, *names: str) -> None:
        """Fill the current track between two depths. The block gets the first of some names that it has room for."""
        top, bottom = max(top, self.top), min(bottom, self.bottom)
        if bottom > top:
            self.add(Area(*rectangles(self.index, top, self.index + WIDTH, bottom), colour))
            self._blocks.append((self.index, top, bottom, names))

    def stripe(self, low: float, high: float, colour: str, name: str) -> None:
        """Fill the current track between two values, and name the stripe at its foot."""
        left, right = self.x((low, high))
        self.add(Area(*rectangles(left, self.top, right, self.bottom), colour))
        self._footnotes.append(((left + right) / 2, name))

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
            self.add(Area(np.concatenate(x), np.concatenate(y), colour), label)

    def _lefts(self, every: bool) -> Array:
        return np.arange(0.0 if every else self.index, self.index + 1)[:, None]

    def spans(self, tops: Array, bottoms: Array, label: str, colour: str, is_gap: bool = False) -> None:
        """Shade ranges of depth in the current track. A gap is hatched, in every track."""
        if len(tops):
            lefts = self._lefts(is_gap)
            self.add(Area(*rectangles(lefts, tops, lefts + WIDTH, bottoms), colour, is_gap), label)

    def across(
        self, depths: Sequence[float], colour: str, width: float, style: str = "-", order: float = 5, every: bool = True
    ) -> Line:
        """Return a line that rules every track, or the current one, at some depths."""
        lefts = self._lefts(every)
        return Line(*strokes(lefts, depths, lefts + WIDTH, depths), colour, width, style, order)

    def lay_out(self, drawing: Drawing, frame: Box, ground: float | None) -> None:
        """Put the tracks in a frame, with their scales, the depth axis, and the levels if the ground's is known."""
        pitch = frame.width / (self.index + WIDTH)
        per_metre = frame.height / (self.bottom - self.top)

        def down(depths: Any) -> Any:
            return frame.top + per_metre * (np.asarray(depths) - self.top)

        depths = round_ticks(self.top, self.bottom, 12)
        shapes = (*self._shapes, self.across(depths, GRID, 0.4, order=0.5))
        drawing.frame = frame
        drawing.framed += (one._replace(x=frame.left + pitch * np.asarray(one.x), y=down(one.y)) for one in shapes)
        drawing.marks += self._scale_marks(frame, pitch)
        for index, top, bottom, names in self._blocks:
            left = frame.left + pitch * index
            drawing.marks += _name_in(Box(left, down(top), left + WIDTH * pitch, down(bottom)), names)
        drawing.marks += _axis("Depth (m)", depths, down(depths), frame, -1)
        if ground is not None:
            levels = round_ticks(ground - self.bottom, ground - self.top, 12)
            drawing.marks += _axis("Level (m)", levels, down([ground - level for level in levels]), frame, 1)

    def _scale_marks(self, frame: Box, pitch: float) -> Iterator[Mark]:
        lefts = frame.left + pitch * self._lefts(True)
        ticks = frame.left + pitch * np.concatenate([places for _, _, places in self._scales])
        yield Line(*strokes(ticks, frame.top, ticks, frame.bottom), GRID, 0.4, order=0.5)
        yield Line(*strokes(ticks, frame.top, ticks, frame.top - 3.0), order=5)
        yield Line(*rectangles(lefts, frame.top, lefts + WIDTH * pitch, frame.bottom), order=5)
        is_narrow = pitch < NARROW
        size = SMALL - 1 if is_narrow else SMALL
        for left, (title, values, places) in zip(lefts.ravel(), self._scales):
            for row, line in enumerate(title.split("\n")[::-1]):
                fitting = min(size + 1, pitch / max(text_width(line, 1.0), 1.0))
                yield Label(left + WIDTH * pitch / 2, frame.top - 17.0 - row * (size + 2.5), line, fitting, "center")
            widths = [text_width(f"{value:g}", size) for value in values]
            has_room = len(values) > 2 and max(widths) * 3 + 4.0 <= WIDTH * pitch
            for value, place in zip(values, frame.left + pitch * places):
                side = "left" if value == values[0] else "right" if value == values[-1] else "center"
                if side != "center" or has_room:
                    yield Label(place, frame.top - 5.0, f"{value:g}", size, side)
        if not is_narrow:
            for place, name in self._footnotes:
                yield Label(frame.left + pitch * place, frame.bottom - 3.0, name, SMALL - 1, "center")


def _name_in(box: Box, names: Sequence[str]) -> Iterator[Label]:
    """Yield the first name that fits, across or upright; else the start of the last, marked as cut."""
    x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    if box.height < 0.9 * SMALL:
        return
    cut = (f"{names[-1][:length]}…" for length in range(20, 0, -1))
    for name in (*filter(None, names), *cut):
        if text_width(name, SMALL) <= box.width:
            yield Label(x, y + 0.35 * SMALL, name, side="center")
            return
        if text_width(name, SMALL) <= box.height - 4.0:
            yield Label(x + 0.35 * SMALL, y, name, side="center", is_upright=True)
            return


def _axis(title: str, values: Sequence[float], heights: Array, frame: Box, side: int) -> Iterator[Mark]:
    edge = frame.right if side > 0 else frame.left
    yield Line(*strokes(edge, heights, edge + 3.5 * side, heights))
    for value, y in zip(values, heights):
        yield Label(edge + 5.5 * side, y + 2.8, f"{value:g}".replace("-", "−"), 8, "left" if side > 0 else "right")
    yield Label(edge + 33.0 * side + 3.0, (frame.top + frame.bottom) / 2, title, 9, "center", is_upright=True)
