"""Keep what the user has put into a site's GeoPackage."""

from __future__ import annotations

import os
import shutil
from collections.abc import Collection
from itertools import count

from ....core.errors import LiqScreenError
from ....core.messages import Reporter
from ....core.storage.manifest import Manifest
from ....core.storage.staging import Staging
from ....core.text import listed
from .. import geopackage
from .files import GEOPACKAGE

TABLES_OF_FORMAT_1 = ("points", "layers", "profile", "rejected", "settings")
_HOUSEKEEPING = ("gpkg_", "rtree_", "sqlite_")


def own_tables(manifest: Manifest) -> Collection[str]:
    """Return the tables that the run of a manifest wrote."""
    return manifest.contents.get("tables", TABLES_OF_FORMAT_1) if GEOPACKAGE in manifest.files else ()


def carry_over(staging: Staging, tables: Collection[str], log: Reporter) -> bool:
    """Put the new tables into a copy of the earlier GeoPackage, if that may hold the user's work. Return whether so.

    Only a copy keeps everything: raster tiles, views, styles and projects too.
    """
    earlier = staging.folder / GEOPACKAGE
    manifest = staging.earlier()
    if not earlier.is_file() or (
        manifest.is_unchanged(earlier) and GEOPACKAGE not in manifest.contents.get("edited", ())
    ):
        return False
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
        return False
    with geopackage.opened(copy) as database, geopackage.opened(staging.path(GEOPACKAGE), update=False) as new:
        for index in reversed(range(database.GetLayerCount())):
            if database.GetLayer(index).GetName() in own_tables(manifest):
                database.DeleteLayer(index)
        for name in (name for name in theirs if name.lower() in tables):
            free = next(one for number in count(2) if (one := f"{name}_{number}") not in present)
            geopackage.select(database, f"ALTER TABLE {geopackage.quoted(name)} RENAME TO {geopackage.quoted(free)}")
            log.warn(f"Your table '{name}' in {GEOPACKAGE} is now '{free}', as a result has its name.")
        for name in tables:
            database.CopyLayer(new.GetLayerByName(name), name)
    os.replace(copy, staging.path(GEOPACKAGE))
    if theirs:
        log.info(f"Your own layers stay in {GEOPACKAGE}: {listed(theirs)}.")
    return True
