"""A table as the one table reader hands it over, and the schema that says what to look for."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace

from ...arrays import Array
from ...errors import LiqScreenError, ReadError
from ...messages import Message, Remarking
from ...text import id_key
from .. import limits, numbers
from ..files.delimited import Row
from ..labels.names import PRESSURE_NAMES, Name, Vocabulary, bracketed_unit, is_level, unit_of, without_numbering
from ..units import FORCES, PRESSURES, recognise

TEXTS = ("id", "unit", "soil")
"""The quantities that are no numbers."""
RIVAL = " or "
"""``depth or 3`` is column 3, which holds the depths if the column that is preferred to it is empty."""


@dataclass(frozen=True)
class Schema:
    """What a kind of table must have, and the columns that the user chose by label."""

    vocabulary: Vocabulary
    is_header: Callable[[Collection[str]], bool]
    needs: str
    """Said when no header is found."""
    chosen: Mapping[str, str] = field(default_factory=dict)
    kept_rows: int = 0
    """So many data rows are kept whole, with the columns that are not recognised."""

    measured: Collection[str] = ()
    """Quantities whose rival columns are kept. If there are any, all others may stand in the title instead."""

    @property
    def numbered(self) -> dict[str, int]:
        """The indices of the columns that are chosen by their number, which counts from 1."""
        return {key: int(label) - 1 for key, label in self.chosen.items() if re.fullmatch(r"[1-9][0-9]{0,2}", label)}

    def by_label(self) -> Schema:
        """Return the schema without the columns that are chosen by number."""
        return replace(self, chosen={key: label for key, label in self.chosen.items() if key not in self.numbered})

    def columns(self, cells: list[str]) -> dict[str, tuple[int, Name]]:
        """Return the index and meaning of the best label for each quantity in a row."""
        cells = cells[: limits.COLUMNS]
        picked = {}
        for quantity, label in self.chosen.items():
            index = next((i for i, cell in enumerate(cells) if is_label(cell, label)), self.numbered.get(quantity))
            if index is not None and index < len(cells):
                picked[quantity] = (index, Name(quantity, _unit_in(cells[index]), 0))
            elif not self.measured or quantity in self.measured:
                return {}
        taken = {index for index, _ in picked.values()}
        labels = enumerate(without_numbering(cells))
        names = [(i, self.vocabulary.recognise(label)) for i, label in labels if label and i not in taken]
        usable = [(i, name) for i, name in names if name and name.quantity not in self.chosen]
        found: dict[str, tuple[int, Name]] = {}
        for index, name in sorted(usable, key=lambda item: _preference(cells[item[0]], item[1])):
            if name.quantity in PRESSURE_NAMES and name.unit == "%":
                continue
            if name.quantity not in found:
                found[name.quantity] = (index, name)
            elif name.quantity in self.measured:
                found[f"{name.quantity}{RIVAL}{index + 1}"] = (index, name)
        found.update(picked)
        if "qc" in found and "qt" in found and "qt" not in picked and _is_no_qt(cells, *found["qt"]):
            del found["qt"]
        return found

    def knows(self, label: str) -> bool:
        """Tell whether a label is recognised or chosen."""
        return bool(self.vocabulary.recognise(label)) or any(is_label(label, name) for name in self.chosen.values())


def _preference(label: str, name: Name) -> tuple[bool, float, bool]:
    """Qt and FS are also the normalised tip and the factor of safety, so a unit and lower case count for a label."""
    doubtful = name.unit not in PRESSURES if name.quantity in PRESSURE_NAMES else is_level(label)
    return doubtful, name.rank, not label.islower()


def _is_no_qt(cells: list[str], index: int, name: Name) -> bool:
    """Beside qc, Qt is the total force or the normalised tip, unless it has a unit of pressure."""
    return name.unit in FORCES or (
        name.unit is None and re.match(r"Qt\b", cells[index]) is not None and "Qc" not in cells
    )


def is_label(cell: str, label: str) -> bool:
    """Tell whether a cell has the label that the user typed, with or without its unit."""
    wanted = id_key(label.rstrip(":")).casefold()
    return wanted in (id_key(cell.rstrip(":")).casefold(), id_key(re.split(r"[(\[（]", cell)[0]).casefold())


def _unit_in(label: str) -> str | None:
    return bracketed_unit(label) or next(
        filter(None, map(recognise, re.split(r"[(\[（_, ]", label)[1:])), unit_of(label)
    )


def parse_choice(text: str, quantities: Collection[str], parameter: str) -> dict[str, str]:
    """Return the columns of a text such as ``depth=Tiefe; qc=Spitze``."""
    chosen = {}
    for part in filter(str.strip, text.split(";")):
        quantity, _, label = (side.strip() for side in part.partition("="))
        quantity = "id" if quantity.lower() == "cpt_id" else quantity.lower()
        if quantity not in quantities or not label:
            raise LiqScreenError(
                f"{parameter}: '{part.strip()}' is not understood. Write quantity=column; quantity=column, "
                f"with these quantities: {', '.join(quantities)}."
            )
        chosen[quantity] = label
    return chosen


@dataclass
class Table(Remarking):
    """The cells under one header row, by quantity."""

    indices: dict[str, int]
    labels: dict[str, str]
    units: dict[str, str | None]
    header: list[str]
    """Every label, recognised or not, up to the last."""
    title: list[list[str]]
    """The rows above the header."""
    delimiter: str = ""
    """Empty for a sheet or a layer."""
    sheet: str = ""
    name: str = ""
    """For a sounding that nothing else names."""
    place: str = "line"
    lines: list[int] = field(default_factory=list)
    cells: dict[str, list[str]] = field(default_factory=dict)
    values: dict[str, Array] = field(default_factory=dict)
    """Columns that are numbers already, as those of a layer, in place of their cells."""
    rows: list[list[str]] = field(default_factory=list)
    """The first data rows, whole."""
    others: list[Row] = field(default_factory=list)
    """Rows among or below the data that hold no number: remarks and footers."""
    unread: dict[int, str] = field(default_factory=dict)
    """A number out of each other column that has any; 0 only if it has no other."""
    fills_last_column: bool = False
    short_rows: int = 0
    """How many data rows have fewer cells than the header has labels."""
    messages: list[Message] = field(default_factory=list)

    @property
    def key(self) -> int:
        """The column that every data row fills."""
        return next((self.indices[name] for name in ("depth", "top", "fc", "e") if name in self.indices), 0)

    def where(self, row: int) -> str:
        """Return the place of a data row, as messages name it."""
        return (f"sheet '{self.sheet}', " if self.sheet else "") + f"{self.place} {self.lines[row]}"

    def strip_units(self) -> None:
        """Move a unit that is written in a column's cells, as in ``1.5 m``, to the column."""
        for quantity, cells in self.cells.items():
            first = next((cell for cell in cells if cell.strip()), "")
            value, written = numbers.leading_number(first)
            unit = recognise(written) if value is not None and quantity not in TEXTS else None
            if unit and self.units[quantity] in (None, unit):
                self.units[quantity] = unit
                self.cells[quantity] = [numbers.plain(cell).strip().removesuffix(written) for cell in cells]

    def decimal_mark(self) -> str:
        """Return the mark that the numbers show, else the one that goes with the delimiter."""
        columns = [cells for quantity, cells in self.cells.items() if quantity not in TEXTS]
        if not any("," in text or "，" in text for text in map("".join, columns)):
            return "."
        depth = "depth" if "depth" in self.cells else "top"
        # No sounding is a thousand metres deep, so a comma in a depth is decimal.
        in_depth = self.units.get(depth) not in ("cm", "mm") and "," in "".join(self.cells.get(depth, ()))
        return numbers.decimal_mark(columns) or ("," if in_depth else {",": ".", ";": ","}.get(self.delimiter, ""))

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
