"""The design case of a site as a table: each input, its value, and where it came from."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ..borehole import SPT
from ..liquefaction.scenario import Scenario
from ..site.site import Site
from ..text import counted, grouped, span_of
from ..workflow.design_case import StoredPlan
from ..workflow.settings import Settings
from .tables import ReportTable

Row = tuple[str, str, str]
ENTERED, DEFAULT, STORED = (
    "entered for this run",
    "equal to the program's default",
    "stored with the points by an earlier step",
)
WATER_SOURCES = {
    "file": "stated in the soundings' files",
    "field": "a table of positions, or the points' field, which import fills",
}
SPT_FINES = {"cautious": "by the soil's name, at most 15 % in sand", "jra_table": "by the JRA's table as it stands"}
BELOW_END = {"unknown": "unknown", "firm_if_refusal": "firm after a refusal", "firm": "firm"}


def design_case_table(site: Site) -> ReportTable:
    """Return the inputs of each scenario, then those of the ground. The values are the ones that the points used."""
    settings = [one.settings for one in site.outcomes if one.settings]
    each = ((row, site.label(case)) for case in site.governing_first for row in _earthquake(site, case))
    rows = [
        (", ".join(labels) if len(labels) < len(site.cases) else "all", *row) for row, labels in grouped(each).items()
    ]
    rows += (("all", *row) for row in _ground(site, settings))
    rows.sort(key=lambda row: row[0] == "all")
    table = ReportTable.of_rows("Design case", ("Scenario", "Input", "Value", "Where it came from"), rows)
    return table if len(site.cases) > 1 else ReportTable(table.title, table.columns[1:])


def _span(values: Iterable[float], unit: str = "") -> str:
    return span_of(round(value, 3) for value in values) + f" {unit}".rstrip()


def _earthquake(site: Site, case: int) -> Iterator[Row]:
    earthquake, method = site.plan.earthquakes[case], site.methods[case]
    used = [one for one in site.scenarios(case) if one]

    def source(name: str, field: str = "") -> str:
        if field:
            return f"the field '{field}' of the points; where it is empty, any constant that was entered"
        if isinstance(site.plan, StoredPlan):
            return ENTERED if name in earthquake.chosen else STORED
        is_default = name != "pga" and all(getattr(one, name) == getattr(Scenario, name) for one in used)
        return DEFAULT if is_default and name not in earthquake.chosen else ENTERED

    labels = dict.fromkeys(form.label for test in sorted(site.plan.tests) if (form := method.form_for(test)))
    yield "Method", "; ".join(labels), source("method")
    yield "Peak ground acceleration", _span((one.pga for one in used), "g"), source("pga", earthquake.pga_field)
    if "mw" in method.options:
        yield "Magnitude Mw", _span(one.mw for one in used), source("mw")
    if "motion" in method.options:
        yield "Ground motion", earthquake.scenario.motion, source("motion")
    if depths := [one.gwt_eq for one in used if one.gwt_eq is not None]:
        level = earthquake.gwt_eq_level
        origin = source("gwt_eq", earthquake.gwt_eq_field) + ("" if level is None else f", as the level {level:g} m")
        others = f"; as at testing at {len(used) - len(depths)}" if len(depths) < len(used) else ""
        yield "Water in the earthquake", _span(depths, "m deep") + others, origin
    else:
        yield "Water in the earthquake", "as at testing", source("gwt_eq")
    if any(one.fill_height for one in used):
        weight = _span((one.fill_weight for one in used), "kN/m³")
        yield "Fill", f"{_span((one.fill_height for one in used), 'm')} at {weight}", source("fill_height")
    yield "Ground below a sounding", "; ".join({BELOW_END[one.below_end]: 0 for one in used}), source("below_end")
    if bases := [one.base_depth for one in used if one.base_depth is not None]:
        yield "Firm ground from", _span(bases, "m deep"), source("base_depth", earthquake.base_field)
    for name, title, unit in (("ic_limit", "Greatest Ic that can liquefy", ""), ("max_depth", "Depth assessed", "m")):
        if any(getattr(one, name) != getattr(Scenario, name) for one in used):
            yield title, _span((getattr(one, name) for one in used), unit), source(name)
    for name, title in (("skip_transitions", "Transition zones"), ("fc_only", "Soil with Fc over 35 %")):
        if any(getattr(one, name) for one in used):
            yield title, "taken as safe", source(name)


def _ground(site: Site, settings: Sequence[Settings]) -> Iterator[Row]:
    def source(*parameters: str) -> str:
        is_given = not site.heading.given.isdisjoint(parameters)
        return STORED if isinstance(site.plan, StoredPlan) and not is_given else ENTERED

    tests = Counter("borehole" if one.test == SPT else "CPT" for one in settings)
    ends = _span((round(one.end, 1) for one in site.outcomes if one.settings), "m deep")
    values = {name: value for _, value, name in site.heading.settings}
    delivery = f"the files in '{values['FOLDER']}'" if "FOLDER" in values else "the points' attachments"
    yield "Soundings", f"{' and '.join(counted(count, kind) for kind, count in tests.items())}, {ends}", delivery
    for kind, depths in grouped((one.gwt_src, one.gwt) for one in settings).items():
        origin = WATER_SOURCES.get(kind) or f"assumed, not measured: {source('GWT', 'GWT_LEVEL')}"
        yield "Water at testing", f"{_span(depths, 'm deep')}, at {counted(len(depths), 'sounding')}", origin
    if levels := [one.elevation for one in settings if one.elevation is not None]:
        yield (
            "Ground level",
            f"{_span(levels, 'm')}, at {counted(len(levels), 'sounding')}",
            "the points, else their files",
        )
    if weights := [one.soil.unit_weight for one in settings if one.soil.unit_weight]:
        yield "Unit weight", _span(weights, "kN/m³"), source("UNIT_WEIGHT")
    else:
        origins = {"CPT": "estimated from each reading", "borehole": "a borehole's file, else its soil's name"}
        yield "Unit weight", "varies with depth", "; ".join(origins[kind] for kind in tests)
    if ratios := [one.soil.area_ratio for one in settings if one.soil.area_ratio]:
        yield "Area ratio of the cone", _span(ratios), source("AREA_RATIO")
    if energies := [one.soil.energy_ratio for one in settings if one.soil.energy_ratio and "borehole" in tests]:
        yield "Energy of the hammer", _span(energies, "%"), source("ENERGY_RATIO")
    elif "borehole" in tests:
        yield "Energy of the hammer", "as on each log", "a borehole's file, else assumed"
    if rules := {one.soil.spt_fines for one in settings if one.test == SPT}:
        origin = DEFAULT if rules == {"cautious"} else source("SPT_FINES")
        yield "Fc without a sample", "; ".join(SPT_FINES[rule] for rule in sorted(rules)), origin
    if samples := [len(one.samples) for one in settings if one.samples]:
        where = f"{counted(sum(samples), 'sample')} at {counted(len(samples), 'sounding')}"
        yield "Laboratory results", where, source("SAMPLES", "SAMPLES_FILE")
    if site.units:
        origin = "found in the soundings by this run" if site.found else source("STRATA", "STRATA_FILE")
        yield "Strata", counted(len(site.units), "unit"), origin
