"""The CPT log: readings and what follows from them, on one depth axis."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..arrays import Array, runs
from ..errors import require
from ..liquefaction.assessment import Assessment
from ..output.palettes import CLASS_COLOURS, ZONE_COLOURS
from ..samples import Stratum
from ..soil.behaviour import IC_BOUNDS
from ..soil.layers import average
from ..soil.profile import SoilProfile
from .canvas import BLUE, GRID, INK, RED, SMALL, new_figure, write

ORANGE, GREEN, GREY = "#e08214", "#1b7837", "#8c8c8c"
FS_AXIS = 2.0
PAGE = (11.69, 8.27)


def plot_log(
    result: SoilProfile | Assessment,
    layers: Sequence[Stratum] = (),
    name: str | None = None,
    soil: SoilProfile | None = None,
    size: tuple[float, float] = PAGE,
) -> Any:
    """Return the log of a profile or an assessment as a matplotlib figure, A4 landscape by default.

    ``layers`` adds their means. ``soil`` replaces an assessment's own profile in the soil panels.
    """
    assessment = result if isinstance(result, Assessment) else None
    profile = soil or (result.profile if isinstance(result, Assessment) else result)
    figure = new_figure(*size)
    header = _header(profile, assessment, size[0])
    write(figure, 0.2 / size[0], 1 - 0.12 / size[1], name or profile.sounding.id, 13, "bold")
    write(figure, 0.2 / size[0], 1 - 0.38 / size[1], "\n".join(header), SMALL + 0.5)
    log = _Log(figure, profile, layers, 7 if assessment is None else 8, 0.95 + 0.135 * len(header))
    log.readings()
    log.behaviour()
    log.fines(assessment)
    log.memberships()
    log.density()
    if assessment is not None:
        log.safety(assessment)
    log.finish(assessment)
    return figure


def _header(profile: SoilProfile, assessment: Assessment | None, width: float) -> list[str]:
    options = profile.options
    water = f"Water assumed at {profile.gwt:g} m" if profile.gwt_assumed else f"Water at {profile.gwt:g} m when tested"
    lines = [f"{water} · Fc by {options.fines_name('kato')} · N by {options.n_method}"]
    warnings = profile.warnings
    if assessment is not None:
        scenario, summary = assessment.scenario, assessment.summary
        fill = f", {scenario.fill_height:g} m of fill" if scenario.fill_height else ""
        lines[0] += (
            f" · {assessment.method.label}, {scenario.pga:.3g} g, Mw {scenario.mw:g}, water at "
            f"{assessment.gwt:g} m{fill}"
        )
        parts = ["LPI unknown" if summary.lpi is None else f"LPI {summary.lpi:.1f} ({summary.lpi_class})"]
        if summary.lpi_lo is not None:
            parts[0] += f", {summary.lpi_lo:.1f} to {summary.lpi_hi:.1f} with the Fc error"
        shown = (("LSN {:.0f}", summary.lsn), ("settlement {:.1f} cm", summary.settle_cm), ("rank {}", summary.rank))
        parts += [form.format(value) for form, value in shown if value is not None]
        lines.append(" · ".join((*parts, f"coverage {math.floor(summary.lpi_cover)} %")))
        warnings = (*summary.warnings, *warnings)
    if warnings:
        lines.append("Warning: " + "; ".join(warnings))
    return [part for line in lines for part in textwrap.wrap(line, int(width * 16.5), max_lines=3)]


def _round_limit(values: Array, least: float) -> float:
    """Return a round axis limit that a few spikes do not stretch."""
    known = values[~np.isnan(values)]
    high = max(float(np.percentile(known, 99.5)) if known.size else 0.0, least)
    power = 10.0 ** math.floor(math.log10(high))
    return next(factor * power for factor in (1, 2, 3, 4, 6, 8, 10) if factor * power >= high)


class _Log:
    """Draws the panels from left to right.

    They are strips of a single matplotlib Axes, whose x counts panels: an Axes for each, with
    its ticks, is slow to build, and the dock must draw at once.
    """

    WIDTH = 0.88

    def __init__(self, figure: Any, profile: SoilProfile, layers: Sequence[Stratum], count: int, top: float) -> None:
        width, height = figure.get_size_inches()
        self.axes = figure.add_axes((0.55 / width, 0.62 / height, 1 - 0.72 / width, 1 - (top + 0.62) / height))
        self.figure, self.profile, self.count, self.narrow = figure, profile, count, width < 9
        self.layers = [(layer, average(profile, [layer])) for layer in layers]
        self.bottom = max(math.ceil(profile.depth[-1] - 1e-9), 1)
        slices = profile.slices
        self.breaks = np.flatnonzero(slices.top[1:] - slices.bottom[:-1] > 1e-9) + 1
        self.depth = self.broken(profile.depth)
        self.index, self.low, self.high = -1, 0.0, 1.0
        self.key: dict[str, Any] = {}
        self.axes.set(xlim=(0, count - 1 + self.WIDTH), ylim=(self.bottom, 0), xticks=[], frame_on=False)
        self.axes.set_ylabel("Depth (m)", size=9)
        self.axes.tick_params(labelsize=8)
        self.grid: list[float] = []

    def broken(self, values: Array) -> Array:
        """Lift the pen across gaps."""
        return np.insert(np.asarray(values, dtype=float), self.breaks, np.nan)

    def x(self, values: Any) -> Array:
        """Place values in the current panel; those off its scale lie on its edge."""
        return self.index + self.WIDTH * np.clip((np.asarray(values) - self.low) / (self.high - self.low), 0.0, 1.0)

    def panel(self, title: str, ticks: Sequence[float]) -> None:
        self.index, self.low, self.high = self.index + 1, ticks[0], ticks[-1]
        self.grid += self.x(ticks[1:-1]).tolist()
        self.label(self.index + self.WIDTH / 2, 15, title, "center", SMALL if self.narrow else 9)
        for tick in ticks[:: len(ticks) - 1] if self.narrow else ticks:
            side = "left" if tick == self.low else "right" if tick == self.high else "center"
            self.label(float(self.x(tick)), 3, f"{tick:g}", side, SMALL)

    def label(self, x: float, points: float, text: str, side: str, size: float) -> None:
        height = self.axes.get_position().height * self.figure.get_size_inches()[1] * 72.0
        self.axes.text(x, -points / height * self.bottom, text, ha=side, va="baseline", size=size)

    def curve(self, values: Array, colour: str = INK, label: str = "", width: float = 0.7, style: str = "-") -> None:
        line = self.axes.plot(self.x(self.broken(values)), self.depth, style, color=colour, linewidth=width, zorder=3)
        if label and not np.isnan(values).all():
            self.key[label] = line[0]

    def fill(self, x: Any, y: Any, colour: str, hatch: str = "") -> Any:
        """Fill outlines that NaN separates. ``Axes.fill`` would walk every vertex to update the limits."""
        polygon = require("matplotlib.patches", "Drawing").Polygon
        outline = polygon(
            np.column_stack((x, y)), closed=False, facecolor=colour, edgecolor="#b5b5b5", hatch=hatch, linewidth=0
        )
        return self.axes.add_artist(outline)

    def band(self, left: Array, right: Array, colour: str, label: str) -> None:
        left, right = self.x(self.broken(left)), self.x(self.broken(right))
        x: list[Any] = []
        y: list[Any] = []
        for start, end in zip(*runs(~np.isnan(left + right))):  # one outline for all the pieces draws fastest
            x += [left[start:end], right[start:end][::-1], [left[start], np.nan]]
            y += [self.depth[start:end], self.depth[start:end][::-1], [self.depth[start], np.nan]]
        if x:
            self.key[label] = self.fill(np.concatenate(x), np.concatenate(y), colour)

    def spans(
        self, tops: Array, bottoms: Array, label: str, colour: str, panels: Sequence[int], hatch: str = ""
    ) -> None:
        corners = [(panel, panel + self.WIDTH, top, bottom) for panel in panels for top, bottom in zip(tops, bottoms)]
        if corners:
            x = np.array([(a, b, b, a, a, np.nan) for a, b, _, _ in corners]).ravel()
            y = np.array([(top, top, bottom, bottom, top, np.nan) for _, _, top, bottom in corners]).ravel()
            self.key[label] = self.fill(x, y, colour, hatch)

    def means(self, name: str) -> None:
        steps = [(getattr(means, name), layer) for layer, means in self.layers if getattr(means, name) is not None]
        if steps:
            x = self.x([(mean, mean, np.nan) for mean, _ in steps]).ravel()
            y = np.ravel([(layer.top, layer.bottom, np.nan) for _, layer in steps])
            self.key["Layer mean"] = self.axes.plot(x, y, color=RED, linewidth=1.4, zorder=4, solid_capstyle="butt")[0]

    def say(self, text: str) -> None:
        self.axes.text(self.index + self.WIDTH / 2, self.bottom / 2, text, ha="center", rotation=90, color=GREY, size=9)

    def readings(self) -> None:
        profile, u2 = self.profile, self.profile.sounding.u2
        for title, values, least in (("qt (MPa)", profile.qt, 2.0), ("fs (kPa)", profile.sounding.fs, 20.0)):
            high = _round_limit(values, least)
            self.panel(title, (0, high / 2, high))
            self.curve(values)
        high = _round_limit(profile.u0 if u2 is None else np.fmax(u2, profile.u0), 50.0)
        self.panel("u2 (kPa)", (0, high / 2, high) if u2 is None or np.nanmin(u2) > -5 else (-high / 2, 0, high))
        self.curve(profile.u0, BLUE, "Hydrostatic", 0.9, ":")
        if u2 is None:
            self.say("not measured")
        else:
            self.curve(u2)

    def behaviour(self) -> None:
        self.panel("Ic and zone", (1, 2, 3, 4))
        edges = self.x((1.0, *IC_BOUNDS, 4.0))
        for zone, left, right in zip(range(7, 1, -1), edges, edges[1:]):
            self.fill((left, right, right, left), (0, 0, self.bottom, self.bottom), ZONE_COLOURS[zone] + "66")
            if not self.narrow:
                self.axes.text((left + right) / 2, 0.995 * self.bottom, str(zone), ha="center", va="bottom", size=SMALL)
        self.curve(self.profile.ic)
        self.means("ic")

    def fines(self, assessment: Assessment | None) -> None:
        profile = self.profile
        law = profile.options.fines_law("kato")
        self.panel("Fc (%)", (0, 50, 100))
        if law.error:
            self.band(
                profile.estimated_fines(law, -1.0), profile.estimated_fines(law, 1.0), "#c6dbef", "Fc ± standard error"
            )
        if assessment is not None and not np.allclose(assessment.fc, profile.fc, equal_nan=True):
            self.curve(assessment.fc, GREEN, "Fc used for FS", 0.5)
        self.curve(profile.estimated_fines(law))
        self.means("fc")
        tested = [
            (sample.fc, np.mean(sample.span)) for sample in profile.samples if sample.fc is not None and sample.span
        ]
        if tested:
            fc, depth = np.array(tested).T
            self.key["Laboratory Fc"] = self.axes.plot(self.x(fc), depth, "o", ms=5, mfc=ORANGE, mec=INK, zorder=6)[0]

    def memberships(self) -> None:
        self.panel("Fuzzy (%)", (0, 50, 100))
        edge = np.zeros(self.profile.depth.size)
        for share, name, colour in zip(self.profile.memberships, ("Sand", "Silt", "Clay"), CLASS_COLOURS.values()):
            self.band(edge, edge + share, colour, f"{name} membership")
            edge = edge + share

    def density(self) -> None:
        self.panel("Dr, Dr* (%)", (0, 60, 120))
        self.curve(self.profile.dr, ORANGE, "Dr", 1.0)
        self.curve(self.profile.dcs, BLUE, "Clean-sand Dr", 0.7)
        self.curve(self.profile.drs, INK, "Dr*")
        self.means("drs")

    def safety(self, assessment: Assessment) -> None:
        self.panel("FS", (0, 1, FS_AXIS))
        slices = self.profile.slices
        for flags, label, colour in (
            (~assessment.assessed, "Not assessed", "#e3e3e3"),
            (assessment.fos < 1, "FS < 1", "#f6b8a2"),
        ):
            pieces = np.insert(flags, self.breaks, False)
            start, end = runs(pieces)
            self.spans(self.broken(slices.top)[start], self.broken(slices.bottom)[end - 1], label, colour, [self.index])
        self.axes.plot(self.x((1, 1)), (0, self.bottom), color=RED, linewidth=0.8)
        self.curve(assessment.fos, width=0.9)

    def across(self, depths: Sequence[float], colour: str, width: float, style: str, order: float) -> Any:
        x = [(panel, panel + self.WIDTH, np.nan) for _ in depths for panel in range(self.count)]
        y = np.repeat(depths, 3 * self.count)
        return self.axes.plot(np.ravel(x), y, style, color=colour, linewidth=width, zorder=order)[0]

    def finish(self, assessment: Assessment | None) -> None:
        """Add what crosses all panels: rules, gaps, the water table; and the key."""
        profile, slices, axes = self.profile, self.profile.slices, self.axes
        self.across([tick for tick in axes.get_yticks() if 0 < tick < self.bottom], GRID, 0.4, "-", 0.5)
        frames = [edge for panel in range(self.count) for edge in (panel, panel + self.WIDTH)]
        for places, colour, width, order in ((self.grid, GRID, 0.4, 0.5), (frames, INK, 0.6, 5)):
            y = np.tile((0, self.bottom, np.nan), len(places))
            axes.plot(np.repeat(places, 3), y, color=colour, linewidth=width, zorder=order, clip_on=False)
        self.across((0, self.bottom), INK, 0.6, "-", 5).set_clip_on(False)
        tops = np.concatenate(([0.0], slices.bottom[profile.usable]))
        bottoms = np.concatenate((slices.top[profile.usable], [self.bottom]))
        wide = bottoms - tops > 0.05
        self.spans(tops[wide], bottoms[wide], "No usable reading", "none", range(self.count), "////")
        limits = sorted(
            {depth for layer, _ in self.layers for depth in (layer.top, layer.bottom) if 0 < depth < self.bottom}
        )
        if limits:
            self.across(limits, RED, 0.4, "-", 2)
        self.key["Water, assumed" if profile.gwt_assumed else "Water at testing"] = self.across(
            [max(profile.gwt, 0.0)], BLUE, 1.0, "--", 5
        )
        if assessment is not None and assessment.gwt != profile.gwt:
            self.key["Water in the earthquake"] = self.across([max(assessment.gwt, 0.0)], BLUE, 1.0, "-.", 5)
        columns = min(8, max(3, int(self.figure.get_size_inches()[0] / 1.4)))
        self.figure.legend(
            self.key.values(),
            self.key,
            loc="lower center",
            ncol=columns,
            fontsize=SMALL,
            frameon=False,
            labelspacing=0.25,
        )
