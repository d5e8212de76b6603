"""The declaration of an output field. ``output.fields`` is the table of them all."""

from __future__ import annotations

import dataclasses
import math
from dataclasses import dataclass, replace
from typing import Any

UNBOUNDED = (-math.inf, math.inf)
NON_NEGATIVE = (0.0, math.inf)
HIGHER = 1
LOWER = -1
_BOUNDS_OF_UNITS = {"%": (0.0, 100.0), "0–1": (0.0, 1.0)}


@dataclass(frozen=True)
class Field:
    """An attribute column. ``kind`` is ``float``, ``int`` or ``str``."""

    name: str
    kind: type
    title: str
    unit: str
    meaning: str
    limits: tuple[float, float] | None = None
    """The values that it can take, where its unit does not say."""
    understated: bool = False
    """True for an index that looks safer the less ground a sounding covers."""
    worse: int = 0
    """``HIGHER`` or ``LOWER``, for a result that is a hazard."""
    is_setting: bool = False
    """True if it repeats a setting, and is no result to compare."""
    classes: tuple[tuple[int, str], ...] = ()
    """For whole numbers that stand for classes: each with its name."""
    is_new: bool = False
    """True for a field that came after format 2. It gets a number where the user's own column has its name."""

    @property
    def key(self) -> str:
        """Its key in a row. That of a new field is marked, as a scenario's column may have its name."""
        return f"+{self.name}" if self.is_new else self.name

    @property
    def alias(self) -> str:
        """The title with its unit."""
        return f"{self.title} ({self.unit})" if self.unit else self.title

    @property
    def bounds(self) -> tuple[float, float]:
        """The least and greatest value."""
        return self.limits or _BOUNDS_OF_UNITS.get(self.unit, UNBOUNDED)

    def of_layer(self, suffix: str, label: str) -> Field:
        """Return this field for one layer."""
        return replace(self, name=f"{self.name}_{suffix}", title=f"{self.title}, {label}")


def column(kind: type, title: str, unit: str, meaning: str, **traits: Any) -> Any:
    """Declare an attribute of a result record as the output field of the same name. It is None unless given."""
    return dataclasses.field(default=None, metadata={"field": Field("", kind, title, unit, meaning, **traits)})


def index(title: str, unit: str, meaning: str, worse: int = HIGHER) -> Any:
    """Declare a number that is never negative, and that unmeasured ground could only make worse."""
    return column(
        float, title, unit, meaning, limits=_BOUNDS_OF_UNITS.get(unit, NON_NEGATIVE), understated=True, worse=worse
    )


def fields_of(record: Any) -> tuple[Field, ...]:
    """Return the fields that a record class declares with ``column``."""
    declared = (item for item in dataclasses.fields(record) if "field" in item.metadata)
    return tuple(replace(item.metadata["field"], name=item.name) for item in declared)
