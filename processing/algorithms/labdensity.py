"""``liqscreen:labdensity``."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict

from ...core import fields
from ...core.errors import LiqScreenError
from ...core.results import Row
from ...core.samples import Sample
from ...core.soil.density import laboratory_density
from ...core.text import counted, joined
from .. import parameters as p
from .. import tables
from ..base import Algorithm, Results
from ..run import Run
from ..sinks import Layout, write_rows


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

    def validate(self, run: Run) -> None:
        if not tables.is_given(run, "INPUT"):
            raise LiqScreenError("Give the laboratory samples, as INPUT or INPUT_FILE.")

    def execute(self, run: Run) -> Results:
        (samples, features), source, outputs = tables.read_samples(run, "INPUT"), run.source("INPUT"), Results()
        if source is None:
            layout = Layout((*fields.SAMPLES, *fields.LAB_DENSITY))
            rows = [
                ({**asdict(sample), "cpt_id": sample.cpt_id or None, **_density(sample)}, None) for sample in samples
            ]
        else:
            layout = Layout(fields.LAB_DENSITY, source.fields(), source.wkbType(), source.sourceCrs())
            by_row = {sample.row: sample for sample in samples}
            rows = [(_density(by_row.get(row, Sample())), feature) for row, feature in enumerate(features, 1)]
        done = sum(any(isinstance(row.get(field.name), float) for field in fields.LAB_DENSITY) for row, _ in rows)
        if not done:
            raise LiqScreenError(
                f"No sample gives a result: they need e, emax and emin, or fc. The first: {rows[0][0]['lab_note']}."
            )
        write_rows(run, "OUTPUT", layout, rows, outputs)
        run.info(f"{counted(len(rows), 'sample')}: {done} with results.")
        return outputs


def _density(sample: Sample) -> Row:
    values, notes = laboratory_density(sample)
    return {**values, "lab_note": joined((sample.problem, *notes))}
