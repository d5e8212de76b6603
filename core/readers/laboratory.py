"""Samples and strata from their tables. A bad row carries its problem, and stops only its own sounding."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ..arrays import Array, known
from ..errors import ReadError
from ..samples import Sample, Stratum
from ..text import id_key
from . import names
from .numbers import plain
from .table import Schema, Table
from .units import LENGTHS

RANGES = {
    **dict.fromkeys(("top", "bottom"), (0.0, 300.0)),
    **dict.fromkeys(("fc", "sand", "silt", "clay"), (0.0, 100.0)),
    **dict.fromkeys(("e", "emax", "emin"), (0.05, 20.0)),
    "d50": (1e-5, 200.0),
    "ip": (0.0, 600.0),
    "x": (-1e9, 1e9),
    "y": (-1e9, 1e9),
}
_RESULTS = {"fc", "d50", "ip", "e", "emax", "emin", "sand", "silt", "clay"}
_INTERVAL = re.compile(r"\s*(\d[\d.,]*)\s*(?:-|~|〜|to|bis|tot)\s*(\d[\d.,]*)\s*")

SAMPLES = Schema(
    names.SAMPLES,
    lambda found: len(found) > 1 and bool(_RESULTS & set(found)),
    "a laboratory result and one more known column (such as cpt_id, top, bottom, fc)",
)
STRATA = Schema(names.STRATA, lambda found: {"top", "bottom"} <= set(found), "cpt_id, top, bottom and unit")


def samples_in(tables: Sequence[Table], source: str) -> list[Sample]:
    """Return the samples, in the order of their rows."""
    return [
        Sample(**values, cpt_id=key, row=table.lines[row], problem=problem)
        for table in tables
        for row, key, values, problem in _rows(table, source)
    ]


def strata_in(tables: Sequence[Table], source: str) -> list[tuple[str, Stratum]]:
    """Return each stratum with the id of its sounding."""
    found = []
    for table in tables:
        for quantity, label in (("id", "cpt_id"), ("unit", "unit")):
            if quantity not in table.indices:
                raise ReadError(f"no {label} column; name it so, or choose it in STRATA_COLUMNS")
        for row, key, values, problem in _rows(table, source):
            top, bottom, unit = values["top"], values["bottom"], id_key(table.cells["unit"][row])
            if not problem and (top is None or bottom is None or top == bottom or not unit):
                problem = f"{source}, {table.where(row)}: a stratum needs a top, a deeper bottom and a unit"
            found.append((key, Stratum(top or 0.0, bottom or 0.0, unit or "?", problem)))
    return found


def _rows(table: Table, source: str) -> Iterator[tuple[int, str, dict, str]]:
    columns, problems = _columns(table)
    key = ""
    for row in range(len(table.lines)):
        values = {quantity: known(column[row]) for quantity, column in columns.items()}
        own = id_key(table.cells["id"][row]) if "id" in table.cells else ""
        key = own if own or table.place == "feature" or values.get("x") is not None else key  # under a merged cell
        for quantity, value in values.items():
            low, high = RANGES[quantity]
            if value is not None and not low <= value <= high:
                problems.setdefault(row, f"{quantity} of {value:g} is impossible")
        top, bottom = values.get("top"), values.get("bottom")
        if top is None and bottom is not None and "top" in values:
            problems.setdefault(row, "the top depth is missing")
        if top is not None and bottom is not None and bottom < top:
            problems.setdefault(row, f"the bottom ({bottom:g} m) is above the top ({top:g} m)")
        yield row, key, values, f"{source}, {table.where(row)}: {problems[row]}" if row in problems else ""


def _columns(table: Table) -> tuple[dict[str, Array], dict[int, str]]:
    """Return the numeric columns in m, mm and %, and a problem for each row with a cell that is no number."""
    _split_depths(table)
    if "ip" in table.cells:
        non_plastic = re.compile(r"\s*(n\.?/?p\.?|non.?plastic|非塑性)\s*", re.IGNORECASE)
        table.cells["ip"] = ["0" if non_plastic.fullmatch(plain(cell)) else cell for cell in table.cells["ip"]]
    mark, columns, problems = table.decimal_mark(), {}, {}
    for quantity in RANGES:
        if quantity in table.cells:
            values, bad = table.numbers(quantity, mark)
            if quantity not in ("x", "y"):
                values[values <= -999] = np.nan
            problems.update(
                {row: f"{quantity} '{table.cells[quantity][row].strip()[:30]}' is not a number" for row in bad}
            )
            unit = table.units.get(quantity)
            if quantity in ("top", "bottom"):
                unit = unit or table.units.get("top") or table.units.get("bottom")
                values = (values if (values > 0).any() else np.abs(values)) * LENGTHS.get(unit or "m", 1.0)
            elif quantity == "d50":
                values = values * (1000.0 * LENGTHS.get(unit or "mm", 0.001))
            columns[quantity] = values
    fines = columns.get("fc", np.zeros(0))
    if np.count_nonzero((fines > 0) & (fines < 1)) > 1 and not (fines > 1).any() and table.units.get("fc") != "%":
        raise ReadError(
            f"every value of '{table.labels['fc']}' is 1 or less: give Fc in %, and label it 'fc (%)' if it is"
        )
    return columns, problems


def _split_depths(table: Table) -> None:
    """Let one depth column, with cells such as ``2.3`` or ``2.0-2.5``, stand for top and bottom."""
    cells = table.cells.pop("depth", None)
    if cells is None or "top" in table.cells:
        return
    spans = [match.groups() if (match := _INTERVAL.fullmatch(plain(cell))) else (cell, cell) for cell in cells]
    table.cells["top"], table.units["top"] = [span[0] for span in spans], table.units["depth"]
    table.cells.setdefault("bottom", [span[1] for span in spans])
