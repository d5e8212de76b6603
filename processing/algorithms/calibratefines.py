"""``liqscreen:calibratefines``."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from qgis.core import QgsProcessingOutputNumber, QgsProcessingOutputString

from ...core import fields
from ...core.errors import LiqScreenError, check_range
from ...core.reports.checks import calibration_report
from ...core.soil.calibration import Pair, calibrate, pair_row, pair_sample, unusable
from ...core.text import counted
from .. import batch, options, pairing, tables
from .. import parameters as p
from ..base import Algorithm, Results
from ..run import Run
from ..sinks import Layout, write_rows
from ..source import LayerSource, Point, attachment_parameters


class CalibrateFines(Algorithm):
    """The site's own relation between Ic and Fc."""

    ID, TITLE, GROUP = "calibratefines", "Calibrate fines content", "checks"
    HELP = """Compares laboratory fines contents with the CPT, and fits Fc = a Ic^b for the site.

    Each sample is paired with its sounding by name, else with the nearest one, and Ic is averaged over the sample's
    depths. The log and the report give r, the bias and standard error of each published formula, the fit with its
    leave-one-out error, and which formula to use. It fits from 4 pairs, and warns below 15.

    In a model, connect FC_A, FC_B and FC_SE to the other algorithms, and set their fines relation to site."""
    FIELDS = fields.PAIRS

    def declare(self) -> Iterable[Any]:
        tip = "cpt_id or a position, top, bottom (m) and fc (%); sand, silt and clay (%) if you have them."
        numbers = {
            "FC_A": "a",
            "FC_B": "b",
            "FC_SE": "Leave-one-out error (points)",
            "R": "r of Ic and Fc",
            "COUNT": "Pairs used",
        }
        return [
            *attachment_parameters(),
            *options.ground_parameters(),
            *tables.table_parameters("SAMPLES", "Laboratory samples", tip),
            pairing.distance_parameter(),
            p.number(
                "Z_TOLERANCE",
                "Vertical tolerance (m)",
                "A sample that meets no reading takes those this far above and below it.",
                0.0,
            ),
            p.flag(
                "SKIP_STRADDLING",
                "Leave out samples at layer boundaries",
                "Those within which Ic varies by more than 0.4.",
            ),
            p.sink("OUTPUT", "Pairs", "A row for each sample, at its sounding.", p.POINTS),
            p.html("REPORT", "Calibration report", "The statistics, Fc against Ic, and the 1:1 plots."),
            *(QgsProcessingOutputNumber(name, label) for name, label in numbers.items()),
            QgsProcessingOutputString("ADVICE", "Which formula to use"),
        ]

    def validate(self, run: Run) -> None:
        options.read_soil_options(run)
        check_range("Z_TOLERANCE", run.number("Z_TOLERANCE"), 0.0, 10.0, "m")
        if not tables.is_given(run, "SAMPLES"):
            raise LiqScreenError("Give the laboratory samples, as SAMPLES or SAMPLES_FILE.")

    def execute(self, run: Run) -> Results:
        source, skip = LayerSource(run), run.flag("SKIP_STRADDLING")
        matches = pairing.match_samples(run, source)
        pairs = _pairs(run, source, matches)
        study = calibrate(pairs, skip, run.check_cancel)
        law = study.law
        outputs: Results = {"R": study.r, "COUNT": len(study.used), "ADVICE": study.advice}
        outputs.update(FC_A=law and law.a, FC_B=law and law.b, FC_SE=law and law.error)
        rows = [(pair_row(pair, law, skip), match.point and match.point.feature) for pair, match in zip(pairs, matches)]
        write_rows(run, "OUTPUT", Layout(fields.PAIRS, None, source.geometry_type, source.crs), rows, outputs)
        if run.wants("REPORT"):
            outputs["REPORT"] = run.output_path("REPORT")
            calibration_report(study, pairs, skip).save(outputs["REPORT"])
        for name, score in study.scores.items():
            run.info(f"{name}: bias {score.bias:+.1f}, standard error {score.error:.1f} points.")
        for warning in study.warnings:
            run.warn(warning)
        run.info(study.advice)
        r = "undefined" if study.r is None else f"{study.r:.3f}"
        run.info(
            f"{counted(len(pairs), 'sample')}: {len(study.used)} used, "
            f"{sum(pair.straddles for pair in pairs)} at a boundary; r = {r}."
        )
        return outputs


def _pairs(run: Run, source: LayerSource, matches: list[pairing.Match]) -> list[Pair]:
    """Return a pair for each sample. Only the soundings that have samples are read."""
    usable = [(index, match.point) for index, match in enumerate(matches) if match.point and not unusable(match.sample)]
    waiting = batch.grouped((point, index) for index, point in usable)
    interpret, found = batch.Interpreter(run, source), {}

    def pair(point: Point) -> None:
        profile = interpret(point)[1]
        for index in waiting[point]:
            match = matches[index]
            found[index] = pair_sample(match.sample, profile, point.name, match.distance, run.number("Z_TOLERANCE"))

    batch.process(run, source.load(run.progress(0, 80), list(waiting)), (), pair)
    interpret.log_sources()
    for match in matches:
        if match.sample.problem:
            run.warn(match.sample.problem)
    return [
        found.get(index)
        or Pair(
            match.sample,
            None,
            match.distance,
            note=unusable(match.sample) or (match.point.problem if match.point else match.note),
        )
        for index, match in enumerate(matches)
    ]
