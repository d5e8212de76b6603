"""From a sounding and its settings to its result. The algorithms, the dock and the report all come through here."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..borehole import FieldTest
from ..liquefaction.assessment import Assessment, assess_each
from ..liquefaction.summary import Summary
from ..messages import Message, note, warning, warnings_in
from ..samples import Stratum
from ..soil.detection import detect_layers
from ..soil.interpretation import interpret
from ..soil.layers import LayerMeans, average
from ..soil.profile import SoilProfile
from ..soil.thickness import weighted_mean
from ..text import grouped, with_first
from .settings import Settings

COVERED_LAYER = 90.0
"""A layer with less coverage than this, in %, makes its point a warning."""


@dataclass(frozen=True, eq=False)
class Result:
    """Everything that is known of one sounding, reading by reading."""

    settings: Settings
    profile: SoilProfile
    units: tuple[LayerMeans, ...]
    """One for each group of a point's fields: a layer between breaks, or all the strata of one unit."""
    layers: tuple[LayerMeans, ...]
    """One for each stratum, or for each detected layer."""
    cases: tuple[Assessment, ...]
    """One for each scenario."""

    @property
    def strata(self) -> tuple[Stratum, ...]:
        """The layers that a log shows."""
        return tuple(means.parts[0] for means in self.layers)

    def with_units(self, layers: Sequence[Stratum]) -> Result:
        """Return it with the means over some strata, for a section that was given no layers to work out."""
        return replace(self, units=unit_means(self.profile, [layer for layer in layers if layer.unit]))

    def led_by(self, case: int) -> Result:
        """Return it with one scenario's assessment first, as a log or a section draws it."""
        return replace(self, cases=with_first(self.cases, case)) if case else self


def evaluate(sounding: FieldTest, settings: Settings) -> Result:
    """Interpret a sounding, average its layers, and assess it for each scenario. It reads and writes nothing."""
    if settings.elevation is not None:
        sounding = replace(sounding, elevation=settings.elevation)
    profile = interpret(sounding, settings.gwt, settings.soil, settings.samples)
    if settings.gwt_src == "assumed":
        profile = replace(profile, gwt_assumed=True)
    units = unit_means(profile, settings.layers)
    known = {means.parts: means for means in units}
    strata = settings.layers if settings.detect is None else detect_layers(profile, settings.detect)
    layers = tuple(known.get((layer,)) or average(profile, [layer]) for layer in strata)
    cases = assess_each(profile, settings.scenarios)
    if settings.contradicted:
        cases = tuple(replace(case, contradicted_by=name) for case, name in zip(cases, settings.contradicted))
    return Result(settings, profile, units, layers, cases)


def unit_means(profile: SoilProfile, layers: Sequence[Stratum]) -> tuple[LayerMeans, ...]:
    """Return the means over each layer between breaks, or over all the strata of each unit."""
    return tuple(average(profile, parts) for parts in grouped((layer.label, layer) for layer in layers).values())


class LpiPart(NamedTuple):
    """What a layer adds to LPI, and the soil that does so: means in %, weighted by each reading's part."""

    lpi: float
    fc: float | None = None
    drs: float | None = None
    dcs: float | None = None


class EndDepths(NamedTuple):
    """Two depths of a sounding in one scenario, in m below its ground; None where it has no such depth."""

    firm_end: float | None
    deepest_liquefied: float | None


@dataclass(frozen=True)
class Outcome:
    """What is kept of a point once its readings are let go: its results, or why it has none."""

    name: str
    settings: Settings | None = None
    units: tuple[LayerMeans, ...] = ()
    layers: tuple[LayerMeans, ...] = ()
    cases: tuple[Summary, ...] = ()
    messages: tuple[Message, ...] = ()
    """Those of the reader and of the interpretation."""
    problem: str = ""
    """Why there are no results."""
    soil_problem: str = ""
    """Why there are no layers. The hazard needs neither strata nor D50, so it may be known all the same."""
    depths: tuple[EndDepths, ...] = ()
    """For each scenario, what its neighbours are checked by. It is kept only where ground may be taken as firm."""
    contradicted_before: str = ""
    """The neighbour that contradicted its firm ground in an earlier run."""
    end: float = 0.0
    """The depth of its last reading."""
    left_out: float = 0.0
    """The usable ground, in m, that lies between two of its strata."""
    lpi_parts: tuple[tuple[LpiPart | None, ...], ...] = ()
    """For each scenario, what each of ``layers`` adds to LPI; None for one without usable readings."""

    @classmethod
    def of(cls, name: str, result: Result, soil_problem: str = "") -> Outcome:
        """Return the outcome of a result."""
        cases = tuple(case.summary for case in result.cases)
        messages = result.profile.messages
        outcome = cls(name, result.settings, result.units, result.layers, cases, messages, "", soil_problem)
        parts = tuple(tuple(_lpi_part(case, means) for means in result.layers) for case in result.cases)
        return replace(outcome, end=result.profile.end, left_out=_between_strata(result), lpi_parts=parts)

    def with_depths(self, result: Result, stored: Settings | None) -> Outcome:
        """Return it with all that the check of firm ground needs."""
        depths = tuple(EndDepths(case.firm_end, case.deepest_liquefied) for case in result.cases)
        earlier = next(filter(None, stored.contradicted), "") if stored else ""
        return replace(self, depths=depths, contradicted_before=earlier)

    def led_by(self, case: int) -> Outcome:
        """Return it as if one scenario had been listed first."""
        if self.settings is None:
            return self
        settings = self.settings.with_cases(with_first(range(len(self.cases)), case))
        cases, parts = with_first(self.cases, case), with_first(self.lpi_parts, case)
        return replace(self, settings=settings, cases=cases, lpi_parts=parts)

    @property
    def soil_messages(self) -> tuple[Message, ...]:
        """What goes with the soil properties."""
        return (*_layer_remarks(self.units), *self.messages)

    def hazard_messages(self, case: int = 0) -> tuple[Message, ...]:
        """Return what goes with the indices of one scenario."""
        return (*self.cases[case].messages, *self.messages)

    @property
    def soil_status(self) -> str:
        """``ok``, ``warning`` or ``failed``."""
        return "failed" if self.problem or self.soil_problem else status_of(self.soil_messages)

    def hazard_status(self, case: int = 0) -> str:
        """Return ``ok``, ``warning`` or ``failed`` for one scenario."""
        return "failed" if self.problem else status_of(self.hazard_messages(case))


def _lpi_part(case: Assessment, layer: LayerMeans) -> LpiPart | None:
    if not layer.cov or case.summary.lpi is None:
        return None
    parts = case.lpi_between(layer.parts[0].top, layer.parts[0].bottom)
    if not parts.any():
        return LpiPart(0.0)
    profile = case.profile
    return LpiPart(
        float(parts.sum()), *(weighted_mean(values, parts) for values in (profile.fc, profile.drs, profile.dcs))
    )


def _between_strata(result: Result) -> float:
    profile, layers = result.profile, result.settings.layers
    gaps = ((upper.bottom, lower.top) for upper, lower in zip(layers, layers[1:]) if lower.top > upper.bottom)
    return float(sum(profile.slices.within(*gap) @ profile.usable for gap in gaps))


def status_of(messages: Sequence[Message]) -> str:
    """Return the status of a point that has results."""
    return "warning" if warnings_in(messages) else "ok"


def _layer_remarks(units: Sequence[LayerMeans]) -> Iterator[Message]:
    thin = [f"{means.label} {means.cov:.0f} %" for means in units if means.cov < COVERED_LAYER]
    if thin:
        yield warning("layer_coverage", "low coverage: " + ", ".join(thin))
    capped = [means.label for means in units if (means.sh_capped or 0.0) > 50.0]
    if capped:
        yield note("density_capped", f"Dr* is mostly at its cap of 100 % in {', '.join(capped)}: see dcs")
