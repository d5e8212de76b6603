"""The last step of a screening, on the main thread: the new results take the place of the earlier ones."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import QgsMapLayer, QgsProject

from ....core.errors import LiqScreenError
from ....core.storage.staging import Staging
from ....core.text import listed
from ...framework.feedback import Feedback
from ..geopackage import give_extents
from .contents import ProjectContents
from .files import GEOPACKAGE, PROJECT
from .project import SiteOutputs, write_project
from .rerun import open_project, users_tables
from .rerun.looks import stored_looks
from .rerun.merging import merge
from .rerun.project_file import ProjectFile
from .rerun.revision import Revision


def publish(
    staging: Staging,
    mapped: SiteOutputs,
    run: Mapping[str, Any],
    project: QgsProject | None,
    inputs: list[QgsMapLayer],
    log: Feedback,
) -> None:
    """Write the project, keep the user's work, and swap. ``inputs`` are layers that the run itself opened."""
    log.check_cancel()
    if mapped.basemap and mapped.basemap.is_gone:
        mapped = replace(mapped, basemap=None)
    folder = staging.folder
    manifest = staging.earlier()
    site = mapped.screened.site
    held = open_project.holding(folder, manifest, [*(project.mapLayers().values() if project else ()), *inputs])
    earlier = ProjectContents.of(manifest)
    looks = stored_looks(folder, earlier.layers)
    moved = users_tables.carry_over(staging, list(mapped.tables), log)
    edited = [] if moved is None else [GEOPACKAGE]
    give_extents(staging.path(GEOPACKAGE))
    contents, keys = write_project(staging, mapped, log)
    table = f"{GEOPACKAGE}|layername="
    revision = Revision(earlier, contents, looks, {table + old: table + new for old, new in (moved or {}).items()})
    fresh = ProjectFile(staging.path(PROJECT), folder)
    fresh.forget_scratch_folder(Path(staging.path("")), keys, mapped.basemap.path if mapped.basemap else "")
    fresh.save(staging.path(PROJECT))
    if _keep_edits(staging, fresh, revision, log):
        edited.append(PROJECT)
    record = {
        "scenario": site.plan.caption(),
        "settings": mapped.screened.parameters,
        "run": run,
        "surfaces": {one.title: one.verdict for one in mapped.maps},
        "tables": list(mapped.tables),
        "project": contents.for_manifest(),
        "edited": edited,
    }
    log.check_cancel()
    shown = open_project.OpenProject(project, folder) if project else None
    with open_project.closed(held):
        report_backups(staging.commit(record), log)
    if shown:
        merge(shown, fresh, revision, log)


def report_backups(backups: list[Path], log: Feedback) -> None:
    """Say which files were set aside."""
    if backups:
        names = listed((path.name for path in backups), 6)
        log.warn(f"Files that are yours, or may have changed since LiqScreen wrote them, are kept as {names}.")


def _keep_edits(staging: Staging, fresh: ProjectFile, revision: Revision, log: Feedback) -> bool:
    """Put the earlier project, revised, in place of the fresh one if it may hold edits. Return whether so."""
    path = staging.folder / PROJECT
    manifest = staging.earlier()
    if PROJECT not in manifest.files or not path.is_file():
        return False
    if manifest.is_unchanged(path) and PROJECT not in manifest.contents.get("edited", ()):
        return False
    try:
        edited = ProjectFile(path, staging.folder)
    except LiqScreenError as error:
        log.warn(f"{error} A new one takes its place.")
        return False
    merge(edited, fresh, revision, log)
    edited.save(staging.path(PROJECT))
    log.info(f"{PROJECT} keeps your edits, and shows the new results. For a fresh project, delete it first.")
    return True
