"""The readers' warnings in a run's log, and those of a table of positions on their way to later steps."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ..borehole import FieldTest
from ..messages import Message, Reporter, warning, warnings_in
from ..text import grouped, listed
from .numbers import lone_number
from .tables.stated import water_doubt

WATER = ("water_open", "water_as_level", "water_negative", "water_unclear", "water_unused", "deep_water")
PLACE = ("location_doubt", "location_conflict")
"""The codes of the doubts that can change a verdict, though the readings are right."""


class WarningTally:
    """Each kind of warning once, with the soundings that have it."""

    def __init__(self) -> None:
        self._found: list[tuple[str, tuple[str, Message]]] = []

    def add(self, name: str, messages: Iterable[Message]) -> None:
        """Count the warnings of one sounding."""
        self._found += ((one.code, (name, one)) for one in warnings_in(messages))

    def report(self, log: Reporter) -> None:
        """Write to the log."""
        for (first, text), *others in grouped(self._found).values():
            alike = listed(dict.fromkeys(name for name, _ in others if name != first))
            log.warn(f"Check {first}: {text.rstrip('.')}." + (f" Likewise {alike}." if alike else ""))


@dataclass(frozen=True)
class TableDoubts:
    """What a table of positions left in doubt. Later steps read the sounding's file again, but not that table."""

    gwt: float | None = None
    """The water depth, in m, that was taken from it and is in doubt."""
    place: bool = False
    """True if the sounding may have been given another's row."""
    unused_water: bool = False
    """True if the sounding has no water depth, and a column that was not used may hold it."""

    @classmethod
    def of(cls, located: FieldTest, own: FieldTest) -> TableDoubts:
        """Return those that a sounding has once it is located, and had not before."""
        codes = {one.code for one in warnings_in(located.messages) if one not in own.messages}
        is_doubted = bool(codes.intersection(WATER))
        return cls(
            located.gwt if is_doubted else None, bool(codes.intersection(PLACE)), is_doubted and located.gwt is None
        )

    def on(self, sounding: FieldTest, gwt: float | None) -> FieldTest:
        """Return a sounding with their warnings. That of the water ends once the point has another depth."""
        found = []
        if self.gwt is not None and gwt is not None and abs(gwt - self.gwt) < 1e-3:
            text = f"the water depth of {gwt:g} m, from the table of positions, is in doubt: see read_note"
            found.append(warning(WATER[0], text))
        if self.unused_water and gwt is None:
            found.append(warning(WATER[0], "the table of positions may hold its water depth: see read_note"))
        if self.place:
            found.append(warning(PLACE[0], "its row in the table of positions is in doubt: see read_note"))
        return replace(sounding, warnings=(*found, *sounding.warnings)) if found else sounding


def with_doubt_of_field(sounding: FieldTest, field: str, gwt: float | None, level: object) -> FieldTest:
    """Warn if the user's own field of water depths may hold levels. Ours, ``gwt``, holds depths."""
    ground = lone_number(str(level)) or sounding.elevation
    doubt = "" if gwt is None or field.lower() == "gwt" else water_doubt(f"{field} {gwt:g}", gwt, ground)
    return replace(sounding, warnings=(warning(WATER[0], doubt), *sounding.warnings)) if doubt else sounding
