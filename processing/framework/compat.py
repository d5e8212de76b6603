"""The differences between QGIS 3.22 and 4.x."""

from __future__ import annotations

import json
import sys
from typing import Any

from qgis.core import Qgis, QgsField, QgsLayoutItemPicture, QgsUnitTypes
from qgis.PyQt.QtCore import QMetaType, QVariant

_HAS_METATYPES = Qgis.QGIS_VERSION_INT >= 33800
_HOLDER = QMetaType.Type if _HAS_METATYPES else QVariant
_TYPES = {float: _HOLDER.Double, int: _HOLDER.Int, str: _HOLDER.QString if _HAS_METATYPES else _HOLDER.String}

_DISTANCES = getattr(Qgis, "DistanceUnit", None)
METRES = _DISTANCES.Meters if _DISTANCES else QgsUnitTypes.DistanceUnit.DistanceMeters
KILOMETRES = _DISTANCES.Kilometers if _DISTANCES else QgsUnitTypes.DistanceUnit.DistanceKilometers

_PICTURES = getattr(Qgis, "PictureFormat", None)
SVG_PICTURE = _PICTURES.SVG if _PICTURES else QgsLayoutItemPicture.Format.FormatSVG


def new_field(name: str, kind: type) -> QgsField:
    """Return a field for ``float``, ``int`` or ``str``."""
    return QgsField(name, _TYPES[kind])


def holds_integers(field: QgsField) -> bool:
    """Tell whether a field is of a whole-number type."""
    return field.type() in (_TYPES[int], _HOLDER.LongLong)


def plain_value(value: Any) -> Any:
    """Return None for an empty attribute, which Qt5 gives as a null QVariant."""
    if isinstance(value, dict):  # GeoJSON gives our stored settings back as objects
        return json.dumps(
            {"format": value.get("format"), **value} if "format" in value else value, separators=(",", ":")
        )
    return None if value is None or (isinstance(value, QVariant) and value.isNull()) else value


def desktop() -> Any:
    """Return the desktop's ``iface``; None in a script or in qgis_process."""
    return getattr(sys.modules.get("qgis.utils"), "iface", None)


def stack_in_group(details: Any, group: str, height: int) -> None:
    """Have results loaded in a fixed order. Without a group, 3.38 to 3.42 put each above the selected layer."""
    if Qgis.QGIS_VERSION_INT >= 33200:
        details.groupName, details.layerSortKey = group, height


def crs_text(crs: Any) -> str:
    """Return a CRS as GDAL takes it; nothing if it is not valid."""
    return crs.toWkt(crs.WktVariant.WKT_PREFERRED_GDAL) if crs.isValid() else ""
