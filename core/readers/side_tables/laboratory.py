"""Samples and strata from their tables. A bad row carries its problem, and stops only its own sounding."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ...arrays import Array, blank, known
from ...errors import ReadError
from ...samples import Sample, Stratum
from ...text import counted, id_key, listed
from ..labels import vocabularies
from ..labels.names import is_level
from ..numbers import is_non_plastic, plain
from ..tables.table import Schema, Table
from ..units import LENGTHS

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
_SHARES = ("fc", "sand", "silt", "clay", "ip")
_INTERVAL = re.compile(r"\s*(\d[\d.,]*)\s*(?:-|~|〜|to|bis|tot)\s*(\d[\d.,]*)\s*")

SAMPLES = Schema(
    vocabularies.SAMPLES,
    lambda found: len(found) > 1 and bool(_RESULTS & set(found)),
    "a laboratory result and one more known column (such as cpt_id, top, bottom, fc)",
)
STRATA = Schema(vocabularies.STRATA, lambda found: {"top", "bottom"} <= set(found), "cpt_id, top, bottom and unit")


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
        left_out: dict[str, list[str]] = defaultdict(list)
        for row, key, values, problem in _rows(table, source):
            top = values["top"]
            bottom = values["bottom"]
            unit = id_key(table.cells["unit"][row])
            if not problem and top is None:
                problem = f"{source}, {table.where(row)}: a stratum needs a top, a deeper bottom and a unit"
            elif not problem and (bottom in (None, top) or not unit):
                lacks = "thickness" if unit else "unit"
                left_out[lacks].append(table.where(row))
                continue
            found.append((key, Stratum(top or 0.0, bottom or 0.0, unit or "?", problem)))
        for lacks, places in left_out.items():
            table.warn("stratum_left_out", f"strata without a {lacks} are left out: {listed(places)}")
    if not found and any(table.lines for table in tables):
        raise ReadError(
            "no row has a top, a deeper bottom and a unit; the unit's column can be chosen in STRATA_COLUMNS"
        )
    return found


def _rows(table: Table, source: str) -> Iterator[tuple[int, str, dict, str]]:
    columns, problems = _columns(table)
    for row, key in enumerate(_ids(table, columns)):
        values = {quantity: known(column[row]) for quantity, column in columns.items()}
        for quantity, value in values.items():
            low, high = RANGES[quantity]
            if value is not None and not low <= value <= high:
                problems.setdefault(row, f"{quantity} of {value:g} is impossible")
                values[quantity] = None
        top, bottom = values.get("top"), values.get("bottom")
        if top and bottom == 0:  # a placeholder
            values["bottom"] = bottom = None
        if top is None and bottom is not None and "top" in values:
            problems.setdefault(row, "the top depth is missing")
        if top is not None and bottom is not None and bottom < top:
            problems.setdefault(row, f"the bottom ({bottom:g} m) is above the top ({top:g} m)")
        yield row, key, values, f"{source}, {table.where(row)}: {problems[row]}" if row in problems else ""


def _ids(table: Table, columns: dict[str, Array]) -> list[str]:
    """Return each row's id. In a file, an empty one carries on the one above, as under a merged cell."""
    ids = [id_key(cell) for cell in table.cells.get("id", [""] * len(table.lines))]
    if "id" not in table.cells or table.place == "feature":
        return ids
    column = table.indices["id"]
    placed = ~np.isnan(columns["x"] if "x" in columns else blank(len(ids)))
    bare = {line: id_key(cells[column]) for line, cells in table.others if cells[column:] and cells[column].strip()}
    above, carried = "", []
    for line, row in sorted([*zip(table.lines, range(len(ids))), *((line, -1) for line in bare)]):
        if row >= 0 and above and not ids[row] and not placed[row]:
            ids[row] = above
            carried.append(row)
        above = bare[line] if row < 0 else ids[row]
    if carried:
        table.warn(
            "carried_id",
            f"{counted(len(carried), 'row')} without an id take the one above, from {table.where(carried[0])}",
        )
    return ids


def _columns(table: Table) -> tuple[dict[str, Array], dict[int, str]]:
    """Return the numeric columns in m, mm and %, and a problem for each row with a cell that is no number."""
    for label in (table.labels.get(quantity, "") for quantity in ("top", "bottom", "depth")):
        if is_level(label):
            raise ReadError(f"'{label}' holds levels; give depths below the ground")
    _split_depths(table)
    if "ip" in table.cells:
        table.cells["ip"] = ["0" if is_non_plastic(cell) else cell for cell in table.cells["ip"]]
    mark = table.decimal_mark()
    columns = {}
    problems = {}
    for quantity in RANGES:
        if quantity in table.cells:
            values, bad = table.numbers(quantity, mark)
            if quantity not in ("x", "y"):
                values[values <= -999] = np.nan
            problems.update(
                {row: f"{quantity} '{table.cells[quantity][row].strip()[:30]}' is not a number" for row in bad}
            )
            if quantity in ("top", "bottom"):
                unit = _length_unit(table, quantity) or _length_unit(table, "top") or _length_unit(table, "bottom")
                values = (values if (values > 0).any() else np.abs(values)) * LENGTHS[unit or "m"]
            elif quantity == "d50":
                is_phi = table.units.get(quantity) == "phi"
                values = (
                    2.0 ** -np.clip(values, -50, 50)
                    if is_phi
                    else values * 1000.0 * LENGTHS[_length_unit(table, quantity) or "mm"]
                )
            elif (
                quantity in _SHARES
                and table.units.get(quantity) not in (None, "%", "mm", "um")
                and "mm" not in table.labels[quantity]
                and "μm" not in table.labels[quantity]
            ):
                raise ReadError(f"'{table.labels[quantity]}' is in {table.units[quantity]}; give it in %")
            columns[quantity] = values
    if "e" in columns and (columns["e"] > 100).all():  # E for easting
        del columns["e"]
    _check_percent(table, columns.get("fc", np.zeros(0)))
    return columns, problems


def _length_unit(table: Table, quantity: str) -> str | None:
    unit = table.units.get(quantity)
    if unit and unit not in LENGTHS:
        label = table.labels.get(quantity) or table.labels["depth"]
        raise ReadError(f"'{label}' is in {unit}, which is no length that is known; use one of {', '.join(LENGTHS)}")
    return unit


def _check_percent(table: Table, fines: Array) -> None:
    """Fc as a fraction would pass for clean sand. A workbook's percent format hides one under any label."""
    if np.count_nonzero((fines > 0) & (fines < 1)) > 1 and not (fines > 1).any():
        doubt = f"every value of '{table.labels['fc']}' is 1 or less"
        if table.sheet or table.units.get("fc") != "%":
            raise ReadError(
                f"{doubt}: give Fc in %, as plain numbers without a percent format. "
                "If it really is that low, save the table as CSV with the label 'fc (%)'"
            )
        table.warn("fines_as_fraction", f"{doubt}, and is taken as %")


def _split_depths(table: Table) -> None:
    """Let one depth column, with cells such as ``2.3`` or ``2.0-2.5``, stand for top and bottom."""
    cells = table.cells.pop("depth", None)
    if cells is None or "top" in table.cells:
        return
    spans = [match.groups() if (match := _INTERVAL.fullmatch(plain(cell))) else (cell, cell) for cell in cells]
    table.cells["top"], table.units["top"] = [span[0] for span in spans], table.units["depth"]
    table.cells.setdefault("bottom", [span[1] for span in spans])
