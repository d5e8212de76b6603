"""The settings of a whole run, and how each point gets its own from them, from its fields and from its file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ..errors import LiqScreenError, check_range
from ..liquefaction.scenario import METHODS, Scenario
from ..readers.numbers import lone_number
from ..readers.options import ReadOptions
from ..samples import Sample, Stratum
from ..soil.layers import check_strata, field_suffixes, plain_suffix
from ..soil.options import WATER_DEPTH_RANGE, SoilOptions
from ..sounding import Sounding, as_level
from .settings import Origin, Settings

FIELD, FILE = "the field", "the file"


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
class PointFields:
    """What a point's own fields state."""

    gwt: Cell = Cell()
    d50: Cell = Cell()
    pga: Cell = Cell()
    gwt_eq: Cell = Cell()
    elev: Cell = Cell()
    base_depth: Cell = Cell()


@dataclass(frozen=True, eq=False)
class Job:
    """A point that is ready to be evaluated: with its sounding, or with the reason why it has none."""

    key: str
    """Its id, in the form in which ids are matched."""
    name: str
    """Its id as the user wrote it."""
    sounding: Sounding | None
    problem: str = ""
    stated: PointFields = PointFields()
    reading: ReadOptions = field(default_factory=ReadOptions)
    origin: Origin = field(default_factory=Origin)
    earlier: tuple[Settings, ...] = ()
    """What earlier steps stored with the point."""

    @property
    def elevation(self) -> float | None:
        """The ground level: the field's, else the file's."""
        stated = as_level(self.stated.elev.number())
        return self.sounding.elevation if stated is None and self.sounding else stated


@dataclass(frozen=True)
class Earthquake:
    """A scenario, of which a point's fields may replace the PGA, the water depth and the firm base."""

    scenario: Scenario
    has_pga: bool = True
    """False if only a field gives the PGA; the scenario's is then a placeholder."""
    pga_field: str = ""
    gwt_eq_field: str = ""
    gwt_eq_level: float | None = None
    """The water in the earthquake as a level. It comes after the field, and before the scenario's depth."""
    base_field: str = ""

    def at(self, stated: PointFields, elevation: float | None) -> Scenario:
        """Return the scenario of one point."""
        own = {
            "pga": stated.pga.number() if self.pga_field else None,
            "gwt_eq": stated.gwt_eq.number() if self.gwt_eq_field else None,
            "base_depth": stated.base_depth.number(),
        }
        if own["pga"] is None and not self.has_pga:
            raise LiqScreenError("PGA_FIELD is empty for this point, and no constant PGA is given")
        if own["gwt_eq"] is None and self.gwt_eq_level is not None:
            if elevation is not None:
                own["gwt_eq"] = round(elevation - self.gwt_eq_level, 6)
            elif self.scenario.gwt_eq is None:
                raise LiqScreenError(
                    "GWT_EQ_LEVEL needs the ground level, which is not stated; give it, or GWT_EQ as well"
                )
        changes: dict[str, Any] = {name: value for name, value in own.items() if value is not None}
        return replace(self.scenario, **changes) if changes else self.scenario

    def sentences(self) -> list[str]:
        """Return it in words, for a map or a report."""
        scenario, method = self.scenario, METHODS[self.scenario.method]
        pga = _or_field(f"{scenario.pga:g} g" if self.has_pga else "", self.pga_field)
        water = "as at testing" if scenario.gwt_eq is None else f"{scenario.gwt_eq:g} m deep"
        if self.gwt_eq_level is not None:
            water = f"at level {self.gwt_eq_level:g} m" + ("" if scenario.gwt_eq is None else f", else {water}")
        parts = [method.label, f"PGA {pga}"]
        if "mw" in method.options:
            parts.append(f"Mw {scenario.mw:g}")
        if "motion" in method.options:
            parts.append(f"Motion {scenario.motion}")
        parts.append(f"Water in the earthquake {_or_field(water, self.gwt_eq_field)}")
        if scenario.fill_height:
            parts.append(f"{scenario.fill_height:g} m of fill at {scenario.fill_weight:g} kN/m³")
        if scenario.base_depth is not None or self.base_field:
            base = "" if scenario.base_depth is None else f"{scenario.base_depth:g} m"
            parts.append(
                "Firm ground assumed below a depth "
                f"{'' if self.base_field else 'of '}{_or_field(base, self.base_field)}"
            )
        if scenario.below_end != "unknown":
            parts.append(f"Firm ground assumed below {'each sounding' if scenario.below_end == 'firm' else 'refusal'}")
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
    gwt_level: float | None = None
    """The water as a level, where no depth is stated. It comes before ``gwt``."""
    target_fs: float | None = None
    water_remedy: str = "a field (GWT_FIELD)"

    def __post_init__(self) -> None:
        check_range("GWT", self.gwt, *WATER_DEPTH_RANGE, "m")

    @property
    def suffixes(self) -> Mapping[str, str]:
        """The field suffix of each layer's label."""
        return self.layering.suffixes if self.layering else {}

    @property
    def names(self) -> list[str]:
        """Those of the scenarios; empty for the one that ``PGA`` gives."""
        return [one.scenario.name for one in self.earthquakes]

    @property
    def uses_levels(self) -> bool:
        """True if any water is given as a level."""
        return self.gwt_level is not None or any(one.gwt_eq_level is not None for one in self.earthquakes)

    def water(self, job: Job, sounding: Sounding) -> tuple[float | None, str]:
        """Return a point's water depth at testing, and where it comes from."""
        ground = job.elevation
        by_level = None if self.gwt_level is None or ground is None else round(ground - self.gwt_level, 6)
        stated = {FIELD: job.stated.gwt.number(), FILE: sounding.gwt, "GWT_LEVEL": by_level, "GWT": self.gwt}
        return next(((gwt, source) for source, gwt in stated.items() if gwt is not None), (None, "nowhere"))

    def settings(self, job: Job, sounding: Sounding) -> Settings:
        """Return a point's settings, without what only the soil properties need."""
        gwt, source = self.water(job, sounding)
        if gwt is None and self.gwt_level is not None:
            raise LiqScreenError(
                f"{sounding.source}: no water depth is stated, nor the ground level that GWT_LEVEL needs."
            )
        if gwt is None:
            raise LiqScreenError(
                f"{sounding.source}: no water depth is stated. Give 'Water depth where none is stated' "
                f"(GWT), or {self.water_remedy}."
            )
        return Settings(
            gwt=gwt,
            soil=self.soil,
            scenarios=tuple(earthquake.at(job.stated, job.elevation) for earthquake in self.earthquakes),
            samples=tuple(self.samples.get(job.key, ())),
            reading=job.reading,
            origin=job.origin,
            gwt_src={FIELD: "field", FILE: "file"}.get(source, "assumed"),
            elevation=job.elevation,
            target_fs=self.target_fs,
        )

    def with_layers(self, job: Job, settings: Settings) -> Settings:
        """Return the settings with the point's layers and its D50."""
        if self.layering is None:
            return settings
        d50 = job.stated.d50.number()
        layers = self.layering.of(job.key)
        suffixes = self.layering.suffixes
        return replace(
            settings,
            soil=self.soil if d50 is None else replace(self.soil, d50=d50),
            layers=layers,
            detect=self.layering.detect,
            suffixes={one.label: suffixes[one.label] for one in layers if suffixes[one.label] != plain_suffix(one)},
        )

    def caption(self, case: int = 0) -> str:
        """Return a scenario in words."""
        parts = self.earthquakes[case].sentences()
        assumed = [f"at level {self.gwt_level:g} m"] if self.gwt_level is not None else []
        assumed += [f"{self.gwt:g} m deep"] if self.gwt is not None else []
        if assumed:
            parts.append(f"Water assumed {', else '.join(assumed)} where no depth is stated")
        return ". ".join(parts) + "."
