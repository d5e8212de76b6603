"""``liqscreen:calibratefines``."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from qgis.core import QgsProcessingOutputNumber, QgsProcessingOutputString

from ...core.errors import LiqScreenError, check_range
from ...core.output import fields, rows
from ...core.reports.checks import calibration_report
from ...core.soil.calibration import SamplePair, calibrate, pair_sample, unusable
from ...core.text import counted, grouped
from ...core.workflow.batch import Batch
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..inputs import tables
from ..inputs.checks import ON_SOUNDINGS
from ..inputs.design import soil
from ..inputs.design.plan import PlanInput, read_plan
from ..inputs.design.samples import Match, SamplesInput, distance_parameter
from ..inputs.soundings.points import LayerSource, PointsInput, attachment_parameters, read_points
from ..outputs.sinks import Layout, write_rows


@dataclass(frozen=True)
class Request:
    points: PointsInput
    plan: PlanInput
    samples: SamplesInput
    z_tolerance: float
    skip_straddling: bool
    output: Destination
    report: Destination | None


NO_SAMPLES = "Give the laboratory samples, as SAMPLES or SAMPLES_FILE."


def _check_samples(arguments: Arguments) -> None:
    if arguments.raw("SAMPLES") is None and arguments.raw("SAMPLES_FILE") is None:
        raise LiqScreenError(NO_SAMPLES)


class CalibrateFines(Algorithm):
    """The site's own relation between Ic and Fc."""

    ID, TITLE, GROUP = "calibratefines", "Calibrate fines content", "checks"
    CHECKS = (_check_samples, *ON_SOUNDINGS)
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
            *soil.ground_parameters(),
            *tables.table_parameters("SAMPLES", "Laboratory samples", tip),
            distance_parameter(),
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

    def read(self, arguments: Arguments) -> Request:
        given = read_plan(arguments)
        check_range("Z_TOLERANCE", arguments.number("Z_TOLERANCE"), 0.0, 10.0, "m")
        if given.samples is None:
            raise LiqScreenError(NO_SAMPLES)
        # Here the samples are what is studied, and no setting.
        dialog = replace(given.plan.dialog, offered=given.plan.dialog.offered - {"SAMPLES"})
        return Request(
            points=read_points(arguments),
            plan=replace(given, plan=replace(given.plan, dialog=dialog), samples=None),
            samples=given.samples,
            z_tolerance=arguments.number("Z_TOLERANCE"),
            skip_straddling=arguments.flag("SKIP_STRADDLING"),
            output=arguments.required_destination("OUTPUT"),
            report=arguments.destination("REPORT"),
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        source = request.points.open(log)
        skip = request.skip_straddling
        matches = request.samples.match(source, log)
        pairs = _pairs(request, source, matches, log)
        study = calibrate(pairs, skip, log.check_cancel)
        law = study.law
        delivery.results.update(R=study.r, COUNT=len(study.used), ADVICE=study.advice)
        delivery.results.update(FC_A=law and law.a, FC_B=law and law.b, FC_SE=law and law.error)
        found = [
            (rows.pair_row(pair, law, skip), match.point and match.point.feature) for pair, match in zip(pairs, matches)
        ]
        write_rows(request.output, Layout(fields.PAIRS, None, source.geometry_type, source.crs), found, log, delivery)
        if request.report:
            calibration_report(study, pairs, skip).save(delivery.file(request.report, log), log)
        for name, score in study.scores.items():
            log.info(f"{name}: bias {score.bias:+.1f}, standard error {score.error:.1f} points.")
        for warning in study.warnings:
            log.warn(warning)
        log.info(study.advice)
        r = "undefined" if study.r is None else f"{study.r:.3f}"
        straddling = sum(pair.straddles for pair in pairs)
        log.info(f"{counted(len(pairs), 'sample')}: {len(study.used)} used, {straddling} at a boundary; r = {r}.")


def _pairs(request: Request, source: LayerSource, matches: list[Match], log: Feedback) -> list[SamplePair]:
    """Return a pair for each sample. Only the soundings that have samples are read."""
    pairs = [
        SamplePair(match.sample, None, match.distance, note=unusable(match.sample) or match.note) for match in matches
    ]
    waiting = grouped((match.point, i) for i, match in enumerate(matches) if match.point and not unusable(match.sample))
    batch = Batch(request.plan.load(source, log), log)
    for (outcome, result), places in zip(batch.run(source.jobs(log.progress(0, 80), list(waiting))), waiting.values()):
        for i in places:
            sample, distance = matches[i].sample, matches[i].distance
            if result:
                pairs[i] = pair_sample(sample, result.profile, outcome.name, distance, request.z_tolerance)
            else:
                pairs[i] = SamplePair(sample, None, distance, note=outcome.problem)
    for match in matches:
        if match.sample.problem:
            log.warn(match.sample.problem)
    return pairs
