"""The tables of a screened site, which its report and its workbook share."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from textwrap import shorten
from typing import Any

import numpy as np

from ..liquefaction.scenario import Scenario
from ..messages import Severity, as_text
from ..output import fields
from ..output.display import decimals
from ..output.map_remarks import hidden_soundings
from ..output.palettes import LPI_LABELS, shown_class
from ..output.scenario_rows import all_messages, overall_status
from ..output.zones import UNTESTED
from ..site.findings import Findings
from ..site.maps import SiteMap, lpi_maps
from ..site.site import Site
from ..soil.layers import LayerMeans
from ..soil.options import SoilOptions
from ..text import cause_of, grouped, listed
from ..version import VERSION
from ..workflow.design_case import StoredPlan

HAZARDS = "lpi lpi_class lpi_lo lpi_hi lsn settle_cm dcy_cm rank fos_min z_fos_min h_crust h_liq lpi_cover gwt_used"
SIDE_BY_SIDE = "lpi lpi_class lsn settle_cm"
UNIT_COLUMNS = "unit descr soundings n_bound top bottom thk ic qt fc fc_sd drs drs_sd dcs"
EVERY = 100_000
SOILS = {"fc": "Fc (%)", "drs": "Dr* (%)", "dcs": "dcs (%)"}


@dataclass(frozen=True)
class ReportTable:
    """A title, and columns: each a heading, its values and their decimals."""

    title: str
    columns: Sequence[tuple[str, Sequence[Any], int]]
    ends_with_notes: bool = False
    """True if the last column repeats the sheet of notes, so that a workbook need not print it."""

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


def _table(
    site: Site, title: str, columns: Sequence[tuple[str, Sequence[Any], int]], case: int | None = None
) -> ReportTable:
    order = site.worst_first() if case is None else site.highest_first(site.numbers("lpi", case))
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
    table = _table(site, site.label(case) or "Liquefaction", columns, case)
    return replace(table, ends_with_notes=table.columns[-1][0] == "Note")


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


def strata_table(site: Site) -> ReportTable:
    """Return a row for each layer of each sounding, for a site with few."""
    headings = ("Sounding", "Layer", "Depth (m)", "Soil", *SOILS.values(), "Measured (%)")
    rows = [
        (one.name, means.label, _depths(means), means.cls, *(getattr(means, name) for name in (*SOILS, "cov")))
        for one in site.outcomes
        for means in one.units
        if means.cov
    ]
    return ReportTable.of_rows("Soil", headings, rows)


def _depths(means: LayerMeans) -> str:
    return ", ".join(f"{round(part.top, 1):g}–{round(part.bottom, 1):g}" for part in means.parts)


def class_table(found: Findings) -> ReportTable:
    """Return a row for each class of LPI, the worst first."""
    rows: list[tuple[object, ...]] = [
        (LPI_LABELS[one.name], one.soundings, one.bounds, one.area_ha, one.share) for one in found.classes
    ]
    rows.append(("failed or unknown", len(found.unknown), None, None, None))
    if found.area and found.area.untested_ha:
        rows.append((UNTESTED, None, None, found.area.untested_ha, None))
    headings = ("LPI class", "Soundings", "Of them lower bounds", "Area (ha)", "Share of the tested ground (%)")
    return ReportTable.of_rows("Classes", headings, rows, (0, 0, 0, 2, 0)).without_empty()


def follow_up_table(site: Site, found: Findings, maps: Sequence[SiteMap], most: int = EVERY) -> ReportTable:
    """Return the soundings behind the findings of one scenario: at most so many in each row, the worst first."""
    lpi, is_bound = site.numbers("lpi", found.case), site.is_bound(found.case)
    surface = next(one.map for one in lpi_maps(maps) if one.case == found.case)

    def in_doubt(is_borehole: bool) -> list[str]:
        return [
            f"{one.name} ({one.top:g}–{one.top + 1:g} m; LPI {one.lpi_lo:.0f} to {one.lpi_hi:.0f})"
            for one in found.open_verdicts or ()
            if one.is_borehole == is_borehole
        ]

    lists = {
        "No result: the hazard is unknown": found.unknown,
        "LPI is a lower bound": [site.names[point] for point in site.highest_first(lpi) if is_bound[point]],
        "A neighbour liquefies below the ground that is assumed firm": found.contradicted,
        "The map is a class too low: trust the point": hidden_soundings(surface) if surface else (),
        "A sieve test at this depth could change the class": in_doubt(False),
        "A sample here, or the hammer's energy, could change the class": in_doubt(True),
        "Doubtful silt, or a bed without a test, could raise the class": found.on_doubt,
        "Silt or clay that a plasticity test would settle": [
            f"{one.name} ({one.value:.1f} m)" for one in found.doubtful
        ],
        "Clay may soften": [f"{one.name} ({one.value:.1f} m)" for one in found.soft_clay],
    }
    rows = [(finding, len(names), listed(names, most)) for finding, names in lists.items() if names]
    return ReportTable.of_rows("Follow up", ("Finding", "Count", "Soundings"), rows)


def _kinds_of_message(site: Site) -> list[tuple[str, list[tuple[str, str]]]]:
    """Return each kind of failure, warning and note, in that order, with the names and texts that have it."""
    said = [(("rejected", cause_of(reason)), ("", reason)) for reason in site.rejected]
    for outcome in site.outcomes:
        problem = outcome.problem or outcome.soil_problem
        if problem:
            said.append((("failed", cause_of(problem)), (outcome.name, problem)))
        for message in dict.fromkeys((*all_messages(outcome), *outcome.soil_messages)):
            kind = "warning" if message.severity is Severity.WARNING else "note"
            said.append(((kind, message.code), (outcome.name, message)))
    order = ("failed", "rejected", "warning", "note")
    return sorted(((kind, own) for (kind, _), own in grouped(said).items()), key=lambda pair: order.index(pair[0]))


def warning_table(site: Site) -> ReportTable:
    """Return a line for each kind of failure and warning."""
    rows = [
        (
            kind,
            len(dict(found)) if found[0][0] else len(found),
            found[0][0] or None,
            shorten(found[0][1], 170, placeholder=" …"),
        )
        for kind, found in _kinds_of_message(site)
        if kind != "note"
    ]
    return ReportTable.of_rows("Warnings", ("Kind", "Count", "Such as", "What"), rows)


def note_table(site: Site) -> ReportTable:
    """Return every failure, warning and note, with the soundings that have it."""
    rows = [
        (kind, text, listed(names, EVERY) or None)
        for kind, found in _kinds_of_message(site)
        for text, names in grouped((text, name) for name, text in found).items()
    ]
    return ReportTable.of_rows("Notes", ("Kind", "What", "Soundings"), rows)


def map_table(maps: Sequence[SiteMap], in_full: bool = False) -> ReportTable:
    """Return how well each map predicts a withheld sounding; in full, with all that is said of it."""
    rows = []
    for one in maps:
        check = one.map and one.map.surface.validation
        figures = (check.observed.size, check.rmse, check.baseline, check.coverage) if check else (None,) * 4
        rows.append((one.title, *figures, one.verdict if in_full else None))
    headings = ("Map", "Places", "Error (RMSE)", "Error of the mean", "Inside the 95 % band (%)", "Remarks")
    table = ReportTable.of_rows("Maps", headings, rows, (0, 0, 2, 2, 0))
    return table if in_full else ReportTable(table.title, table.columns[:-1])


def settings_table(site: Site, only_given: bool = False) -> ReportTable:
    """Return the settings that have a value, by their labels in the dialog; or those that the user has set."""
    given = site.heading.given - {"TITLE", "PROJECT_NO", "AUTHOR", "WRITE_PROFILE"}
    if isinstance(site.plan, StoredPlan):
        defaults = {**vars(SoilOptions()), **vars(Scenario(1.0)), "pga": None}
        given |= {name for name, value in site.plan.values.items() if value != defaults.get(name.lower(), value)}
    rows = [row for row in site.heading.settings if not only_given or row[2] in given]
    return ReportTable.of_rows("Settings", ("Setting", "Value", "Parameter"), rows)
