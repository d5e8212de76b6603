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
from ...core.output.maps import CoverageRule
from ...core.readers.folders import list_files
from ...core.site.earlier import STATUS_FIELDS
from ...core.site.logs import SoundingLog
from ...core.site.maps import MapOptions, SiteMap, report_maps, site_maps
from ...core.site.record import as_used, settings_table
from ...core.site.screening import screen_site
from ...core.site.site import Heading, Positions, Site, SiteOptions
from ...core.storage.files import same_file
from ...core.version import VERSION
from ...core.workflow.result_rows import ResultRow
from ..framework import parameters as p
from ..framework.arguments import Arguments
from ..framework.feedback import Feedback
from . import tables
from .checks import NO_CRS, NO_POSITIONS, check_soundings
from .design import soil
from .design.earthquake import scenario_parameters, scenarios_parameter
from .design.plan import PlanInput, read_plan
from .design.samples import sample_parameters
from .design.strata import layering_parameters, read_layering
from .geometry.maps import GridInput, grid_parameters, read_grid
from .geometry.plane import FeaturePositions, Plane, locate, place_of
from .results import row_of
from .soundings.folder import FolderInput, folder_parameters, read_folder
from .soundings.points import PointsInput, attachment_parameters, read_points
from .soundings.source import Source

_EVERYDAY = (
    "FOLDER TESTS CRS LOCATIONS INPUT SETTINGS PGA MW METHOD GWT GWT_EQ SCENARIOS BREAKS FIND_STRATA "
    "TITLE PROJECT_NO AUTHOR BASEMAP"
)
_TOPICS = {
    "Files": "ID_FIELD FILE_FIELD BASE_FOLDER READINGS READINGS_FILE READINGS_COLUMNS",
    "Units": "DEPTH_UNIT QC_UNIT FS_UNIT U_UNIT",
    "Positions": "LOCATIONS_FILE LOCATIONS_COLUMNS TARGET_CRS ELEV_FIELD",
    "Water": "GWT_FIELD GWT_LEVEL GWT_EQ_FIELD GWT_EQ_LEVEL",
    "Ground": "UNIT_WEIGHT AREA_RATIO FILL_HEIGHT FILL_WEIGHT BASE_DEPTH BASE_DEPTH_FIELD BELOW_END",
    "Layers": "STRATA STRATA_FILE STRATA_COLUMNS AUTO_LAYERS MIN_THICKNESS",
    "Samples": "SAMPLES SAMPLES_FILE SAMPLES_COLUMNS MAX_DISTANCE",
    "Soil": "FC_METHOD FC_A FC_B FC_SE N_METHOD DR_METHOD MIN_SAND D50 D50_FIELD BQ_LIMIT",
    "Boreholes": "ENERGY_RATIO SPT_FINES",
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
        p.optional(
            p.flag(
                "FIND_STRATA",
                "Find the site's strata",
                "Average over units that are found in the soundings, in place of the breaks. They are written to "
                "strata.csv: correct it, and give it as STRATA_FILE, which is then used instead.",
            )
        ),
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
            "An index with less joins a surface only where it raises it. A layer with less stays out of its surface.",
            50.0,
        ),
        p.integer(
            "MAX_LOGS", "Logs in the report", "On a larger site, the places with the highest LPI are drawn.", 25, 0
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
    parameters: Mapping[str, Any]
    """The version and every input parameter, for the record."""


@dataclass(frozen=True, eq=False)
class SiteInput:
    """What screens a site."""

    soundings: FolderInput | PointsInput
    plan: PlanInput
    options: SiteOptions
    parameters: Mapping[str, Any]
    labelled: Mapping[str, tuple[str, str]]
    """By id, each parameter's label and its value in words."""
    grid: GridInput

    @property
    def strata_file(self) -> str:
        """The file of the given strata; empty if there is none."""
        layering = self.plan.layering
        return layering.strata.file if layering and layering.strata else ""

    def screen(
        self,
        log: Feedback,
        progress: Progress,
        each: Callable[[SoundingLog], None],
        is_wanted: Callable[[str], bool] = lambda _: True,
    ) -> SiteOnMap:
        """Read each file once and call ``each`` on its result. Only summaries and the worst soundings are kept."""
        given = self.soundings
        strata = self.strata_file

        def is_read(path: str) -> bool:
            return is_wanted(path) and not (strata and same_file(path, strata))

        source: Source = given.open(log, is_read) if isinstance(given, FolderInput) else given.open(log)
        plan = self.plan.load_for_site(source, log)
        if isinstance(given, FolderInput):
            plan = replace(plan, water_remedy="a column of water depths in LOCATIONS")
        if self.parameters["FIND_STRATA"] and not self.options.finds_strata:
            log.info("The strata are given, so none are searched for.")
        title = self.options.heading.title or f"Liquefaction screening: {source.name}"
        heading = replace(
            self.options.heading,
            title=title,
            date=date.today().isoformat(),
            settings=settings_table(plan, self.labelled),
        )

        @cache
        def located() -> FeaturePositions:
            return locate([point.feature for point in source.points], source.crs, source.transforms, log)

        @cache
        def positions() -> Positions:
            spots = located().spots([point.name for point in source.points], log)
            return Positions(
                located().points, spots, located().plane.frame, cache(partial(self.grid.mask, located().plane, log))
            )

        def place(number: int) -> str:
            return place_of(source.points[number].feature, source.crs) if source.points else ""

        def row(number: int) -> ResultRow:
            names = source.fields.names()
            has_results = any(name.lower() in STATUS_FIELDS.values() for name in names)
            return row_of(source.points[number].feature, names) if has_results else ResultRow({})

        def assessing(done: float) -> None:
            progress(reading + (1 - reading) * done)

        options = replace(self.options, heading=heading)
        reading = 0.4 if options.finds_strata else 1.0
        jobs = source.jobs(lambda done: progress(reading * done))
        try:
            site = screen_site(jobs, positions, plan, options, log, each, place, assessing, row)
        except LiqScreenError as error:
            if not source.points or source.crs.isValid() or not isinstance(given, FolderInput):
                raise
            is_placed = any(point.feature.hasGeometry() for point in source.points)
            raise LiqScreenError(f"{error}\n{NO_CRS if is_placed else NO_POSITIONS}") from error
        rejected = [item.reason for item in source.rejected]
        unread = sum(item.is_test for item in source.rejected)
        return SiteOnMap(
            replace(site, rejected=rejected, unread=unread, left_out=source.left_out),
            source,
            located().plane,
            as_used(plan, self.parameters),
        )

    def stages(self, writes_profile: bool) -> list[float]:
        """Return where reading, mapping and reporting start on the progress bar, and where they end."""
        given, plan = self.soundings, self.plan.plan
        count = len(list_files(given.folder)) if isinstance(given, FolderInput) else given.layer.source.featureCount()
        count = max(count, 10)
        cases = max(len(plan.earthquakes), 1)
        # In about the time that one surface takes
        costs = (
            0.0,
            count * (0.04 + 0.02 * cases + 0.08 * writes_profile),
            9.0 + 3.0 * cases + 15.0 * self.options.finds_strata,
            12.0 + 3.0 * cases + 0.2 * min(count, self.options.max_logs),
        )
        return [90.0 * done / sum(costs) for done in accumulate(costs)]

    def maps(self, screened: SiteOnMap, threshold: float, log: Feedback, progress: Progress) -> list[SiteMap]:
        """Make the surfaces."""
        options = MapOptions(self.grid.cell_size, threshold)
        maps = list(site_maps(screened.site, options, progress))
        report_maps(maps, log)
        return maps


def read_site(arguments: Arguments) -> SiteInput:
    """Return the settings of a screening."""
    from_folder = bool(arguments.text("FOLDER"))
    check_soundings(arguments)
    if not from_folder and tables.read_table(arguments, "LOCATIONS"):
        raise LiqScreenError("LOCATIONS places the files of a FOLDER; give that too.")
    if from_folder and tables.read_table(arguments, "READINGS"):
        raise LiqScreenError("Give the soundings as FOLDER or as READINGS, not both.")
    check_range("LOG_DEPTH", arguments.number("LOG_DEPTH"), 0.5, 300.0, "m")
    layering = read_layering(arguments)
    if arguments.flag("FIND_STRATA") and arguments.flag("AUTO_LAYERS"):
        raise LiqScreenError("Give FIND_STRATA or AUTO_LAYERS, not both.")
    return SiteInput(
        soundings=read_folder(arguments) if from_folder else read_points(arguments),
        plan=read_plan(arguments, layering),
        options=SiteOptions(
            CoverageRule(arguments.number("MIN_COVERAGE")),
            int(arguments.number("MAX_LOGS")),
            arguments.number("LOG_DEPTH"),
            Heading(
                arguments.text("TITLE"),
                arguments.text("PROJECT_NO"),
                arguments.text("AUTHOR"),
                given=frozenset(arguments.given()),
            ),
            finds_strata=arguments.flag("FIND_STRATA") and layering.strata is None,
        ),
        parameters={"version": VERSION, **arguments.for_the_record()},
        labelled=arguments.for_readers(),
        grid=read_grid(arguments),
    )
