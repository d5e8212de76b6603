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
from ..soil.cone import ConeProfile, cone_of
from ..soil.profile import SoilProfile
from .canvas import INK, Pixels, add_key, as_pixels, label_axes, new_figure, round_ticks, write

BQ_RANGE = (-0.6, 1.4)
CELLS = 300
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
    charts = Charts(size, profile.sounding.u2 is not None)
    charts.show(profile, name or profile.sounding.id)
    return charts.figure


class Charts:
    """The empty charts, which can take one sounding after another."""

    def __init__(self, size: tuple[float, float], with_bq: bool) -> None:
        (width, height) = size
        columns = 5 if size[0] > 9 else 3
        self.figure = new_figure(width, height)
        bottom = 0.95 if columns == 5 else 1.05
        self._empty: Any = None
        self._axes = []
        scales = SCALES if with_bq else SCALES[:1]
        each = (width - 0.85) / len(scales)
        tall = (height - bottom - 0.42) / height
        for number, (label, limits, ticks) in enumerate(scales):
            box = ((0.65 + number * each) / width, bottom / height, (min(each, 1.7 * height) - 0.75) / width, tall)
            axes = self.figure.add_axes(
                box, xlim=limits, ylim=(0, 3), xticks=list(ticks), yticks=range(4), autoscale_on=False
            )
            axes.set(xticklabels=list(ticks.values()), yticklabels=("1", "10", "100", "1000"))
            image, numbers = _zones(bool(number))
            axes.imshow(image, origin="lower", extent=(*limits, 0, 3), aspect="auto", interpolation="nearest")
            for zone, place in numbers.items():
                axes.text(
                    *place, str(zone), transform=axes.transAxes, ha="center", va="center", color=INK, weight="bold"
                )
            label_axes(axes, label, "Qt")
            self._axes.append(axes)
        right = box[0] + box[2]
        self._bar = self.figure.add_axes((right + 0.12 / width, box[1], 0.13 / width, tall), xticks=[], yticks=[])
        self._bar.imshow(np.arange(64.0)[:, None], cmap=SHADES, aspect="auto", extent=(0, 1, 1, 0))
        self._bar.text(4.4, 0.5, "Depth (m)", rotation=90, ha="center", va="center", size=9)
        patch = require("matplotlib.patches", "Drawing").Patch
        key = {
            f"{zone} {text}": patch(color=ZONE_COLOURS[zone], alpha=0.4) for zone, text in behaviour.ZONE_NAMES.items()
        }
        add_key(self.figure, key, columns)

    def show(self, profile: ConeProfile, name: str) -> list[Any]:
        """Put a sounding on the charts, and return what was added."""
        (width, height) = self.figure.get_size_inches()
        end = float(profile.depth[-1]) or 1.0
        added = [write(self.figure, 0.2 / width, 1 - 0.1 / height, name, 12, "bold")]
        y = np.clip(np.log10(profile.q_norm), 0, 3)
        style = {"linewidths": 0.15, "edgecolors": INK, "zorder": 2.5}
        for axes, x in zip(self._axes, (np.log10(profile.fr), profile.bq)):
            added.append(
                axes.scatter(np.clip(x, *axes.get_xlim()), y, 7, profile.depth, cmap=SHADES, vmin=0, vmax=end, **style)
            )
        return added + [
            self._bar.text(1.1, depth / end, f"– {depth:g}", va="center", size=8) for depth in round_ticks(0, end, 5)
        ]

    def pixels(self, profile: ConeProfile, name: str) -> Pixels:
        """Draw a sounding for a report. The charts themselves are drawn only the first time."""
        canvas = self.figure.canvas
        if self._empty is None:
            as_pixels(self.figure)
            self._empty = canvas.copy_from_bbox(self.figure.bbox)
        canvas.restore_region(self._empty)
        for artist in self.show(profile, name):
            self.figure.draw_artist(artist)
            artist.remove()
        image = np.asarray(canvas.buffer_rgba())
        return image.tobytes(), (image.shape[1], image.shape[0])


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
    codes = np.nan_to_num(zones).astype(int)
    places = {}
    for zone in np.unique(codes[codes > 0]).tolist():
        rows, columns = np.nonzero(codes == zone)
        column = np.sort(columns)[columns.size // 4]
        places[zone] = (column / CELLS, np.median(rows[columns == column]) / CELLS)
    return (255 * colours).astype(np.uint8)[codes], places
