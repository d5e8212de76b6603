"""The report's maps, in the coordinates of the site's CRS."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array, Flags, round_up
from ..output.maps import Map
from ..output.palettes import BOREHOLE_LABEL, BOUND_COLOURS, BOUND_LABELS, LPI_COLOURS, LPI_LABELS, UNKNOWN, scale_for
from ..site.maps import SiteMap
from ..site.site import Site
from .canvas import INK, as_png, round_ticks
from .drawing.key import key_marks
from .drawing.marks import Area, Backdrop, Box, Dots, Drawing, Label, Line, Shape, rectangles, strokes, text_width

MAX_LABELS = 60
MOST_CELLS = 400
"""Along a side of a map. A finer grid is thinned for drawing."""
LABEL_SIZE, WIDEST_LABEL = 6.5, 90.0
WIDTH, HEIGHT, KEY_WIDTH = 770.0, 430.0, 150.0
"""In points."""
MAPS_A_PAGE = 8

Key = dict[str, "Shape | None"]


@dataclass(frozen=True, eq=False)
class BasePicture:
    """A picture of the user's base map."""

    pixels: Any
    bounds: tuple[float, float, float, float]
    """West, south, east and north on the plane."""

    @cached_property
    def png(self) -> bytes:
        """As a file."""
        return as_png((self.pixels.tobytes(), self.pixels.shape[1::-1]))


class _Panel:
    """A frame that holds the site, true to scale."""

    def __init__(self, drawing: Drawing, box: Box, site: Site, surface: Map | None, base: BasePicture | None) -> None:
        self.drawing, self.box, self.site = drawing, box, site
        corners = np.vstack((site.spots.points, np.reshape(surface.sampled.grid.bounds if surface else (), (-1, 2))))
        low, high = np.nanmin(corners, axis=0), np.nanmax(corners, axis=0)
        self.centre = (low + high) / 2
        filled = 0.93 if surface else 0.8
        self.scale = filled * float(np.min((box.width, box.height) / np.maximum(high - low, 20.0)))
        """Points to a metre."""
        self.spots = self.on_page(site.spots.points)
        drawing.marks.append(Line(*rectangles(*box), order=5))
        if base:
            drawing.backdrops.append(Backdrop(base.png, self.box_of(base.bounds), box))

    def on_page(self, points: Array) -> Array:
        """Return the places of some points of the plane."""
        box = self.box
        middle = ((box.left + box.right) / 2, (box.top + box.bottom) / 2)
        return middle + (points - self.centre) * (self.scale, -self.scale)

    def box_of(self, bounds: Sequence[float]) -> Box:
        """Return the place of a rectangle of the plane."""
        (left, bottom), (right, top) = self.on_page(np.reshape(bounds, (2, 2))).tolist()
        return Box(left, top, right, bottom)

    def surface(self, surface: Map) -> Key:
        """Draw a surface with its hatching, and return their entries of the key."""
        estimate, box = surface.sampled.estimate, self.box_of(surface.sampled.grid.bounds)
        scale = scale_for(surface.column, float(np.nanmin(estimate)), float(np.nanmax(estimate)))
        stride = math.ceil(max(estimate.shape) / MOST_CELLS)
        estimate = estimate[::stride, ::stride]
        classes = np.where(np.isnan(estimate), -1, np.searchsorted(scale.breaks, estimate))
        key = {
            label: Area(*_outline(classes == number, box), f"{colour}cc")
            for number, (colour, label) in enumerate(zip(scale.colours, scale.labels()))
        }
        if (far := surface.far.cells[::stride, ::stride] & (classes >= 0)).any():
            key[f"over {surface.far.reach_m:.0f} m from any sounding"] = Area(*_outline(far, box), "#404040", True, 2)
        self.drawing.marks += key.values()
        return dict(key)

    def dots(self, chosen: Flags, colour: str, shape: str, size: float) -> Dots:
        """Mark the soundings that are flagged."""
        x, y = self.spots[chosen[self.site.spots.owners]].T
        dots = Dots(x, y, colour, shape, size)
        self.drawing.marks.append(dots)
        return dots

    def boreholes(self, size: float) -> Key:
        """Put a square round each borehole, and return its entry of the key."""
        flags = self.site.is_borehole
        return {BOREHOLE_LABEL: self.dots(flags, "none", "s", size)} if flags.any() else {}

    def scale_bar(self) -> None:
        """Draw it in the lower left corner."""
        length = round_up(self.box.width / self.scale / 10)
        left, y = self.box.left + 8.0, self.box.bottom - 6.0
        self.drawing.marks += (
            Line([left, left + length * self.scale], [y, y], INK, 2.0),
            Label(left, y - 4, f"{length:g} m", has_halo=True),
        )

    def coordinates(self) -> None:
        """Write them along two edges."""
        box, frame, marks = self.box, self.site.frame, self.drawing.marks
        half = np.array((box.width, box.height)) / self.scale / 2
        (west, south), (east, north) = frame.coordinates(np.array((self.centre - half, self.centre + half)))
        for value in round_ticks(west, east, 7):
            x = box.left + box.width * (value - west) / (east - west)
            marks.append(Line(*strokes(x, box.bottom, x, box.bottom + 3)))
            marks.append(Label(x, box.bottom + 11, f"{value:.10g}", side="center"))
        for value in round_ticks(south, north, max(3, int(box.height / 60))):
            y = box.bottom - box.height * (value - south) / (north - south)
            marks.append(Line(*strokes(box.left - 3, y, box.left, y)))
            marks.append(Label(box.left - 5, y + 2.5, f"{value:.10g}", side="right"))
        title = f"{frame.axes[0]}. {frame.name or 'No coordinate system'}. Grid north is up"
        marks.append(Label((box.left + box.right) / 2, box.bottom + 23, title, 8, "center"))
        marks.append(Label(9.0, (box.top + box.bottom) / 2, frame.axes[1], 8, "center", is_upright=True))

    def names(self, importance: Array, marker: float) -> Iterator[Label]:
        """Name the soundings, the most important first, wherever there is room beside the marker."""
        owners, spots, frame = self.site.spots.owners, self.spots, self.box
        order = [i for i in np.argsort(-importance[owners], kind="stable") if not np.isnan(spots[i, 0])]
        taken = np.hstack((spots[order] - marker / 2, spots[order] + marker / 2))
        gap = marker / 2 + 0.5
        named: set[tuple[float, ...]] = set()
        for index in order[: 4 * MAX_LABELS]:
            name, place = _shortened(self.site.outcomes[owners[index]].name), tuple(np.round(spots[index]))
            width = text_width(name, LABEL_SIZE)
            corners = ((gap, -1), (gap, LABEL_SIZE), (-gap - width, -1), (-gap - width, LABEL_SIZE))
            for offset in (*corners, (-width / 2, -gap - 2), (-width / 2, gap + LABEL_SIZE)):
                box = Box(*(np.tile(spots[index] + offset, 2) + (0, 1 - LABEL_SIZE, width, 1)))
                is_inside = frame.left < box.left < box.right < frame.right and frame.top < box.top < frame.bottom - 8
                if place in named or len(named) >= MAX_LABELS or not is_inside:
                    continue
                if not ((taken[:, :2] < box[2:]) & (taken[:, 2:] > box[:2])).all(axis=1).any():
                    taken = np.vstack((taken, box))
                    named.add(place)
                    x, side = (box.left, "left") if offset[0] > 0 else (box.right, "right")
                    yield Label(x, box.bottom - 1, name, LABEL_SIZE, side, has_halo=True)


def _shortened(name: str) -> str:
    """Return a name that can fit on a map. Its end is kept, as that tells a site's soundings apart."""
    shown, cut = name, 5
    while text_width(shown, LABEL_SIZE) > WIDEST_LABEL:
        shown, cut = f"{name[:3]}…{name[cut:]}", cut + 1
    return shown


def _outline(cells: Flags, box: Box) -> tuple[Array, Array]:
    """Return a rectangle for each run of flagged cells in a row."""
    rows, columns = np.nonzero(np.diff(cells, axis=1, prepend=False, append=False))
    x = box.left + box.width * columns / cells.shape[1]
    top, bottom = (box.top + box.height * row / cells.shape[0] for row in (rows[::2], rows[::2] + 1))
    return rectangles(x[::2], top, x[1::2], bottom)


def _whole_page(site: Site, surface: Map | None, base: BasePicture | None, height: float = HEIGHT) -> _Panel:
    panel = _Panel(Drawing(WIDTH, height), Box(56.0, 4.0, WIDTH - KEY_WIDTH, height - 28.0), site, surface, base)
    panel.coordinates()
    panel.scale_bar()
    return panel


def _with_soundings(panel: _Panel, key: Key, lpi: Array, size: float) -> Drawing:
    """Finish a whole page: the boreholes, the names and the key."""
    key.update(panel.boreholes(1.7 * size))
    marker = size * (1.7 if panel.site.is_borehole.any() else 1.0)
    panel.drawing.marks += panel.names(np.nan_to_num(lpi, nan=5.0), marker)
    panel.drawing.marks += key_marks(key, panel.box.right + 8.0, panel.box.top, len(key), 13.0)
    return panel.drawing


def _marker_size(site: Site) -> float:
    return 7.0 if len(site.spots.owners) <= MAX_LABELS else 4.5


def draw_plan(site: Site, line: Array | None, base: BasePicture | None) -> Drawing:
    """Return the plan of the soundings, by how they end, with the line of the section."""
    panel, size = _whole_page(site, None, base), _marker_size(site)
    has_failed = np.array([bool(one.problem) for one in site.outcomes])
    is_short, is_refused = site.ends_short(site.governing), site.numbers("refusal") == 1
    groups = {
        "reaches 20 m": (~is_short & ~has_failed, INK, "o"),
        "ends higher, in refusal": (is_short & is_refused, "#e08214", "^"),
        "ends higher, without refusal": (is_short & ~is_refused, "#ffffff", "^"),
        "no result": (has_failed, UNKNOWN, "X"),
    }
    key: Key = {label: panel.dots(*group, size) for label, group in groups.items() if group[0].any()}
    if line is not None:
        x, y = panel.on_page(line).T
        key["line of the section"] = course = Line(x, y, "#b2182b", 1.0, "-.")
        panel.drawing.frame = panel.box
        panel.drawing.framed.append(course)
    return _with_soundings(panel, key, site.numbers("lpi", site.governing), size)


def draw_hazard(site: Site, shown: SiteMap, base: BasePicture | None, height: float = HEIGHT) -> Drawing:
    """Return the soundings by LPI class in one scenario, over a surface of that scenario if there is one."""
    panel, size, case = _whole_page(site, shown.map, base, height), _marker_size(site), shown.case or 0
    key: Key = {}
    if shown.map:
        key = {f"{shown.column.field.title if shown.column.field else ''}{shown.map.fitted.qualifier}": None}
        key.update(panel.surface(shown.map))
    key["Soundings by LPI class"] = None
    classes, is_bound = np.array([name or "" for name in site.hazard("lpi_class", case)]), site.is_bound(case)
    for name, colour in LPI_COLOURS.items():
        key[LPI_LABELS[name]] = panel.dots(~is_bound & (classes == name), colour, "o", size)
    for name, colour in BOUND_COLOURS.items():
        if (chosen := is_bound & (classes == name)).any():
            key[BOUND_LABELS[name]] = panel.dots(chosen, colour, "^", size)
    if (classes == "").any():
        key["failed or unknown"] = panel.dots(classes == "", UNKNOWN, "X", size)
    return _with_soundings(panel, key, site.numbers("lpi", case), size)


def draw_layers(site: Site, maps: Sequence[SiteMap], base: BasePicture | None) -> Drawing:
    """Return a few maps of one quantity, with one key. Each map of a top has its own."""
    across = max(2, math.ceil(len(maps) / 2))
    has_own_keys = maps[0].column.quantity == "top"
    width, height = (WIDTH - (0.0 if has_own_keys else KEY_WIDTH)) / across, HEIGHT / 2
    drawing = Drawing(WIDTH, height * math.ceil(len(maps) / across))
    key: Key = {}
    for number, (title, surface) in enumerate((one.title, one.map) for one in maps if one.map):
        left, top = 1.0 + width * (number % across), height * (number // across)
        box = Box(left, top + 14.0, left + width - (80.0 if has_own_keys else 8.0), top + height - 4.0)
        panel = _Panel(drawing, box, site, surface, base)
        own = panel.surface(surface)
        if has_own_keys:
            own = {label: mark for label, mark in own.items() if isinstance(mark, Area) and not mark.is_hatched}
            drawing.marks += key_marks(own, box.right + 3.0, box.top, len(own))
        key.update(own)
        symbols = {"sounding": panel.dots(np.ones(len(site.outcomes), bool), "#ffffff", "o", 2.5), **panel.boreholes(5)}
        panel.scale_bar()
        drawing.marks.append(Label(left, top + 10.0, title, min(8.5, (width - 8.0) / text_width(title, 1.0))))
    if not has_own_keys:
        drawing.marks += key_marks({**key, **symbols}, WIDTH - KEY_WIDTH + 4.0, 14.0, len(key) + 2, 13.0)
    return drawing
