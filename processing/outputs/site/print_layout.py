"""The print layout of a screened site: what each page shows."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from qgis.core import (
    QgsLayoutExporter,
    QgsLayoutItemMap,
    QgsLayoutItemPage,
    QgsMapLayerStyle,
    QgsMarkerSymbol,
    QgsPrintLayout,
    QgsProject,
    QgsProperty,
    QgsPropertyCollection,
    QgsRectangle,
    QgsSingleSymbolRenderer,
)
from qgis.PyQt.QtGui import QColor

from ....core.errors import LiqScreenError
from ....core.messages import warnings_in
from ....core.site.maps import SiteMap, lpi_maps
from ....core.site.site import Site
from ....core.text import counted
from ....core.version import VERSION
from ...inputs.geometry.plane import Plane
from .files import GEOPACKAGE, points_table
from .page_layers import MAP_LAYERS, page_layers
from .sheets import MAP, SIDE, SIDE_WIDTH, Sheet, add_legend, add_map, add_north_arrow, add_scale_bar, add_text

FAR = f"{GEOPACKAGE}|layername=far"
LAYOUT = "Liquefaction screening"
ON_THE_PAGE = ("all_bounds", "poor_map", "validation")


def add_layout(
    project: QgsProject,
    site: Site,
    maps: Sequence[SiteMap],
    layers: Mapping[str, Any],
    extent: QgsRectangle,
    plane: Plane,
    basemap: Any,
) -> QgsPrintLayout:
    """Add the layout to a project: a page for each scenario's LPI, and for each map of Fc and Dr*.

    ``layers`` are the project's, by their keys.
    """
    layout = QgsPrintLayout(project)
    layout.undoStack().blockCommands(True)
    layout.initializeDefaults()
    layout.setName(LAYOUT)
    project.layoutManager().addLayout(layout)
    results = [layer.id() for key, layer in layers.items() if key and layer is not basemap]
    soils = (one for one in maps if one.map and one.column.quantity in ("fc", "drs"))
    for number, one in enumerate((*lpi_maps(maps), *soils)):
        if number:
            page = QgsLayoutItemPage(layout)
            page.setPageSize("A4", QgsLayoutItemPage.Orientation.Landscape)
            layout.pageCollection().addPage(page)
        sheet = Sheet(layout, number, "" if one.case == 0 else f" {one.column.name}")
        points = f"{GEOPACKAGE}|layername={points_table(site, one.case or 0)}"
        frame = add_map(sheet, extent, plane)
        own = [layers[key] for key in (points, FAR, f"{one.column.name}.tif") if key in layers]
        add_legend(sheet, own[1:] if one.case is None else own)  # on a map of the soil the points are plain dots
        _add_texts(sheet, site, one, plane)
        add_scale_bar(sheet, frame, frame.extent().width() * plane.scale[0])
        add_north_arrow(sheet, frame)
        # Last, as each item above would have the map work out its layers again.
        frame.setLayers([*own, basemap] if basemap else own)
        frame.setKeepLayerSet(True)
        shown = page_layers([layer.id() for layer in own], results, basemap.id() if basemap else "")
        frame.dataDefinedProperties().setProperty(MAP_LAYERS, QgsProperty.fromExpression(shown))
        if one.case is None:
            frame.setLayerStyleOverrides({own[0].id(): _plain_style(own[0])})
            frame.setKeepLayerStyles(True)
    return layout


def _plain_style(points: Any) -> str:
    """Return the points' style with white dots, for maps on which their LPI would mislead."""
    style = QgsMapLayerStyle()
    renderer = points.renderer().clone()
    points.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple({"color": "white", "size": "1.6"})))
    style.readFromLayer(points)
    points.setRenderer(renderer)
    return style.xmlData()


def _add_texts(sheet: Sheet, site: Site, shown: SiteMap, plane: Plane) -> None:
    add_text(
        sheet, "title", site.heading.title, 15 if len(site.heading.title) < 80 else 10, (MAP[0], 8, 275, 12), bold=True
    )
    said = [message for message in shown.messages if message.code in ON_THE_PAGE]
    checks = " ".join(said) if shown.map else "No LPI surface could be made: see the report."
    if shown.case is not None:
        name = f" {site.label(shown.case)}".rstrip()
        add_text(sheet, "scenario", f"Scenario{name}\n{site.plan.caption(shown.case)}", 7, (SIDE, 119, SIDE_WIDTH, 25))
        if any(message.code == "smoothed_away" for message in shown.messages):
            checks += " Some soundings are a class worse than the surface: trust the points."
        partial = int(site.is_bound(shown.case).sum())
        if partial:
            where = f"{partial} of {len(site.outcomes)} soundings"
            checks += f" LPI is only a lower bound at {where}: there it can be worse."
    elif shown.column.is_density:
        checks += " Blank where the layer is not sand, or not measured. By default Dr* runs high."
    if shown.case is None and site.units:
        checks += " Blank where the unit is missing or not reached."
    if site.spots.elsewhere:
        checks += f" Not shown: {counted(sum(one.owners.size for one in site.spots.elsewhere), 'sounding')} elsewhere."
    label = add_text(sheet, "validation", f"Reliability\n{checks}", 7, (SIDE, 144, SIDE_WIDTH, 32))
    if warnings_in(said):
        label.setFontColor(QColor("#b2182b"))
    signed = ", ".join(filter(None, (site.heading.project_no, site.heading.author, site.heading.date)))
    footer = f"{signed}. Screening, not design. {plane.crs.authid() or 'No CRS'}. LiqScreen {VERSION}."
    add_text(sheet, "footer", footer, 7, (SIDE, 189, SIDE_WIDTH, 12))


def export_png(layout: QgsPrintLayout, path: str, left_out: Any = None) -> None:
    """Save the first page as a picture, if need be without one layer."""
    frame = next(item for item in layout.pageCollection().itemsOnPage(0) if isinstance(item, QgsLayoutItemMap))
    exporter = QgsLayoutExporter(layout)
    properties = QgsPropertyCollection(frame.dataDefinedProperties())
    layers = frame.layers()
    keeps = frame.keepLayerSet()
    if left_out is not None:
        frame.setLayers([layer for layer in frame.layersToRender() if layer is not left_out])
        frame.setDataDefinedProperties(QgsPropertyCollection())
        frame.setKeepLayerSet(True)
    is_saved = exporter.renderPageToImage(0, dpi=130).save(path)
    frame.setDataDefinedProperties(properties)
    frame.setLayers(layers)
    frame.setKeepLayerSet(keeps)
    if not is_saved:
        raise LiqScreenError(f"The map picture '{path}' cannot be written.")
