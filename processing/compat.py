"""The differences between QGIS 3.22 and 4.x."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsField, QgsUnitTypes
from qgis.PyQt.QtCore import QMetaType, QVariant

if Qgis.QGIS_VERSION_INT >= 33800:
    _TYPES = {float: QMetaType.Type.Double, int: QMetaType.Type.Int, str: QMetaType.Type.QString}
    _LONG = QMetaType.Type.LongLong
else:
    _TYPES = {kind: getattr(QVariant, name) for kind, name in ((float, "Double"), (int, "Int"), (str, "String"))}
    _LONG = QVariant.LongLong

_DISTANCES = getattr(Qgis, "DistanceUnit", None)
METRES = _DISTANCES.Meters if _DISTANCES else QgsUnitTypes.DistanceUnit.DistanceMeters
KILOMETRES = _DISTANCES.Kilometers if _DISTANCES else QgsUnitTypes.DistanceUnit.DistanceKilometers


def new_field(name: str, kind: type) -> QgsField:
    """Return a field for ``float``, ``int`` or ``str``."""
    return QgsField(name, _TYPES[kind])


def holds_integers(field: QgsField) -> bool:
    """Tell whether a field is of a whole-number type."""
    return field.type() in (_TYPES[int], _LONG)


def plain_value(value: Any) -> Any:
    """Return None for an empty attribute, which Qt5 gives as a null QVariant."""
    return None if value is None or (isinstance(value, QVariant) and value.isNull()) else value
