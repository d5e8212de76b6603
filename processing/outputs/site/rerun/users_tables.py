"""Keep what the user has put into a site's GeoPackage."""

from __future__ import annotations

import os
import shutil
from collections.abc import Collection
from itertools import count

from .....core.errors import LiqScreenError
from .....core.messages import Reporter
from .....core.storage.staging import Staging
from .....core.text import listed
from ... import geopackage
from ..contents import own_tables
from ..files import GEOPACKAGE

_HOUSEKEEPING = ("gpkg_", "rtree_", "sqlite_")


def carry_over(staging: Staging, tables: Collection[str], log: Reporter) -> dict[str, str] | None:
    """Put the new tables into a copy of the earlier GeoPackage; return None if that can hold no work of the user's.

    Else return the new name of each of their tables that had a result's.
    Only a copy keeps everything: raster tiles, views, styles and projects too.
    """
    earlier = staging.folder / GEOPACKAGE
    manifest = staging.earlier()
    if not earlier.is_file() or (
        manifest.is_unchanged(earlier) and GEOPACKAGE not in manifest.contents.get("edited", ())
    ):
        return None
    copy = staging.scratch(GEOPACKAGE)
    for ending in ("", "-wal"):
        if os.path.exists(f"{earlier}{ending}"):
            shutil.copyfile(f"{earlier}{ending}", copy + ending)
    try:
        with geopackage.opened(copy) as database:
            present = [
                name
                for (name,) in geopackage.select(
                    database, "SELECT name FROM sqlite_master WHERE type IN ('table', 'view')"
                )
            ]
            theirs = [
                name
                for name in present
                if name not in (*own_tables(manifest), geopackage.STYLES) and not name.startswith(_HOUSEKEEPING)
            ]
    except LiqScreenError:  # damaged, or no GeoPackage: it is kept as a backup like any other file
        return None
    with geopackage.opened(copy) as database, geopackage.opened(staging.path(GEOPACKAGE), update=False) as new:
        for index in reversed(range(database.GetLayerCount())):
            if database.GetLayer(index).GetName() in own_tables(manifest):
                database.DeleteLayer(index)
        taken = {name.lower() for name in (*present, *tables)}
        moved = {}
        for name in (name for name in theirs if name.lower() in map(str.lower, tables)):
            free = moved[name] = next(one for number in count(2) if (one := f"{name}_{number}").lower() not in taken)
            geopackage.select(database, f"ALTER TABLE {geopackage.quoted(name)} RENAME TO {geopackage.quoted(free)}")
            for style in geopackage.styles_of(database, name):
                style["f_table_name"] = free
                database.GetLayerByName(geopackage.STYLES).SetFeature(style)
            log.warn(f"Your table '{name}' in {GEOPACKAGE} is now '{free}', as a result has its name.")
        for name in tables:
            database.CopyLayer(new.GetLayerByName(name), name)
    os.replace(copy, staging.path(GEOPACKAGE))
    if theirs:
        log.info(f"Your own layers stay in {GEOPACKAGE}: {listed(theirs)}.")
    return moved
