"""A table of the soundings' positions, ground levels and water depths."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...errors import ReadError
from ...messages import Message, warning
from ...sounding import Position
from ..labels import vocabularies
from ..labels.words import label_meanings
from ..numbers import lone_number
from ..raw import UnusedItem
from ..repairs.unused import hint_of
from ..side_tables.opening import read_side_tables
from ..tables.facts import Fact, Facts, facts_in
from ..tables.table import Schema

MAX_ROWS = 1_000_000


def has_position(quantities: Collection[str]) -> bool:
    """Tell whether some columns give a position."""
    return {"x", "y"} <= set(quantities) or {"lon", "lat"} <= set(quantities)


SCHEMA = Schema(
    vocabularies.LOCATIONS,
    lambda found: has_position(found) or ("id" in found and bool({"ground", "gwt", "water_level"} & set(found))),
    "a position (such as x and y, or longitude and latitude), or an id with a ground level or a water depth",
    kept_rows=MAX_ROWS,
)


@dataclass(frozen=True, eq=False)
class Location:
    """One row."""

    place: str
    """As messages name it."""
    cells: Mapping[str, str]
    """Those that might name a sounding, by their column's label."""
    facts: Facts
    mark: str = ""
    """The table's decimal mark."""
    position: Position | None = None
    """That of a feature's geometry. It comes before any in the facts."""


@dataclass(frozen=True, eq=False)
class LocationTable:
    """The rows of a file or layer."""

    source: str
    rows: Sequence[Location]
    id_label: str = ""
    """The column that is labelled as the ids."""
    labels: Collection[str] = field(default_factory=tuple)
    messages: Sequence[Message] = ()
    """What every sounding that it places must be told."""


def locations_in(
    source: str,
    header: Sequence[str],
    rows: Sequence[tuple[str, Sequence[str]]],
    chosen: Mapping[str, str],
    shared: Facts | None = None,
    mark: str = "",
) -> LocationTable:
    """Return the table of some rows, each with its place. ``shared`` are the facts in its title."""
    columns = replace(SCHEMA, chosen=chosen).columns(list(header))
    if chosen and not columns:
        raise ReadError(f"{source}: it lacks a column that LOCATIONS_COLUMNS chooses; it has {', '.join(header)}")
    named = columns.pop("id", None)
    measured = {index for index, _ in columns.values()}
    naming = [named[0]] if named and "id" in chosen else [i for i in range(len(header)) if i not in measured]
    labels = {index: header[index] or f"column {index + 1}" for index in naming}

    def location(place: str, cells: Sequence[str]) -> Location:
        own = {
            key: Fact(header[i], cells[i].strip(), name.unit) for key, (i, name) in columns.items() if cells[i].strip()
        }
        return Location(place, {label: cells[i] for i, label in labels.items()}, {**(shared or {}), **own}, mark)

    def is_passed_over(index: int) -> bool:
        is_needed = {"gwt", "water_level"}.isdisjoint(columns) or "extreme" in label_meanings(header[index])
        may_be_water = is_needed and hint_of(UnusedItem(header[index])) == "gwt"
        return may_be_water and any(lone_number(cells[index]) for _, cells in rows)

    messages = [
        warning(
            "water_unused",
            f"{source}: '{header[index]}' is not used, but may hold the water depth; if so, "
            "name it in LOCATIONS_COLUMNS",
        )
        for index in range(len(header))
        if index not in measured and is_passed_over(index)
    ]
    id_label = labels[named[0]] if named else ""
    return LocationTable(source, [location(*row) for row in rows], id_label, header, messages)


def read_locations(path: str, source: str, chosen: Mapping[str, str]) -> LocationTable:
    """Return the rows of a text, a workbook or an AGS file."""
    found = []
    for table in read_side_tables(path, replace(SCHEMA, chosen=chosen)):
        title = {key: fact for key, fact in facts_in(table.title)[0].items() if key in ("crs", "zone", "datum")}
        rows = [(table.where(row), cells) for row, cells in enumerate(table.rows)]
        found.append(locations_in(source, table.header, rows, chosen, title, table.decimal_mark()))
    return replace(found[0], rows=[row for one in found for row in one.rows])
