"""An AGS file as a table of samples, of strata or of locations."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from ....arrays import Array
from ....errors import ReadError
from ....messages import Message, note, warning
from ....text import counted
from ...numbers import is_non_plastic, number
from ...raw import RawSounding
from ...tables.table import Schema, Table
from ...tables.tabular import find_tables, no_header
from .groups import Group, Source, read_groups
from .own_headings import descriptions_in, fill_in, own_headings
from .soundings import read_place

FINES_SIEVE = 0.075
"""In mm. The methods were fitted to the share that passes it."""
NEAR_SIEVES = (0.05, 0.08)
WIDEST_STEP = 5.0
"""A curve is not read between two sieves that differ by a larger factor."""
UNIT_HEADINGS = ("GEOL", "GEO2", "FORM", "STAT", "LEG", "DESC")
"""The first of these that every stratum has is its unit."""

Record = dict[str, str]
"""Cells by their labels."""


@dataclass
class _Listing:
    """The records of a table, each with its first line, and which label holds which quantity."""

    records: list[tuple[int, Record]]
    columns: dict[str, str]
    messages: list[Message] = field(default_factory=list)


def tables(source: Source, schema: Schema) -> list[Table]:
    """Return the one table of the schema's kind that the file's groups make."""
    wanted, build = _KINDS[schema.vocabulary.kind]
    groups = read_groups(source, wanted)
    listing = build({name: groups.get(name, Group()) for name in wanted}, schema.chosen.values())
    labels = list(dict.fromkeys(label for _, record in listing.records for label, cell in record.items() if cell))
    own = {quantity: label for quantity, label in listing.columns.items() if label in labels}
    rows = [(line, [record.get(label, "") for label in labels]) for line, record in listing.records]
    found = list(find_tables([(0, labels), *rows], replace(schema, chosen={**own, **schema.chosen}), ","))
    if not found:
        raise no_header(schema, labels)
    found[0].messages += listing.messages
    for line in sorted(line for group in groups.values() for _, line in group.damaged)[:1]:
        found[0].warn("damaged_rows", f"line {line} does not match its headings; such rows are left out")
    return found


def _chosen(group: Group, row: int, labels: Collection[str]) -> Record:
    """Return the cells under those headings that the user chose."""
    wanted = {label.upper() for label in labels}
    return {group.label(short): group.cell(short, row) for short in group.headings if group.name(short) in wanted}


def _strata(groups: dict[str, Group], chosen: Collection[str]) -> _Listing:
    geology = groups["GEOL"]
    rows = list(range(len(geology.rows)))
    if not rows:
        raise ReadError("an AGS file without strata (group GEOL)")
    filled = {heading: sum(map(bool, map(str.strip, geology.cells(heading, rows)))) for heading in UNIT_HEADINGS}
    unit = "GEOL" if 2 * filled["GEOL"] > len(rows) else max(filled, key=filled.__getitem__)
    headings = {"id": "ID", "top": "TOP", "bottom": "BASE", "unit": unit}
    records = []
    for row, line in enumerate(geology.lines):
        own = {geology.label(heading): geology.cell(heading, row) for heading in headings.values()}
        records.append((line, {**own, **_chosen(geology, row, chosen)}))
    return _Listing(records, {quantity: geology.label(heading) for quantity, heading in headings.items()})


def _locations(groups: dict[str, Group], chosen: Collection[str]) -> _Listing:
    places = groups["LOCA"] if groups["LOCA"].rows else groups["HOLE"]
    described = own_headings(places, descriptions_in(groups["DICT"]))
    records = []
    if not places.rows:
        raise ReadError("an AGS file without locations (group LOCA)")
    for row, line in enumerate(places.lines):
        raw = RawSounding()
        read_place(raw, places, row)
        fill_in(raw, places, [row], described)
        spot = raw.position
        values = (
            places.cell("ID", row),
            *((spot.x, spot.y, spot.crs) if spot else (None,) * 3),
            raw.elevation,
            raw.gwt,
        )
        cells = ("" if value is None else str(value) for value in values)
        own = dict(zip(("id", "x", "y", "crs", "ground level", "water depth"), cells))
        records.append((line, {**own, **_chosen(places, row, chosen)}))
    return _Listing(records, {})


def _samples(groups: dict[str, Group], chosen: Collection[str]) -> _Listing:
    """Join the tests of each specimen: its summary, its grading curve and its limits."""
    specimens: dict[tuple[object, ...], tuple[int, Record]] = {}
    sieves: Counter[str] = Counter()
    bases = {
        _sample(groups["SAMP"], row): groups["SAMP"].cell("SAMP_BASE", row) for row in range(len(groups["SAMP"].rows))
    }
    for name in ("GRAG", "GRAT", "GRAD", "LLPL", "CLSS"):
        group = groups[name]
        for key, rows in _specimens(group):
            _, record = specimens.setdefault(key, (group.lines[rows[0]], _depths(group, rows[0], bases)))
            results, sieve = _RESULTS[name](group, rows)
            sieves[sieve] += bool(results.get("fc (%)") and not record.get("fc (%)"))
            record.update({label: cell for label, cell in results.items() if not record.get(label)})
            record.update(_chosen(group, rows[0], chosen))
    for _, record in specimens.values():
        silt, clay = (number(record.get(label, "")) for label in ("silt (%)", "clay (%)"))
        if not record.get("fc (%)") and silt is not None and clay is not None:
            record["fc (%)"] = f"{silt + clay:g}"
            sieves["0.063 mm (GRAG_SILT and GRAG_CLAY)"] += 1
    records = [(line, record) for line, record in specimens.values() if any(list(record.values())[3:])]
    if not records:
        raise ReadError("an AGS file without gradings or plasticity (groups GRAG, GRAT and LLPL)")
    _place_boreholes([record for _, record in records], groups)
    said = ", ".join(f"{sieve} in {counted(count, 'sample')}" for sieve, count in sieves.items() if count)
    say = note if all(sieve.startswith(f"{FINES_SIEVE} ") for sieve in +sieves) else warning
    fitted = f"; the methods are fitted to {FINES_SIEVE} mm" if say is warning else ""
    return _Listing(records, {}, [say("sieve", f"Fc is what passes {said}{fitted}")] if said else [])


def _sample(group: Group, row: int) -> tuple[object, ...]:
    texts = (group.cell(heading, row) for heading in ("ID", "SAMP_REF", "SAMP_TYPE", "SAMP_ID"))
    return (*texts, number(group.cell("SAMP_TOP", row)))


def _specimens(group: Group) -> Iterator[tuple[tuple[object, ...], list[int]]]:
    """Yield each specimen's rows. Two at one depth that one group tells apart stay apart."""
    rows: dict[tuple[object, ...], dict[str, list[int]]] = {}
    for row in range(len(group.rows)):
        key = (*_sample(group, row), number(group.cell(_depth_heading(group, row), row)))
        rows.setdefault(key, {}).setdefault(group.cell("SPEC_REF", row), []).append(row)
    for key, by_reference in rows.items():
        for reference, own in by_reference.items():
            yield (*key, reference if len(by_reference) > 1 else ""), own


def _depth_heading(group: Group, row: int) -> str:
    """A specimen's depth of 0 is a placeholder, unless its sample has no depth at all."""
    own = group.cell("SPEC_DPTH", row)
    return "SPEC_DPTH" if own and (number(own) != 0 or not group.cell("SAMP_TOP", row)) else "SAMP_TOP"


def _depths(group: Group, row: int, bases: dict[tuple[object, ...], str]) -> Record:
    heading = _depth_heading(group, row)
    is_part = heading == "SPEC_DPTH"
    top = group.cell(heading, row)
    unit = group.unit(heading) or "m"
    stated = (group.cell("SPEC_BASE", row), "" if is_part else bases.get(_sample(group, row), ""))
    base = next((cell for cell in stated if cell and number(cell) != 0), "")
    return {"cpt_id": group.cell("ID", row), f"top ({unit})": top, f"bottom ({unit})": base or top}


def _summary(group: Group, rows: list[int]) -> tuple[Record, str]:
    """Some laboratories get silt by a subtraction, which can leave it negative: such fractions are left out."""
    shares = {f"{name.lower()} (%)": group.cell(name, rows[0]) for name in ("SAND", "SILT", "CLAY")}
    is_sound = not any(cell.startswith("-") for cell in shares.values())
    return {"fc (%)": group.cell("FINE", rows[0]), **(shares if is_sound else {})}, "0.063 mm (GRAG_FINE)"


def _curve(group: Group, rows: list[int]) -> tuple[Record, str]:
    pairs = np.array([list(map(number, group.cells(heading, rows))) for heading in ("SIZE", "PERP")], dtype=float)
    pairs = pairs[:, (pairs[0] > 0) & (pairs[1] >= 0)]
    sizes, passing = pairs[:, np.argsort(pairs[0])]
    in_metres = RawSounding().metres(1.0, group.unit("SIZE") or "mm", "")
    if in_metres is None:
        raise ReadError(f"{group.name('SIZE')} is in '{group.unit('SIZE')}', which is no length that is known")
    sizes = np.round(sizes * in_metres * 1000.0, 9)
    fines, sieve = _fines(sizes, passing)
    median = ""
    if sizes.size and passing[0] <= 50.0 <= passing.max():
        finer = max(0, int(np.argmax(passing >= 50.0)) - 1)
        pair = slice(finer, finer + 2)
        if sizes[pair][-1] <= WIDEST_STEP * sizes[finer]:
            median = f"{np.exp(np.interp(50.0, passing[pair], np.log(sizes[pair]))):.4g}"
    return {"fc (%)": fines, "d50 (mm)": median}, f"{sieve} ({group.name('SIZE').partition('_')[0]})"


def _fines(sizes: Array, passing: Array) -> tuple[str, str]:
    near = np.flatnonzero((sizes >= NEAR_SIEVES[0]) & (sizes <= NEAR_SIEVES[1]))
    if near.size:
        nearest = near[np.argmin(np.abs(sizes[near] - FINES_SIEVE))]
        return f"{passing[nearest]:g}", f"{sizes[nearest]:.3f} mm"
    coarser = int(np.searchsorted(sizes, FINES_SIEVE))
    if 0 < coarser < sizes.size and sizes[coarser] <= WIDEST_STEP * sizes[coarser - 1]:
        return f"{np.interp(np.log(FINES_SIEVE), np.log(sizes), passing):.1f}", f"{FINES_SIEVE} mm, between two sieves"
    return "", ""


def _limits(group: Group, rows: list[int]) -> tuple[Record, str]:
    index, liquid, plastic = (group.cell(heading, rows[0]) for heading in ("PI", "LL", "PL"))
    upper, lower = number(liquid), number(plastic)
    if not index and upper is not None and lower is not None:
        index = f"{upper - lower:g}"
    return {"ip (%)": index or ("NP" if is_non_plastic(liquid) or is_non_plastic(plastic) else "")}, ""


def _place_boreholes(records: Collection[Record], groups: dict[str, Group]) -> None:
    """Give positions to the samples of those locations that are no soundings, so that they can find the nearest."""
    places = groups["LOCA"] if groups["LOCA"].rows else groups["HOLE"]
    rows = places.rows_by("ID")
    soundings = {*groups["SCPG"].rows_by("ID"), *groups["CPTG"].rows_by("ID")}
    for record in records:
        for row in rows.get(record["cpt_id"], []) if record["cpt_id"] not in soundings else ():
            record.update(x=places.cell("NATE", row), y=places.cell("NATN", row))


_RESULTS = {"GRAG": _summary, "GRAT": _curve, "GRAD": _curve, "LLPL": _limits, "CLSS": _limits}
_KINDS = {
    "samples": ((*_RESULTS, "SAMP", "LOCA", "HOLE", "SCPG", "CPTG"), _samples),
    "strata": (("GEOL",), _strata),
    "locations": (("LOCA", "HOLE", "DICT"), _locations),
}
