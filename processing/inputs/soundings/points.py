"""Soundings from a point layer, with a file each or with a table of readings."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from qgis.core import QgsFeature

from ....core.arrays import Progress
from ....core.borehole import FieldTest
from ....core.errors import LiqScreenError, ReadError, explain
from ....core.field import Field
from ....core.messages import note, warning
from ....core.output import fields
from ....core.readers import COPY_MARK, Contents, open_file
from ....core.readers.doubts import PLACE, WATER, TableDoubts, WarningTally, with_doubt_of_field
from ....core.readers.files import archives
from ....core.readers.files.attachments import FileFinder, same_name
from ....core.readers.folders import RejectedFile
from ....core.readers.numbers import lone_number
from ....core.readers.options import ReadOptions
from ....core.storage.files import file_name
from ....core.text import counted, id_key
from ....core.workflow.jobs import Job
from ....core.workflow.plan import Dialog
from ....core.workflow.result_rows import STORED_FIELDS, ResultRow
from ....core.workflow.settings import Origin, Settings, StoredSettings
from ....core.workflow.stored import doubts_from_text, reading_from_text, reading_to_text
from ...framework import parameters as p
from ...framework.arguments import Arguments
from ...framework.destinations import OutputFiles
from ...framework.feedback import Feedback
from ...framework.layers import FieldChoice, InputLayer, attribute
from .. import tables
from ..design.dialog import read_dialog, settings_parameter
from ..results import Recall, read_recall, row_of, table_file
from .reading import read_options, unit_parameters
from .source import Point, StatedFields, read_stated_fields


def attachment_parameters(optional: bool = False) -> list[p.Parameter]:
    """The point layer and its two forms of attachment."""
    beside_folder = " Beside a folder, it serves as the table of positions." if optional else ""
    return [
        p.layer(
            "INPUT",
            "CPT locations",
            "A point for each sounding. Its fields and geometry pass through." + beside_folder,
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
        settings_parameter(),
        *tables.table_parameters(
            "READINGS", "Readings table", "Instead of files: a row for each reading, joined by the name."
        ),
        *p.advanced(
            p.folder("BASE_FOLDER", "Base folder", "For relative paths. A moved file is looked for by name under it.")
        ),
        *unit_parameters(),
    ]


@dataclass(frozen=True, eq=False)
class PointsInput:
    """A point layer, and how its soundings are attached."""

    layer: InputLayer
    id_field: FieldChoice
    file_field: FieldChoice
    stated: StatedFields
    readings: tables.TableInput | None
    reading: ReadOptions
    base_folder: str
    written: OutputFiles
    dialog: Dialog
    recall: Recall

    def open(self, log: Feedback) -> LayerSource:
        """Read the points, and find their files."""
        return LayerSource(self, log)


def read_points(arguments: Arguments) -> PointsInput:
    """Return ``INPUT`` with its attachments."""
    return PointsInput(
        layer=arguments.required_layer("INPUT"),
        id_field=arguments.field("ID_FIELD"),
        file_field=arguments.field("FILE_FIELD"),
        stated=read_stated_fields(arguments),
        readings=tables.read_table(arguments, "READINGS"),
        reading=read_options(arguments),
        base_folder=arguments.text("BASE_FOLDER"),
        written=arguments.written,
        dialog=read_dialog(arguments),
        recall=read_recall(arguments, "INPUT"),
    )


@dataclass(frozen=True)
class _Attachment:
    """A point's file and how to read it, or why it has none."""

    path: str = ""
    reading: ReadOptions = field(default_factory=ReadOptions)
    problem: str = ""


class LayerSource:
    """A ``Source`` of the points of ``INPUT``."""

    def __init__(self, given: PointsInput, log: Feedback) -> None:
        layer = given.layer
        self._given, self._log = given, log
        self.name: str = layer.source.sourceName()
        self.fields = layer.fields
        self.crs = layer.crs
        self.geometry_type = layer.source.wkbType()
        self.transforms = layer.transforms
        self.rejected: list[RejectedFile] = []
        self.left_out: Counter[str] = Counter()
        self._ours = {name: self._index(name) for name in ("file", "src_path", "read_set", *STORED_FIELDS)}
        self._stated = given.stated.reader(self.fields)
        features = layer.features(log)
        if not features:
            raise LiqScreenError("INPUT has no points. If 'Selected features only' is on, select some.")
        self.uses_stored = given.dialog.uses_stored(map(self._stored, features))
        origins = self._stored_origins(features) if self.uses_stored else []
        id_index = self._attaching(given.id_field, [origin.id_field for origin in origins])
        self._file = self._attaching(given.file_field, [origin.file_field for origin in origins])
        self.origin = replace(
            given.readings.origin() if given.readings else Origin(), elev_field=given.stated.elev_field
        )
        if id_index is not None:
            self.origin = replace(self.origin, id_field=self.fields.at(id_index).name())
        if self._file is None:
            self._file = self._ours["src_path"]
        elif self._file != self._ours["file"] and not given.readings:
            self.origin = replace(self.origin, file_field=self.fields.at(self._file).name())
        self._recalls = given.file_field.is_default and not given.readings and any(one.table for one in origins)
        has_files = not (given.readings or self._recalls)
        if given.readings and id_index is None:
            raise LiqScreenError("READINGS is joined by the sounding's name: choose its field in ID_FIELD.")
        if has_files and self._file is None:
            raise LiqScreenError("No soundings are attached: choose the path field in FILE_FIELD, or give READINGS.")
        self.own_fields: tuple[Field, ...] = (fields.SRC_PATH, fields.READ_SET) if has_files else ()
        self.own_fields += (fields.TEST,)
        if id_index is None:
            self.own_fields = (fields.CPT_ID, *self.own_fields)
        self.points = [self._point(feature, id_index) for feature in features]
        repeated = [key for key, count in Counter(point.key for point in self.points).items() if key and count > 1]
        if repeated:
            log.warn(f"{counted(len(repeated), 'name')} on more than one point, such as '{repeated[0]}'.")
        if has_files:
            self._find_files()
        elif self._recalls:
            given.written.protect(filter(None, map(table_file, origins)))

    def _stored(self, feature: QgsFeature) -> StoredSettings:
        cells = {name: attribute(feature, self._ours[name]) for name in STORED_FIELDS}
        stored = ResultRow(cells).stored
        name = stored.hazard.pga_field if stored.hazard else ""
        return ResultRow({**cells, name.lower(): attribute(feature, self._index(name))}).stored if name else stored

    def stored(self) -> Iterator[tuple[str, StoredSettings]]:
        """Yield each point's id, and what earlier steps stored with it."""
        return ((point.key, self._stored(point.feature)) for point in self._log.until_cancelled(self.points))

    def _stored_origins(self, features: Sequence[QgsFeature]) -> list[Origin]:
        cases = (self._given.dialog.case_of(self._stored(one)) for one in self._log.until_cancelled(features))
        return list(dict.fromkeys(case.origin for case in cases if case))

    def _attaching(self, choice: FieldChoice, stored: Sequence[str]) -> int | None:
        """Return the index of a chosen field. In place of the default, that which the earlier step went by."""
        index = self._index(stored[0]) if stored and choice.is_default else None
        return choice.index_in(self.fields) if index is None else index

    def _find_files(self) -> None:
        """Find them before any output is opened, which might overwrite one."""
        given = self._given
        finder = FileFinder(given.base_folder, os.path.dirname(given.layer.address.path), given.recall.project_folder)
        self._attached = {point: self._attachment(point, finder) for point in self._log.until_cancelled(self.points)}
        self._moved = finder.by_name_only
        if self._moved:
            moved = counted(len(self._moved), "file")
            self._log.warn(f"{moved} not at the stated path, but found by name: check src_path.")
        given.written.protect(
            archives.split(attachment.path)[0] for attachment in self._attached.values() if attachment.path
        )

    def _index(self, name: str) -> int | None:
        return FieldChoice("", name, is_default=True).index_in(self.fields)

    def _text(self, point: Point, name: str) -> str:
        return str(attribute(point.feature, self._ours[name]) or "")

    def _point(self, feature: QgsFeature, id_index: int | None) -> Point:
        if id_index is None:
            written = os.path.splitext(file_name(str(attribute(feature, self._file) or "")))[0]
        else:
            written = attribute(feature, id_index)
        key = id_key(written)
        name = written if isinstance(written, str) else key
        return Point(key, name, feature, {"cpt_id": name or None})

    def _earlier(self, point: Point) -> Iterator[Settings]:
        stored = self._stored(point.feature)
        return filter(None, (stored.hazard, stored.soil))

    def _job(self, point: Point, sounding: FieldTest | None, reading: ReadOptions, problem: str) -> Job:
        return Job(
            point.key,
            point.name,
            sounding,
            problem,
            self._stated(point.feature),
            reading,
            self.origin,
            self._stored(point.feature),
        )

    def jobs(self, progress: Progress, only: Sequence[Point] | None = None) -> Iterator[Job]:
        """Yield a job for each point, or for some. Each file and table is parsed once."""
        points = self.points if only is None else only
        table = self._given.readings
        if table:
            loaded = self._from_table(table, points)
        else:
            loaded = map(self._recalled, points) if self._recalls else self._from_files(points)
        doubts = WarningTally()
        for done, (point, job) in enumerate(zip(points, loaded)):
            progress(done / len(points))
            point.row[fields.TEST.key] = job.sounding.test if job.sounding else job.reading.test or None
            if job.sounding:
                gwt = lone_number(str(job.stated.gwt.value))
                sounding = self._doubts(point).on(job.sounding, gwt)
                sounding = with_doubt_of_field(
                    sounding, self._given.stated.choices["gwt"].name, gwt, job.stated.elev.value
                )
                doubts.add(job.name, (one for one in sounding.messages if one.code in (*WATER, *PLACE)))
                job = replace(job, sounding=sounding)
            yield job
        doubts.report(self._log)

    def _doubts(self, point: Point) -> TableDoubts:
        return doubts_from_text(self._text(point, "read_set"))

    def _recalled(self, point: Point) -> Job:
        """Return the job of a point whose readings are in the table that its stored settings name."""
        job = self._job(point, None, self._given.reading, "no settings are stored with this point: give READINGS")
        case = self._given.dialog.case_of(job.stored)
        if case is None:
            return job
        case = replace(case, reading=job.reading.over(case.reading))
        try:
            sounding = self._given.recall.sounding(row_of(point.feature, self.fields.names()), case)
        except Exception as error:  # no sounding may stop the others
            return replace(job, problem=explain(error))
        origin = replace(case.origin, elev_field=self.origin.elev_field)
        return replace(job, sounding=sounding, problem="", reading=case.reading, origin=origin)

    def _from_table(self, table: tables.TableInput, points: Sequence[Point]) -> Iterator[Job]:
        stored = (earlier for point in points for earlier in self._earlier(point))
        same_table = next((earlier for earlier in stored if earlier.origin.table == self.origin.table), None)
        reading = replace(self._given.reading.over(same_table.reading), test="") if same_table else self._given.reading
        contents = table.soundings(reading, self._log)
        for point in points:
            sounding, problem = None, ""
            try:
                if not point.key:
                    raise ReadError("the point has no name by which to find its readings")
                sounding = (
                    contents.pick() if len(self.points) == 1 and contents.is_anonymous else contents.get(point.key)
                )
            except Exception as error:  # no sounding may stop the others
                problem = explain(error)
            yield self._job(point, sounding, reading, problem)

    def _from_files(self, points: Sequence[Point]) -> Iterator[Job]:
        keys = {point.key for point in self.points}
        attached = [self._attached[point] for point in points]
        uses = Counter(attachment.path for attachment in attached)
        opened: dict[str, tuple[ReadOptions, Contents]] = {}
        for point, attachment in zip(points, attached):
            path = attachment.path
            reading = attachment.reading
            sounding = None
            problem = attachment.problem
            try:
                if path and (path not in opened or opened[path][0] != reading):
                    opened[path] = reading, open_file(path, reading)
                if path:
                    sounding = _remarked(opened[path][1].pick(point.key), point, keys, self._moved.get(path))
            except Exception as error:  # no sounding may stop the others
                problem = explain(error)
            uses[path] -= 1
            if not uses[path]:
                opened.pop(path, None)
            yield self._job(point, sounding, reading, problem)

    def _attachment(self, point: Point, finder: FileFinder) -> _Attachment:
        """Find a point's file, and enter it in its row with the choices that it is read by."""
        written = str(attribute(point.feature, self._file) or "")
        reading = self._given.reading
        try:
            reading = reading.over(self._earlier_reading(point, written))
            point.row["read_set"] = reading_to_text(reading, self._doubts(point))
            point.row["src_path"] = finder.find(written, self._text(point, "src_path"))
        except LiqScreenError as error:
            point.row.setdefault("read_set", self._text(point, "read_set") or None)
            return _Attachment(problem=str(error))
        return _Attachment(point.row["src_path"], reading)

    def _earlier_reading(self, point: Point, path: str) -> ReadOptions:
        """Return the choices with which an earlier step read this point's file, unless FILE_FIELD names another."""
        read_before = self._text(point, "src_path") or self._text(point, "file")
        if self._file != self._ours["file"] and read_before and not same_name(read_before, path):
            return ReadOptions()
        if self._text(point, "read_set"):
            return reading_from_text(self._text(point, "read_set"))
        # Format 1 had no read_set.
        return next((earlier.reading for earlier in self._earlier(point) if not earlier.origin.table), ReadOptions())


def _remarked(sounding: FieldTest, point: Point, keys: set[str], moved_from: str | None) -> FieldTest:
    """Say where a file may not be the point's own."""
    if moved_from:
        moved = note("file_moved", f"{moved_from} was not there; a file of that name was read (see src_path)")
        sounding = replace(sounding, notes=(moved, *sounding.notes))
    if sounding.id in keys and sounding.id not in (point.key, point.key.rpartition(COPY_MARK)[0]):
        other = warning("other_file", f"the file holds the sounding {sounding.id}, which is another point's name")
        sounding = replace(sounding, warnings=(other, *sounding.warnings))
    return sounding
