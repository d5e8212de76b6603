"""``LOCATIONS``: the positions, levels and water depths of a folder's soundings, as a layer or a file."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass, replace

from qgis.core import QgsFields

from ....core.errors import LiqScreenError
from ....core.readers.positions.table import Location, LocationTable, locations_in, read_locations
from ....core.sounding import Position
from ....core.workflow.jobs import PointFields
from ...framework import parameters as p
from ...framework.arguments import Arguments
from ...framework.feedback import Feedback
from ...framework.layers import FieldChoice
from .. import tables
from ..geometry.plane import locate
from ..layer_tables import cell_text, naming
from .source import StatedFields, read_stated_fields


def location_parameters() -> list[p.Parameter]:
    """The table in its two forms."""
    tip = (
        "For files that state no position: points, or a table with x and y. Any column may hold the ids or the file "
        "names. Its positions, ground levels and water depths come before the files'. Empty: such a table in the "
        "folder is used where a file states no position."
    )
    return tables.table_parameters("LOCATIONS", "Table of positions", tip)


@dataclass(frozen=True, eq=False)
class LocationsInput:
    """The table, if one is given, and the fields of a layer that state a point's own settings."""

    table: tables.TableInput | None
    stated: StatedFields

    def load(self, log: Feedback) -> tuple[LocationTable | None, dict[Location, PointFields]]:
        """Return the table, and what each of a layer's rows states in the chosen fields."""
        given = self.table
        layer = given.layer if given else None
        # The table's own water depths and levels reach the soundings by their labels, whatever they are called.
        chosen = {
            name: one if not one.is_default else FieldChoice(one.parameter) for name, one in self.stated.choices.items()
        }
        stated = StatedFields(chosen).reader(layer.fields if layer else QgsFields())
        if given is None:
            return None, {}
        if layer is None:
            source = os.path.basename(given.path)
            with naming(source):
                return read_locations(given.path, source, given.columns), {}
        features = layer.features(log)
        cells = [(f"feature {row}", list(map(cell_text, one.attributes()))) for row, one in enumerate(features, 1)]
        table = locations_in(given.name, layer.fields.names(), cells, given.columns)
        crs = (layer.crs.authid() or f"WKT:{layer.crs.toWkt()}") if layer.crs.isValid() else None
        drawn = locate(features, layer.crs, layer.transforms, log).coordinates.tolist()
        rows = [
            row if math.isnan(x) else replace(row, position=Position(x, y, crs))
            for row, (x, y) in zip(table.rows, drawn)
        ]
        return replace(table, rows=rows), dict(zip(rows, map(stated, features)))


def read_locations_input(arguments: Arguments) -> LocationsInput:
    """Return ``LOCATIONS`` or, beside a folder, ``INPUT``."""
    table = tables.read_table(arguments, "LOCATIONS")
    points = arguments.layer("INPUT")
    if table and points:
        raise LiqScreenError("Beside FOLDER, INPUT gives the positions, and so does LOCATIONS: give one of them.")
    if points:
        columns = tables.chosen_columns(arguments, "LOCATIONS")
        id_field = arguments.field("ID_FIELD")
        named = {"id": id_field.name} if id_field.name and not id_field.is_default else {}
        table = tables.TableInput("INPUT", points, "", {**named, **columns})
    return LocationsInput(table, read_stated_fields(arguments))
