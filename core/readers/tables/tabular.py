"""The one table reader: text, a workbook or a layer's rows in; tables out."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from ...errors import NoTestError, ReadError
from .. import limits
from ..files.delimited import DELIMITERS, SPACES, Row, split_text
from ..labels.vocabularies import FACTS
from ..numbers import is_number, number
from ..units import recognise
from .headers import first_header, header_labels, is_data, start_table
from .table import RIVAL, Schema, Table

SIDE_ROWS = 100
"""Keys and values beside the readings are looked for in so many rows: those before the first are stored."""
CHUNK = 10_000
_TOTALS = {"total", "sum", "mean", "average", "avg", "max", "min", "maximum", "minimum", "count", "median"}
_TOTALS |= {"合計", "計", "平均", "最大", "最小", "summe", "gesamt", "mittelwert", "totaal", "gemiddelde"}
_STARTS_NUMBER = frozenset("0123456789-+.")
_REMARKS = re.compile(r"(remark|comment|note|flag|event|description|opmerking|bemerkung)\w*|備考", re.IGNORECASE)
_QUOTED_LINE = re.compile(r'^"(.*)"$', re.MULTILINE)

Book = dict[str, list[Row]]
Sheets = dict[str, list[list[str]]]


def read_tables(data: str | Book, schema: Schema) -> tuple[list[Table], Sheets]:
    """Return the tables of a text or workbook, and the first rows of each of its sheets."""
    if not isinstance(data, str):
        book = data
        tables = [table for name, rows in book.items() for table in find_tables(rows, schema, sheet=name, place="row")]
        sheets = {name: [cells for _, cells in rows[:20_000]] for name, rows in book.items()}
        shown = next(iter(sheets.values()), [])
    else:
        text = data
        delimiter = _delimiter(text, schema)
        if not delimiter and text.startswith('"'):  # a spreadsheet saved each whole line as one cell
            text = _QUOTED_LINE.sub(r"\1", text).replace('""', '"')
            delimiter = _delimiter(text, schema)
        tables = list(find_tables(split_text(text, delimiter), schema, delimiter)) if delimiter else []
        sheets = {}
        shown = [[line] for line in text[:2000].split("\n")]
    if not tables:
        raise no_header(schema, next((cells for cells in shown if any(map(str.strip, cells))), []))
    return tables, sheets


class NoHeaderError(NoTestError):
    """A table of another kind, or no table at all."""


def no_header(schema: Schema, first_row: list[str]) -> ReadError:
    """Return the error for rows among which no header was found."""
    chosen = "".join(f", and '{label}' as chosen" for label in schema.chosen.values())
    start = ", ".join(filter(None, first_row)).strip()[:80]
    return NoHeaderError(
        f"not a table of {schema.vocabulary.kind}: no header row with {schema.needs}{chosen} (it starts '{start}'). "
        f"Columns of other names can be chosen in {schema.vocabulary.kind.upper()}_COLUMNS"
    )


def _delimiter(text: str, schema: Schema) -> str:
    """Return the delimiter under which a header has most known columns. Spaces come last: they split anything."""
    lines = text[:2_000_000].split("\n", limits.TITLE_ROWS + 9)[: limits.TITLE_ROWS + 9]
    head = "\n".join(lines if max(map(len, lines)) <= 20_000 else (line[:20_000] for line in lines))
    best, most = "", (False, 0)
    for delimiter in DELIMITERS:
        if (delimiter in head and delimiter != SPACES) or (delimiter == SPACES and not most[0]):
            last = head.count("\n", 0, len(head) if delimiter == SPACES else head.rindex(delimiter))
            rows = islice(split_text(head, delimiter), last + 9)  # no header lies below its last use
            table, first_rows = first_header(rows, schema)
            # A sentence with commas can look like a header, but has no numbers under it.
            is_filled = any(len(cells) > 1 for _, cells in first_rows)
            if table and (is_filled, len(table.indices)) > most:
                best = delimiter
                most = (is_filled, len(table.indices))
    return best


def find_tables(
    rows: Iterable[Row], schema: Schema, delimiter: str = "", sheet: str = "", place: str = "line"
) -> Iterator[Table]:
    """Yield a table for each header row. The rows between two tables are the title of the second."""
    source = iter(rows)
    table, pending = first_header(source, schema)
    while table:
        table.delimiter, table.sheet, table.place = delimiter, sheet, place
        following, pending = _collect(table, chain(pending, source), source, schema)
        if following and not table.lines and len(following.indices) >= len(table.indices):
            # It was a sentence about the readings, and what stands above it is their title.
            following.title = [*table.title, *following.title]
            table = following
            continue
        table.strip_units()
        _check_names(table)
        _check_width(table, schema)
        yield table
        table = following


def _collect(
    table: Table, rows: Iterator[Row], source: Iterator[Row], schema: Schema
) -> tuple[Table | None, list[Row]]:
    """Fill a table with its data rows, up to the next header if there is one."""
    table.cells = {quantity: [] for quantity in table.indices}
    key = table.key
    width = len(table.header)
    loose: list[Row] = []
    data: list[Row] = []
    room = SIDE_ROWS
    for row in rows:
        line, cells = row
        regular = (
            len(cells) == width and cells[key][:1] in _STARTS_NUMBER and (key == 0 or not _is_remark(table, cells))
        )
        if not regular:
            if not any(map(str.strip, cells)):
                continue
            if _is_remark(table, cells) or not is_data(table, cells):
                labels = header_labels(cells, loose[-1][1] if loose else [], schema)
                if labels:
                    _store(table, data, schema)
                    return start_table(labels, [cells for _, cells in loose], source, schema)
                loose.append(row)
                continue
            cells = _fitted(table, row)
        if loose:
            table.others += loose
            loose = []
        data.append(row if regular else (line, cells))
        room -= 1
        if not room:
            _store(table, data, schema)
            room = CHUNK
    _store(table, data, schema)
    table.others += loose
    return None, []


def _store(table: Table, data: list[Row], schema: Schema) -> None:
    """Move some rows into the table's columns."""
    if not data:
        return
    lines, rows = zip(*data)
    data.clear()
    table.rows += rows[: max(0, schema.kept_rows - len(table.rows))]
    table.lines += lines
    columns = dict(enumerate(islice(zip(*rows), len(table.header))))
    table.fills_last_column |= any(map(str.strip, columns[len(table.header) - 1]))
    for quantity, index in table.indices.items():
        table.cells[quantity] += columns[index]
    for index in columns.keys() - table.indices.values():
        if not number(table.unread.get(index, "")):
            numbers = list(islice((cell for cell in dict.fromkeys(columns[index]) if is_number(cell)), 3))
            if numbers:
                table.unread[index] = next(filter(number, numbers), numbers[0])


def _check_names(table: Table) -> None:
    """Split at spaces, the name ``CPT 1`` would put its number under the next label."""
    column = table.indices.get("id")
    after = next((table.cells[key] for key, index in table.indices.items() if index - 1 == column), [])
    if table.delimiter == SPACES and len(after) > 2 and all(map(str.isdigit, after)):
        rows = list(zip(table.cells["id"], after))
        if 2 * sum(upper == lower for upper, lower in zip(rows, rows[1:])) >= len(rows) - 1:
            raise ReadError(
                f"{table.where(0)}: the name '{' '.join(rows[0])}' seems to hold a space; save the table with "
                "commas or tabs"
            )


def _check_width(table: Table, schema: Schema) -> None:
    """If the last label has no values, another may hold a comma, and those after it stand over the wrong columns."""
    header = table.header
    if table.delimiter != "," or not table.lines or table.fills_last_column:
        return
    used = {index for quantity, index in table.indices.items() if RIVAL not in quantity}
    is_short = table.short_rows >= len(table.lines) and not _REMARKS.fullmatch(header[-1])
    for index in range(max(used)):
        first, second = header[index : index + 2]
        if first and second and not first.endswith((")", "]")):
            names = [schema.vocabulary.recognise(label) for label in (first, second)]
            is_one_name = bool(recognise(second)) or (all(names) and len({one.quantity for one in names if one}) == 1)
            if is_one_name or (is_short and not used >= {index, index + 1} and (index or index in used)):
                raise ReadError(
                    f"{table.where(0)}: there are more labels than values, so '{first}, {second}' may be one label; "
                    "put it in quotes"
                )


def _is_remark(table: Table, cells: list[str]) -> bool:
    """Tell a total, a comment or a line such as ``Water depth, 1.5`` from a data row."""
    first = cells[0].strip()
    if first.strip(" :：.").casefold() in _TOTALS or first.startswith("# "):
        return True
    if table.indices.keys() & {"n", "blows"} and cells[table.key :] and is_number(cells[table.key]):
        return False  # a blow count may be a word
    numeric = 0 in table.indices.values() and table.indices.get("id") != 0
    if not first or not (numeric or len(cells) < len(table.header)) or number(first) is not None:
        return False  # a full row may well start with a name
    return (numeric and FACTS.recognise(first) is not None) or sum(map(is_number, cells)) == 1


def _fitted(table: Table, row: Row) -> list[str]:
    """Return a data row as wide as its header. Values are never moved under another label."""
    (line, cells) = row
    width = len(table.header)
    extra = cells[width:]
    if extra and is_number(extra[0]) and table.delimiter:
        place = f"line {line} has {len(cells)} values under {width} headings"
        if table.delimiter == ",":
            raise ReadError(f"{place}: decimal commas or thousands separators need quotes or semicolons")
        if table.delimiter == SPACES:
            raise ReadError(f"{place}: a name or number may hold a space; save the table with commas or tabs")
        _warn_once(table, "long_row", f"{place}: check that the labels stand over their columns")
    elif not table.lines and any(extra):  # keys and values beside the readings
        table.title.append(extra)
    if table.delimiter == SPACES and len(cells) < width:
        _warn_once(
            table, "short_row", f"line {line} has too few values to tell which is missing: such rows are taken as void"
        )
        cells = cells[: table.key + 1]
    table.short_rows += len(cells) < width
    return cells + [""] * (width - len(cells))


def _warn_once(table: Table, code: str, text: str) -> None:
    if not any(message.code == code for message in table.messages):
        table.warn(code, text)
