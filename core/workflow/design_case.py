"""The plan of a run on points that store settings of their own: ``SETTINGS``."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..borehole import FieldTest
from ..errors import LiqScreenError
from ..liquefaction.scenario import Scenario
from ..samples import Stratum
from ..soil.options import SoilOptions
from ..text import counted, grouped
from .differences import layers_in_words, layers_parameter, scenario_values, soil_values
from .earthquake import Earthquake
from .jobs import Job
from .plan import FIELD, STORED, Dialog, Layering, Plan
from .settings import Settings, StoredSettings

CUT_SHORT = "cannot be read: a Shapefile cuts text at 254 bytes, and a GeoPackage keeps it whole"
VARIES = object()
"""Stands for a value that is not the same at all points and in all scenarios."""


@dataclass(frozen=True)
class StoredPlan(Plan):
    """Works each point with its stored settings, but for what the dialog sets. Its ``earthquakes`` describe them."""

    typed: tuple[Earthquake, ...] = ()
    """The dialog's own earthquakes. They replace the stored ones."""
    values: Mapping[str, Any] = field(default_factory=dict)
    """By id, the stored values that are used."""
    lists: tuple[tuple[str, ...], ...] = ()
    """Each list of scenario names that some point is worked with."""

    def elevation(self, job: Job) -> float | None:
        case = self.dialog.case_of(job.stored)
        if case is None or case.elevation is None or self.dialog.gives("ELEV_FIELD"):
            return job.elevation
        return case.elevation

    def water(self, job: Job, sounding: FieldTest) -> tuple[float | None, str]:
        gwt, source = super().water(job, sounding)
        case = self.dialog.case_of(job.stored)
        if case is None or (source == FIELD and self.dialog.gives("GWT_FIELD")):
            return gwt, source
        # These two stand in where no depth is stated, so they replace only a depth that was assumed.
        if case.gwt_src in ("assumed", "") and self.dialog.gives("GWT", "GWT_LEVEL"):
            return gwt, source
        if gwt == case.gwt and not case.gwt_src:  # format 1 did not say where it came from
            return gwt, source
        return case.gwt, STORED

    def settings(self, job: Job, sounding: FieldTest) -> Settings:
        leading = "soil_set" if self.dialog.template is None else "liq_set"
        case = self.dialog.case_of(job.stored)
        if leading in job.stored.cut or (job.stored.cut and case is None):
            raise LiqScreenError(f"the stored settings {CUT_SHORT}")
        if self.earthquakes and not self.typed and not (case and case.scenarios):
            earlier = f", as the earlier step failed here ({job.stored.failure})" if job.stored.failure else ""
            raise LiqScreenError(f"no earthquake is stored with this point{earlier}; run that step again, or give PGA")
        if self.typed and not (case and case.scenarios) and (unlike := self.earthquakes[0].varying - {"name"}):
            names = ", ".join(sorted(name.upper() for name in unlike))
            raise LiqScreenError(f"no earthquake is stored with this point, and the other points differ in {names}")
        settings = super().settings(job, sounding)
        if case is None:
            return settings
        if not self.typed and settings.scenarios:
            settings = replace(settings, pga_field=case.pga_field)
        if not self.dialog.gives("ELEV_FIELD"):
            settings = replace(settings, origin=replace(settings.origin, elev_field=case.origin.elev_field))
        return settings if self.dialog.gives("SAMPLES", "SAMPLES_FILE") else replace(settings, samples=case.samples)

    def _soil(self, case: Settings | None) -> SoilOptions:
        if case is None:
            return self.soil
        chosen = {name: value for name, value in vars(self.soil).items() if self.dialog.gives(name.upper())}
        return replace(case.soil, **chosen)

    def _earthquakes(self, case: Settings | None) -> Sequence[Earthquake]:
        stored = case.scenarios if case else ()
        if not stored:  # a given earthquake then takes its other settings from the other points, as the captions say
            return self.earthquakes
        if not self.typed:
            stored = tuple(sorted(stored, key=lambda one: self.names.index(one.name)))
        return _overridden(self.dialog, self.typed, [Earthquake(one) for one in stored])


def _overridden(dialog: Dialog, typed: Sequence[Earthquake], stored: Sequence[Earthquake]) -> tuple[Earthquake, ...]:
    """Return the typed earthquakes with the first stored one's other settings; without any, each stored one."""
    if dialog.template is None or not stored:
        return tuple(typed)
    if typed:
        return tuple(one.over(stored[0]) for one in typed)
    return tuple(dialog.template.over(one) for one in stored)


class _Survey:
    """What all the points store, gathered in one pass that keeps no point."""

    def __init__(self, dialog: Dialog, points: Iterable[tuple[str, StoredSettings]]) -> None:
        self.scenarios: dict[Scenario, None] = {}
        self.firsts: dict[Scenario, None] = {}
        self.lists: dict[frozenset[str], tuple[str, ...]] = {}
        self.layers: dict[str, tuple[Stratum, ...]] = {}
        self.suffixes: dict[tuple[str, str], None] = {}
        self.detect: float | None = None
        self.assumed: set[float] = set()
        self.values: dict[str, Any] = {}
        self.cut = 0
        for key, stored in points:
            self.cut += bool(stored.cut)
            if case := dialog.case_of(stored):
                self._add(key, case)

    def _add(self, key: str, case: Settings) -> None:
        self.scenarios.update(dict.fromkeys(case.scenarios))
        self.firsts.update(dict.fromkeys(case.scenarios[:1]))
        if names := tuple(one.name for one in case.scenarios):
            self.lists.setdefault(frozenset(names), names)
        values = soil_values(case)
        if case.layers:
            self.layers[f"{key}\n{len(self.layers)}" if key in self.layers else key] = case.layers
            self.suffixes.update(dict.fromkeys((layer.label, case.suffix(layer)) for layer in case.layers))
            self.detect = self.detect or case.detect
            values.update({"BREAKS": None, layers_parameter(case): layers_in_words(case)})
        if case.gwt_src == "assumed":
            self.assumed.add(case.gwt)
            values["GWT"] = case.gwt
        if case.samples:
            values["SAMPLES"] = VARIES
        _gather(self.values, values)

    @property
    def water(self) -> str:
        """The assumed water in words."""
        if len(self.assumed) > 1:
            return f"{min(self.assumed):g} to {max(self.assumed):g} m deep"
        return "".join(f"{depth:g} m deep" for depth in self.assumed)

    def earthquakes(self) -> list[Earthquake]:
        """Return one for each name. That of ``PGA`` has none, and comes first: only the plain fields can hold it."""
        by_name = grouped((one.name, one) for one in self.scenarios)
        return [Earthquake.common_to(by_name[name]) for name in sorted(by_name, key=bool)]

    def layering(self, own: Layering, dialog: Dialog) -> Layering:
        """Return the stored layers, but for what the dialog sets."""
        if dialog.gives("STRATA", "STRATA_FILE", "FIND_STRATA") or not self.layers:
            return own
        detect = dialog.given.get("MIN_THICKNESS", self.detect) if self.detect else own.detect
        if dialog.gives("BREAKS"):
            return replace(own, detect=detect)
        labels, endings = zip(*self.suffixes)
        is_clear = len(set(labels)) == len({ending.casefold() for ending in endings}) == len(labels)
        first, *others = dict.fromkeys(self.layers.values())
        are_breaks = not others and not any(layer.unit for layer in first)
        suffixes = dict(zip(labels, endings)) if is_clear else None
        return Layering(first, None if are_breaks else self.layers, detect, suffixes, is_stored=True)


def _gather(gathered: dict[str, Any], values: Mapping[str, Any]) -> None:
    for name, value in values.items():
        if gathered.setdefault(name, value) != value:
            gathered[name] = VARIES


def with_stored_settings(plan: Plan, points: Iterable[tuple[str, StoredSettings]], uses_stored: bool) -> Plan:
    """Return a dialog's plan for points, each with its id, that may store settings. Refuse one without earthquake."""
    dialog = plan.dialog
    survey = _Survey(dialog, points)
    plan = replace(plan, stored_water=survey.water)
    if dialog.lacks_earthquake and not (uses_stored and survey.scenarios):
        cut = f" The settings stored with {counted(survey.cut, 'point')} {CUT_SHORT}." if survey.cut else ""
        raise LiqScreenError(no_earthquake(dialog) + (cut or " No point of INPUT has an earthquake stored."))
    if not uses_stored:
        return plan
    stored = [Earthquake.common_to(survey.firsts)] if plan.earthquakes and survey.firsts else survey.earthquakes()
    earthquakes = _overridden(dialog, plan.earthquakes, stored)
    layering = plan.layering and survey.layering(plan.layering, dialog)
    values = survey.values
    if layering and layering.detect:
        values.update(AUTO_LAYERS=True, MIN_THICKNESS=layering.detect)
    for one in earthquakes:
        _gather(values, {**scenario_values(one.scenario), **{name.upper(): VARIES for name in one.varying}})
    if dialog.gives("STRATA", "STRATA_FILE", "FIND_STRATA"):
        values = {name: value for name, value in values.items() if name not in ("BREAKS", "STRATA")}
    values.pop("PGA", None)  # the captions have it, for each scenario
    return StoredPlan(
        **{**vars(plan), "earthquakes": earthquakes, "layering": layering},
        typed=plan.earthquakes,
        values={name: value for name, value in values.items() if not dialog.gives(name, f"{name}_FILE")},
        lists=() if plan.earthquakes else tuple(survey.lists.values()),
    )


def no_earthquake(dialog: Dialog) -> str:
    """Return what tells the user to give an earthquake."""
    table = ", or rows in SCENARIOS" if "SCENARIOS" in dialog.offered else ""
    why = "The QUANTITY liquefied needs an earthquake. " if "QUANTITY" in dialog.offered else ""
    return f"{why}Give PGA, the peak ground acceleration in g, or a field in PGA_FIELD{table}."


def check_one_site(plan: Plan, scenario_names: Iterable[str]) -> None:
    """Refuse points whose stored scenarios one map or section would mix. The names are those in their rows."""
    if not isinstance(plan, StoredPlan):
        return
    kinds = [" and ".join(name or "PGA" for name in names) for names in plan.lists]
    if len(kinds) == 1 and plan.earthquakes[0].varying:  # in the results by scenario, only a field tells the rows apart
        kinds = list(dict.fromkeys(scenario_names))
    if len(kinds) > 1:
        raise LiqScreenError(
            f"The points of INPUT store different scenarios ({'; '.join(kinds[:4])}), which one site would mix. "
            "Select those of one design case, or give PGA."
        )
