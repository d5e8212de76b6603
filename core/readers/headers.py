"""Find a table's header, which can be spread over several rows."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice, zip_longest

from . import limits
from .delimited import Row
from .names import is_level
from .numbers import is_number, number
from .table import Schema, Table
from .units import recognise, stated_unit
from .vocabularies import FACTS

MAX_SUBHEADERS = 4
_OTHER_CHANNEL = re.compile(r"u[013]|ratio|angle", re.IGNORECASE)


def first_header(rows: Iterator[Row], schema: Schema) -> tuple[Table | None, list[Row]]:
    """Consume rows up to and with the header; return its table, and any row that was read too far."""
    title: list[list[str]] = []
    for _, cells in islice(rows, limits.TITLE_ROWS + 1):
        labels = header_labels(cells, title[-1] if title else [], schema)
        if labels:
            return start_table(labels, title, rows, schema)
        title.append(cells)
    return None, []


def header_labels(cells: list[str], above: list[str], schema: Schema) -> list[str] | None:
    """Return the labels if a row is a header, alone or with the row above it."""
    if len(cells) < 2 or (not schema.chosen and sum(map(is_number, cells[:9])) > len(cells[:9]) / 2):
        return None
    labels = [cell.strip() for cell in cells]
    columns = schema.columns(labels)
    if len(above) > 1 and all(number(cell) is None for cell in above):
        if sum(recognise(cell) is not None for cell in above) >= 2:  # units above the names
            labels = _stacked(labels, above, schema)
        else:
            joined = _stacked(above, labels, schema)
            labels = (
                joined if len(schema.columns(joined)) > len(columns) and _is_split(above, labels, schema) else labels
            )
        columns = schema.columns(labels)
    # In a title such as "Depth:, 20.5 m, Cone:, S15", values follow the labels.
    values = sum(_is_value(labels[index + 1], schema) for index, _ in columns.values() if labels[index + 1 :])
    return labels if schema.is_header(columns) and 2 * values < len(columns) else None


def _is_split(above: list[str], labels: list[str], schema: Schema) -> bool:
    """Tell the upper half of a header from a title that happens to hold a known word."""
    halves = any(upper and lower and schema.knows(f"{upper} {lower}") for upper, lower in zip(above, labels))
    return halves or not schema.is_header(schema.columns(labels))


def _is_value(cell: str, schema: Schema) -> bool:
    return number(cell) is not None and not schema.knows(cell)


def _stacked(upper_row: list[str], lower_row: list[str], schema: Schema) -> list[str]:
    """Return one label for each column of two rows: the lower holds units, symbols or second halves."""

    def stack(upper: str, lower: str) -> str:
        joined, bare = f"{upper} {lower}".strip(), lower.strip("()[]（）")
        if not (upper and lower):
            return joined
        if not schema.knows(lower) and (stated_unit(bare) or is_level(bare)):
            return f"{upper} ({bare})"
        if schema.knows(joined) or _OTHER_CHANNEL.fullmatch(bare):
            return joined
        return upper if schema.knows(upper) else lower if schema.knows(lower) else joined

    pairs = zip_longest(upper_row[: limits.COLUMNS], lower_row[: limits.COLUMNS], fillvalue="")
    return [stack(upper.strip(), lower.strip()) for upper, lower in pairs]


def start_table(
    labels: list[str], title: list[list[str]], rows: Iterator[Row], schema: Schema
) -> tuple[Table, list[Row]]:
    """Read the rows under a header up to the first of data; return the empty table, and that row."""
    labels, beside = _without_facts(labels, schema)
    title = [*title, [], beside]
    table = _table(labels, title, schema)
    for row in islice((row for row in rows if any(map(str.strip, row[1]))), MAX_SUBHEADERS + 1):
        cells = row[1]
        if is_data(table, cells):
            return _aligned(table, row, schema)
        if len(cells) < len(labels) and table.indices.get("id") == 0 and recognise(cells[0]):
            cells = ["", *cells]  # split at spaces, the empty unit of the id has no cell
        stacked = _stacked(labels, cells, schema)
        if schema.is_header(schema.columns(stacked)):
            labels, table = stacked, _table(stacked, title, schema)
    return table, []


def _without_facts(labels: list[str], schema: Schema) -> tuple[list[str], list[str]]:
    """Split off a key and value that stand to the right of the header, beyond an empty column."""
    for index in range(1, min(len(labels), limits.COLUMNS) - 1):
        is_key = FACTS.recognise(labels[index]) and (
            labels[index].endswith(":") or _is_value(labels[index + 1], schema)
        )
        if not labels[index - 1] and is_key and schema.is_header(schema.columns(labels[:index])):
            return labels[:index], labels[index:]
    return labels, []


def _aligned(table: Table, first: Row, schema: Schema) -> tuple[Table, list[Row]]:
    """Mend two headers that do not stand over their columns: one padded with tabs, and R's with its row names."""
    cells, named = first[1], [label for label in table.header if label]
    if len(cells) == len(named) < len(table.header):
        table = _table(named, table.title, schema)
    elif len(cells) == len(table.header) + 1 and cells[0] == "1" and cells[-1] and "." in "".join(cells[1:]):
        table = _table(["", *table.header], table.title, schema)
    return table, [first]


def _table(labels: list[str], title: list[list[str]], schema: Schema) -> Table:
    table = Table({}, {}, {}, labels[: max(index for index, label in enumerate(labels) if label) + 1], title)
    repeated = set()
    for quantity, (index, name) in sorted(schema.columns(labels).items(), key=lambda item: item[1][0]):
        table.indices[quantity], table.labels[quantity], table.units[quantity] = index, labels[index], name.unit
        if labels.count(labels[index]) > 1:
            repeated.add(quantity)
            table.notes.append(f"the first of the columns named '{labels[index]}' is used")
    if {"depth", "fs"} <= repeated:
        table.warnings.append(
            "soundings seem to stand side by side, and only the first is read: stack them, with a cpt_id"
        )
    return table


def is_data(table: Table, cells: list[str]) -> bool:
    """Tell whether a row has a number under any of the table's numeric labels."""
    return any(
        is_number(cells[index]) or (quantity == "depth" and number(cells[index]) is not None)
        for quantity, index in table.indices.items()
        if index < len(cells) and quantity not in ("id", "unit")
    )
