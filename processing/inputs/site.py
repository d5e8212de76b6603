"""Soil and liquefaction in one pass over a site, as ``screensite`` and ``report`` need it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ...core.arrays import Progress
from ...core.errors import LiqScreenError
from ...core.output.scenario_rows import overall_status
from ...core.version import VERSION
from ...core.workflow.batch import Batch, tally
from ...core.workflow.mapping import CoverageRule
from ...core.workflow.scenarios import renamed, scenario_suffixes
from ...core.workflow.site import Drawable, Site, Worst
from ..framework import parameters as p
from ..framework.arguments import Arguments
from ..framework.feedback import Feedback
from . import soil, tables
from .earthquake import read_earthquakes, scenario_parameters, scenarios_parameter
from .folder import FolderInput, folder_parameters, read_folder
from .plan import PlanInput, read_plan
from .plane import Plane, locate
from .points import PointsInput, attachment_parameters, read_points
from .samples import sample_parameters
from .source import Source
from .strata import layering_parameters, read_layering

_EVERYDAY = (
    "FOLDER",
    "CRS",
    "LOCATIONS",
    "INPUT",
    "PGA",
    "MW",
    "METHOD",
    "GWT",
    "GWT_EQ",
    "SCENARIOS",
    "BREAKS",
    "TITLE",
)


def screening_parameters() -> list[p.Parameter]:
    """Everything that the single steps take. Only the everyday ones stand outside Advanced."""
    every = [
        *folder_parameters(optional=True),
        *attachment_parameters(optional=True),
        *soil.ground_parameters(),
        *scenario_parameters(),
        scenarios_parameter(),
        *layering_parameters(),
        *soil.fines_parameters(soil.ALL_FINES),
        *soil.density_parameters(),
        *sample_parameters(),
        p.text("TITLE", "Title", "For the report and the map. Empty: the name of the folder or layer."),
        p.number(
            "MIN_COVERAGE",
            "Least coverage (%)",
            "An index with less is a lower bound: it is marked, and joins a surface only where it raises it. A "
            "layer with less stays out of its surface.",
            50.0,
        ),
        p.integer(
            "MAX_LOGS", "Logs in the report", "On a larger site, the soundings with the highest LPI are drawn.", 25, 0
        ),
    ]
    p.advanced(*(parameter for parameter in every if parameter.name() not in _EVERYDAY))
    return every


@dataclass(frozen=True, eq=False)
class Screened:
    """A site, with what ties it to the map."""

    site: Site
    source: Source
    plane: Plane
    counts: str
    """The closing line of the log."""


@dataclass(frozen=True, eq=False)
class SiteInput:
    """What screens a site."""

    soundings: FolderInput | PointsInput
    plan: PlanInput
    title: str
    coverage: CoverageRule
    max_logs: int
    parameters: Mapping[str, Any]

    def screen(
        self,
        log: Feedback,
        progress: Progress,
        each: Callable[[Drawable], None],
        is_wanted: Callable[[str], bool] = lambda _: True,
    ) -> Screened:
        """Read each file once and call ``each`` on its result. Only the outcomes and the worst soundings are kept."""
        given = self.soundings
        source: Source = given.open(log, is_wanted) if isinstance(given, FolderInput) else given.open(log)
        plan, worst, outcomes = self.plan.load(source, log), Worst(self.max_logs), []
        for sentence in renamed(scenario_suffixes(plan.names)):
            log.warn(sentence)
        for outcome, result in Batch(plan, log).run(source.jobs(progress)):
            outcomes.append(outcome)
            if result:
                each(Drawable(outcome.name, result))
                worst.offer(Drawable(outcome.name, result))
        counts = tally(outcomes, map(overall_status, outcomes))
        located = locate([point.feature for point in source.points], source.crs, source.transforms, log)
        site = Site(
            title=self.title or f"Liquefaction screening: {source.name}",
            plan=plan,
            parameters=self.parameters,
            outcomes=outcomes,
            points=located.points,
            spots=located.spots([outcome.name for outcome in outcomes], log),
            logs=worst.logs(),
            coverage=self.coverage,
            rejected=[item.reason for item in source.rejected],
        )
        return Screened(site, source, located.plane, counts)


def read_site(arguments: Arguments) -> SiteInput:
    """Return the settings of a screening."""
    from_folder = bool(arguments.text("FOLDER"))
    if not from_folder and arguments.layer("INPUT") is None:
        raise LiqScreenError("Give FOLDER, a folder of CPT files, or INPUT, a point layer with attachments.")
    if not from_folder and tables.read_table(arguments, "LOCATIONS"):
        raise LiqScreenError("LOCATIONS places the files of a FOLDER; give that too.")
    if from_folder and tables.read_table(arguments, "READINGS"):
        raise LiqScreenError("Give the soundings as FOLDER or as READINGS, not both.")
    return SiteInput(
        soundings=read_folder(arguments) if from_folder else read_points(arguments),
        plan=read_plan(arguments, read_earthquakes(arguments), read_layering(arguments)),
        title=arguments.text("TITLE"),
        coverage=CoverageRule(arguments.number("MIN_COVERAGE")),
        max_logs=int(arguments.number("MAX_LOGS")),
        parameters={"version": VERSION, **arguments.for_the_record()},
    )
