"""All the settings behind one point's result."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ..borehole import CPT
from ..liquefaction.scenario import Scenario
from ..readers.options import ReadOptions
from ..samples import Sample, Stratum
from ..soil.layers import plain_suffix
from ..soil.options import SoilOptions
from ..version import FORMAT

DENSITY_OPTIONS = ("d50", "bq_limit", "dr_method", "min_sand")
"""The soil options that no liquefaction index depends on."""


@dataclass(frozen=True)
class Origin:
    """Where a point's readings are, as far as its own fields do not say."""

    id_field: str = "cpt_id"
    file: str = ""
    """A table of readings, given as a file."""
    layer: str = ""
    """A table of readings, given as a layer: its id in the project."""
    uri: str = ""
    """That layer's address, if it is a file. A database's can hold a password, and is never kept."""
    provider: str = ""
    elev_field: str = "elev"
    file_field: str = "file"

    @property
    def table(self) -> str:
        """What tells one table of readings from another; empty for attached files."""
        return self.file or self.uri or self.layer


@dataclass(frozen=True)
class Settings:
    """How to get from a point's attachment to its results."""

    gwt: float
    """Water depth at testing, m."""
    soil: SoilOptions = field(default_factory=SoilOptions)
    scenarios: tuple[Scenario, ...] = ()
    layers: tuple[Stratum, ...] = ()
    """Those that the point has fields for."""
    samples: tuple[Sample, ...] = ()
    reading: ReadOptions = field(default_factory=ReadOptions)
    origin: Origin = field(default_factory=Origin)
    detect: float | None = None
    """The least thickness of detected layers, m; None detects none."""
    suffixes: Mapping[str, str] = field(default_factory=dict)
    """By label, the field suffixes that had to be numbered to be distinct."""
    strata_id: str = ""
    """Tells one set of found strata from another, as all call their units U1, U2 and so on. Empty for other layers."""
    gwt_src: str = ""
    """``field``, ``file`` or ``assumed``; empty where it was not stored."""
    elevation: float | None = None
    """The ground level, m."""
    target_fs: float | None = None
    """That of the acceptance line, after ``treatment``."""
    pga_field: str = ""
    """The field that gave the PGA of the scenario without a name, if one did."""
    contradicted: tuple[str, ...] = ()
    """For each scenario, the neighbour that contradicts firm ground below the end, if one does. Empty if none does."""
    outdated: Mapping[str, Settings | None] = field(default_factory=dict)
    """By its leading field, each group of the row's columns that other settings made; None if those are unknown."""
    renamed: Mapping[str, str] = field(default_factory=dict)
    """The numbered name of each of our newer fields whose own name was the user's."""
    format: int = FORMAT
    """The format in which they were stored."""

    @property
    def test(self) -> str:
        """``cpt`` or ``spt``."""
        return self.reading.test or CPT

    def with_cases(self, cases: Sequence[int]) -> Settings:
        """Return them with only some of their scenarios, in a given order."""
        contradicted = tuple(self.contradicted[case] for case in cases) if self.contradicted else ()
        scenarios = tuple(self.scenarios[case] for case in cases)
        return replace(
            self,
            scenarios=scenarios,
            contradicted=contradicted if any(contradicted) else (),
            pga_field="" if all(one.name for one in scenarios) else self.pga_field,
        )

    def suffix(self, layer: Stratum) -> str:
        """Return what ends the names of a layer's fields."""
        return self.suffixes.get(layer.label) or plain_suffix(layer)


@dataclass(frozen=True)
class StoredSettings:
    """What earlier steps left with a point, in ``liq_set`` and ``soil_set``."""

    hazard: Settings | None = None
    soil: Settings | None = None
    cut: tuple[str, ...] = ()
    """The fields whose text cannot be read, as after a Shapefile has cut it short."""
    failure: str = ""
    """Why the earlier step gave the point no results."""
    pga_now: float | None = None
    """What the field that gave the stored PGA holds today."""

    @cached_property
    def soil_case(self) -> Settings | None:
        """The design case of a step that takes no earthquake."""
        case = self.soil or self.hazard
        return case and replace(case.with_cases(()), soil=_as_chosen(case))

    @cached_property
    def hazard_case(self) -> Settings | None:
        """The design case of any other step: ``liq_set``, with the layers and density options of ``soil_set``."""
        hazard, layered = self.hazard, self.soil_case
        if hazard is None or layered is None:
            return layered
        soil = _as_chosen(hazard)
        unset = (name for name in DENSITY_OPTIONS if getattr(soil, name) == getattr(SoilOptions, name))
        soil = replace(soil, **{name: getattr(layered.soil, name) for name in unset})
        of_layers = {name: getattr(layered, name) for name in ("layers", "detect", "suffixes", "strata_id")}
        return replace(hazard, soil=soil, **of_layers)


def _as_chosen(settings: Settings) -> SoilOptions:
    """Return the soil options without the defaults that only look like choices."""
    soil = settings.soil
    if settings.format == 1:
        soil = replace(soil, min_sand=SoilOptions.min_sand)
    # The default of characterize: it must not take the place of a triggering method's own relation.
    if not settings.scenarios and soil.fc_method == "kato":
        soil = replace(soil, fc_method="auto", fc_a=None, fc_b=None)
    return soil
