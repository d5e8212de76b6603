"""Find a table's header, which can be spread over several rows."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice, zip_longest

from .. import limits
from ..files.delimited import Row
from ..labels.names import is_level, strange_unit, without_numbering
from ..labels.vocabularies import FACTS
from ..numbers import is_number, number
from ..units import recognise, stated_unit
from .table import RIVAL, TEXTS, Schema, Table

MAX_SUBHEADERS = 4
_STARTS_AS_DATA = re.compile(r"\d+\.\d+([,;\t]|$)")
_CLOSES = re.compile(r"[^(\[]*[)\]]")
_OTHER_CHANNEL = re.compile(r"u[013]|ratio|angle", re.IGNORECASE)


def first_header(rows: Iterator[Row], schema: Schema) -> tuple[Table | None, list[Row]]:
    """Consume rows up to and with the header; return its table, and any row that was read too far."""
    title: list[list[str]] = []
    numbered = schema.numbered
    for row in islice(rows, limits.TITLE_ROWS + 1):
        cells = row[1]
        labels = header_labels(cells, title[-1] if title else [], schema)
        if labels:
            return start_table(labels, title, rows, schema)
        if numbered and all(index < len(cells) for index in numbered.values()) and _holds_readings(cells, numbered):
            return _without_header(title, len(cells), schema), [row]
        title.append(cells)
    return None, []


def _holds_readings(cells: list[str], numbered: dict[str, int]) -> bool:
    values = [cells[index].strip() for quantity, index in numbered.items() if quantity not in TEXTS]
    return all(is_number(cell) or not cell for cell in values) and sum(map(is_number, cells)) > 1 and any(values)


def _without_header(title: list[list[str]], width: int, schema: Schema) -> Table | None:
    """Return the table whose columns are chosen by number. Labels that are not known may still give the units."""
    labels = [""] * width
    for _ in range(2):
        if title and len(title[-1]) >= width and not any(map(is_number, title[-1])):
            labels = _stacked(title.pop(), labels, schema)
    labels = [
        f"column {index} ({label})" if recognise(label) else label or f"column {index}"
        for index, label in enumerate(labels, 1)
    ]
    return _table(labels, title, schema) if schema.is_header(schema.columns(labels)) else None


def header_labels(cells: list[str], above: list[str], schema: Schema) -> list[str] | None:
    """Return the labels if a row is a header, alone or with the row above it."""
    if len(cells) < 2 or (not schema.chosen and sum(map(is_number, cells[:9])) > len(cells[:9]) / 2):
        return None
    if not schema.chosen and _STARTS_AS_DATA.match(cells[0]):
        return None
    labels = _rejoined([cell.strip() for cell in cells])
    if schema.numbered:  # any row has a third cell, so only labels tell a header; but they may be numbers themselves
        wanted = {schema.chosen[quantity] for quantity in schema.numbered}
        if wanted <= set(labels) and all(label.isdigit() or not is_number(label) for label in labels):
            digits = list(filter(str.isdecimal, labels))
            steps = {int(second) - int(first) for first, second in zip(digits, digits[1:])}
            if steps <= {1}:
                return labels
        schema = schema.by_label()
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
    if not schema.is_header(columns):
        return None
    following = without_numbering(labels)[1:]
    values = sum(_is_value(following[index], schema) for index, _ in columns.values() if following[index:])
    return labels if 2 * values < len(columns) else None


def _rejoined(labels: list[str]) -> list[str]:
    """Put together a label that a comma within its brackets has split, as ``Cu(qt,Nk)``."""
    joined: list[str] = []
    for index, label in enumerate(labels):
        if joined and _is_open(joined[-1]) and any(_CLOSES.match(later) for later in labels[index : index + 3]):
            joined[-1] += f",{label}"
        else:
            joined.append(label)
    return joined


def _is_open(label: str) -> bool:
    return label.count("(") + label.count("[") > label.count(")") + label.count("]")


def _is_split(above: list[str], labels: list[str], schema: Schema) -> bool:
    """Tell the upper half of a header from a title that happens to hold a known word."""
    halves = any(upper and lower and schema.knows(f"{upper} {lower}") for upper, lower in zip(above, labels))
    return halves or not schema.is_header(schema.columns(labels))


def _is_value(cell: str, schema: Schema) -> bool:
    return number(cell) is not None and not schema.knows(cell)


def _stacked(upper_row: list[str], lower_row: list[str], schema: Schema) -> list[str]:
    """Return one label for each column of two rows: the lower holds units, symbols or second halves."""

    has_units = any(recognise(cell) for cell in lower_row[: limits.COLUMNS])

    def stack(upper: str, lower: str) -> str:
        joined, bare = f"{upper} {lower}".strip(), lower.strip("()[]（）")
        if not (upper and lower):
            return joined
        if not schema.knows(lower) and (stated_unit(bare) or is_level(bare)):
            return f"{upper} ({bare})"
        if schema.knows(joined) or _OTHER_CHANNEL.fullmatch(bare):
            return joined
        if (has_units or bare != lower) and not schema.knows(lower) and strange_unit(bare):
            return f"{upper} ({bare})"
        return upper if schema.knows(upper) else lower if schema.knows(lower) else joined

    pairs = zip_longest(upper_row[: limits.COLUMNS], lower_row[: limits.COLUMNS], fillvalue="")
    return [stack(upper.strip(), lower.strip()) for upper, lower in pairs]


def start_table(
    labels: list[str], title: list[list[str]], rows: Iterator[Row], schema: Schema
) -> tuple[Table, list[Row]]:
    """Read the rows under a header into its data; return the empty table, and the data rows that were read."""
    labels, beside = _without_facts(labels, schema)
    title = [*title, [], beside]
    table = _table(labels, title, schema)
    remarks: list[Row] = []
    first: list[Row] = []
    filled = (row for row in rows if any(map(str.strip, row[1])))
    for row in islice(filled, MAX_SUBHEADERS + 1):
        cells = row[1]
        if is_data(table, cells):
            first = [row, *islice(filled, 1)]
            table = _aligned(table, [cells for _, cells in first], schema)
            break
        if _contradicts(cells, table, schema):  # what stood above was a sentence about the readings
            return start_table(header_labels(cells, [], schema) or cells, [*title, labels], rows, schema)
        if len(cells) < len(labels) and table.indices.get("id") == 0 and recognise(cells[0]):
            cells = ["", *cells]  # split at spaces, the empty unit of the id has no cell
        stacked = _stacked(labels, cells, schema)
        if schema.is_header(schema.columns(stacked)) and _adds_to(labels, stacked, cells, schema):
            labels = stacked
            table = _table(stacked, title, schema)
        elif any(map(str.isalnum, "".join(cells))):
            remarks.append(row)
    table.others += remarks
    return table, first


def _contradicts(cells: list[str], table: Table, schema: Schema) -> bool:
    """Tell whether a row is a whole header of its own, with the quantities in other places than a table has them."""
    own = schema.columns(cells)
    is_moved = any(table.indices.get(quantity, index) != index for quantity, (index, _) in own.items())
    return is_moved and not schema.numbered and schema.is_header(own) and len(own) >= len(table.indices)


def _adds_to(labels: list[str], stacked: list[str], cells: list[str], schema: Schema) -> bool:
    """Tell a second row of labels or units from a remark."""
    return (
        schema.columns(stacked) != schema.columns(labels)
        or any(recognise(cell) or schema.knows(cell) for cell in cells[1:])
        and stacked != labels
        or cells == labels
    )


def _without_facts(labels: list[str], schema: Schema) -> tuple[list[str], list[str]]:
    """Split off a key and value that stand to the right of the header, beyond an empty column."""
    for index in range(1, min(len(labels), limits.COLUMNS) - 1):
        is_key = FACTS.recognise(labels[index]) and (
            labels[index].endswith(":") or _is_value(labels[index + 1], schema)
        )
        if not labels[index - 1] and is_key and schema.is_header(schema.columns(labels[:index])):
            return labels[:index], labels[index:]
    return labels, []


def _aligned(table: Table, first: list[list[str]], schema: Schema) -> Table:
    """Mend headers that do not stand over their columns: padded with tabs, split from their units, or R's.

    The second row must bear the first out, which may only be short or start at a depth of 1.
    """
    cells = first[0]
    named = [label for label in table.header if label]
    second = first[-1] if sum(map(is_number, first[-1])) > 1 else cells
    if len(second) <= len(cells) == len(named) < len(table.header):
        return _table(named, table.title, schema)
    with_units = _with_own_units(named)
    if len(second) <= len(cells) == len(with_units) < len(named):
        return _table(with_units, table.title, schema)
    is_numbered = cells[0] == "1" and second[0].isdigit()
    if len(cells) == len(table.header) + 1 and is_numbered and cells[-1] and "." in "".join(cells[1:]):
        table = _table(["", *table.header], table.title, schema)
        table.note("row_numbers", "the first column has no label and is taken as row numbers")
    return table


def _with_own_units(labels: list[str]) -> list[str]:
    """Return labels such as ``Depth, m`` that a comma has split from their units."""
    joined: list[str] = []
    for label in labels:
        if joined and recognise(label):
            joined[-1] += f" ({label.strip('()[]')})"
        else:
            joined.append(label)
    return joined


def _table(labels: list[str], title: list[list[str]], schema: Schema) -> Table:
    table = Table({}, {}, {}, labels[: max(index for index, label in enumerate(labels) if label) + 1], title)
    repeated = set()
    for quantity, (index, name) in sorted(schema.columns(labels).items(), key=lambda item: item[1][0]):
        table.indices[quantity], table.labels[quantity], table.units[quantity] = index, labels[index], name.unit
        if labels.count(labels[index]) > 1 and RIVAL not in quantity:
            repeated.add(quantity)
            table.note("repeated_column", f"the first of the columns named '{labels[index]}' is used")
    if {"depth", "fs"} <= repeated:
        table.warn(
            "side_by_side",
            "soundings seem to stand side by side, and only the first is read: stack them, with a cpt_id",
        )
    return table


def is_data(table: Table, cells: list[str]) -> bool:
    """Tell whether a row has a number under any of the table's numeric labels."""
    return any(
        is_number(cells[index]) or (quantity == "depth" and number(cells[index]) is not None)
        for quantity, index in table.indices.items()
        if index < len(cells) and quantity not in TEXTS
    )
