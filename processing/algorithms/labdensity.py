"""``liqscreen:labdensity``."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict, dataclass

from ...core.errors import LiqScreenError
from ...core.output import fields, rows
from ...core.readers.side_tables import laboratory
from ...core.samples import Sample
from ...core.soil.density import laboratory_density
from ...core.text import counted, joined
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..inputs import tables
from ..outputs.sinks import Layout, write_rows


@dataclass(frozen=True)
class Request:
    table: tables.TableInput
    output: Destination


class LabDensity(Algorithm):
    """Dr and Dr* from laboratory void ratios."""

    ID, TITLE, GROUP = "labdensity", "Relative density from laboratory data", "checks"
    HELP = """Gives each laboratory sample its measured Dr and Dr*, beside the estimates from Fc and D50.

    It takes e, emax, emin, fc (%) and d50 (mm). From Fc 15 % the standard emin test overstates the density, so Dr*
    takes emin* = 0.6. Equation 1 estimates the corrected void range from Fc, and equation 3 from Fc and D50.

    Nothing is capped. A missing value gives NULL only in the results that need it."""
    FIELDS = fields.LAB_DENSITY

    def declare(self) -> Iterable[p.Parameter]:
        return [
            *tables.table_parameters(
                "INPUT",
                "Laboratory samples",
                "Any of e, emax, emin, fc (%) and d50 (mm). Depths are not needed.",
                "SAMPLES",
            ),
            p.sink("OUTPUT", "Laboratory density", "The samples with their densities.", p.TABLE),
        ]

    def read(self, arguments: Arguments) -> Request:
        table = tables.read_table(arguments, "INPUT", "SAMPLES")
        if table is None:
            raise LiqScreenError("Give the laboratory samples, as INPUT or INPUT_FILE.")
        return Request(table, arguments.required_destination("OUTPUT"))

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        samples, features = request.table.rows(laboratory.SAMPLES, laboratory.samples_in, log)
        layer = request.table.layer
        if layer is None:
            layout = Layout((*fields.SAMPLES, *fields.LAB_DENSITY))
            found = [
                ({**asdict(sample), "cpt_id": sample.cpt_id or None, **_density(sample)}, None) for sample in samples
            ]
        else:
            layout = Layout(fields.LAB_DENSITY, layer.fields, layer.source.wkbType(), layer.crs)
            by_row = {sample.row: sample for sample in samples}
            found = [(_density(by_row.get(row, Sample())), feature) for row, feature in enumerate(features, 1)]
        done = sum(any(isinstance(row.get(field.name), float) for field in fields.LAB_DENSITY) for row, _ in found)
        if not done:
            raise LiqScreenError(
                f"No sample gives a result: they need e, emax and emin, or fc. The first: {found[0][0]['lab_note']}."
            )
        write_rows(request.output, layout, found, log, delivery)
        log.info(f"{counted(len(found), 'sample')}: {done} with results.")


def _density(sample: Sample) -> rows.Row:
    values, notes = laboratory_density(sample)
    return {**values, "lab_note": joined((sample.problem, *notes))}
