"""A GeoPackage's tables, through OGR, whether GDAL's exceptions are on or off.

Python's sqlite3 is kept away from files that QGIS may have open: it can be another copy of SQLite, and two of those
in one process break each other's locks.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from osgeo import gdal

from ...core.errors import LiqScreenError

STYLES = "layer_styles"


class _Handle:
    """A dataset that is closed when its block ends, whoever still refers to this."""

    def __init__(self, dataset: Any) -> None:
        self.dataset = dataset

    def __getattr__(self, name: str) -> Any:
        return getattr(self.dataset, name)


@contextmanager
def opened(path: str, update: bool = True) -> Iterator[Any]:
    """Open a GeoPackage. Any failure of GDAL's within the block is raised as ours."""
    failures: list[str] = []

    def keep(level: int, _: int, message: str) -> None:
        if level >= gdal.CE_Failure:
            failures.append(message)

    handle = _Handle(None)
    gdal.PushErrorHandler(keep)
    try:
        mode = gdal.OF_UPDATE if update else gdal.OF_READONLY
        handle.dataset = gdal.OpenEx(path, gdal.OF_VECTOR | gdal.OF_RASTER | mode, allowed_drivers=["GPKG"])
        if handle.dataset is None:
            raise RuntimeError("it is no GeoPackage")
        yield handle
    except RuntimeError as error:
        failures.append(str(error))
    finally:
        handle.dataset = None
        gdal.PopErrorHandler()
    if failures:
        raise LiqScreenError(f"{path} cannot be {'written' if update else 'read'}: {failures[0]}")


def select(database: Any, sql: str) -> list[list[Any]]:
    """Return the rows of a query."""
    result = database.ExecuteSQL(sql)
    if result is None:
        return []
    try:
        return [[row.GetField(index) for index in range(row.GetFieldCount())] for row in result]
    finally:
        database.ReleaseResultSet(result)


def count_rows(table: Any) -> int:
    """Count a table's rows, without trusting the number that is stored beside them."""
    table.SetAttributeFilter("1 = 1")
    return int(table.GetFeatureCount())


def give_extents(path: str) -> None:
    """Give each layer without a geometry the extent of the others, or none. GDAL prints an error on seeking its own."""
    with opened(path) as database:
        select(
            database,
            "UPDATE gpkg_contents SET (min_x, min_y, max_x, max_y) = (SELECT ifnull(min(min_x), 0), "
            "ifnull(min(min_y), 0), ifnull(max(max_x), 0), ifnull(max(max_y), 0) FROM gpkg_contents) "
            "WHERE data_type = 'features' AND min_x IS NULL AND table_name IN ('points', 'far')",
        )


def quoted(name: str) -> str:
    """Return a table's name for SQL."""
    return '"' + name.replace('"', '""') + '"'


def styles_of(database: Any, table: str) -> list[Any]:
    """Return the features of the styles that are stored for a table."""
    return [style for style in database.GetLayerByName(STYLES) or () if style["f_table_name"] == table]
