"""What a user chooses about the reading of a file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from .units import CHOICES, Units


@dataclass(frozen=True)
class ReadOptions:
    """The units, and a table's columns by label, as in ``{"qc": "Spitze"}``."""

    units: Units = field(default_factory=Units)
    columns: Mapping[str, str] = field(default_factory=dict)

    def over(self, earlier: ReadOptions) -> ReadOptions:
        """Return these choices, with an earlier step's wherever none is made."""
        units = {name: self.units.chosen(name) or getattr(earlier.units, name) for name in CHOICES}
        return ReadOptions(Units(**units), {**earlier.columns, **self.columns})
