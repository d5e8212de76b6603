"""The last step of a screening, on the main thread: the new results take the place of the earlier ones."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsMapLayer, QgsProject, QgsVectorLayer

from ....core.errors import LiqScreenError
from ....core.storage.staging import Staging
from ....core.text import listed
from ...framework.feedback import Feedback
from ..geopackage import give_extents
from . import open_project, users_tables
from .files import GEOPACKAGE, PROJECT
from .project import SiteOutputs, write_project
from .project_file import ProjectFile, revise
from .revision import POINTS, ProjectContents, Revision, look_of


def publish(
    staging: Staging, mapped: SiteOutputs, project: QgsProject | None, inputs: list[QgsMapLayer], log: Feedback
) -> None:
    """Write the project, keep the user's work, and swap. ``inputs`` are layers that the run itself opened."""
    log.check_cancel()
    folder = staging.folder
    manifest = staging.earlier()
    site = mapped.screened.site
    held = open_project.holding(folder, manifest, [*(project.mapLayers().values() if project else ()), *inputs])
    earlier_look = _earlier_look(folder) if GEOPACKAGE in manifest.files else []
    edited = [GEOPACKAGE] if users_tables.carry_over(staging, list(mapped.tables), log) else []
    give_extents(staging.path(GEOPACKAGE))
    contents = write_project(staging, mapped, log)
    revision = Revision(folder, ProjectContents.of(manifest), contents, earlier_look)
    fresh = ProjectFile(staging.path(PROJECT), folder)
    fresh.forget_scratch_folder(Path(staging.path("")), mapped.basemap.path if mapped.basemap else "")
    fresh.save(staging.path(PROJECT))
    if _keep_edits(staging, fresh, revision, log):
        edited.append(PROJECT)
    record = {
        "scenario": site.plan.caption(),
        "settings": mapped.screened.parameters,
        "surfaces": {one.title: one.verdict for one in mapped.maps},
        "tables": list(mapped.tables),
        "project": contents.for_manifest(),
        "edited": edited,
    }
    log.check_cancel()
    with open_project.closed(held):
        report_backups(staging.commit(record), log)
    if project:
        open_project.revise_open(project, fresh, revision, log)


def report_backups(backups: list[Path], log: Feedback) -> None:
    """Say which files were set aside."""
    if backups:
        names = listed((path.name for path in backups), 6)
        log.warn(f"Files that are yours, or may have changed since LiqScreen wrote them, are kept as {names}.")


def _earlier_look(folder: Path) -> list[tuple[str, str]]:
    """Return the style that the earlier run stored with its points."""
    layer = QgsVectorLayer(f"{folder}/{POINTS}", "", "ogr") if (folder / GEOPACKAGE).is_file() else None
    return look_of(layer.renderer()) if layer is not None and layer.isValid() else []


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
    revise(edited, fresh, revision)
    edited.save(staging.path(PROJECT))
    beside = (
        " The new maps have a print layout of their own, beside the earlier one." if revision.has_other_pages else ""
    )
    log.info(f"{PROJECT} keeps your edits, and shows the new results.{beside} For a fresh project, delete it first.")
    return True
