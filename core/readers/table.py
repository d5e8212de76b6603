"""The one table reader: find the header among rows of cells, and collect the columns under it."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, islice, zip_longest

from ..arrays import Array
from ..errors import LiqScreenError, ReadError
from ..text import id_key
from . import limits, numbers, workbook
from .decoding import decode
from .delimited import DELIMITERS, SPACES, Row, split_text
from .names import Name, Vocabulary, is_level
from .units import recognise

_TOTALS = {"total", "sum", "mean", "average", "avg", "max", "min", "maximum", "minimum", "count", "median"}
_TOTALS |= {"合計", "計", "平均", "最大", "最小", "summe", "gesamt", "mittelwert", "totaal", "gemiddelde"}
_PRESSURES = ("qc", "qt", "fs", "u2")
_STARTS_NUMBER = frozenset("0123456789-+.")


@dataclass(frozen=True)
class Schema:
    """What a kind of table must have, and the columns that the user chose by label."""

    vocabulary: Vocabulary
    is_header: Callable[[Collection[str]], bool]
    needs: str
    """Said when no header is found."""
    chosen: Mapping[str, str] = field(default_factory=dict)

    def columns(self, cells: list[str]) -> dict[str, tuple[int, Name]]:
        """Return the index and meaning of the best label for each quantity in a row."""
        cells = cells[: limits.COLUMNS]
        picked = {}
        for quantity, label in self.chosen.items():
            index = next((i for i, cell in enumerate(cells) if _is_label(cell, label)), None)
            if index is None:
                return {}
            picked[quantity] = (index, Name(quantity, _unit_in(cells[index]), 0))
        taken = {index for index, _ in picked.values()}
        names = [(i, self.vocabulary.recognise(cell)) for i, cell in enumerate(cells) if cell and i not in taken]
        ranked = sorted(
            ((i, name) for i, name in names if name and not (name.unit == "%" and name.quantity in _PRESSURES)),
            key=lambda item: _preference(cells[item[0]], item[1]),
        )
        return {**{name.quantity: (i, name) for i, name in reversed(ranked)}, **picked}


def _preference(label: str, name: Name) -> tuple[bool, int, bool]:
    """Qt and FS are also the normalised tip and the factor of safety, so a unit and lower case count for a label."""
    doubtful = name.unit is None if name.quantity in _PRESSURES else is_level(label)
    return doubtful, name.rank, not label.islower()


def _is_label(cell: str, label: str) -> bool:
    wanted = id_key(label).casefold()
    return wanted in (id_key(cell).casefold(), id_key(re.split(r"[(\[（]", cell)[0]).casefold())


def _unit_in(label: str) -> str | None:
    return next(filter(None, map(recognise, re.split(r"[(\[（_, ]", label)[1:])), None)


def parse_choice(text: str, vocabulary: Vocabulary, parameter: str) -> dict[str, str]:
    """Return the columns of a text such as ``depth=Tiefe; qc=Spitze``."""
    chosen = {}
    for part in filter(str.strip, text.split(";")):
        quantity, _, label = (side.strip() for side in part.partition("="))
        quantity = "id" if quantity.lower() == "cpt_id" else quantity.lower()
        if quantity not in vocabulary.quantities or not label:
            raise LiqScreenError(
                f"{parameter}: '{part.strip()}' is not understood. Write quantity=column; quantity=column, "
                f"with these quantities: {', '.join(vocabulary.quantities)}."
            )
        chosen[quantity] = label
    return chosen


@dataclass
class Table:
    """The cells under one header row, by quantity."""

    indices: dict[str, int]
    labels: dict[str, str]
    units: dict[str, str | None]
    width: int
    title: list[list[str]]
    """The rows above the header."""
    delimiter: str = ""
    """Empty for a sheet or a layer."""
    sheet: str = ""
    place: str = "line"
    lines: list[int] = field(default_factory=list)
    cells: dict[str, list[str]] = field(default_factory=dict)
    values: dict[str, Array] = field(default_factory=dict)
    """Columns that are numbers already, as those of a layer, in place of their cells."""
    others: list[Row] = field(default_factory=list)
    """Rows among or below the data that hold no number: remarks and footers."""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def where(self, row: int) -> str:
        """Return the place of a data row, as messages name it."""
        return (f"sheet '{self.sheet}', " if self.sheet else "") + f"{self.place} {self.lines[row]}"

    def strip_units(self) -> None:
        """Move a unit that is written in a column's cells, as in ``1.5 m``, to the column."""
        for quantity, cells in self.cells.items():
            first = next((cell for cell in cells if cell.strip()), "")
            value, written = numbers.leading_number(first)
            unit = recognise(written) if value is not None and quantity not in ("id", "unit") else None
            if unit and self.units[quantity] in (None, unit):
                self.units[quantity] = unit
                self.cells[quantity] = [numbers.plain(cell).strip().removesuffix(written) for cell in cells]

    def decimal_mark(self) -> str:
        """Return the mark that the numbers show, else the one that goes with the delimiter."""
        columns = [cells for quantity, cells in self.cells.items() if quantity not in ("id", "unit")]
        if not any("," in text or "，" in text for text in map("".join, columns)):
            return "."
        return numbers.decimal_mark(columns) or {",": ".", ";": ","}.get(self.delimiter, "")

    def numbers(self, quantity: str, mark: str) -> tuple[Array, list[int]]:
        """Return a column's numbers, and the rows whose cell is not one."""
        if quantity in self.values:
            return self.values[quantity], []
        try:
            return numbers.parse(self.cells[quantity], mark)
        except numbers.AmbiguousNumberError as error:
            row = error.args[0]
            raise ReadError(
                f"{self.where(row)}: the comma in '{self.cells[quantity][row]}' could be decimal or could separate "
                "thousands; save the table with decimal points and no thousands separator"
            ) from None


def read_tables(data: bytes | str, schema: Schema) -> tuple[list[Table], list[list[str]]]:
    """Return the tables of a text or workbook, and the rows of its other sheets."""
    if isinstance(data, bytes) and workbook.matches(data):
        tables, spare = [], []
        for name, rows in workbook.read_sheets(data).items():
            found = list(find_tables(rows, schema, sheet=name, place="row"))
            tables += found
            spare += [] if found else [cells for _, cells in rows] + [[]]
        shown = spare
    else:
        text = decode(data) if isinstance(data, bytes) else data
        delimiter = _delimiter(text, schema)
        tables, spare = list(find_tables(split_text(text, delimiter), schema, delimiter)) if delimiter else [], []
        shown = [[line] for line in text[:2000].split("\n")]
    if not tables:
        raise no_header(schema, next((cells for cells in shown if any(map(str.strip, cells))), []))
    return tables, spare


def no_header(schema: Schema, first_row: list[str]) -> ReadError:
    """Return the error for rows among which no header was found."""
    chosen = "".join(f", and '{label}' as chosen" for label in schema.chosen.values())
    start = ", ".join(filter(None, first_row)).strip()[:80]
    return ReadError(
        f"not a table of {schema.vocabulary.kind}: no header row with {schema.needs}{chosen} (it starts '{start}')"
    )


def _delimiter(text: str, schema: Schema) -> str:
    """Return the delimiter under which a header has most known columns. Spaces come last: they split anything."""
    head = "\n".join(
        line[:20_000] for line in text[:2_000_000].split("\n", limits.TITLE_ROWS + 9)[: limits.TITLE_ROWS + 9]
    )
    best, most = "", 0
    for delimiter in DELIMITERS:
        if (delimiter in head and delimiter != SPACES) or (delimiter == SPACES and not best):
            rows = split_text(head, delimiter)
            table = _first_header(rows, schema)[0]
            if table and len(table.indices) > most:
                best, most = delimiter, len(table.indices)
    return best


def _first_header(rows: Iterator[Row], schema: Schema) -> tuple[Table | None, list[Row]]:
    """Consume rows up to and with the header; return its table, and any row that was read too far."""
    title: list[list[str]] = []
    for _, cells in islice(rows, limits.TITLE_ROWS + 1):
        table = _header(cells, title, schema)
        if table:
            return table, _read_subheaders(table, cells, rows, schema)
        title.append(cells)
    return None, []


def _header(cells: list[str], title: list[list[str]], schema: Schema) -> Table | None:
    if len(cells) < 2 or (not schema.chosen and sum(map(numbers.is_number, cells[:9])) > len(cells[:9]) / 2):
        return None
    columns = schema.columns(cells)
    if not schema.is_header(columns) and title and len(title[-1]) > 1:  # labels broken over two rows
        cells = [f"{upper} {lower}".strip() for upper, lower in zip_longest(title[-1], cells, fillvalue="")]
        columns = schema.columns(cells) if not any(map(numbers.is_number, title[-1])) else {}
    if not schema.is_header(columns):
        return None
    width = max(index for index, cell in enumerate(cells) if cell.strip()) + 1
    table = Table({}, {}, {}, width, title)
    _take_columns(table, cells, columns)
    if (
        title
        and sum(recognise(cell) is not None for cell in title[-1]) >= 2
        and not any(map(numbers.is_number, title[-1]))
    ):
        _take_units(table, title[-1])
    return table


def _take_columns(table: Table, cells: list[str], columns: dict[str, tuple[int, Name]]) -> None:
    for quantity, (index, name) in sorted(columns.items(), key=lambda item: item[1][0]):
        table.indices[quantity], table.labels[quantity], table.units[quantity] = index, cells[index].strip(), name.unit
        if sum(cell.strip() == cells[index].strip() for cell in cells) > 1:
            table.notes.append(f"the first of the columns named '{cells[index].strip()}' is used")


def _take_units(table: Table, cells: list[str]) -> None:
    for quantity, index in table.indices.items():
        if index < len(cells) and is_level(cells[index]):
            table.labels[quantity] += f" {cells[index].strip()}"
        if index < len(cells) and table.units[quantity] is None:
            table.units[quantity] = recognise(cells[index]) or _unit_in(cells[index])


def _read_subheaders(table: Table, header: list[str], rows: Iterator[Row], schema: Schema) -> list[Row]:
    """Take units, symbols and second halves of labels from the rows under the header."""
    for row in islice((row for row in rows if any(map(str.strip, row[1]))), 4):
        cells = row[1]
        if _is_data(table, cells):
            return [row]
        joined = [f"{upper} {lower}".strip() for upper, lower in zip_longest(header, cells, fillvalue="")]
        for labels in (joined, cells):
            for quantity, (index, name) in schema.columns(labels).items():
                old = next((old for old, at in table.indices.items() if at == index), None)
                if quantity not in table.indices and (old is None or (old, quantity) == ("qc", "qt")):
                    table.indices.pop(old or "", None)
                    _take_columns(table, labels, {quantity: (index, name)})
        if len(cells) < table.width and "id" in table.indices and recognise(cells[0]) and table.indices["id"] == 0:
            cells = ["", *cells]  # split at spaces, the empty unit of the id has no cell
        _take_units(table, cells)
    return []


def _is_data(table: Table, cells: list[str]) -> bool:
    return any(
        numbers.is_number(cells[index]) or (quantity == "depth" and numbers.number(cells[index]) is not None)
        for quantity, index in table.indices.items()
        if index < len(cells) and quantity not in ("id", "unit")
    )


def find_tables(
    rows: Iterable[Row], schema: Schema, delimiter: str = "", sheet: str = "", place: str = "line"
) -> Iterator[Table]:
    """Yield a table for each header row. The rows between two tables are the title of the second."""
    source = iter(rows)
    table, pending = _first_header(source, schema)
    while table:
        table.delimiter, table.sheet, table.place = delimiter, sheet, place
        following, pending = _collect(table, chain(pending, source), source, schema)
        table.strip_units()
        yield table
        table = following


def _collect(
    table: Table, rows: Iterator[Row], source: Iterator[Row], schema: Schema
) -> tuple[Table | None, list[Row]]:
    """Fill a table with its data rows, up to the next header if there is one."""
    table.cells = {quantity: [] for quantity in table.indices}
    targets = [(table.cells[quantity].append, index) for quantity, index in table.indices.items()]
    key = next((table.indices[name] for name in ("depth", "top", "fc", "e") if name in table.indices), 0)
    loose: list[Row] = []
    for row in rows:
        line, cells = row
        regular = len(cells) == table.width and cells[key][:1] in _STARTS_NUMBER and (key == 0 or not _is_total(cells))
        if not regular:
            if not any(map(str.strip, cells)):
                continue
            if _is_total(cells) or _is_fact(table, cells) or not _is_data(table, cells):
                following = _header(cells, [cells for _, cells in loose[-1:]], schema)
                if following:
                    following.title = [cells for _, cells in loose]
                    return following, _read_subheaders(following, cells, source, schema)
                loose.append(row)
                continue
            cells = _fitted(table, row, key)
        if loose:
            table.others += loose
            loose = []
        table.lines.append(line)
        for append, index in targets:
            append(cells[index])
    table.others += loose
    return None, []


def _is_total(cells: list[str]) -> bool:
    return cells[0].strip(" :：.").casefold() in _TOTALS or cells[0].lstrip().startswith("# ")


def _is_fact(table: Table, cells: list[str]) -> bool:
    """Tell a line such as ``Water depth, 1.5`` from a data row."""
    first = cells[0].strip()
    named = table.indices.get("id") == 0 and len(cells) >= table.width
    return bool(first) and not named and numbers.number(first) is None and sum(map(numbers.is_number, cells)) == 1


def _fitted(table: Table, row: Row, key: int) -> list[str]:
    """Return a data row as wide as its header. Values are never moved under another label."""
    line, cells = row
    extra = [cell for cell in cells[table.width :] if numbers.is_number(cell)]
    if extra and table.delimiter in (",", SPACES):
        cause = (
            "decimal commas or thousands separators need quotes or semicolons"
            if table.delimiter == ","
            else ("a name or number may hold a space; save the table with commas or tabs")
        )
        raise ReadError(f"line {line} has {len(cells)} values under {table.width} headings: {cause}")
    if table.delimiter == SPACES and len(cells) < table.width:
        if not table.warnings:
            table.warnings.append(
                f"line {line} has too few values to tell which is missing: such rows are taken as void"
            )
        cells = cells[: key + 1]
    return cells + [""] * (max(table.width, *table.indices.values()) + 1 - len(cells))
