"""The log of a CPT or a borehole: its tracks on one depth axis. A track without data is left out."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...liquefaction.assessment import Assessment
from ...output.palettes import shown_class
from ...samples import Stratum
from ...site.logs import SoundingLog
from ...site.site import Site
from ...soil.cone import ConeProfile
from ...soil.profile import SoilProfile
from ...soil.spt.profile import BoreholeProfile
from ...text import span_of
from ..drawing.figure import as_figure
from ..drawing.key import ROW, key_marks, rows_within
from ..drawing.marks import INCH, Box, Drawing, Label
from ..units import unit_track
from .borehole import borehole_tracks
from .cone import cone_tracks
from .shared import Log, LogExtras, profile_of
from .tracks import WIDTH, Tracks

PAGE, IN_REPORT = (11.69, 8.27), (8.4, 5.55)
"""In inches."""
MARGIN, AXIS, LEADING = 14.0, 42.0, 9.8
"""In points."""


def plot_log(
    result: SoilProfile | Assessment,
    layers: Sequence[Stratum] = (),
    name: str | None = None,
    soil: SoilProfile | None = None,
    size: tuple[float, float] = PAGE,
    extras: LogExtras | None = None,
) -> Any:
    """Return the log of a profile or an assessment as a matplotlib figure, A4 landscape by default.

    ``layers`` adds their means. ``soil`` replaces an assessment's own profile in the soil tracks.

    >>> import liqscreen
    >>> from pathlib import Path
    >>> path = Path(liqscreen.__file__).parent / "sample/soundings/SYN19.csv"
    >>> result = liqscreen.assess(liqscreen.interpret(liqscreen.read(path)), liqscreen.Scenario(pga=0.25))
    >>> liqscreen.plot_log(result).savefig(Path.home() / "log.png")
    """
    drawing, tracks = _drawn(result, layers, name, soil, size, extras or LogExtras())
    return as_figure(drawing, (0.0, tracks.index + WIDTH), (tracks.bottom, tracks.top))


def _drawn(
    result: SoilProfile | Assessment,
    layers: Sequence[Stratum],
    name: str | None,
    soil: SoilProfile | None,
    size: tuple[float, float],
    extras: LogExtras,
) -> tuple[Drawing, Tracks]:
    profile = soil or profile_of(result)
    cases = [result, *extras.scenarios] if isinstance(result, Assessment) else []
    tracks = _tracks(Log(profile, layers, extras), cases)
    drawing = Drawing(INCH * size[0], INCH * size[1])
    header = _header(profile, cases, extras, size[0])
    drawing.marks.append(Label(MARGIN, 20.0, name or profile.sounding.id, 13, is_bold=True))
    drawing.marks += (Label(MARGIN, 34.0 + LEADING * row, line, 8) for row, line in enumerate(header))
    rows = rows_within(tracks.key, drawing.width - 2 * MARGIN)
    key_top = drawing.height - ROW * rows - 4.0
    drawing.marks += key_marks(tracks.key, MARGIN, key_top, rows)
    ground = profile.sounding.elevation
    right = drawing.width - (MARGIN if ground is None else AXIS)
    tracks.lay_out(drawing, Box(AXIS, 68.0 + LEADING * len(header), right, key_top - 8.0), ground)
    return drawing, tracks


def _tracks(log: Log, cases: Sequence[Assessment]) -> Tracks:
    profile, layers = log.profile, log.layers
    if any(layer.unit for layer in layers):
        unit_track(log.tracks, layers)
    if isinstance(profile, ConeProfile):
        cone_tracks(log, profile, cases[0] if cases else None)
    elif isinstance(profile, BoreholeProfile):
        borehole_tracks(log, profile)
    log.density()
    if cases:
        log.triggering(cases)
        log.consequences(cases)
    log.finish(cases)
    return log.tracks


def plot_site_log(site: Site, log: SoundingLog) -> Any:
    """Return the log of one sounding of a screened site, with the governing scenario leading the others."""
    first, extras = _of_site(site, log)
    return plot_log(first, log.result.strata, log.name, extras=extras)


def draw_site_log(site: Site, log: SoundingLog) -> Drawing:
    """Return the same for the report."""
    first, extras = _of_site(site, log)
    return _drawn(first, log.result.strata, log.name, None, IN_REPORT, extras)[0]


def _of_site(site: Site, log: SoundingLog) -> tuple[Assessment, LogExtras]:
    first, *others = log.result.led_by(site.governing).cases
    depths = None if site.options.log_depth is None else (0.0, site.options.log_depth)
    return first, LogExtras(depths, log.place, others)


def _header(profile: SoilProfile, cases: Sequence[Assessment], extras: LogExtras, width: float) -> list[str]:
    sounding, options, spot = profile.sounding, profile.options, profile.sounding.position
    place = extras.place or (spot.in_words() if spot else "")
    level = "" if sounding.elevation is None else f"Ground level {sounding.elevation:g} m"
    water = f"Water assumed at {profile.gwt:g} m" if profile.gwt_assumed else f"Water at {profile.gwt:g} m when tested"
    relations = [f"Fc by {options.fines_name('kato')}", f"N by {options.n_method}"]
    if isinstance(profile, BoreholeProfile):
        energy = span_of(profile.energy[~np.isnan(profile.energy)])
        relations = [f"SPT with {energy} % energy" + (", assumed" if profile.energy_assumed.any() else "")]
    lines = [" · ".join(filter(None, (water, level, place and f"Position {place}", *relations)))]
    lines += [_verdict(case) for case in cases[:4]]
    if extras.before is not None and None in (sounding.elevation, profile_of(extras.before).sounding.elevation):
        lines.append("A ground level is unknown, so the sounding before is drawn by depth")
    warnings = dict.fromkeys((*(text for case in cases for text in case.summary.warnings), *profile.warnings))
    if warnings:
        lines.append("Warning: " + "; ".join(warnings))
    return [part for line in lines for part in textwrap.wrap(line, int(width * 16.5), max_lines=3)]


def _verdict(case: Assessment) -> str:
    scenario, summary = case.scenario, case.summary
    fill = f", {scenario.fill_height:g} m of fill" if scenario.fill_height else ""
    shaking = f"{case.method.label}, {scenario.pga:.3g} g"
    if "mw" in case.method.options:
        shaking += f", Mw {scenario.mw:g}"
    parts = [
        "LPI unknown"
        if summary.lpi is None
        else f"LPI {summary.lpi:.1f} ({shown_class(summary.lpi_class, summary.lpi_bound)})"
    ]
    if summary.lpi_lo is not None:
        doubt = "the Fc error" if isinstance(case.profile, ConeProfile) else "what is assumed"
        parts[0] += f", {summary.lpi_lo:.1f} to {summary.lpi_hi:.1f} with {doubt}"
    shown = (("LSN {:.0f}", summary.lsn), ("settlement {:.1f} cm", summary.settle_cm), ("rank {}", summary.rank))
    parts += [form.format(value) for form, value in shown if value is not None]
    start = f"{shaking}, water at {case.gwt:g} m{fill}"
    if scenario.name:
        start = f"{scenario.name}: {start}"
    return " · ".join((start, *parts, f"coverage {math.floor(summary.lpi_cover)}\u00a0%"))
