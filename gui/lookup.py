"""From a row of a result layer back to its sounding, computed with the settings stored in that row."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsExpression, QgsFeature, QgsFeatureRequest, QgsProject, QgsProviderRegistry, QgsVectorLayer

from ..core import results
from ..core.errors import LiqScreenError, ReadError
from ..core.liquefaction.assessment import Assessment
from ..core.paths import FileFinder
from ..core.readers import open_file
from ..core.readers.units import Units
from ..core.recipe import Recipe
from ..core.samples import Stratum
from ..core.soil.layers import field_suffixes
from ..core.soil.profile import SoilProfile
from ..core.sounding import Sounding
from ..core.text import id_key
from ..processing.compat import plain_value
from ..processing.tables import layer_readings

SETTINGS_FIELDS = ("soil_set", "liq_set")


@dataclass(frozen=True)
class Log:
    """What the dock draws."""

    name: str
    result: SoilProfile | Assessment
    soil: SoilProfile | None
    layers: tuple[Stratum, ...]
    is_stale: bool
    """True if the readings no longer give the row's numbers."""


def is_result_layer(layer: Any) -> bool:
    """Tell whether a layer's rows carry their settings."""
    return isinstance(layer, QgsVectorLayer) and any(layer.fields().lookupField(name) >= 0 for name in SETTINGS_FIELDS)


def log_of(layer: QgsVectorLayer, feature: QgsFeature) -> Log:
    """Compute a point's log again, or raise with the reason why it has none."""
    row = {name.lower(): plain_value(value) for name, value in zip(layer.fields().names(), feature.attributes())}
    soil, liquefaction = (Recipe.from_text(row[name]) if row.get(name) else None for name in SETTINGS_FIELDS)
    recipe = liquefaction or soil
    if recipe is None:
        raise LiqScreenError(f"This point failed: {row.get('liq_note') or row.get('soil_note') or 'it has no results'}")
    written = row.get(str(recipe.origin.get("id_field", "cpt_id")).lower())
    name = written if isinstance(written, str) else id_key(written)
    sounding = _sounding(layer, row, name, recipe)
    profile, assessment = recipe.run(sounding)
    computed = results.liquefaction_row(assessment) if assessment else {}
    soil_profile = None
    if soil:
        soil_profile = profile if soil is recipe else soil.run(sounding)[0]
    if soil and soil_profile and soil.layers:
        computed.update(results.soil_row(soil_profile, soil.layers, field_suffixes(soil.layers)))
    shared = [
        (row[key], value)
        for key, value in computed.items()
        if isinstance(value, float) and isinstance(row.get(key), float)
    ]
    is_stale = any(abs(stored - value) > 0.01 * (1.0 + abs(value)) for stored, value in shared)
    return Log(name or sounding.id, assessment or profile, soil_profile, soil.layers if soil else (), is_stale)


def _sounding(layer: QgsVectorLayer, row: dict[str, Any], name: str, recipe: Recipe) -> Sounding:
    path = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path") or ""
    try:
        return _from_origin(row, name, recipe, os.path.dirname(path))
    except ReadError:
        # A screened site carries its readings in the table 'profile', so it still draws on another computer.
        profile = (
            QgsVectorLayer(f"{path}|layername=profile", "profile", "ogr") if path.lower().endswith(".gpkg") else None
        )
        if profile is None or not profile.isValid():
            raise
        return _from_layer(profile, name, Units(), {})


def _from_origin(row: dict[str, Any], name: str, recipe: Recipe, layer_folder: str) -> Sounding:
    origin, project = recipe.origin, QgsProject.instance()
    columns = origin.get("columns", {})
    if "layer" in origin:
        table = project.mapLayer(origin["layer"])
        if table is None and origin.get("provider") in ("ogr", "delimitedtext", "spatialite") and _is_local(origin):
            table = QgsVectorLayer(origin["uri"], "readings", origin["provider"])
        if table is not None and table.isValid() and table.featureCount():
            return _from_layer(table, name, recipe.units, columns)
        if not row.get("file"):
            raise ReadError(
                "The readings table that made this layer is gone. Save it to a file, and run the algorithm again."
            )
    written = origin.get("file") or row.get("src_path") or row.get("file") or ""
    finder = FileFinder("", layer_folder, project.homePath())
    own = [str(row["file"])] if row.get("file") and "file" not in origin else []
    for candidate in (written, *own, os.path.basename(written)):
        try:
            path = finder.find(candidate)
        except ReadError:
            continue
        return open_file(path, recipe.units, columns).pick(name)
    raise ReadError(f"{written}: file not found. Put it back, or beside the layer or the project.")


def _is_local(origin: Any) -> bool:
    """A stored address is only opened if it is a file on this computer."""
    return os.path.isfile(QgsProviderRegistry.instance().decodeUri(origin["provider"], origin["uri"]).get("path") or "")


def _from_layer(table: QgsVectorLayer, name: str, units: Units, columns: dict[str, str]) -> Sounding:
    """Fetch only this sounding's rows if the id is written plainly; else read the table."""
    column = columns.get("id", "cpt_id")
    if table.fields().lookupField(column) >= 0:
        request = QgsFeatureRequest(QgsExpression(QgsExpression.createFieldEqualityExpression(column, name)))
        if next(table.getFeatures(QgsFeatureRequest(request).setLimit(1)), None) is not None:
            return layer_readings(table, table.name(), units, columns, lambda: None, request).get(id_key(name))
    return layer_readings(table, table.name(), units, columns, lambda: None).pick(name)
