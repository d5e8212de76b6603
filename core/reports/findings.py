"""A site's findings in words, for the first page of its report, its workbook and the end of its log."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..ground.strata.units import UnitSummary
from ..messages import warnings_in
from ..output.palettes import LPI_LABELS
from ..output.zones import UNTESTED
from ..site.findings import Findings, findings_of
from ..site.maps import SiteMap
from ..site.site import Site
from ..spatial.sites import on_other_sites
from ..text import counted, listed
from ..workflow.batch import on_governing
from ..workflow.evaluate import LpiPart
from ..workflow.mixture import mixture_of
from .boreholes import on_boreholes

NOTICEABLE = 0.5
"""Less settlement than this, in cm, is not worth a sentence."""
NOTABLE_SHARE = 15.0
"""Nor is a unit that gives less of the site's LPI, in %."""
MUCH_LOOSER = 15.0
"""In points of dcs."""
CLASS_HEADINGS = ("LPI class", "Soundings", "Of them lower bounds", "Area (ha)", "Share of the tested ground (%)")


def class_rows(found: Findings) -> list[tuple[object, ...]]:
    """Return a row for each class, the worst first, under ``CLASS_HEADINGS``."""
    rows: list[tuple[object, ...]] = [
        (LPI_LABELS[one.name], one.soundings, one.bounds, one.area_ha, one.share) for one in found.classes
    ]
    rows.append(("failed or unknown", len(found.unknown), None, None, None))
    if found.area and found.area.untested_ha:
        rows.append((UNTESTED, None, None, found.area.untested_ha, None))
    return rows


def sentences(found: Findings) -> list[str]:
    """Return the findings of one scenario in words."""
    return [*_extent(found), *_settlement(found), *_unknown(found), *_units(found), *_depths(found), *_samples(found)]


def _extent(found: Findings) -> Iterator[str]:
    area = found.area
    mapped = ""
    if area and area.share_over is not None:
        at_least = "at least " if area.is_bound and area.share_over < 99.5 else ""
        mapped = f", and on {at_least}{_percent(area.share_over)} of the {_hectares(area.tested_ha)} of tested ground"
        mapped += " at the site that is mapped" if found.elsewhere else ""
    yield f"LPI is above 5 at {found.over} of {counted(found.soundings, 'sounding')}{mapped}."
    if area and area.is_poor and 0 < found.over < found.soundings:
        yield "The map is no better than the mean of the soundings, so trust their count more than its share."
    if area and area.untested_ha:
        yield (
            f"Another {_hectares(area.untested_ha)}, hatched on the maps, lie over {area.reach:.0f} m from every "
            "sounding: the hazard there is unknown."
        )
    if found.highest:
        at_least = "at least " if found.highest_is_bound else ""
        where = found.highest.name + (", which is not on the map" if found.highest.name in found.elsewhere else "")
        yield f"The highest LPI is {at_least}{found.highest.value:.1f}, at {where}."


def _percent(share: float) -> str:
    return "under 1 %" if 0 < share < 0.5 else f"{share:.0f} %"


def _hectares(area: float) -> str:
    if area < 0.1:
        return f"{1e4 * area:.0f} m²"
    return f"{area:,.0f} ha" if area >= 100 else f"{area:.{1 if area >= 1 else 2}f} ha"


def _settlement(found: Findings) -> Iterator[str]:
    wet, dry, total = found.settlement, found.dry_settlement, found.total_settlement
    if wet and wet.value >= NOTICEABLE:
        yield f"Settlement below the water reaches {wet.value:.0f} cm, at {wet.name}."
    if dry and dry.value >= NOTICEABLE:
        yield f"Sand above the water settles by up to {dry.value:.0f} cm, at {dry.name}; no map or index counts that."
    if total and total.value >= max(one.value for one in (wet, dry) if one) + NOTICEABLE:
        yield f"The two together reach {total.value:.0f} cm, at {total.name}."


def _unknown(found: Findings) -> Iterator[str]:
    if found.bounds:
        where = counted(found.bounds, "sounding")
        yield f"At {where} part of the top 20 m is unmeasured: each is a lower bound, and the hazard can only be worse."
    if found.contradicted:
        yield f"Firm ground is assumed below {listed(found.contradicted, 6)}, but neighbours liquefy deeper than that."
    if found.unknown:
        yield f"The hazard is unknown, which is not safe, at {listed(found.unknown)}."


def _units(found: Findings) -> Iterator[str]:
    notable = [one for one in found.units if one.share >= NOTABLE_SHARE] or found.units[:1]
    for unit, share, liquefying in notable:
        gives = f"{unit.title} gives {_percent(share)} of the site's LPI."
        yield gives + _heights(unit, found.by_level) + _soil(unit, liquefying)
    outside = 100.0 - sum(one.share for one in found.units)
    if found.units and outside >= 1.0:
        yield f"{outside:.0f} % of the site's LPI arises in ground that is in no unit."


def _heights(unit: UnitSummary, by_level: bool) -> str:
    if unit.top is None or unit.bottom is None:
        return ""
    kind = "level" if by_level else "depth"
    further = ", or beyond" if 2 * unit.n_bound > unit.soundings else ""
    return (
        f" It is met by {counted(unit.soundings, 'sounding')}, on average from {kind} {unit.top:.1f} to "
        f"{unit.bottom:.1f} m{further}."
    )


def _soil(unit: UnitSummary, liquefying: LpiPart) -> str:
    def in_words(soil: UnitSummary | LpiPart) -> str:
        values = {"Fc": soil.fc, "Dr*": soil.drs, "dcs": soil.dcs}
        return ", ".join(f"{name} {value:.0f} %" for name, value in values.items() if value is not None)

    is_hidden = liquefying.dcs is not None and (unit.dcs is None or liquefying.dcs < unit.dcs - MUCH_LOOSER)
    hidden = " Its name and its means hide that looser sand." if is_hidden else ""
    return f" Its means are {in_words(unit)}; where it liquefies, {in_words(liquefying)}.{hidden}"


def _depths(found: Findings) -> Iterator[str]:
    if found.depths:
        top, bottom = found.depths
        yield f"The governing depths are {top:g} to {bottom:g} m: at least 80 % of the site's LPI arises there."
    if found.soft_clay:
        where = counted(len(found.soft_clay), "sounding")
        yield f"Clay may soften at {where}, over up to {found.soft_clay[0].value:.1f} m; no index counts that."


def _samples(found: Findings) -> Iterator[str]:
    if found.open_verdicts:
        where = [
            f"{one.name} ({one.top:g}–{one.top + 1:g} m; LPI {one.lpi_lo:.0f} to {one.lpi_hi:.0f})"
            for one in found.open_verdicts
        ]
        yield f"A sieve test could change the class at {counted(len(where), 'sounding')}: {listed(where, 6)}."
    elif found.open_verdicts is not None:
        yield "Nowhere would one standard error of Fc move LPI across 5 or 15."
    if found.doubtful:
        thickest = listed((f"{one.name} ({one.value:.1f} m)" for one in found.doubtful), 4)
        yield (
            "Soil that may be liquefiable silt or clay, which a plasticity test would settle, is thickest at "
            f"{thickest}."
        )


def of_the_site(site: Site) -> list[str]:
    """Return what holds for all scenarios: which one governs, what lies elsewhere, and what is assumed."""
    governing = [on_governing(site.plan, site.governing)] if len(site.cases) > 1 else []
    how = mixture_of(one.settings for one in site.outcomes)
    mixed = [f"The maps mix design cases: {how}."] if how else []
    elsewhere = on_other_sites(site.spots.elsewhere, site.names)
    return [*governing, *mixed, *elsewhere, *site.assumptions, *on_boreholes(site), *warnings_in(site.on_strata)]


def closing_lines(site: Site, maps: Sequence[SiteMap]) -> Iterator[str]:
    """Yield the lines that end the log."""
    if len(site.cases) > 1:
        yield on_governing(site.plan, site.governing)
    for found in findings_of(site, maps):
        yield ", ".join(filter(None, ("Findings", site.label(found.case)))) + ": " + " ".join(sentences(found))
