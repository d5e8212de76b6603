"""The QGIS project of a screened site. It is a project of its own: the user's is never touched."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from qgis.core import (
    QgsExpressionContextUtils,
    QgsFields,
    QgsPalLayerSettings,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsReferencedRectangle,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)

from ...core.errors import LiqScreenError
from ...core.figures.sitemap import MAX_LABELS
from ...core.output.staging import Staging
from ...core.version import VERSION
from ...core.workflow.site import Site
from ...core.workflow.site_maps import SiteMap
from ..inputs.plane import Plane
from . import stored_styles, styles
from .print_layout import add_layout, export_png, sized_font
from .site_files import FAR_TITLE, GEOPACKAGE, PICTURE, POINTS_TITLE, PROJECT, SiteRaster


def write_project(
    staging: Staging,
    site: Site,
    plane: Plane,
    tables: Mapping[str, QgsFields],
    rasters: Sequence[SiteRaster],
    lpi: SiteMap,
    id_field: str,
) -> None:
    """Write the project, with relative paths and a print layout, and a picture of that layout."""
    project = QgsProject()
    try:
        project.setFileName(staging.path(PROJECT))
        project.writeEntryBool("Paths", "/Absolute", False)
        project.setTitle(site.title)
        project.setCrs(plane.crs)
        if plane.crs.isValid():
            project.setEllipsoid("WGS84")
        QgsExpressionContextUtils.setProjectVariable(project, "liqscreen_version", VERSION)
        points = _table(project, staging, "points", tables["points"], styles.lpi_points(site.coverage))
        points.setName(POINTS_TITLE)
        _label(points, id_field, len(site.outcomes) <= MAX_LABELS)
        project.layerTreeRoot().addLayer(points)
        shown = [points]
        if "far" in tables:
            shown.append(_table(project, staging, "far", tables["far"], styles.hatched))
            shown[-1].setName(FAR_TITLE)
            project.layerTreeRoot().addLayer(shown[-1])
        shown += _add_rasters(project, staging, rasters)
        group = project.layerTreeRoot().addGroup("Tables")
        for name in tables:
            if name not in ("points", "far"):
                group.addLayer(_table(project, staging, name, tables[name], None))
        group.setExpanded(False)

        spots = plane.units(site.spots.points)
        if np.isfinite(spots).any():
            extent = QgsRectangle(*np.nanmin(spots, axis=0).tolist(), *np.nanmax(spots, axis=0).tolist())
            for layer in shown[1:]:
                extent.combineExtentWith(layer.extent())
            extent.grow(max(0.04 * max(extent.width(), extent.height()), 5.0 / plane.scale[1]))
            project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(extent, plane.crs))
            export_png(add_layout(project, site, lpi, shown, extent, plane), staging.path(PICTURE))
        if not project.write():
            raise LiqScreenError(f"The project cannot be written: {project.error()}")
    finally:
        project.clear()  # closes the files, which are about to be moved


def _table(
    project: QgsProject, staging: Staging, name: str, fields: QgsFields, style: styles.Style | None
) -> QgsVectorLayer:
    layer = QgsVectorLayer(f"{staging.path(GEOPACKAGE)}|layername={name}", name, "ogr")
    stored_styles.dress(layer, fields, style)
    stored_styles.store_style(layer, GEOPACKAGE)
    project.addMapLayer(layer, False)
    return layer


def _add_rasters(project: QgsProject, staging: Staging, rasters: Sequence[SiteRaster]) -> list[QgsRasterLayer]:
    """Add the rasters, one visible at a time, and return the LPI surface if there is one."""
    if not rasters:
        return []
    group, shown = project.layerTreeRoot().addGroup("Surfaces"), []
    for raster in rasters:
        layer = QgsRasterLayer(staging.path(raster.file), raster.band.title, "gdal")
        raster.band.style(layer)
        layer.renderer().setOpacity(0.85)
        metadata = layer.metadata()
        metadata.setAbstract(raster.verdict)
        layer.setMetadata(metadata)
        stored_styles.store_style(layer, staging.path(raster.file))
        project.addMapLayer(layer, False)
        node, is_lpi = group.addLayer(layer), raster.file == "lpi.tif"
        node.setItemVisibilityChecked(is_lpi)
        node.setExpanded(is_lpi)
        shown += [layer] * is_lpi
    if shown:
        group.setIsMutuallyExclusive(True, 0)
    return shown


def _label(points: QgsVectorLayer, field: str, enabled: bool) -> None:
    text = QgsTextFormat.fromQFont(sized_font(7))
    text.buffer().setEnabled(True)
    text.buffer().setSize(0.6)
    settings = QgsPalLayerSettings()
    settings.fieldName, settings.dist = field, 1.6
    settings.setFormat(text)
    points.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    points.setLabelsEnabled(enabled)
