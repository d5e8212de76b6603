"""Soundings from a folder of files."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsFields, QgsGeometry, QgsWkbTypes

from ....core.arrays import Progress
from ....core.borehole import CPT
from ....core.errors import LiqScreenError, ReadError
from ....core.field import Field
from ....core.output import fields
from ....core.output.rows import imported_row
from ....core.readers import open_file
from ....core.readers.doubts import WarningTally
from ....core.readers.files import archives
from ....core.readers.folders import (
    TESTS,
    FoundSounding,
    ImportedSounding,
    LeftOut,
    RejectedFile,
    list_files,
    on_left_out,
    survey,
)
from ....core.readers.options import ReadOptions
from ....core.readers.positions.locator import Locator
from ....core.text import cause_of, counted, grouped
from ....core.workflow.jobs import Cell, Job, PointFields
from ....core.workflow.settings import Origin, StoredSettings
from ....core.workflow.stored import reading_to_text
from ...framework import parameters as p
from ...framework.arguments import Arguments
from ...framework.destinations import FileUse, OutputFiles
from ...framework.feedback import Feedback
from .locations import LocationsInput, location_parameters, read_locations_input
from .positions import place
from .reading import read_options
from .source import Point


def folder_parameters(optional: bool = False) -> list[p.Parameter]:
    """A folder of files, and their coordinate systems."""
    return [
        p.folder(
            "FOLDER",
            "Folder of CPT or borehole files",
            "Searched with its subfolders and zip archives. Formats are told by content.",
            optional,
        ),
        p.optional(
            p.choice(
                "TESTS",
                "Tests to take from the folder",
                "auto: its CPTs, or its SPT boreholes if it has no CPT. all: both kinds. The log counts what is left.",
                TESTS,
            )
        ),
        p.crs("CRS", "CRS of files that state none", "Files that state their own keep it."),
        *location_parameters(),
        *p.advanced(p.crs("TARGET_CRS", "CRS of the result", "Empty: the commonest among the files.")),
    ]


@dataclass(frozen=True, eq=False)
class FolderInput:
    """A folder, and how its files are read and placed."""

    folder: str
    assumed_crs: QgsCoordinateReferenceSystem | None
    target_crs: QgsCoordinateReferenceSystem | None
    transforms: Any
    reading: ReadOptions
    written: OutputFiles
    locations: LocationsInput
    tests: str

    def open(self, log: Feedback, is_wanted: Callable[[str], bool] = lambda _: True) -> FolderSource:
        """List the files. Earlier outputs that this run rewrites are left out, unless they hold soundings."""
        paths = list(filter(is_wanted, list_files(self.folder)))
        rewritten = set(filter(self.written.overwriter_of, paths))
        self.written.protect(filter(_holds_soundings, rewritten))
        table = self.locations.table
        as_table = OutputFiles([FileUse.of("LOCATIONS", table.file)] if table and table.file else [])
        kept = log.until_cancelled(path for path in paths if path not in rewritten and not as_table.overwriter_of(path))
        return FolderSource(self, [member for path in kept for member in archives.with_members(path)], log)


def read_folder(arguments: Arguments) -> FolderInput:
    """Return ``FOLDER``."""
    return FolderInput(
        folder=arguments.text("FOLDER"),
        assumed_crs=arguments.crs("CRS"),
        target_crs=arguments.crs("TARGET_CRS"),
        transforms=arguments.transforms,
        reading=read_options(arguments),
        written=arguments.written,
        locations=read_locations_input(arguments),
        tests=arguments.choice("TESTS"),
    )


def _holds_soundings(path: str) -> bool:
    try:
        return bool(open_file(path).ids)
    except ReadError:
        return False


class FolderSource:
    """A ``Source`` of the soundings of ``FOLDER``."""

    def __init__(self, given: FolderInput, paths: Sequence[str], log: Feedback) -> None:
        self._given, self._paths, self._log = given, paths, log
        self.name = os.path.basename(os.path.abspath(given.folder))
        self.fields = QgsFields()
        self.origin = Origin(elev_field=given.locations.stated.elev_field)
        self.transforms = given.transforms
        self.own_fields: tuple[Field, ...] = fields.IMPORTED
        self.crs = QgsCoordinateReferenceSystem()
        self.geometry_type = QgsWkbTypes.Type.Point
        self.points: list[Point] = []
        self.rejected: list[RejectedFile] = []
        self.left_out: Counter[str] = Counter()
        self.uses_stored = False

    def stored(self) -> Iterator[tuple[str, StoredSettings]]:
        """Files store no settings."""
        return iter(())

    def jobs(self, progress: Progress) -> Iterator[Job]:
        """Yield a job for each sounding, as the files are read."""
        reading = self._given.reading
        log = self._log
        imported = []
        table, stated_in = self._given.locations.load(log)
        locators: dict[tuple[str, ...], Locator] = {}
        unwanted = []

        def locator_of(tests: tuple[str, ...]) -> Locator:
            if tests not in locators:
                locators[tests] = Locator(table, self._paths, reading, log.check_cancel, tests)
            return locators[tests]

        for item in survey(self._paths, reading, progress, locator_of, self._given.tests):
            if isinstance(item, FoundSounding):
                stated = stated_in.get(item.location, PointFields()) if item.location else PointFields()
                if item.water_from_table and stated.gwt.value is None:
                    stated = replace(stated, gwt=Cell("LOCATIONS", item.sounding.gwt))
                imported.append(item.imported)
                yield Job(
                    item.imported.cpt_id,
                    item.imported.cpt_id,
                    item.sounding,
                    stated=stated,
                    reading=reading,
                    origin=self.origin,
                )
            elif isinstance(item, LeftOut):
                self.left_out[item.test] += item.count
                unwanted += [item.as_rejected] if item.is_all else []
            else:
                self.rejected.append(item)
        tables = {path for locator in locators.values() for path in locator.tables_found}
        self.rejected = [item for item in self.rejected if item.file not in tables]
        for first, *others in grouped((cause_of(item.reason), item.reason) for item in self.rejected).values():
            names = ", ".join(reason.partition(": ")[0] for reason in others)
            log.warn(f"Rejected {first}. Likewise {names}." if others else f"Rejected {first}")
        self.rejected += (item for item in unwanted if item.file not in tables)
        for test, count in self.left_out.items():
            (log.warn if self._given.tests == "auto" else log.info)(f"{on_left_out(test, count)}.")
        for locator in locators.values():
            locator.report(log)
        if not imported:
            first = f" The first: {self.rejected[0].reason}" if self.rejected else ""
            raise LiqScreenError(
                f"No sounding could be read from the {counted(len(self._paths), 'file')} in FOLDER.{first}"
            )
        self._make_points(imported)

    def _make_points(self, imported: Sequence[ImportedSounding]) -> None:
        given, log = self._given, self._log
        positions = [one.position for one in imported]
        warnings = WarningTally()
        self.crs, placed = place(positions, given.assumed_crs, given.target_crs, given.transforms, log)
        for one, spot in zip(imported, placed):
            feature = QgsFeature()
            if spot.point is not None:
                feature.setGeometry(QgsGeometry.fromPointXY(spot.point))
            reading = replace(given.reading, test="" if one.test == CPT else one.test)
            row = {**imported_row(one, spot.messages), "read_set": reading_to_text(reading, one.doubts)}
            warnings.add(one.cpt_id, (*spot.messages, *one.messages))
            self.points.append(Point(one.cpt_id, one.cpt_id, feature, row))
        warnings.report(log)
        duplicates = sum(one.dup_of is not None for one in imported)
        if duplicates:
            log.warn(
                f"{counted(duplicates, 'sounding')} with the same readings as an earlier one: see the field dup_of."
            )
        unplaced = sum(spot.point is None for spot in placed)
        boreholes = sum(one.test != CPT for one in imported)
        kinds = f"{counted(boreholes, 'borehole')}; " if boreholes else ""
        log.info(
            f"{counted(len(self._paths), 'file')}: {counted(len(imported), 'sounding')} read "
            f"({kinds}{unplaced} without a position), {len(self.rejected)} rejected."
        )
