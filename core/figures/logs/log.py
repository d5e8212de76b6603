"""The CPT log: readings and what follows from them, on one depth axis. A track without data is left out."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from ..liquefaction.assessment import Assessment
from ..output.palettes import CLASS_COLOURS, ZONE_COLOURS, shown_class
from ..samples import Stratum
from ..site.logs import SoundingLog
from ..site.site import Site
from ..soil.behaviour import IC_BOUNDS
from ..soil.layers import layer_mean
from ..soil.profile import SoilProfile
from .canvas import BLUE, INK, RED, SMALL, add_key, new_figure, write
from .tracks import Readings, Tracks, round_limit
from .units import unit_track

ORANGE, GREEN, GREY = "#e08214", "#1b7837", "#8c8c8c"
SCENARIO_COLOURS = (INK, ORANGE, BLUE, GREEN, "#762a83", "#35978f", "#c51b7d", "#8c510a")
FS_AXIS = 2.0
PAGE = (11.69, 8.27)


@dataclass(frozen=True, eq=False)
class LogExtras:
    """What a log can show besides one sounding in one earthquake."""

    depths: tuple[float, float] | None = None
    """The top and bottom of the depth axis, in m."""
    place: str = ""
    """The position in words, in place of the file's."""
    scenarios: Sequence[Assessment] = ()
    """Further earthquakes, drawn over the first."""
    qt_needed: Array | None = None
    before: SoilProfile | Assessment | None = None
    """An earlier sounding at the same place, drawn at its own levels."""
    z_treat: float | None = None
    """The depth of treatment, in m."""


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
    extras, profile = extras or LogExtras(), soil or profile_of(result)
    cases = [result, *extras.scenarios] if isinstance(result, Assessment) else []
    figure = new_figure(*size)
    header = _header(profile, cases, extras, size[0])
    write(figure, 0.2 / size[0], 1 - 0.12 / size[1], name or profile.sounding.id, 13, "bold")
    write(figure, 0.2 / size[0], 1 - 0.38 / size[1], "\n".join(header), SMALL + 0.5)
    log = _Log(figure, profile, layers, extras, 0.98 + 0.135 * len(header))
    if any(layer.unit for layer in layers):
        unit_track(log.tracks, layers)
    log.measured()
    log.soil(cases[0] if cases else None)
    if cases:
        log.triggering(cases)
        log.consequences(cases)
    log.finish(cases)
    return figure


def plot_site_log(site: Site, log: SoundingLog) -> Any:
    """Return the log of one sounding of a screened site, with the governing scenario leading the others."""
    first, *others = log.result.led_by(site.governing).cases
    depths = None if site.options.log_depth is None else (0.0, site.options.log_depth)
    return plot_log(first, log.result.strata, log.name, extras=LogExtras(depths, log.place, others))


def profile_of(result: SoilProfile | Assessment) -> SoilProfile:
    """Return a profile, or that of an assessment."""
    return result.profile if isinstance(result, Assessment) else result


def _header(profile: SoilProfile, cases: Sequence[Assessment], extras: LogExtras, width: float) -> list[str]:
    sounding, options, spot = profile.sounding, profile.options, profile.sounding.position
    place = extras.place or (spot.in_words() if spot else "")
    level = "" if sounding.elevation is None else f"Ground level {sounding.elevation:g} m"
    water = f"Water assumed at {profile.gwt:g} m" if profile.gwt_assumed else f"Water at {profile.gwt:g} m when tested"
    relations = f"Fc by {options.fines_name('kato')}", f"N by {options.n_method}"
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
        parts[0] += f", {summary.lpi_lo:.1f} to {summary.lpi_hi:.1f} with the Fc error"
    shown = (("LSN {:.0f}", summary.lsn), ("settlement {:.1f} cm", summary.settle_cm), ("rank {}", summary.rank))
    parts += [form.format(value) for form, value in shown if value is not None]
    start = f"{shaking}, water at {case.gwt:g} m{fill}"
    if scenario.name:
        start = f"{scenario.name}: {start}"
    return " · ".join((start, *parts, f"coverage {math.floor(summary.lpi_cover)}\u00a0%"))


def _halves(high: float) -> tuple[float, float, float]:
    return 0, high / 2, high


class _Log:
    """The tracks of one log."""

    def __init__(
        self, figure: Any, profile: SoilProfile, layers: Sequence[Stratum], extras: LogExtras, top: float
    ) -> None:
        self.figure, self.profile, self.extras = figure, profile, extras
        self.layers = layers
        self.ground = profile.sounding.elevation
        self.before = extras.before and profile_of(extras.before)
        self.earlier = None
        depths = (0.0, float(max(math.ceil(profile.depth[-1] - 1e-9), 1)))
        if self.before:
            level = self.before.sounding.elevation
            rise = 0.0 if level is None or self.ground is None else self.ground - level
            self.earlier = Readings(self.before.slices, rise)
            depths = (min(rise, 0.0), max(depths[1], math.ceil(self.before.depth[-1] + rise)))
        width = figure.get_size_inches()[0]
        margins = (0.58, 0.62 if width > 9 else 1.05, 0.17 if self.ground is None else 0.58, top)
        self.tracks = Tracks(figure, Readings(profile.slices), extras.depths or depths, margins)
        self.shown = (profile.depth >= self.tracks.top) & (profile.depth <= self.tracks.bottom)

    def _means(self, name: str) -> None:
        profile = self.profile
        means = ((layer_mean(profile, layer, name), layer) for layer in self.layers)
        steps = [(mean, layer) for mean, layer in means if mean is not None]
        if steps:
            x = self.tracks.x([(mean, mean, np.nan) for mean, _ in steps])
            y = [(layer.top, layer.bottom, np.nan) for _, layer in steps]
            self.tracks.key["Layer mean"] = self.tracks.line(x, y, RED, 1.4, order=4, solid_capstyle="butt")

    def _earlier(self, name: str) -> None:
        if self.before:
            self.tracks.curve(getattr(self.before, name), GREY, "Before", 1.1, of=self.earlier)

    def measured(self) -> None:
        tracks, profile, u2, needed = self.tracks, self.profile, self.profile.sounding.u2, self.extras.qt_needed
        is_short = np.zeros(profile.qt.size, bool) if needed is None else needed > profile.qt
        # Dense sand would dwarf the acceptance line.
        highest = profile.qt if needed is None or not is_short.any() else np.where(is_short, 1.5 * needed, np.nan)
        tracks.track("qt\n(MPa)", _halves(round_limit(highest[self.shown], 2.0)))
        self._earlier("qt")
        if needed is not None:
            tracks.curve(needed, GREEN, "qt needed", 1.2)
        tracks.curve(profile.qt)
        tracks.track("fs\n(kPa)", _halves(round_limit(profile.sounding.fs[self.shown], 20.0)))
        tracks.curve(profile.sounding.fs)
        if u2 is not None and not np.isnan(u2).all():
            high = round_limit(np.fmax(u2, profile.u0)[self.shown], 50.0)
            tracks.track("u2\n(kPa)", _halves(high) if np.nanmin(u2) > -5 else (-high / 2, 0, high))
            tracks.curve(profile.u0, BLUE, "Hydrostatic", 0.9, ":")
            tracks.curve(u2)

    def soil(self, case: Assessment | None) -> None:
        tracks, profile = self.tracks, self.profile
        tracks.track("Ic\nand zone", (1, 2, 3, 4))
        edges = tracks.x((1.0, *IC_BOUNDS, 4.0))
        for zone, left, right in zip(range(7, 1, -1), edges, edges[1:]):
            tracks.fill(
                (left, right, right, left),
                (tracks.top, tracks.top, tracks.bottom, tracks.bottom),
                ZONE_COLOURS[zone] + "66",
            )
            if not tracks.narrow:
                tracks.numerals.add(
                    (left + right) / 2, tracks.bottom - 3 * tracks.point, str(zone), SMALL - 1, "center"
                )
        self._earlier("ic")
        tracks.curve(profile.ic)
        self._means("ic")
        self._fines(case)
        tracks.track("Fuzzy\n(%)", (0, 50, 100))
        edge = np.zeros(profile.depth.size)
        for share, name, colour in zip(profile.memberships, ("Sand", "Silt", "Clay"), CLASS_COLOURS.values()):
            tracks.band(edge, edge + share, colour, f"{name} membership")
            edge = edge + share
        if not np.isnan(profile.dr).all():
            tracks.track("Dr, Dr*\n(%)", (0, 60, 120))
            self._earlier("drs")
            tracks.curve(profile.dr, ORANGE, "Dr", 1.0)
            tracks.curve(profile.dcs, BLUE, "Clean-sand Dr", 0.7)
            tracks.curve(profile.drs, INK, "Dr*")
            self._means("drs")

    def _fines(self, case: Assessment | None) -> None:
        tracks, profile = self.tracks, self.profile
        law = profile.options.fines_law("kato")
        tracks.track("Fc\n(%)", (0, 50, 100))
        if law.error:
            tracks.band(
                profile.estimated_fines(law, -1.0), profile.estimated_fines(law, 1.0), "#c6dbef", "Fc ± standard error"
            )
        if case is not None and not np.allclose(case.fc, profile.fc, equal_nan=True):
            tracks.curve(case.fc, GREEN, "Fc used for FS", 0.5)
        tracks.curve(profile.estimated_fines(law))
        self._means("fc")
        tested = [
            (sample.fc, np.mean(sample.span)) for sample in profile.samples if sample.fc is not None and sample.span
        ]
        if tested:
            fc, depth = np.array(tested).T
            tracks.key["Laboratory Fc"] = tracks.line(tracks.x(fc), depth, INK, 0, "", 6, marker="o", ms=5, mfc=ORANGE)

    def _each(self, cases: Sequence[Assessment], curves: Sequence[Array]) -> None:
        for number, (case, values) in enumerate(zip(cases, curves)):
            label = (case.scenario.name or f"{case.scenario.pga:.3g} g") if len(cases) > 1 else ""
            style = ("-", "--", ":")[number // len(SCENARIO_COLOURS) % 3]
            self.tracks.curve(values, SCENARIO_COLOURS[number % len(SCENARIO_COLOURS)], label, 0.9, style)

    def triggering(self, cases: Sequence[Assessment]) -> None:
        tracks, first = self.tracks, cases[0]
        if not np.isnan(first.fos).all():
            demand = np.where(
                first.assessed & (first.profile.depth >= first.gwt), first.triggering.steps["csr"], np.nan
            )
            tracks.track("CSR,\nCRR", _halves(round_limit(1.3 * demand, 0.2)))
            tracks.curve(first.fos * demand, INK, "CRR, scaled to compare with CSR" if not tracks.narrow else "CRR")
            tracks.curve(demand, RED, "CSR", 0.9, "--")
        if not all(np.isnan(case.fos).all() for case in cases):
            tracks.track("FS", (0, 1, FS_AXIS))
            tracks.spans(*tracks.readings.spans(~first.assessed), "Not assessed", "#e3e3e3")
            tracks.spans(*tracks.readings.spans(first.fos < 1), "FS < 1", "#f6b8a2")
            tracks.line(tracks.x((1, 1)), (tracks.top, tracks.bottom), RED, 0.8)
            if isinstance(self.extras.before, Assessment):
                tracks.curve(self.extras.before.fos, GREY, "Before", 1.1, of=self.earlier)
            self._each(cases, [case.fos for case in cases])

    def consequences(self, cases: Sequence[Assessment]) -> None:
        """Each is summed from the bottom up, so that the top of its curve is the sounding's value."""
        lpi = [one.lpi_parts() for one in cases]
        settlement = [one.strains[0] * (one.slices.bottom - one.slices.top) for one in cases]
        for title, parts, least in (("LPI", lpi, 4.0), ("Settlement\n(cm)", settlement, 2.0)):
            sums = [np.nancumsum(part[::-1])[::-1] + (np.nan if np.isnan(part).all() else 0.0) for part in parts]
            if any(total[0] > 0 for total in sums):
                self.tracks.track(title, _halves(round_limit(np.array([np.nanmax(sums)]), least)))
                self._each(cases, sums)

    def finish(self, cases: Sequence[Assessment]) -> None:
        """Add what crosses all tracks: gaps, layers and the water table; and the key."""
        tracks, profile, slices = self.tracks, self.profile, self.profile.slices
        tops = np.concatenate(([0.0], slices.bottom[profile.usable]))
        bottoms = np.concatenate((slices.top[profile.usable], [tracks.bottom]))
        wide = bottoms - tops > 0.05
        tracks.spans(tops[wide], bottoms[wide], "No usable reading", "none", True, "////")
        tracks.across(
            sorted({depth for layer in self.layers for depth in (layer.top, layer.bottom) if depth}),
            RED,
            0.4,
            order=2,
        )
        water = "Water, assumed" if profile.gwt_assumed else "Water at testing"
        tracks.key[water] = tracks.across([max(profile.gwt, 0.0)], BLUE, 1.0, "--")
        others = sorted({max(case.gwt, 0.0) for case in cases if case.gwt != profile.gwt})
        if others:
            tracks.key["Water in the earthquake"] = tracks.across(others, BLUE, 1.0, "-.")
        if self.extras.z_treat:
            tracks.key[f"Treat to {self.extras.z_treat:.1f} m"] = tracks.across([self.extras.z_treat], GREEN, 1.6)
        tracks.finish(self.ground)
        add_key(self.figure, tracks.key, min(7, max(3, int(self.figure.get_size_inches()[0] / 1.4))))
