"""``READINGS``, ``SAMPLES`` and ``STRATA``: a QGIS layer or a file, through the one table reader."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from qgis.core import QgsFeature

from ...core.errors import LiqScreenError, ReadError
from ...core.readers import Contents, open_file
from ...core.readers.labels import vocabularies
from ...core.readers.options import ReadOptions
from ...core.readers.side_tables.opening import read_side_tables
from ...core.readers.tables.table import Schema, Table, parse_choice
from ...core.workflow.settings import Origin
from ..framework import parameters as p
from ..framework.arguments import Arguments
from ..framework.feedback import Feedback
from ..framework.layers import InputLayer
from .layer_tables import layer_readings, layer_tables, naming

Rows = TypeVar("Rows")


_QUANTITIES = {
    "READINGS": tuple(dict.fromkeys((*vocabularies.READINGS.quantities, *vocabularies.BOREHOLES.quantities))),
    "SAMPLES": vocabularies.SAMPLES.quantities,
    "STRATA": vocabularies.STRATA.quantities,
    "LOCATIONS": vocabularies.LOCATIONS.quantities,
}
_EXAMPLES = {
    "READINGS": "depth=Tiefe; qc=Spitze",
    "SAMPLES": "top=From; fc=P200",
    "STRATA": "unit=Code",
    "LOCATIONS": "id=Label; ground=Top",
}


def columns_parameter(name: str, kind: str = "") -> p.Parameter:
    """The text in which a user chooses a table's columns."""
    kind = kind or name
    tip = f"For columns whose names are not recognised, as in '{_EXAMPLES[kind]}', or by number, counted from 1. "
    if kind == "READINGS":
        tip += "A line of the title can be named too. "
    return p.text(
        f"{name}_COLUMNS",
        f"Columns of the {kind.lower()}",
        tip + f"Quantities: {', '.join(_QUANTITIES[kind])}.",
    )


def table_parameters(name: str, label: str, tip: str, kind: str = "") -> list[p.Parameter]:
    """A table as a layer, its twin as a file, and the choice of columns."""
    as_file = (
        "The same as delimited text, a workbook or AGS, and for files that QGIS garbles (title rows, UTF-16, "
        "Shift_JIS)."
    )
    return [
        p.layer(name, label, tip, p.TABLE),
        *p.advanced(p.file(f"{name}_FILE", f"{label}, as a file", as_file), columns_parameter(name, kind)),
    ]


def chosen_columns(arguments: Arguments, name: str, kind: str = "") -> dict[str, str]:
    """Return the user's choice of columns."""
    return parse_choice(arguments.text(f"{name}_COLUMNS"), _QUANTITIES[kind or name], f"{name}_COLUMNS")


def read_table(arguments: Arguments, name: str, kind: str = "") -> TableInput | None:
    """Return a table in whichever of its two forms is given."""
    layer = arguments.layer(name)
    path = arguments.text(f"{name}_FILE")
    if layer and path:
        raise LiqScreenError(f"Give {name} or {name}_FILE, not both.")
    return TableInput(name, layer, path, chosen_columns(arguments, name, kind)) if layer or path else None


@dataclass(frozen=True, eq=False)
class TableInput:
    """A table that is given, as a layer or else as a file."""

    name: str
    layer: InputLayer | None
    path: str
    columns: Mapping[str, str]

    @property
    def file(self) -> str:
        """The path of its file, if it has one."""
        return self.layer.address.path if self.layer else self.path

    def origin(self) -> Origin:
        """Return what finds a table of readings again."""
        if self.layer is None:
            return Origin(file=os.path.abspath(self.path))
        address = self.layer.address
        if address.path:
            return Origin(layer=address.layer_id, uri=address.uri, provider=address.provider)
        return Origin(layer=address.layer_id)

    def soundings(self, options: ReadOptions, log: Feedback) -> Contents:
        """Return the soundings of a table of readings."""
        if self.layer is None:
            return open_file(self.path, options)
        contents = layer_readings(self.layer.source, self.name, options, log.check_cancel)
        if "" in contents.ids and not contents.is_anonymous:
            log.warn(
                "READINGS: rows without an id are not used. If each takes the id above it, give the file as "
                "READINGS_FILE."
            )
        return contents

    def rows(
        self, schema: Schema, convert: Callable[[list[Table], str], Rows], log: Feedback
    ) -> tuple[Rows, list[QgsFeature]]:
        """Return a small table's rows and, for a layer, its features: the rows count them from 1."""
        label = os.path.basename(self.path) or self.name
        features = []
        schema = replace(schema, chosen=self.columns)
        with naming(label):
            if self.layer is None:
                tables = read_side_tables(self.path, schema)
            else:
                features = self.layer.features(log)
                tables = list(layer_tables(self.layer.fields.names(), features, schema, log.check_cancel))
            converted = convert(tables, label)
            if not any(table.lines for table in tables):
                raise ReadError("no rows with numbers under the header")
        for remark in dict.fromkeys(remark for table in tables for remark in table.messages):
            log.warn(f"{label}: {remark}.")
        passed = [row for table in tables for row in table.others]
        if passed:
            log.info(f"{label}: {len(passed)} rows without numbers passed over, from {tables[0].place} {passed[0][0]}.")
        used = ", ".join(f"{quantity} = '{column}'" for quantity, column in tables[0].labels.items())
        log.info(f"{label}: columns {used}.")
        return converted, features
