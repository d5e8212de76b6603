"""``liqscreen:importsoundings``."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict

from ...core import fields
from ...core.results import reading_columns
from .. import batch, options, tables
from .. import parameters as p
from ..base import Algorithm, Results
from ..run import Run
from ..sinks import Layout, write_rows
from ..source import FolderSource, folder_parameters


class ImportSoundings(Algorithm):
    """A folder of files to a point layer."""

    ID, TITLE, GROUP = "importsoundings", "Import soundings", "steps"
    HELP = """Makes a point for each sounding in a folder, with the path of its file.

    It reads GEF, BRO XML, AGS4, AGS3, SGF, USGS text, delimited text and Excel, and takes the position, CRS,
    ground level and water depth from their headers. Files in different CRSs are brought to one. A sounding
    without a position is kept without geometry, so that you can join it to your own points.

    No file is dropped in silence: the log and the table of rejected files say what each one is."""
    FIELDS = fields.IMPORTED

    def declare(self) -> Iterable[p.Parameter]:
        return [
            *folder_parameters(),
            *options.unit_parameters(),
            *p.advanced(tables.columns_parameter("READINGS")),
            p.sink("OUTPUT", "Soundings", "A point for each sounding.", p.POINTS),
            p.sink(
                "READINGS",
                "Readings",
                "A row for each reading: depth in m, qc and qt in MPa, fs and u2 in kPa.",
                p.TABLE,
            ),
            p.sink("REJECTED", "Rejected files", "Each file that gave no sounding, and why.", p.TABLE),
        ]

    def execute(self, run: Run) -> Results:
        source, outputs = FolderSource(run), Results()
        with batch.optional_table(run, "READINGS", fields.READINGS, outputs) as readings:
            for point in source.load(run.progress(0, 95)):
                if readings and point.sounding:
                    readings.add_columns(point.name, reading_columns(point.sounding))
        write_rows(run, "OUTPUT", batch.point_layout(source, ()), batch.point_rows(source), outputs)
        write_rows(
            run, "REJECTED", Layout(fields.REJECTED), ((asdict(item), None) for item in source.rejected), outputs
        )
        return outputs
