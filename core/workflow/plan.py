"""The settings of a whole run, and how each point gets its own from them, from its fields and from its file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ..errors import LiqScreenError, check_range
from ..samples import Sample, Stratum
from ..soil.layers import check_strata, field_suffixes, plain_suffix
from ..soil.options import WATER_DEPTH_RANGE, SoilOptions
from ..sounding import Sounding
from .earthquake import Earthquake
from .jobs import Job
from .settings import Settings

FIELD, FILE = "the field", "the file"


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
