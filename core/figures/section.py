"""A cross-section: the soundings, and the estimated ground behind them."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import LiqScreenError, require
from ..ground.section import ProjectedSounding, Section
from ..messages import warnings_in
from ..output.palettes import GROUND_SCALES, LOGGED_COLOURS
from ..text import listed
from .canvas import BLUE, INK, RED, SMALL, add_key, label_axes, new_figure, plain, write
from .fonts import lettering
from .logs.log import PAGE
from .logs.tracks import round_limit
from .units import draw_columns, draw_units, unit_key

FAINTEST = 0.25
LABEL_PITCH = 0.125
"""In inches."""


def plot_section(section: Section, caption: str = "", size: tuple[float, float] = PAGE, by_unit: bool = False) -> Any:
    """Return the section as a matplotlib figure, A4 landscape by default. ``by_unit`` colours it by its units."""
    (width, height), model, units = size, section.model, section.units
    if by_unit and units is None:
        raise LiqScreenError("The soundings have no strata. Give STRATA, or points that were characterized by unit.")
    figure = new_figure(width, height)
    plan = min(1.9, 0.2 * width)
    label_room = min(1.6, 0.2 + 0.052 * max((len(_label(one)) for one in section.soundings), default=0))
    top = max(1.15, 0.65 * plan) + label_room
    key_columns = (6 if width > 9 else 4) if units is None else (5 if width > 9 else 3)
    entries = 0 if units is None else len(units.numbers) - 8 * by_unit
    entries += len({part.unit for one in section.soundings for part in one.sounding.logged or ()})
    bottom = (1.05 if width > 9 else 1.2) + 0.14 * min(math.ceil(entries / key_columns + bool(units)), 6)
    box = (0.7 / width, bottom / height, 1 - 0.9 / width, 1 - (top + bottom) / height)
    axes = figure.add_axes(box)
    key: dict[str, Any] = {}
    low, high = _span(section)
    axes.set(xlim=(0, section.line.length), ylim=(low, high), autoscale_on=False)
    if not by_unit:
        _estimate(axes, section, key)
        _hatching(axes, section, key)
    if units:
        draw_units(axes, section, units, by_unit)
        key.update(unit_key(units))
    columns = section.columns
    key["Ground" if model.by_level else "Ground, as if flat"] = axes.plot(
        section.chainages, columns.ground, color="#5c3b1e", lw=1.4
    )[0]
    key["Water at testing"] = axes.plot(section.chainages, columns.water, "--", color=BLUE, lw=1.1)[0]
    scale = _soundings(axes, section, key, box[2] * width, box[3] * height)
    label_axes(axes, "Chainage (m)", "Level (m)" if model.by_level else "Depth (m), as a negative level")
    axes.grid(False)
    exaggeration = section.line.length / (box[2] * width) / ((high - low) / (box[3] * height))
    shown = "Some soundings" if section.is_thinned else "Soundings"
    subject = f"{model.quantity.title} between the soundings, fading as its error grows; blank where nothing is known."
    if by_unit:
        subject = "Units between the soundings, on tested ground only. Each column shows a sounding's own."
    if units and units.left_out:
        subject += f" The units of {listed(units.left_out, 3)} lie in another order, and move no boundary."
    lines = [
        f"{subject} Vertical exaggeration {exaggeration:.{1 if exaggeration < 10 else 0}f}×. {shown} within "
        f"{section.buffer:g} m, with their offset to the left or right.{scale}",
        caption,
        *(text for text in warnings_in(model.messages()) if not (by_unit and text.code == "poor_model")),
    ]
    wrapped = [part for line in lines for part in textwrap.wrap(line, int((width - plan - 0.6) * 17), max_lines=3)]
    write(figure, 0.2 / width, 1 - 0.12 / height, f"Section {section.name}"[:70], 13, "bold")
    write(figure, 0.2 / width, 1 - 0.38 / height, "\n".join(wrapped[:6]), SMALL)
    _key_plan(
        figure.add_axes(
            (1 - (plan + 0.2) / width, 1 - (0.1 + 0.58 * plan) / height, plan / width, 0.58 * plan / height)
        ),
        section,
    )
    add_key(figure, key, key_columns)
    return figure


def _span(section: Section) -> tuple[float, float]:
    drawn = [
        level for one in section.soundings for level in (one.sounding.ground, one.sounding.ground - one.sounding.end)
    ]
    levels = np.concatenate((section.columns.ground, section.columns.water, section.columns.base, drawn))
    levels = section.model.levels if np.isnan(levels).all() else levels
    return float(np.nanmin(levels)) - 0.5, float(np.nanmax(levels)) + 0.5


def _estimate(axes: Any, section: Section, key: dict[str, Any]) -> None:
    """Colour fades from half the error of the site's mean profile to one and a half times it."""
    rgba, patch = require("matplotlib.colors", "Drawing").to_rgba, require("matplotlib.patches", "Drawing").Patch
    model, estimate = section.model, section.estimate
    scale = GROUND_SCALES[model.stepping.quantity]
    check = model.kriging().validation
    half = model.stepping.step / 2
    image = np.array([rgba(colour) for colour in scale.colours])[np.searchsorted(scale.breaks, np.nan_to_num(estimate))]
    usual = (check.mean_profile if check else 0.0) or 1e-9
    image[..., 3] = np.interp(np.nan_to_num(section.error) / usual, (0.5, 1.5), (0.9, FAINTEST)) * ~np.isnan(estimate)
    spacing = section.chainages[1]
    extent = (-spacing / 2, spacing * (estimate.shape[1] - 0.5), model.levels[-1] - half, model.levels[0] + half)
    shown = axes.imshow(image, extent=extent, aspect="auto", interpolation="nearest")
    outline = [
        (0, extent[2]),
        *zip(section.chainages, np.nan_to_num(section.columns.ground, nan=extent[2])),
        (section.line.length, extent[2]),
    ]
    shown.set_clip_path(require("matplotlib.path", "Drawing").Path(outline), axes.transData)
    names = (
        ("gravelly sand", "sand", "silty sand", "silt", "clay", "organic")
        if model.stepping.quantity == "ic"
        else ("",) * 9
    )
    for colour, label, name in zip(scale.colours, scale.labels(), names):
        key[f"{label} {name}".strip()] = patch(color=colour, alpha=0.9)


def _hatching(axes: Any, section: Section, key: dict[str, Any]) -> None:
    """Hatch the ground that is far from every sounding, and that which liquefies."""
    patch, model = require("matplotlib.patches", "Drawing").Patch, section.model
    if section.far.any():
        ground, base = section.columns.ground, section.columns.base
        style = {"facecolor": "none", "edgecolor": "#404040", "linewidth": 0, "hatch": "\\\\"}
        axes.fill_between(section.chainages, base, ground, where=section.far, **style)
        key[f"Over {model.reach.metres:.0f} m from any sounding"] = patch(**style)
    if section.liquefied is not None and (section.liquefied >= 0.5).any():
        # A rim of nothing closes the outline, also where the whole section liquefies.
        half = model.stepping.step / 2
        levels = (model.levels[0] + half, *model.levels, model.levels[-1] - half)
        rim = ((-1e-6, *section.chainages, section.line.length + 1e-6), levels)
        share = (*rim, np.pad(np.nan_to_num(section.liquefied), 1))
        axes.contourf(*share, (0.5, 2.0), colors="none", hatches=["///"])
        axes.contour(*share, (0.5,), colors=RED, linewidths=0.9)
        key["Half or more liquefies"] = patch(facecolor="none", edgecolor=RED, hatch="///")


def _label(one: ProjectedSounding) -> str:
    name = one.sounding.name if len(one.sounding.name) <= 18 else f"…{one.sounding.name[-17:]}"
    return f"{name}, {abs(one.offset):.0f} m" + ("" if abs(one.offset) < 0.5 else " R" if one.offset > 0 else " L")


def _soundings(axes: Any, section: Section, key: dict[str, Any], width: float, height: float) -> str:
    """Draw each sounding's stem, qt and name, and return the sentence that gives the scale of qt."""
    drawn = _distinct(section.soundings)
    length = section.line.length
    if not drawn:
        return " There is none."
    cones = [one for one in drawn if one.sounding.logged is None]
    qt = round_limit(np.concatenate([np.zeros(0), *(one.sounding.trace[1] for one in cones)]), 2.0)
    reach = length * min(0.06, max(0.015, 0.8 / len(drawn)))
    column = 0.1 * length / width
    if section.units:
        draw_columns(axes, drawn, section.units, column)
    traces: list[Any] = []
    stems, wet = [], []
    for one in drawn:
        x, ground, (depth, tip) = one.chainage, one.sounding.ground, one.sounding.trace
        stems.append([(x, ground), (x, ground - one.sounding.end), (np.nan, np.nan)])
        if one.sounding.logged is None:
            traces += [np.column_stack((x + reach * np.minimum(tip / qt, 1.0), ground - depth)), [(np.nan, np.nan)]]
        wet += [[(x, ground - top), (x, ground - bottom), (np.nan, np.nan)] for top, bottom in one.sounding.liquefies.T]
    axes.plot(*np.concatenate(stems).T, color="white", lw=1.8)
    axes.plot(*np.concatenate(stems).T, color=INK, lw=0.6)
    scales = ""
    if cones:
        key["qt"] = axes.plot(*np.concatenate(traces).T, color=INK, lw=0.6)[0]
        scales += f" The qt trace is {reach:.3g} m wide for {qt:g} MPa."
    if len(cones) < len(drawn):
        _boreholes(axes, [one for one in drawn if one.sounding.logged is not None], key, column)
        scales += " A borehole is a column of its logged soil, with N beside it."
    if wet:
        key["FS < 1 in the sounding"] = axes.plot(
            *np.concatenate(wet).T, color=RED, lw=3, solid_capstyle="butt", zorder=2.2
        )[0]
    _names(axes, drawn, LABEL_PITCH * length / width, height)
    return scales


def _boreholes(axes: Any, drawn: Sequence[ProjectedSounding], key: dict[str, Any], width: float) -> None:
    """Draw each one's log as a column of some width to the right of its stem, and its blow counts."""
    rectangle = require("matplotlib.patches", "Drawing").Rectangle
    least_step = 0.014 * float(np.ptp(axes.get_ylim()))
    for one in drawn:
        ground = one.sounding.ground
        for top, bottom, kind in ((part.top, part.bottom, part.unit) for part in one.sounding.logged or ()):
            style = {"facecolor": LOGGED_COLOURS[kind], "edgecolor": INK, "linewidth": 0.4, "zorder": 2.1}
            block = rectangle((one.chainage, ground - bottom), 1.3 * width, bottom - top, **style)
            key[f"Logged {kind or 'soil unknown'}"] = axes.add_artist(block)
        written = -np.inf
        for depth, n in one.sounding.trace.T:
            if n == n and depth - written >= least_step:
                axes.text(one.chainage + 1.5 * width, ground - depth, f"{n:.0f}", size=5.5, va="center", clip_on=True)
                written = depth


def _distinct(soundings: Sequence[ProjectedSounding]) -> list[ProjectedSounding]:
    """Of soundings that are registered twice, keep one."""
    return list(
        {
            (round(one.chainage, 1), round(one.offset, 1), round(one.sounding.end), one.sounding.logged): one
            for one in soundings[::-1]
        }.values()
    )[::-1]


def _names(axes: Any, drawn: Sequence[ProjectedSounding], pitch: float, height: float) -> None:
    """Write the names above the frame, pushed apart. Where there is no room for all, the nearest to the line get it."""
    length = axes.get_xlim()[1]
    (low, high) = axes.get_ylim()
    nearest = sorted(sorted(range(len(drawn)), key=lambda index: abs(drawn[index].offset))[: int(length / pitch)])
    own = np.array([drawn[index].chainage for index in nearest])
    ranks = pitch * np.arange(len(nearest))
    pushed: Array = (np.maximum.accumulate(own - ranks) + np.minimum.accumulate((own - ranks)[::-1])[::-1]) / 2
    rise = 0.12 * (high - low) / height
    leaders = []
    for index, x in zip(nearest, np.clip(pushed, 0.0, length - ranks[-1]) + ranks):
        one = drawn[index]
        text = _label(drawn[index])
        leaders += [(one.chainage, one.sounding.ground), (one.chainage, high), (x, high + rise), (np.nan, np.nan)]
        axes.text(x, high + 1.2 * rise, plain(text), rotation=90, ha="center", va="bottom", size=6.5, **lettering(text))
    axes.plot(*np.transpose(leaders), color="#777777", lw=0.4, clip_on=False)


def _key_plan(axes: Any, section: Section) -> None:
    vertices, points = section.line.vertices, section.model.points
    axes.plot(*points.T, ".", color="#999999", ms=2)
    axes.plot(*points[section.line.distance(points) <= section.buffer].T, ".", color=INK, ms=3)
    axes.plot(*vertices.T, color=RED, lw=1.2)
    axes.annotate("0", vertices[0], xytext=(-6, 2), textcoords="offset points", size=SMALL, color=RED)
    axes.set(xticks=[], yticks=[])
    axes.margins(0.12)
    axes.set_aspect("equal", adjustable="datalim")
    axes.text(0.02, 0.03, "Key plan, north up", transform=axes.transAxes, size=6, color="#555555")
