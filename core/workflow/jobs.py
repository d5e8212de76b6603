"""A point that is ready to be evaluated, with what its own fields state."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..borehole import FieldTest
from ..errors import LiqScreenError
from ..readers.numbers import lone_number
from ..readers.options import ReadOptions
from ..sounding import as_level
from .settings import Origin, StoredSettings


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
    sounding: FieldTest | None
    problem: str = ""
    stated: PointFields = PointFields()
    reading: ReadOptions = field(default_factory=ReadOptions)
    origin: Origin = field(default_factory=Origin)
    stored: StoredSettings = field(default_factory=StoredSettings)

    @property
    def elevation(self) -> float | None:
        """The ground level: the field's, else the file's."""
        stated = as_level(self.stated.elev.number())
        return self.sounding.elevation if stated is None and self.sounding else stated
