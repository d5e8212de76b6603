"""The settings of a whole run, and how each point gets its own from them, from its fields and from its file."""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ..borehole import CPT, FieldTest
from ..errors import LiqScreenError, check_range
from ..samples import Sample, Stratum
from ..soil.layers import check_strata, field_suffixes, plain_suffix
from ..soil.options import WATER_DEPTH_RANGE, SoilOptions
from ..soil.succession import Succession
from .earthquake import Earthquake
from .jobs import Job
from .scenarios import scenario_suffixes
from .settings import DENSITY_OPTIONS, Settings, StoredSettings

FIELD, FILE, STORED = "the field", "the file", "the stored settings"
MODES = ("auto", "stored", "dialog")


@dataclass(frozen=True)
class Dialog:
    """What the user has set in a run, as far as that decides between it and the settings stored with the points."""

    mode: str = "auto"
    offered: frozenset[str] = frozenset()
    """The ids of the algorithm's parameters."""
    given: Mapping[str, Any] = field(default_factory=dict)
    """By id, the values that are not at their defaults."""
    lacks_earthquake: bool = False
    """True if the run needs an earthquake, and gives none."""
    template: Earthquake | None = None
    """The settings that go with an earthquake; None for an algorithm that takes none."""

    def case_of(self, stored: StoredSettings) -> Settings | None:
        """Return a point's stored design case, as this algorithm sees it."""
        return stored.soil_case if self.template is None else stored.hazard_case

    def uses_stored(self, stored: Iterable[StoredSettings]) -> bool:
        """Tell whether points that store these settings are worked with them."""
        if self.mode == "auto":
            return self.lacks_earthquake and any(one.hazard for one in stored)
        return self.mode == "stored"

    def gives(self, *parameters: str) -> bool:
        """Tell whether any of some parameters is not at its default."""
        return not self.given.keys().isdisjoint(parameters)


@dataclass(frozen=True)
class Layering:
    """The layers of each point: between breaks, or from a table of strata."""

    breaks: tuple[Stratum, ...]
    strata: Mapping[str, Sequence[Stratum]] | None = None
    """By sounding id. They replace the breaks."""
    detect: float | None = None
    stored_suffixes: Mapping[str, str] | None = None
    """Those of stored layers. Numbering them again might give one unit's results another's field."""

    is_stored: bool = False
    """True if each point is to keep the layers that it stores."""
    is_found: bool = False
    """True if this very run found the strata."""

    @cached_property
    def _rows(self) -> dict[str, list[Stratum]]:
        """Each sounding's strata from the top, without bad rows."""
        return {
            key: sorted((one for one in layers if not one.problem), key=lambda one: one.top)
            for key, layers in (self.strata or {}).items()
        }

    @cached_property
    def _suffixes(self) -> Mapping[str, str]:
        if self.stored_suffixes is not None:
            return self.stored_suffixes
        if self.strata is None:
            return field_suffixes(self.breaks)
        return field_suffixes(layer for layers in self.strata.values() for layer in layers if not layer.problem)

    @cached_property
    def succession(self) -> Succession:
        """The order of the units; it has none where the layers lie between breaks."""
        known = self._suffixes  # it refuses too many units
        return Succession([one for one in layers if one.unit in known] for layers in self._rows.values())

    @cached_property
    def suffixes(self) -> dict[str, str]:
        """The field suffix of each layer's label, from the top."""
        return {label: self._suffixes[label] for label in (*self.succession.units, *self._suffixes)}

    @cached_property
    def strata_id(self) -> str:
        """What tells these strata from those of another search."""
        if not any(re.fullmatch(r"U\d+", unit) for unit in self.succession.units):
            return ""
        rows = sorted((key, one.top, one.bottom, one.unit) for key, layers in self._rows.items() for one in layers)
        return f"{zlib.crc32(repr(rows).encode()):08x}"

    def of(self, key: str) -> tuple[Stratum, ...]:
        """Return the layers of one sounding, from the top."""
        if self.strata is None:
            return self.breaks
        layers = tuple(sorted(self.strata.get(key, ()), key=lambda layer: layer.top))
        if not layers and self.is_found:
            raise LiqScreenError(
                "it has no strata: it needs a name of its own, and usable ground above MAX_DEPTH that follows the units"
            )
        if not layers:
            raise LiqScreenError(f"STRATA has no rows for the id '{key}'")
        check_strata(layers)
        return self.succession.numbered(layers)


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
    dialog: Dialog = field(default_factory=Dialog)
    stored_water: str = ""
    """The water that earlier steps assumed, in words; empty if they assumed none."""
    tests: frozenset[str] = frozenset((CPT,))
    """The kinds of test that its captions speak of."""

    def __post_init__(self) -> None:
        check_range("GWT", self.gwt, *WATER_DEPTH_RANGE, "m")

    @property
    def suffixes(self) -> Mapping[str, str]:
        """The field suffix of each layer's label."""
        return self.layering.suffixes if self.layering else {}

    @property
    def units(self) -> list[str]:
        """Those of the layers' labels that are units, from the top."""
        return self.layering.succession.units if self.layering else []

    @property
    def names(self) -> list[str]:
        """Those of the scenarios; empty for the one that ``PGA`` gives."""
        return [one.scenario.name for one in self.earthquakes]

    @cached_property
    def scenario_suffixes(self) -> dict[str, str]:
        """What ends the fields and files of each named scenario."""
        return scenario_suffixes(self.names)

    @property
    def uses_levels(self) -> bool:
        """True if any water is given as a level."""
        return self.gwt_level is not None or any(one.gwt_eq_level is not None for one in self.earthquakes)

    def elevation(self, job: Job) -> float | None:
        """Return a point's ground level."""
        return job.elevation

    def water(self, job: Job, sounding: FieldTest) -> tuple[float | None, str]:
        """Return a point's water depth at testing, and where it comes from."""
        ground = self.elevation(job)
        case = self.dialog.case_of(job.stored)
        stated = {
            FIELD: job.stated.gwt.number(),
            FILE: sounding.gwt,
            "GWT_LEVEL": None if self.gwt_level is None or ground is None else round(ground - self.gwt_level, 6),
            "GWT": self.gwt,
            STORED: case.gwt if case else None,
        }
        return next(((gwt, source) for source, gwt in stated.items() if gwt is not None), (None, "nowhere"))

    def settings(self, job: Job, sounding: FieldTest) -> Settings:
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
        case = self.dialog.case_of(job.stored)
        sources = {FIELD: "field", FILE: "file", STORED: case.gwt_src if case else ""}
        elevation = self.elevation(job)
        return Settings(
            gwt=gwt,
            soil=self._soil(case),
            scenarios=tuple(earthquake.at(job.stated, elevation) for earthquake in self._earthquakes(case)),
            samples=tuple(self.samples.get(job.key, ())),
            reading=job.reading.of(sounding),
            origin=job.origin,
            gwt_src=sources.get(source) or "assumed",
            elevation=elevation,
            target_fs=self.target_fs,
            pga_field=self.earthquakes[0].pga_field if self.earthquakes else "",
        )

    def _soil(self, case: Settings | None) -> SoilOptions:
        """Return the soil options. Those of density pass through an algorithm that has no use for them."""
        if case is None or "D50" in self.dialog.offered:
            return self.soil
        return replace(self.soil, **{name: getattr(case.soil, name) for name in DENSITY_OPTIONS})

    def _earthquakes(self, case: Settings | None) -> Sequence[Earthquake]:
        return self.earthquakes

    def with_soil_properties(self, job: Job, settings: Settings) -> Settings:
        """Return the settings with the point's D50 and its layers."""
        d50 = job.stated.d50.number()
        if d50 is not None:
            settings = replace(settings, soil=replace(settings.soil, d50=d50))
        if self.layering is None:
            return settings
        case = self.dialog.case_of(job.stored) if self.layering.is_stored else None
        if case and case.layers:  # not by its name, which another point of a merged layer may have too
            layers, strata_id = self.layering.succession.numbered(case.layers), case.strata_id
        else:
            layers, strata_id = self.layering.of(job.key), self.layering.strata_id
        suffixes = self.layering.suffixes
        return replace(
            settings,
            layers=layers,
            detect=self.layering.detect,
            strata_id=strata_id,
            suffixes={one.label: suffixes[one.label] for one in layers if suffixes[one.label] != plain_suffix(one)},
        )

    def of_tests(self, worked: Iterable[Settings | None]) -> Plan:
        """Return it once the points are worked, and their kinds are known."""
        tests = frozenset(one.test for one in worked if one)
        return self if tests == self.tests else replace(self, tests=tests)

    def caption(self, case: int = 0, with_water: bool = True) -> str:
        """Return a scenario in words."""
        parts = self.earthquakes[case].sentences(self.tests)
        assumed = [f"at level {self.gwt_level:g} m"] if self.gwt_level is not None else []
        if self.gwt is not None:
            assumed.append(f"{self.gwt:g} m deep")
        elif self.stored_water:
            assumed.append(self.stored_water)
        if assumed and with_water:
            parts.append(f"Water assumed {', else '.join(assumed)} where no depth is stated")
        return ". ".join(parts) + "."

    def named_caption(self, case: int, with_water: bool = True) -> str:
        """Return the same after the scenario's name, if it has one, for a figure that stands alone."""
        name = self.earthquakes[case].scenario.name
        caption = self.caption(case, with_water)
        return f"Scenario {name}: {caption}" if name else caption
