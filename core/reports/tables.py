"""The tables of a screened site, which its report and its workbook share."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..messages import Severity, as_text
from ..output import fields
from ..output.display import decimals
from ..output.palettes import shown_class
from ..output.scenario_rows import all_messages, overall_status
from ..site.findings import Findings
from ..site.site import Site
from ..text import cause_of, grouped, listed
from ..version import VERSION

HAZARDS = "lpi lpi_class lpi_lo lpi_hi lsn settle_cm dcy_cm rank fos_min z_fos_min h_crust h_liq lpi_cover gwt_used"
SIDE_BY_SIDE = "lpi lpi_class lsn settle_cm"
UNIT_COLUMNS = "unit descr soundings n_bound top bottom thk ic qt fc fc_sd drs drs_sd dcs"
SOILS = {"fc": "Fc (%)", "drs": "Dr* (%)", "dcs": "dcs (%)"}


@dataclass(frozen=True)
class ReportTable:
    """A title, and columns: each a heading, its values and their decimals."""

    title: str
    columns: Sequence[tuple[str, Sequence[Any], int]]

    @classmethod
    def of_rows(
        cls, title: str, headings: Sequence[str], rows: Sequence[Sequence[Any]], places: Sequence[int] = ()
    ) -> ReportTable:
        """Return the table of some rows."""
        places = [*places, *[0] * len(headings)]
        return cls(title, [(heading, [row[i] for row in rows], places[i]) for i, heading in enumerate(headings)])

    def without_empty(self) -> ReportTable:
        """Return it without the columns that have no value."""
        return ReportTable(
            self.title, [column for column in self.columns if any(value is not None for value in column[1])]
        )


def title_block(site: Site) -> list[tuple[str, str]]:
    """Return the labels and texts that stand under the title."""
    items = {
        "Project no.": site.heading.project_no,
        "Prepared by": site.heading.author,
        "Date": site.heading.date,
        "Soundings": str(len(site.outcomes)),
        "Of them boreholes": str(site.is_borehole.sum() or ""),
        "Coordinates": site.frame.name,
        "Program": f"LiqScreen {VERSION}",
    }
    return [(label, text) for label, text in items.items() if text]


def _table(site: Site, title: str, columns: Sequence[tuple[str, Sequence[Any], int]]) -> ReportTable:
    order = site.worst_first()
    named = [("Sounding", [outcome.name for outcome in site.outcomes], 0), *columns]
    if site.is_borehole.any():
        named.insert(1, ("Test", [one.settings and one.settings.test.upper() for one in site.outcomes], 0))
    return ReportTable(
        title, [(heading, [values[i] for i in order], places) for heading, values, places in named]
    ).without_empty()


def _hazards(site: Site, case: int, names: Sequence[str], label: str = "") -> Iterator[tuple[str, Sequence[Any], int]]:
    by_name = {field.name: field for field in fields.INDICES}
    for name in names:
        field = by_name[name]
        values = site.hazard(name, case)
        if name == "lpi_cover":  # 99.6 % is not all
            values = [None if value is None else math.floor(value) for value in values]
        if name in ("lpi_class", "lsn_class", "dcy_class"):
            values = list(map(shown_class, values, site.is_bound(case)))
        yield (field.of_layer("", label) if label else field).alias, values, decimals(field)


def hazard_table(site: Site, case: int, in_full: bool = False) -> ReportTable:
    """Return one scenario's main indices; or all of them, with positions and notes."""
    outcomes = site.outcomes
    names = [field.name for field in fields.INDICES] if in_full else HAZARDS.split()
    columns = [
        *(_positions(site) if in_full else ()),
        *_hazards(site, case, names),
        ("Water from", [outcome.settings and outcome.settings.gwt_src for outcome in outcomes], 0),
        ("Status", [outcome.hazard_status(case) for outcome in outcomes], 0),
    ]
    if in_full:
        columns.append(("Note", [one.problem or as_text(one.hazard_messages(case)) for one in outcomes], 0))
    return _table(site, site.label(case) or "Liquefaction", columns)


def _positions(site: Site) -> Iterator[tuple[str, Sequence[Any], int]]:
    for title, values in zip(site.frame.axes, site.frame.coordinates(site.positions.points).T):
        yield (
            title,
            [None if math.isnan(value) else value for value in values.tolist()],
            6 if site.frame.in_degrees else 1,
        )
    yield "Ground level (m)", [outcome.settings and outcome.settings.elevation for outcome in site.outcomes], 2


def scenario_table(site: Site) -> ReportTable:
    """Return the scenarios side by side."""
    columns = [
        one for case in site.governing_first for one in _hazards(site, case, SIDE_BY_SIDE.split(), site.label(case))
    ]
    return _table(site, "Scenarios", [*columns, ("Status", list(map(overall_status, site.outcomes)), 0)])


def soil_table(site: Site, labels: Sequence[str]) -> ReportTable:
    """Return some layers at each sounding. A class in brackets covers too little of its layer."""
    columns: list[tuple[str, Sequence[Any], int]] = []
    for label in labels:
        short = site.coverage.is_short(np.array(site.soil("cov", label), dtype=float))
        kinds = [f"({kind})" if kind and is_short else kind for kind, is_short in zip(site.soil("cls", label), short)]
        extents = site.extent(label)
        kinds = ["missing" if one.thickness == 0 else kind for kind, one in zip(kinds, extents)]
        thicknesses = [f"≥ {one.thickness:.1f}" if one.is_bound else one.thickness or None for one in extents]
        columns += [
            (f"Soil, {label}", kinds, 0),
            (f"{site.extents.top.alias}, {label}", [one.top for one in extents], 1),
            (f"Thickness (m), {label}", thicknesses, 1),
            *((f"{title}, {label}", site.soil(name, label), 0) for name, title in SOILS.items()),
        ]
    return _table(site, "Soil", columns)


def unit_table(site: Site, found: Sequence[Findings], in_full: bool = False) -> ReportTable:
    """Return what each unit is like, and its share of the LPI in each scenario."""
    heights = "level" if site.extents.by_level else "depth"
    columns: list[tuple[str, Sequence[Any], int]] = []
    for field in fields.UNITS:
        if in_full or field.name in UNIT_COLUMNS.split():
            is_height = field.name in ("top", "bottom", "highest", "lowest")
            heading = f"{field.title} ({heights}, m)" if is_height else field.alias
            places = 1 if field.unit in ("m", "MPa") and not in_full else decimals(field)
            columns.append((heading, [getattr(one, field.name) for one in site.units], places))
    for one in found:
        shares = {unit.unit: share for unit, share, _ in one.units}
        heading = ", ".join(filter(None, ("Share of LPI (%)", site.label(one.case))))
        columns.append((heading, [shares.get(unit.unit, 0.0) if shares else None for unit in site.units], 0))
    return ReportTable("Units", columns).without_empty()


def note_table(site: Site) -> ReportTable:
    """Return each kind of note once, with the soundings that have it. Failures come first, then warnings."""
    said = []
    for outcome in site.outcomes:
        problem = outcome.problem or outcome.soil_problem
        if problem:
            said.append((("failed", cause_of(problem)), (outcome.name, problem)))
        for message in dict.fromkeys((*all_messages(outcome), *outcome.soil_messages)):
            kind = "warning" if message.severity is Severity.WARNING else "note"
            said.append(((kind, message.code), (outcome.name, message)))
    rows = []
    for (kind, _), found in sorted(
        grouped(said).items(), key=lambda item: ("failed", "warning", "note").index(item[0][0])
    ):
        names = list(dict.fromkeys(name for name, _ in found))
        (first, text) = found[0]
        text = text if len({text for _, text in found}) == 1 else f"As at {first}: {text}"
        who = "all" if len(names) == len(site.outcomes) > 1 else listed(names, 8 if kind == "note" else 60)
        rows.append((kind, text, len(names), who))
    return ReportTable.of_rows("Notes", ("Kind", "What", "Count", "Soundings"), rows)


def settings_table(site: Site) -> ReportTable:
    """Return every setting that has a value, by its label in the dialog."""
    return ReportTable.of_rows("Settings", ("Setting", "Value", "Parameter"), site.heading.settings)
