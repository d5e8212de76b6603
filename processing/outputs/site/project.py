"""The QGIS project of a screened site. It is a project of its own: the user's is never touched."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsExpressionContextUtils,
    QgsFields,
    QgsLayoutItemLabel,
    QgsLayoutItemMap,
    QgsPalLayerSettings,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsReferencedRectangle,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)

from ....core.errors import LiqScreenError
from ....core.figures.sitemap import MAX_LABELS
from ....core.messages import Reporter
from ....core.site.maps import SiteMap
from ....core.site.site import Site
from ....core.storage.staging import Staging
from ....core.version import VERSION
from ...inputs.site import SiteOnMap
from .. import stored_styles, styles
from .basemap import COPY, Basemap
from .contents import SCENARIOS, SURFACES, ProjectContents, key_of
from .files import FAR_TITLE, GEOPACKAGE, PICTURE, POINTS_TITLE, PROJECT, SiteRaster, points_table
from .print_layout import FAR, add_layout, export_png
from .rerun.open_project import let_go
from .sheets import sized_font


@dataclass(frozen=True, eq=False)
class SiteOutputs:
    """A screened site whose tables and rasters have been written."""

    screened: SiteOnMap
    maps: Sequence[SiteMap]
    tables: Mapping[str, QgsFields]
    bounds: Mapping[str, Sequence[str]]
    """For each table of points, the field that flags a lower bound."""
    rasters: Sequence[SiteRaster]
    basemap: Basemap | None = None

    def main_layers(self) -> dict[str, str]:
        """Return the names, by key and from the bottom up, of the layers that a run adds: the governing scenario's."""
        site = self.screened.site
        lpi = self.maps[0]
        layers = {}
        if lpi.map:
            layers[f"{lpi.column.name}.tif"] = lpi.title
        if lpi.map and lpi.map.far.share:
            layers[FAR] = FAR_TITLE
        return {
            **layers,
            f"{GEOPACKAGE}|layername={points_table(site, site.governing)}": self.points_title(site.governing),
        }

    def points_title(self, case: int) -> str:
        """Return the name of a scenario's points."""
        return ", ".join(filter(None, (POINTS_TITLE, self.screened.site.label(case))))


def write_project(staging: Staging, mapped: SiteOutputs, log: Reporter) -> tuple[ProjectContents, dict[str, str]]:
    """Write the project with its print layout, and a picture of that. Return too the key of each layer, by its id."""
    site, plane = mapped.screened.site, mapped.screened.plane
    project = QgsProject()
    try:
        project.setFileName(staging.path(PROJECT))
        project.writeEntryBool("Paths", "/Absolute", False)
        project.setTitle(site.heading.title)
        project.setCrs(plane.crs)
        if plane.crs.isValid():
            project.setEllipsoid("WGS84")
        QgsExpressionContextUtils.setProjectVariable(project, "liqscreen_version", VERSION)

        shown = _add_layers(project, staging, mapped, log)
        under = mapped.basemap and mapped.basemap.copy(staging.path(COPY))
        if under:
            project.addMapLayer(under, False)
            project.layerTreeRoot().addLayer(under).setExpanded(False)
        spots = plane.units(site.spots.points)
        if np.isfinite(spots).any():
            extent = QgsRectangle(*np.nanmin(spots, axis=0).tolist(), *np.nanmax(spots, axis=0).tolist())
            for layer in (layer for layer in shown if isinstance(layer, QgsRasterLayer)):
                extent.combineExtentWith(layer.extent())
            extent.grow(max(0.04 * max(extent.width(), extent.height()), 5.0 / plane.scale[1]))
            project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(extent, plane.crs))
            layers = {key_of(layer.source(), Path(staging.path(""))): layer for layer in project.mapLayers().values()}
            layout = add_layout(project, site, mapped.maps, layers, extent, plane, under)
            is_offline = under is None or (mapped.basemap is not None and mapped.basemap.is_local)
            export_png(layout, staging.path(PICTURE), None if is_offline else under)
        if not project.write():
            raise LiqScreenError(f"The project cannot be written: {project.error()}")
        scratch = Path(staging.path(""))
        keys = {layer.id(): key for layer in project.mapLayers().values() if (key := key_of(layer.source(), scratch))}
        return _contents(project, keys, site), keys
    finally:
        for layer in project.mapLayers().values():  # the files are about to be moved
            let_go(layer)
        project.clear()


def _contents(project: QgsProject, keys: Mapping[str, str], site: Site) -> ProjectContents:
    items = [item for layout in project.layoutManager().printLayouts() for item in layout.items()]
    return ProjectContents(
        layers={
            keys[node.layerId()]: node.name() for node in project.layerTreeRoot().findLayers() if node.layerId() in keys
        },
        captions={item.id(): item.text() for item in items if isinstance(item, QgsLayoutItemLabel)},
        pages=sorted(item.id() for item in items if isinstance(item, QgsLayoutItemMap)),
        governing=site.governing,
        scenarios=list(site.plan.names),
    )


def _table(
    project: QgsProject, staging: Staging, name: str, fields: QgsFields, style: styles.Style | None, log: Reporter
) -> QgsVectorLayer:
    layer = QgsVectorLayer(f"{staging.path(GEOPACKAGE)}|layername={name}", name, "ogr")
    stored_styles.dress(layer, fields, style)
    stored_styles.store_style(layer, staging.path(GEOPACKAGE), log)
    project.addMapLayer(layer, False)
    return layer


def _add_layers(project: QgsProject, staging: Staging, mapped: SiteOutputs, log: Reporter) -> list[Any]:
    """Fill the layer tree, and return the layers that are visible. Several scenarios each get a group."""
    site = mapped.screened.site
    root = project.layerTreeRoot()
    tables = dict(mapped.tables)

    def table(name: str, title: str, style: styles.Style | None) -> QgsVectorLayer:
        layer = _table(project, staging, name, tables.pop(name), style, log)
        layer.setName(title)
        return layer

    def style_points(name: str, layer: QgsVectorLayer) -> None:
        styles.lpi_points(mapped.bounds[name])(layer)
        _label(layer, mapped.screened.source.origin.id_field, len(site.outcomes) <= MAX_LABELS)

    scenarios = root.addGroup(SCENARIOS) if site.suffixes else None
    for case in site.cases:
        group = root if scenarios is None else scenarios.addGroup(site.label(case))
        name = points_table(site, case)
        group.addLayer(table(name, mapped.points_title(case), partial(style_points, name)))
        if "far" in tables:  # outside the scenarios' groups, as it hatches every map
            root.insertLayer(1 if scenarios is None else 0, table("far", FAR_TITLE, styles.hatched))
        rasters = [one for one in mapped.rasters if one.case == case or scenarios is None]
        _add_rasters(project, group, staging, rasters, log)
        group.setExpanded(case == site.governing)
    if scenarios is not None:
        scenarios.setIsMutuallyExclusive(True, site.governing)
        _add_rasters(project, root, staging, [one for one in mapped.rasters if one.case is None], log)
    group = root.addGroup("Tables")
    for name in list(tables):
        group.addLayer(table(name, name, None))
    group.setExpanded(False)
    return [layer for layer in root.checkedLayers() if layer.isSpatial()]


def _add_rasters(
    project: QgsProject, parent: Any, staging: Staging, rasters: Sequence[SiteRaster], log: Reporter
) -> None:
    """Add a group of rasters, one visible at a time: that of LPI, if there is one."""
    if not rasters:
        return
    group = parent.addGroup(SURFACES)
    has_lpi = rasters[0].file.startswith("lpi")
    for raster in rasters:
        layer = QgsRasterLayer(staging.path(raster.file), raster.band.title, "gdal")
        raster.band.style(layer)
        layer.renderer().setOpacity(0.85)
        metadata = layer.metadata()
        metadata.setAbstract(raster.verdict)
        layer.setMetadata(metadata)
        stored_styles.store_style(layer, staging.path(raster.file), log)
        project.addMapLayer(layer, False)
        node = group.addLayer(layer)
        is_shown = has_lpi and raster is rasters[0]
        node.setItemVisibilityChecked(is_shown)
        node.setExpanded(is_shown)
    if has_lpi:
        group.setIsMutuallyExclusive(True, 0)


def _label(points: QgsVectorLayer, field: str, enabled: bool) -> None:
    text = QgsTextFormat.fromQFont(sized_font(7))
    text.buffer().setEnabled(True)
    text.buffer().setSize(0.6)
    settings = QgsPalLayerSettings()
    settings.fieldName = field
    settings.dist = 1.6
    settings.setFormat(text)
    points.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    points.setLabelsEnabled(enabled)
