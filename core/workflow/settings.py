"""All the settings behind one point's result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..liquefaction.scenario import Scenario
from ..readers.options import ReadOptions
from ..samples import Sample, Stratum
from ..soil.layers import plain_suffix
from ..soil.options import SoilOptions
from ..version import FORMAT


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
    gwt_src: str = ""
    """``field``, ``file`` or ``assumed``; empty where it was not stored."""
    elevation: float | None = None
    """The ground level, m."""
    target_fs: float | None = None
    """That of the acceptance line, after ``treatment``."""
    format: int = FORMAT
    """That in which they were stored."""

    def suffix(self, layer: Stratum) -> str:
        """Return what ends the names of a layer's fields."""
        return self.suffixes.get(layer.label) or plain_suffix(layer)
