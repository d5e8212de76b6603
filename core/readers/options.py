"""What a user chooses about the reading of a file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ..borehole import CPT, FieldTest
from .units import CHOICES, Units


@dataclass(frozen=True)
class ReadOptions:
    """The units, and a table's columns by label, as in ``{"qc": "Spitze"}``."""

    units: Units = field(default_factory=Units)
    columns: Mapping[str, str] = field(default_factory=dict)
    test: str = ""
    """``spt`` for a borehole, as a file may have a CPT of the same name."""

    def over(self, earlier: ReadOptions) -> ReadOptions:
        """Return these choices, with an earlier step's wherever none is made."""
        units = {name: self.units.chosen(name) or getattr(earlier.units, name) for name in CHOICES}
        return ReadOptions(Units(**units), {**earlier.columns, **self.columns}, earlier.test)

    def of(self, sounding: FieldTest) -> ReadOptions:
        """Return the choices that find a sounding again."""
        return replace(self, test="" if sounding.test == CPT else sounding.test)
