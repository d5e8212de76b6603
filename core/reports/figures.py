"""The maps, sections and charts of a site's report, each with a caption that stands alone."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ..figures.charts import MOST_DOTS, plot_site_charts
from ..figures.section import plot_section
from ..figures.sitemap import MAPS_A_PAGE, BasePicture, draw_hazard, draw_layers, draw_plan
from ..ground.section import Section
from ..site.maps import SiteMap
from ..site.site import Site
from ..text import listed
from .page import Page

SOIL_MAPS = {
    "top": "The top",
    "thk": "Thickness",
    "fc": "Fines content Fc",
    "drs": "Corrected relative density Dr*",
    "dcs": "Clean-sand density dcs",
}
SECTION_SIZE = (10.7, 6.3)
"""In inches."""
SMALL_MAP = 170.0
"""The height of a short report's map, in points."""


def add_plan(page: Page, site: Site, section: Section | None, base: BasePicture | None) -> None:
    """Add the plan of the soundings."""
    caption = "Plan of the soundings, by how each ends. The indices need the top 20 m."
    unplaced = len(site.outcomes) - len(site.mapped_points)
    if unplaced:
        caption += f" {unplaced} of them have no position, or lie at another site, and are not shown."
    page.figure(partial(draw_plan, site, section.line.vertices if section else None, base), "The plan", caption)


def add_hazard_map(page: Page, site: Site, one: SiteMap, base: BasePicture | None, is_small: bool = False) -> None:
    """Add a map of LPI or of settlement."""
    case = one.case or 0
    subject = f"{one.title}, kriged between the soundings, which" if one.map else "Plan of the soundings, which"
    parts = [f"{subject} have the colour of their LPI class.", site.plan.named_caption(case)]
    if site.is_bound(case).any():
        parts.append("A triangle is a lower bound.")
    parts += _on_hatching([one])
    if one.is_poor:
        parts.append("The surface is no better than the mean: do not read a pattern from it.")
    if any(text.code == "smoothed_away" for text in one.messages):
        parts.append("At some soundings the surface is a class too low: trust the points there.")
    draw = partial(draw_hazard, site, one, base, *([SMALL_MAP] if is_small else []))
    page.figure(draw, f"The map of {one.title}", " ".join(parts))


def _on_hatching(maps: Sequence[SiteMap]) -> list[str]:
    reaches = [one.map.far.reach_m for one in maps if one.map and one.map.far.share]
    return [f"Hatched ground lies over {reach:.0f} m from every sounding, and is a guess." for reach in reaches[:1]]


def add_sections(page: Page, site: Site, section: Section) -> None:
    """Add the section by unit, if there are units, and by soil."""
    scenario = site.plan.named_caption(site.governing)
    draw = partial(plot_section, section, "", SECTION_SIZE)
    place = "along the site's long axis; the plan shows its line"
    bars = "Only soundings near the line are drawn, with red bars where they liquefy."
    if section.units:
        page.figure(partial(draw, True), "The section of the units", f"The units {place}. {bars} {scenario}")
    hatching = " Red outlines with hatching mark ground that liquefies between them."
    if section.far.any():
        hatching += f" Hatching the other way marks ground over {section.model.reach.metres:.0f} m from every sounding."
    page.figure(draw, "The section", f"{section.model.quantity.title} {place}. {bars}{hatching} {scenario}")


def add_charts(page: Page, site: Site) -> None:
    """Add the behaviour charts of all CPTs."""
    count = sum(len(dots) for point, dots in site.behaviour.items() if point not in site.duplicates)
    if count:
        drawn = f" A random {MOST_DOTS:,} of the {count:,} are drawn." if count > MOST_DOTS else ""
        caption = (
            f"Robertson's behaviour charts for all CPTs, coloured by {'unit' if site.units else 'layer'}. A dot is one "
            f"reading in each half metre of the top 20 m.{drawn} The earthquake plays no part."
        )
        page.figure(partial(plot_site_charts, site), "The charts of the site", caption)


def add_soil_maps(page: Page, site: Site, maps: Sequence[SiteMap], base: BasePicture | None) -> None:
    """Add the maps of each layer, a page for each quantity."""
    for quantity, title in SOIL_MAPS.items():
        drawn = [one for one in maps if one.column.quantity == quantity and one.map]
        for start in range(0, len(drawn), MAPS_A_PAGE):
            some = drawn[start : start + MAPS_A_PAGE]
            parts = [f"{title}, by {'unit' if site.units else 'layer'}. North is up.{_on_blanks(site, quantity)}"]
            parts += _on_hatching(some)
            if poor := [one.column.layer.label for one in some if one.is_poor and one.column.layer]:
                parts.append(f"Do not read a pattern from {listed(poor)}: the mean does as well.")
            page.figure(partial(draw_layers, site, some, base), f"The maps of {title}", " ".join(parts))


def _on_blanks(site: Site, quantity: str) -> str:
    is_density = quantity in ("drs", "dcs")
    if not site.units:
        return " Blank where the layer is not sand, or is not measured nearby." if is_density else ""
    if quantity == "thk":
        return " Blank where no sounding nearby reaches the unit."
    return f" Blank where the unit is missing{', is not sand' if is_density else ''}, or is not measured nearby."
