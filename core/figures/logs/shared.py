"""What the logs of both kinds of test share: their depth axis, density, triggering and water."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...liquefaction.assessment import DRY, Assessment
from ...samples import Stratum
from ...soil.layers import layer_mean
from ...soil.profile import SoilProfile
from ..canvas import BLUE, INK, RED
from ..drawing.marks import Line
from .tracks import Readings, Tracks, halves, round_limit

ORANGE, GREEN, GREY = "#e08214", "#1b7837", "#8c8c8c"
SCENARIO_COLOURS = (INK, ORANGE, BLUE, GREEN, "#762a83", "#35978f", "#c51b7d", "#8c510a")
FS_AXIS = 2.0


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


def profile_of(result: SoilProfile | Assessment) -> SoilProfile:
    """Return a profile, or that of an assessment."""
    return result.profile if isinstance(result, Assessment) else result


class Log:
    """The tracks that a log has whichever test it shows."""

    def __init__(self, profile: SoilProfile, layers: Sequence[Stratum], extras: LogExtras) -> None:
        self.profile = profile
        self.extras = extras
        self.layers = layers
        self.ground = profile.sounding.elevation
        self.before = extras.before and profile_of(extras.before)
        self.earlier = None
        depths = (0.0, float(max(math.ceil(profile.sounding.final_depth - 1e-9), 1)))
        if self.before:
            level = self.before.sounding.elevation
            rise = 0.0 if level is None or self.ground is None else self.ground - level
            self.earlier = Readings(self.before.slices, rise)
            depths = (min(rise, 0.0), max(depths[1], math.ceil(self.before.sounding.final_depth + rise)))
        self.tracks = Tracks(Readings(profile.slices), extras.depths or depths)
        self.shown = (profile.depth >= self.tracks.top) & (profile.depth <= self.tracks.bottom)

    def means(self, name: str) -> None:
        """Draw each layer's mean of a quantity in the current track."""
        profile = self.profile
        means = ((layer_mean(profile, layer, name), layer) for layer in self.layers)
        steps = [(mean, layer) for mean, layer in means if mean is not None]
        if steps:
            x = self.tracks.x([(mean, mean, np.nan) for mean, _ in steps])
            y = [(layer.top, layer.bottom, np.nan) for _, layer in steps]
            self.tracks.add(Line(x, y, RED, 1.4, order=4), "Layer mean")

    def as_before(self, name: str) -> None:
        """Draw a quantity of the earlier sounding, if there is one."""
        if self.before:
            self.tracks.curve(getattr(self.before, name), GREY, "Before", 1.1, of=self.earlier)

    def laboratory_fines(self) -> None:
        """Mark the samples' Fc in the current track."""
        tested = [(one.fc, np.mean(one.span)) for one in self.profile.samples if one.fc is not None and one.span]
        self.tracks.dots([fc for fc, _ in tested], [depth for _, depth in tested], ORANGE, "Laboratory Fc")

    def density(self) -> None:
        """Add the track of Dr, Dr* and dcs."""
        tracks, profile = self.tracks, self.profile
        if not np.isnan(profile.dcs).all():
            tracks.track("Dr, Dr*\n(%)", (0, 60, 120))
            self.as_before("drs")
            tracks.curve(profile.dr, ORANGE, "Dr", 1.0)
            tracks.curve(profile.dcs, BLUE, "dcs, the clean-sand Dr", 0.7)
            tracks.curve(profile.drs, INK, "Dr*")
            self.means("drs")

    def _wet(self, case: Assessment) -> Readings:
        """A borehole's slice can reach above the water, where it does not liquefy."""
        slices = case.profile.slices
        return Readings(slices.cut(case.gwt, math.inf)) if slices.are_logged else self.tracks.readings

    def _each(self, cases: Sequence[Assessment], curves: Sequence[Array]) -> None:
        for number, (case, values) in enumerate(zip(cases, curves)):
            label = (case.scenario.name or f"{case.scenario.pga:.3g} g") if len(cases) > 1 else ""
            style = ("-", "--", ":")[number // len(SCENARIO_COLOURS) % 3]
            colour = SCENARIO_COLOURS[number % len(SCENARIO_COLOURS)]
            self.tracks.curve(values, colour, label, 0.9, style, self._wet(case))

    def triggering(self, cases: Sequence[Assessment]) -> None:
        tracks, first = self.tracks, cases[0]
        if not np.isnan(first.fos).all():
            demand = np.where(first.assessed & (first.reason != DRY), first.triggering.steps["csr"], np.nan)
            tracks.track("CSR,\nCRR", halves(round_limit(1.3 * demand, 0.2)))
            tracks.curve(first.fos * demand, INK, "CRR, scaled: FS × CSR", of=self._wet(first))
            tracks.curve(demand, RED, "CSR", 0.9, "--", self._wet(first))
        if not all(np.isnan(case.fos).all() for case in cases):
            tracks.track("FS", (0, 1, FS_AXIS))
            tracks.spans(*tracks.readings.spans(~first.assessed), "Not assessed", "#e3e3e3")
            tracks.spans(*self._wet(first).spans(first.fos < 1), "FS < 1", "#f6b8a2")
            tracks.add(Line(tracks.x((1, 1)), (tracks.top, tracks.bottom), RED, 0.8))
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
                self.tracks.track(title, halves(round_limit(np.array([np.nanmax(sums)]), least)))
                if self.profile.slices.are_logged:
                    sums = [np.column_stack((total, np.append(total[1:], 0.0))) for total in sums]
                self._each(cases, sums)

    def finish(self, cases: Sequence[Assessment]) -> None:
        """Add what crosses all tracks: gaps, layers and the water table."""
        tracks, profile, slices = self.tracks, self.profile, self.profile.slices
        tops = np.concatenate(([0.0], slices.bottom[profile.usable]))
        bottoms = np.concatenate((slices.top[profile.usable], [tracks.bottom]))
        wide = bottoms - tops > 0.05
        gaps = "Not tested" if slices.are_logged else "No usable reading"
        tracks.spans(tops[wide], bottoms[wide], gaps, "#9a9a9a", is_gap=True)
        boundaries = sorted({depth for layer in self.layers for depth in (layer.top, layer.bottom) if depth})
        tracks.add(tracks.across(boundaries, RED, 0.4, order=2))
        water = "Water, assumed" if profile.gwt_assumed else "Water at testing"
        tracks.add(tracks.across([max(profile.gwt, 0.0)], BLUE, 1.0, "--"), water)
        others = sorted({max(case.gwt, 0.0) for case in cases if case.gwt != profile.gwt})
        if others:
            tracks.add(tracks.across(others, BLUE, 1.0, "-."), "Water in the earthquake")
        if depth := self.extras.z_treat:
            tracks.add(tracks.across([depth], GREEN, 1.6), f"Treat to {depth:.1f} m")
