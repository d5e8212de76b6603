"""Bring the positions that files state into one coordinate system."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCsException, QgsPointXY, QgsUnitTypes

from ....core.messages import Message, note, warning
from ....core.sounding import Position
from ....core.text import counted
from ...framework.compat import METRES
from ...framework.feedback import Feedback

JAPAN_PLANE = {
    f"EPSG:{code}" for codes in (range(2443, 2462), range(6669, 6688), range(30161, 30180)) for code in codes
}


@dataclass(frozen=True)
class PlacedPoint:
    """A position in the common CRS, if it has one there."""

    point: QgsPointXY | None
    messages: tuple[Message, ...] = ()


NOWHERE = PlacedPoint(None, (note("no_position", "no position"),))


def place(
    positions: Sequence[Position | None], assumed: Any, target: Any, context: Any, log: Feedback
) -> tuple[Any, list[PlacedPoint]]:
    """Return the common CRS and each position in it. A position in an unknown CRS is never mixed with known ones."""
    if assumed is not None:
        positions = [position and (position.on_grid or position) for position in positions]
    stated = Counter(position.crs for position in positions if position)
    systems = {code: QgsCoordinateReferenceSystem(code) if code else assumed for code in stated}
    systems = {code: crs if crs is not None and crs.isValid() else assumed for code, crs in systems.items()}
    known = [systems[code] for code, _ in stated.most_common() if systems[code] is not None]
    unknown = sum(count for code, count in stated.items() if systems[code] is None)
    if unknown:
        fate = "have no geometry" if known or target else "keep their coordinates, in a layer without a CRS"
        log.warn(f"No CRS is known for {counted(unknown, 'position')}; they {fate}. Set CRS.")
    if not known and target is None:
        as_written = [PlacedPoint(QgsPointXY(spot.x, spot.y)) if spot else NOWHERE for spot in positions]
        return assumed or QgsCoordinateReferenceSystem(), as_written
    target = target or known[0]
    transforms = {
        code: QgsCoordinateTransform(crs, target, context) for code, crs in systems.items() if crs is not None
    }
    return target, [_moved(spot, transforms.get(spot.crs)) if spot else NOWHERE for spot in positions]


def _moved(position: Position, transform: Any) -> PlacedPoint:
    x, y = position.x, position.y
    if transform is None:
        return PlacedPoint(None, (warning("no_crs", f"the position {x:.12g}, {y:.12g} has no known CRS: set CRS"),))
    source = transform.sourceCrs()
    messages = []
    if position.unit and not source.isGeographic():
        factor = position.unit / QgsUnitTypes.fromUnitToUnitFactor(source.mapUnits(), METRES)
        x, y = (x, y) if abs(factor - 1.0) < 1e-4 else (x * factor, y * factor)  # a survey foot counts as a foot
    if position.survey_axes and source.authid() in JAPAN_PLANE:
        x, y = y, x
        messages.append(note("axes_swapped", "X is read as the northing"))
    impossible = PlacedPoint(
        None, (warning("no_position", f"the position {x:.12g}, {y:.12g} cannot be in {source.authid()}"),)
    )
    if source.isGeographic() and (abs(x) > 360 or abs(y) > 90):
        return impossible
    try:
        return PlacedPoint(transform.transform(QgsPointXY(x, y)), tuple(messages))
    except QgsCsException:
        return impossible
