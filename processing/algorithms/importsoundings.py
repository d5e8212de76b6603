"""``liqscreen:importsoundings``."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from itertools import repeat

from ...core.borehole import SPT
from ...core.output import fields
from ...core.output.profiles import reading_columns
from ...core.sounding import Sounding
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..inputs import tables
from ..inputs.soundings.folder import FolderInput, folder_parameters, read_folder
from ..inputs.soundings.reading import unit_parameters
from ..outputs.points import PointTable
from ..outputs.sinks import Layout, optional_table, write_rows


@dataclass(frozen=True)
class Request:
    folder: FolderInput
    output: Destination
    readings: Destination | None
    rejected: Destination | None


class ImportSoundings(Algorithm):
    """A folder of files to a point layer."""

    ID, TITLE, GROUP = "importsoundings", "Import soundings", "steps"
    HELP = """Makes a point for each sounding in a folder, with the path of its file.

    It reads GEF, BRO XML and GeoPackage, AGS4, AGS3, DIGGS, DOV, SGF, USGS text, tables and Excel, also in zip
    archives, and takes the position, CRS, ground level and water depth from their headers. Files in different CRSs are
    brought to one. A sounding without a position is kept without geometry, so that you can join it to your own points.

    SPT boreholes come from tables, Excel, AGS and the Japanese boring XML. Beside CPTs they are taken only with
    TESTS=all.

    No file is dropped in silence: the log and the table of rejected files say what each one is."""
    FIELDS = fields.IMPORTED

    def declare(self) -> Iterable[p.Parameter]:
        return [
            *folder_parameters(),
            *unit_parameters(),
            *p.advanced(tables.columns_parameter("READINGS")),
            p.sink("OUTPUT", "Soundings", "A point for each sounding.", p.POINTS),
            p.sink(
                "READINGS",
                "Readings",
                "A row for each reading of a CPT: depth in m, qc and qt in MPa, fs and u2 in kPa.",
                p.TABLE,
            ),
            p.sink("REJECTED", "Rejected files", "Each file that gave no sounding, and why.", p.TABLE),
        ]

    def read(self, arguments: Arguments) -> Request:
        return Request(
            folder=read_folder(arguments),
            output=arguments.required_destination("OUTPUT"),
            readings=arguments.destination("READINGS"),
            rejected=arguments.destination("REJECTED"),
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        source = request.folder.open(log)
        with optional_table(request.readings, fields.READINGS, log, delivery) as readings:
            for job in source.jobs(log.progress(0, 95)):
                if readings and isinstance(job.sounding, Sounding):
                    readings.add_columns(job.name, reading_columns(job.sounding))
        if request.readings and any(point.row[fields.TEST.key] == SPT for point in source.points):
            log.warn("READINGS holds only the CPTs. Later steps read the boreholes from their files.")
        points = PointTable(source, ())
        write_rows(request.output, points.layout, points.rows(repeat({})), log, delivery)
        rejected = ((asdict(item), None) for item in source.rejected)
        write_rows(request.rejected, Layout(fields.REJECTED), rejected, log, delivery)
