"""Points with their soundings: from a point layer with attachments, or from a folder."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsFields, QgsGeometry, QgsWkbTypes

from ..core import fields
from ..core.errors import LiqScreenError, ReadError, explain
from ..core.paths import FileFinder
from ..core.readers import COPY_MARK, Contents, open_file
from ..core.sounding import Sounding
from ..core.survey import Found, Rejected, list_files, survey
from ..core.text import counted, id_key
from . import options, tables
from . import parameters as p
from .compat import plain_value
from .placing import place
from .run import Run


@dataclass(eq=False)
class Point:
    """One CPT location. ``row`` collects its results; the sounding is held only while it is worked on."""

    id: str
    feature: QgsFeature = field(default_factory=QgsFeature)
    row: dict[str, Any] = field(default_factory=dict)
    sounding: Sounding | None = None
    problem: str = ""
    soil_problem: str = ""
    """What stops the soil properties, but not the liquefaction check."""

    @property
    def name(self) -> str:
        """The id as the user wrote it, for outputs. ``id`` is the form in which ids are matched."""
        return self.row.get("cpt_id") or ""

    def value(self, index: int | None) -> Any:
        """Return an input attribute, or None."""
        return None if index is None else plain_value(self.feature.attribute(index))


def attachment_parameters(optional: bool = False) -> list[p.Parameter]:
    """The point layer and its two forms of attachment."""
    return [
        p.layer(
            "INPUT",
            "CPT locations",
            "A point for each sounding. Its fields and geometry pass through.",
            p.POINTS,
            optional,
        ),
        p.field(
            "ID_FIELD",
            "Sounding name field",
            "Joins readings, samples and strata, and picks a file's sounding.",
            "cpt_id",
        ),
        p.field(
            "FILE_FIELD",
            "File path field",
            "Absolute, or relative to the base folder, the layer or the project.",
            "file",
        ),
        *tables.table_parameters(
            "READINGS", "Readings table", "Instead of files: a row for each reading, joined by the name."
        ),
        *p.advanced(
            p.folder("BASE_FOLDER", "Base folder", "For relative paths. A moved file is looked for by name under it.")
        ),
        *options.unit_parameters(),
    ]


def folder_parameters(optional: bool = False) -> list[p.Parameter]:
    """A folder of files, and their coordinate systems."""
    return [
        p.folder(
            "FOLDER", "Folder of CPT files", "Searched with its subfolders. Formats are told by content.", optional
        ),
        p.crs("CRS", "CRS of files that state none", "Files that state their own keep it."),
        *p.advanced(p.crs("TARGET_CRS", "CRS of the result", "Empty: the commonest among the files.")),
    ]


class LayerSource:
    """The points of ``INPUT``, with a file each or with a table of readings."""

    def __init__(self, run: Run) -> None:
        self._run, source = run, run.source("INPUT")
        self.name: str = source.sourceName()
        self.fields: QgsFields = source.fields()
        self.crs, self.geometry_type = source.sourceCrs(), source.wkbType()
        self.rejected: list[Rejected] = []
        self.units, self._columns = options.read_units(run), tables.chosen_columns(run, "READINGS")
        self._id, self._file = run.field("ID_FIELD", self.fields), run.field("FILE_FIELD", self.fields)
        earlier = self.fields.lookupField(fields.SRC_PATH.name)
        self._earlier = earlier if earlier >= 0 else None
        self._file = self._earlier if self._file is None else self._file
        self._from_table = tables.is_given(run, "READINGS")
        if self._from_table and self._id is None:
            raise LiqScreenError("READINGS is joined by the sounding's name: choose its field in ID_FIELD.")
        if not self._from_table and self._file is None:
            raise LiqScreenError("No soundings are attached: choose the path field in FILE_FIELD, or give READINGS.")
        self.points = [Point("", feature) for feature in run.features(source)]
        if not self.points:
            raise LiqScreenError("INPUT has no points. If 'Selected features only' is on, select some.")
        self.own_fields = (fields.CPT_ID,) * (self._id is None) + (fields.SRC_PATH,) * (not self._from_table)
        for point in self.points:
            path = str(point.value(self._file) or "").replace("\\", "/")
            written = os.path.splitext(os.path.basename(path))[0] if self._id is None else point.value(self._id)
            point.id = id_key(written)
            point.row["cpt_id"] = (written if isinstance(written, str) else point.id) or None
        repeated = [key for key, count in Counter(point.id for point in self.points).items() if key and count > 1]
        if repeated:
            run.warn(f"{counted(len(repeated), 'name')} on more than one point, such as '{repeated[0]}'.")
        self._moved = {} if self._from_table else self._locate_files()

    def origin(self) -> dict[str, Any]:
        """Return what the dock needs, besides a row's own fields, to find the readings again."""
        run, found = self._run, {}
        if self._id is not None and self.fields.at(self._id).name() != "cpt_id":
            found["id_field"] = self.fields.at(self._id).name()
        if self._columns:
            found["columns"] = self._columns
        table = run.origins.get("READINGS")
        if table:  # only a file's address is kept: that of a database can hold a password
            found.update(
                {"layer": table.layer_id}, **({"uri": table.uri, "provider": table.provider} if table.path else {})
            )
        elif self._from_table:
            found["file"] = os.path.abspath(run.text("READINGS_FILE"))
        return found

    def load(self, progress: Callable[[float], None], only: list[Point] | None = None) -> Iterator[Point]:
        """Yield each point with its sounding, or with its problem. Each file and table is parsed once."""
        points = self.points if only is None else only
        table = tables.read_readings(self._run, self.units)
        uses, names = Counter(point.row.get("src_path", "") for point in points), {point.id for point in self.points}
        opened: dict[str, Contents] = {}
        for done, point in enumerate(points):
            progress(done / len(points))
            path = point.row.get("src_path", "")
            try:
                if table is not None:
                    point.sounding = _from_table(table, point.id, len(self.points))
                elif path:
                    opened[path] = opened.get(path) or open_file(path, self.units, self._columns)
                    point.sounding = self._remarked(opened[path].pick(point.id), point, names)
            except Exception as error:  # no sounding may stop the others
                point.problem = explain(error)
            uses[path] -= 1
            if not uses[path]:
                opened.pop(path, None)
            yield point
            point.sounding = None

    def _remarked(self, sounding: Sounding, point: Point, names: set[str]) -> Sounding:
        """Say where a file may not be the point's own."""
        if point.row["src_path"] in self._moved:
            note = f"{self._moved[point.row['src_path']]} was not there; a file of that name was read (see src_path)"
            sounding = replace(sounding, notes=(note, *sounding.notes))
        if sounding.id in names and sounding.id not in (point.id, point.id.rpartition(COPY_MARK)[0]):
            warning = f"the file holds the sounding {sounding.id}, which is another point's name"
            sounding = replace(sounding, warnings=(warning, *sounding.warnings))
        return sounding

    def _locate_files(self) -> dict[str, str]:
        """Enter each point's path in its row, and return those of the files that had moved."""
        run, layer = self._run, self._run.origins.get("INPUT")
        finder = FileFinder(run.text("BASE_FOLDER"), os.path.dirname(layer.path) if layer else "", run.project_folder)
        for point in self.points:
            run.check_cancel()
            try:
                point.row["src_path"] = finder.find(
                    str(point.value(self._file) or ""), str(point.value(self._earlier) or "")
                )
            except ReadError as error:
                point.problem = str(error)
        if finder.by_name_only:
            run.warn(
                f"{counted(len(finder.by_name_only), 'file')} not at the stated path, but found "
                "by name: check src_path."
            )
        run.protect_files(point.row["src_path"] for point in self.points if "src_path" in point.row)
        return finder.by_name_only


def _from_table(table: Contents, key: str, point_count: int) -> Sounding:
    if not key:
        raise ReadError("the point has no name by which to find its readings")
    return table.pick() if point_count == 1 and table.is_anonymous else table.get(key)


def _holds_soundings(path: str) -> bool:
    try:
        return bool(open_file(path).ids)
    except ReadError:
        return False


class FolderSource:
    """The soundings of ``FOLDER``. The points, their geometry and the CRS are whole once ``load`` has ended."""

    def __init__(self, run: Run, is_wanted: Callable[[str], bool] = lambda _: True) -> None:
        self._run, folder = run, run.text("FOLDER")
        self._paths = list(filter(is_wanted, list_files(folder)))
        outputs = {path for path, _ in run.destinations().values()}
        rewritten = [path for path in self._paths if os.path.realpath(path) in outputs] if outputs else []
        run.protect_files(filter(_holds_soundings, rewritten))
        self._paths = [path for path in self._paths if path not in rewritten]
        self._assumed, self._target = run.crs("CRS"), run.crs("TARGET_CRS")
        self.name = os.path.basename(os.path.abspath(folder))
        self.fields, self.own_fields = QgsFields(), fields.IMPORTED
        self.crs, self.geometry_type = QgsCoordinateReferenceSystem(), QgsWkbTypes.Type.Point
        self.units, self._columns = options.read_units(run), tables.chosen_columns(run, "READINGS")
        self.points: list[Point] = []
        self.rejected: list[Rejected] = []

    def origin(self) -> dict[str, Any]:
        """Return what the dock needs, besides a row's own fields, to find the readings again."""
        return {"columns": self._columns} if self._columns else {}

    def load(self, progress: Callable[[float], None]) -> Iterator[Point]:
        """Yield a point for each sounding, as the files are read."""
        run, positions = self._run, []
        for item in survey(self._paths, self.units, self._columns, progress):
            if isinstance(item, Found):
                point = Point(item.row["cpt_id"], row=item.row, sounding=item.sounding)
                self.points.append(point)
                positions.append(item.sounding.position)
                yield point
                point.sounding = None
            else:
                self.rejected.append(item)
                run.warn(f"Rejected {item.reason}")
        if not self.points:
            first = f" The first: {self.rejected[0].reason}" if self.rejected else ""
            raise LiqScreenError(
                f"No sounding could be read from the {counted(len(self._paths), 'file')} in FOLDER.{first}"
            )
        self.crs, placed = place(positions, self._assumed, self._target, run)
        for point, (xy, note) in zip(self.points, placed):
            if xy is not None:
                point.feature.setGeometry(QgsGeometry.fromPointXY(xy))
            point.row["read_note"] = "; ".join(filter(None, (note, point.row["read_note"]))) or None
        duplicates = sum(point.row["dup_of"] is not None for point in self.points)
        if duplicates:
            run.warn(
                f"{counted(duplicates, 'sounding')} with the same readings as an earlier one: see the field dup_of."
            )
        unplaced = sum(xy is None for xy, _ in placed)
        run.info(
            f"{counted(len(self._paths), 'file')}: {counted(len(self.points), 'sounding')} read "
            f"({unplaced} without a position), {len(self.rejected)} rejected."
        )
