"""The settings of a whole run, and how each point gets its own from them, from its fields and from its file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ..errors import LiqScreenError, check_range
from ..liquefaction.scenario import METHODS, Scenario
from ..readers.numbers import lone_number
from ..readers.options import ReadOptions
from ..samples import Sample, Stratum
from ..soil.layers import check_strata, field_suffixes, plain_suffix
from ..soil.options import WATER_DEPTH_RANGE, SoilOptions
from ..sounding import Sounding
from .settings import Origin, Settings


@dataclass(frozen=True)
class Cell:
    """A point's attribute, with the parameter that chose its field."""

    parameter: str = ""
    value: object = None

    def number(self) -> float | None:
        """Return the number, or None if the attribute is empty."""
        value = self.value
        if value is None or value != value or (isinstance(value, str) and not value.strip()):
            return None
        found = float(value) if isinstance(value, (int, float)) else lone_number(str(value))
        if found is None:
            raise LiqScreenError(f"{self.parameter}: '{value}' is not a number")
        return found


@dataclass(frozen=True)
class Stated:
    """What a point's own fields state."""

    gwt: Cell = Cell()
    d50: Cell = Cell()
    pga: Cell = Cell()
    gwt_eq: Cell = Cell()


@dataclass(frozen=True, eq=False)
class Job:
    """A point that is ready to be evaluated: with its sounding, or with the reason why it has none."""

    key: str
    """Its id, in the form in which ids are matched."""
    name: str
    """Its id as the user wrote it."""
    sounding: Sounding | None
    problem: str = ""
    stated: Stated = Stated()
    reading: ReadOptions = field(default_factory=ReadOptions)
    origin: Origin = field(default_factory=Origin)
    earlier: tuple[Settings, ...] = ()
    """What earlier steps stored with the point."""


@dataclass(frozen=True)
class Earthquake:
    """A scenario, of which a point's fields may replace the PGA and the water depth."""

    scenario: Scenario
    has_pga: bool = True
    """False if only a field gives the PGA; the scenario's is then a placeholder."""
    pga_field: str = ""
    gwt_eq_field: str = ""

    def at(self, stated: Stated) -> Scenario:
        """Return the scenario of one point."""
        pga, gwt_eq = stated.pga.number(), stated.gwt_eq.number()
        if pga is None and not self.has_pga:
            raise LiqScreenError("PGA_FIELD is empty for this point, and no constant PGA is given")
        scenario = self.scenario if pga is None else replace(self.scenario, pga=pga)
        return scenario if gwt_eq is None else replace(scenario, gwt_eq=gwt_eq)

    def sentences(self) -> list[str]:
        """Return it in words, for a map or a report."""
        scenario, method = self.scenario, METHODS[self.scenario.method]
        pga = _or_field(f"{scenario.pga:g} g" if self.has_pga else "", self.pga_field)
        water = "as at testing" if scenario.gwt_eq is None else f"{scenario.gwt_eq:g} m deep"
        parts = [method.label, f"PGA {pga}"]
        if "mw" in method.options:
            parts.append(f"Mw {scenario.mw:g}")
        if "motion" in method.options:
            parts.append(f"Motion {scenario.motion}")
        parts.append(f"Water in the earthquake {_or_field(water, self.gwt_eq_field)}")
        if scenario.fill_height:
            parts.append(f"{scenario.fill_height:g} m of fill at {scenario.fill_weight:g} kN/m³")
        return parts


def _or_field(constant: str, name: str) -> str:
    if not name:
        return constant
    return f"from the field '{name}', else {constant}" if constant else f"from the field '{name}'"


@dataclass(frozen=True)
class Layering:
    """The layers of each point: between breaks, or from a table of strata."""

    breaks: tuple[Stratum, ...]
    strata: Mapping[str, Sequence[Stratum]] | None = None
    """By sounding id. They replace the breaks."""
    detect: float | None = None

    @cached_property
    def suffixes(self) -> dict[str, str]:
        """The field suffix of each layer's label."""
        if self.strata is None:
            return field_suffixes(self.breaks)
        return field_suffixes(layer for layers in self.strata.values() for layer in layers if not layer.problem)

    def of(self, key: str) -> tuple[Stratum, ...]:
        """Return the layers of one sounding, from the top."""
        if self.strata is None:
            return self.breaks
        layers = tuple(sorted(self.strata.get(key, ()), key=lambda layer: layer.top))
        if not layers:
            raise LiqScreenError(f"STRATA has no rows for the id '{key}'")
        check_strata(layers)
        return layers


@dataclass(frozen=True)
class Plan:
    """What is to be worked out for every point."""

    soil: SoilOptions = field(default_factory=SoilOptions)
    gwt: float | None = None
    """The water depth where none is stated."""
    earthquakes: tuple[Earthquake, ...] = ()
    layering: Layering | None = None
    samples: Mapping[str, Sequence[Sample]] = field(default_factory=dict)
    """By sounding id."""

    def __post_init__(self) -> None:
        check_range("GWT", self.gwt, *WATER_DEPTH_RANGE, "m")

    @property
    def suffixes(self) -> Mapping[str, str]:
        """The field suffix of each layer's label."""
        return self.layering.suffixes if self.layering else {}

    def water(self, job: Job, sounding: Sounding) -> tuple[float | None, str]:
        """Return a point's water depth at testing, and where it comes from."""
        stated = {"the field": job.stated.gwt.number(), "the file": sounding.gwt, "GWT": self.gwt}
        return next(((gwt, source) for source, gwt in stated.items() if gwt is not None), (None, "nowhere"))

    def settings(self, job: Job, sounding: Sounding) -> Settings:
        """Return a point's settings, without what only the soil properties need."""
        gwt, _ = self.water(job, sounding)
        if gwt is None:
            raise LiqScreenError(
                f"{sounding.source}: no water depth is stated. Give 'Water depth where none is stated' "
                "(GWT), or a field (GWT_FIELD)."
            )
        return Settings(
            gwt=gwt,
            soil=self.soil,
            scenarios=tuple(earthquake.at(job.stated) for earthquake in self.earthquakes),
            samples=tuple(self.samples.get(job.key, ())),
            reading=job.reading,
            origin=job.origin,
        )

    def with_layers(self, job: Job, settings: Settings) -> Settings:
        """Return the settings with the point's layers and its D50."""
        if self.layering is None:
            return settings
        d50, layers, suffixes = job.stated.d50.number(), self.layering.of(job.key), self.layering.suffixes
        return replace(
            settings,
            soil=self.soil if d50 is None else replace(self.soil, d50=d50),
            layers=layers,
            detect=self.layering.detect,
            suffixes={one.label: suffixes[one.label] for one in layers if suffixes[one.label] != plain_suffix(one)},
        )

    def caption(self) -> str:
        """Return the scenario in words."""
        parts = self.earthquakes[0].sentences()
        if self.gwt is not None:
            parts.append(f"Water depth {self.gwt:g} m where none is stated")
        return ". ".join(parts) + "."
