"""What a run's log says of the stored settings that it does not follow."""

from __future__ import annotations

from collections.abc import Iterator

from ..borehole import FieldTest
from ..messages import Reporter
from ..text import in_words, listed
from . import differences
from .design_case import CUT_SHORT, StoredPlan
from .differences import Difference, Tally
from .jobs import Job
from .mixture import Mixture
from .plan import Plan
from .settings import Settings


class Departures:
    """Holds each point's settings against its stored ones."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._relevant = plan.dialog.offered | {"PGA", "SCENARIOS"}
        self._changed = Tally()
        self._newer = Tally()
        self._soil = Tally()
        self._mixture = Mixture()
        self._bare: list[str] = []
        self._without_earthquake: list[str] = []
        self._cut: list[str] = []
        self._count = 0

    def add(self, job: Job, sounding: FieldTest, settings: Settings) -> None:
        """Count one point that is worked with some settings."""
        case = self._plan.dialog.case_of(job.stored)
        if job.stored.cut:
            self._cut.append(job.name)
        if case:
            self._count += 1
            self._changed.add(job.name, (one for one in _between(case, settings) if one.parameter in self._relevant))
        soil = job.stored.soil_case
        if case and soil and case.scenarios and (self._plan.layering or "QUANTITY" in self._relevant):
            named = set(differences.in_ground(case, settings))
            self._soil.add(job.name, (one for one in differences.in_ground(soil, settings) if one not in named))
        if isinstance(self._plan, StoredPlan):
            if self._plan.typed and not (case and case.scenarios):
                self._without_earthquake.append(job.name)
            if case:
                self._newer.add(job.name, _stated_since(job, sounding, settings))
                self._mixture.add(settings if self._plan.typed else case)
            else:
                self._bare.append(job.name)

    def report(self, log: Reporter) -> None:
        """Write to the log."""
        changes = self._changed.in_words("stored", "now")
        if self._cut:
            log.warn(f"Settings stored with {listed(self._cut)} are not used. They {CUT_SHORT}.")
        if self._soil:
            log.warn(
                "The soil properties are worked out again without the settings in soil_set: "
                f"{self._soil.in_words('stored', 'now')}. To keep those, give them here as well."
            )
        if not isinstance(self._plan, StoredPlan):
            if changes:
                log.warn(f"This run drops or changes stored settings: {changes}. To keep them, set SETTINGS to stored.")
            return
        if self._count:
            log.info("The points are worked with their stored settings.")
            for case, name in enumerate(self._plan.names):
                log.info(f"{name or 'Earthquake'}: {self._plan.caption(case)}")
        if changes:
            log.info(f"The dialog overrides {changes}.")
        if self._newer:
            log.warn(
                "The stored values are used, though the points have come to state others: "
                f"{self._newer.in_words('stored', 'stated')}. To use those, set SETTINGS to dialog."
            )
        if mixed := self._mixture.in_words():
            log.warn(f"INPUT mixes design cases: {mixed}. Each point is worked with its own alone.")
        if 0 < len(self._without_earthquake) < self._count + len(self._bare):
            log.warn(
                f"No earthquake is stored with {listed(self._without_earthquake)}: there, the given one takes its "
                "other settings from the other points."
            )
        if self._bare:
            log.warn(f"No settings are stored with {listed(self._bare)}: there, the dialog's own are used.")


def _between(case: Settings, settings: Settings) -> Iterator[Difference]:
    yield from differences.in_ground(case, settings)
    if case.elevation is not None and case.elevation != settings.elevation:
        yield Difference("ELEV_FIELD", in_words(case.elevation), in_words(settings.elevation))
    yield from differences.in_layers(case, settings)
    yield from differences.in_earthquakes(case.scenarios, settings.scenarios)


def _stated_since(job: Job, sounding: FieldTest, settings: Settings) -> Iterator[Difference]:
    """Yield a water depth, a level or a PGA that the point's field or file has come to state since it was stored."""
    in_field = job.stated.gwt.number()
    stated = sounding.gwt if in_field is None else in_field
    was_overruled = settings.gwt_src == "field" and stated == sounding.gwt
    if stated is not None and abs(stated - settings.gwt) > 1e-6 and not was_overruled:
        yield Difference("the water depth", in_words(settings.gwt), in_words(stated))
    level = job.elevation if settings.origin.elev_field == job.origin.elev_field else None
    if level is not None and abs(level - (settings.elevation or 0.0)) > 1e-6:
        yield Difference("the ground level", in_words(settings.elevation), in_words(level))
    pga = job.stored.pga_now
    for one in settings.scenarios if job.stored.hazard and settings.pga_field else ():
        if pga is not None and not one.name and abs(pga - one.pga) > 1e-6 and job.stated.pga.number() is None:
            yield Difference(f"the PGA in '{settings.pga_field}'", in_words(one.pga), in_words(pga))
