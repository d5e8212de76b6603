"""Soil and liquefaction in one pass over a site, as ``screensite`` and ``report`` need it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, partial
from itertools import accumulate
from typing import Any

from qgis.core import QgsProcessingParameterMapLayer

from ...core.arrays import Progress
from ...core.errors import LiqScreenError, check_range
from ...core.ground.steps import Stepping, stepped
from ...core.messages import warnings_in
from ...core.output.maps import CoverageRule
from ...core.output.scenario_rows import overall_status
from ...core.readers.folders import list_files
from ...core.site.depths import Depths
from ...core.site.maps import MapOptions, SiteMap, lpi_maps, site_maps
from ...core.site.site import Heading, Site, SoundingLog, WorstLogs
from ...core.text import grouped
from ...core.version import VERSION
from ...core.workflow.batch import Batch, tally
from ...core.workflow.scenarios import renamed, scenario_suffixes
from ..framework import parameters as p
from ..framework.arguments import Arguments
from ..framework.feedback import Feedback
from . import tables
from .design import soil
from .design.earthquake import read_earthquakes, scenario_parameters, scenarios_parameter
from .design.plan import PlanInput, read_plan
from .design.samples import sample_parameters
from .design.strata import layering_parameters, read_layering
from .geometry.maps import GridInput, grid_parameters, read_grid
from .geometry.plane import Plane, locate, place_of
from .soundings.folder import FolderInput, folder_parameters, read_folder
from .soundings.points import PointsInput, attachment_parameters, read_points
from .soundings.source import Source

_EVERYDAY = "FOLDER CRS LOCATIONS INPUT PGA MW METHOD GWT GWT_EQ SCENARIOS BREAKS TITLE PROJECT_NO AUTHOR BASEMAP"
_TOPICS = {
    "Files": "ID_FIELD FILE_FIELD BASE_FOLDER READINGS READINGS_FILE READINGS_COLUMNS",
    "Units": "DEPTH_UNIT QC_UNIT FS_UNIT U_UNIT",
    "Positions": "LOCATIONS_FILE LOCATIONS_COLUMNS TARGET_CRS ELEV_FIELD",
    "Water": "GWT_FIELD GWT_LEVEL GWT_EQ_FIELD GWT_EQ_LEVEL",
    "Ground": "UNIT_WEIGHT AREA_RATIO FILL_HEIGHT FILL_WEIGHT BASE_DEPTH BASE_DEPTH_FIELD BELOW_END",
    "Layers": "STRATA STRATA_FILE STRATA_COLUMNS AUTO_LAYERS MIN_THICKNESS",
    "Samples": "SAMPLES SAMPLES_FILE SAMPLES_COLUMNS MAX_DISTANCE",
    "Soil": "FC_METHOD FC_A FC_B FC_SE N_METHOD DR_METHOD MIN_SAND D50 D50_FIELD BQ_LIMIT",
    "Liquefaction": "PGA_FIELD IC_LIMIT MAX_DEPTH MOTION FC_ONLY FC_RANGE SKIP_TRANSITIONS CRUST_RUN NKT",
    "Maps": "CELL_SIZE MASK MIN_COVERAGE THRESHOLD",
    "Report": "MAX_LOGS LOG_DEPTH LOG_FORMAT WRITE_PROFILE",
}


def screening_parameters(*own: p.Parameter) -> list[p.Parameter]:
    """Everything that the single steps take, and an algorithm's own: the everyday ones, then the others by topic."""
    basemap = QgsProcessingParameterMapLayer("BASEMAP", "Base map", optional=True)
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
        *grid_parameters(),
        p.text("TITLE", "Title", "For the report and the map. Empty: the name of the folder or layer."),
        p.text("PROJECT_NO", "Project number", "For the title block."),
        p.text("AUTHOR", "Prepared by", "For the title block."),
        p.helped(
            basemap, "Any layer, to lie under the results. One from a server goes into the project, but is not drawn."
        ),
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
        p.number("LOG_DEPTH", "Depth of the logs (m)", "The same for every log. Empty: each sounding's own."),
        *own,
    ]
    by_name = {parameter.name(): parameter for parameter in every}
    ordered = [by_name.pop(name) for name in _EVERYDAY.split()]
    for topic, names in _TOPICS.items():
        for parameter in p.advanced(*(by_name.pop(name) for name in names.split() if name in by_name)):
            parameter.setDescription(f"{topic} › {parameter.description()}")
            ordered.append(parameter)
    return [*ordered, *by_name.values()]


@dataclass(frozen=True, eq=False)
class SiteOnMap:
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
    heading: Heading
    log_depth: float | None
    grid: GridInput

    def screen(
        self,
        log: Feedback,
        progress: Progress,
        each: Callable[[SoundingLog], None],
        is_wanted: Callable[[str], bool] = lambda _: True,
    ) -> SiteOnMap:
        """Read each file once and call ``each`` on its result. Only summaries and the worst soundings are kept."""
        given = self.soundings
        source: Source = given.open(log, is_wanted) if isinstance(given, FolderInput) else given.open(log)
        plan = self.plan.load(source, log)
        worst = WorstLogs(self.max_logs)
        outcomes = []
        steps = {}
        if isinstance(given, FolderInput):
            plan = replace(plan, water_remedy="a column of water depths in LOCATIONS")
        for sentence in renamed(scenario_suffixes(plan.names)):
            log.warn(sentence)
        depths = Depths(len(plan.earthquakes))
        for number, (outcome, result) in enumerate(Batch(plan, log).run(source.jobs(progress))):
            outcomes.append(outcome)
            if result:
                place = place_of(source.points[number].feature, source.crs) if source.points else ""
                drawable = SoundingLog(outcome.name, result, place, self.log_depth)
                each(drawable)
                worst.offer(drawable)
                depths.add(number, result)
                steps[number] = stepped(outcome.name, result, Stepping())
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
            depths=depths,
            stepped=steps,
            frame=located.plane.frame,
            heading=replace(self.heading, date=date.today().isoformat()),
            rejected=[item.reason for item in source.rejected],
        )
        return SiteOnMap(site, source, located.plane, counts)

    def stages(self, writes_profile: bool) -> list[float]:
        """Return where reading, mapping and reporting start on the progress bar, and where they end."""
        given, plan = self.soundings, self.plan.plan
        count = len(list_files(given.folder)) if isinstance(given, FolderInput) else given.layer.source.featureCount()
        count = max(count, 10)
        cases = len(plan.earthquakes)
        # In about the time that one surface takes
        costs = (
            0.0,
            count * (0.04 + 0.02 * cases + 0.08 * writes_profile),
            9.0 + 3.0 * cases,
            12.0 + 3.0 * cases + 1.5 * min(count, self.max_logs),
        )
        return [90.0 * done / sum(costs) for done in accumulate(costs)]

    def maps(self, screened: SiteOnMap, threshold: float, log: Feedback, progress: Progress) -> list[SiteMap]:
        """Make the surfaces. The log tells of each LPI, and once of what is amiss with the others."""
        options = MapOptions(self.grid.cell_size, threshold, cache(partial(self.grid.mask, screened.plane, log)))
        maps = list(site_maps(screened.site, options, progress))
        for one in lpi_maps(maps):
            (log.warn if warnings_in(one.messages) else log.info)(f"{one.title}: {one.verdict}")
        others = (one for one in maps if one.column.quantity != "lpi")
        for text, titles in grouped((text, one.title) for one in others for text in warnings_in(one.messages)).items():
            log.warn(f"{'; '.join(titles)}: {text}")
        return maps


def read_site(arguments: Arguments) -> SiteInput:
    """Return the settings of a screening."""
    from_folder = bool(arguments.text("FOLDER"))
    if not from_folder and arguments.layer("INPUT") is None:
        raise LiqScreenError("Give FOLDER, a folder of CPT files, or INPUT, a point layer with attachments.")
    if not from_folder and tables.read_table(arguments, "LOCATIONS"):
        raise LiqScreenError("LOCATIONS places the files of a FOLDER; give that too.")
    if from_folder and tables.read_table(arguments, "READINGS"):
        raise LiqScreenError("Give the soundings as FOLDER or as READINGS, not both.")
    check_range("LOG_DEPTH", arguments.number("LOG_DEPTH"), 0.5, 300.0, "m")
    return SiteInput(
        soundings=read_folder(arguments) if from_folder else read_points(arguments),
        plan=read_plan(arguments, read_earthquakes(arguments), read_layering(arguments)),
        title=arguments.text("TITLE"),
        coverage=CoverageRule(arguments.number("MIN_COVERAGE")),
        max_logs=int(arguments.number("MAX_LOGS")),
        parameters={"version": VERSION, **arguments.for_the_record()},
        heading=Heading(arguments.text("PROJECT_NO"), arguments.text("AUTHOR"), settings=arguments.for_readers()),
        log_depth=arguments.number("LOG_DEPTH"),
        grid=read_grid(arguments),
    )
