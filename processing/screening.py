"""Soil and liquefaction in one pass over a site, as ``screensite`` and ``report`` need it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem

from ..core.errors import LiqScreenError, check_range
from ..core.liquefaction.scenario import METHODS
from ..core.reports.site import Drawable, Site, Worst
from ..core.results import failure
from ..core.version import VERSION
from . import batch, options, pairing
from . import parameters as p
from .layering import Layering, check_layering, layering_parameters
from .plane import Plane, coordinates
from .run import Run
from .source import FolderSource, LayerSource, Point, attachment_parameters, folder_parameters

_EVERYDAY = ("FOLDER", "CRS", "INPUT", "PGA", "MW", "METHOD", "GWT", "GWT_EQ", "BREAKS", "TITLE")


def screening_parameters() -> list[p.Parameter]:
    """Everything that the single steps take. Only the everyday ones stand outside Advanced."""
    every = [
        *folder_parameters(optional=True),
        *attachment_parameters(optional=True),
        *options.ground_parameters(),
        *options.scenario_parameters(),
        *layering_parameters(),
        *options.fines_parameters(options.ALL_FINES),
        *options.density_parameters(),
        *pairing.sample_parameters(),
        p.text("TITLE", "Title", "For the report and the map. Empty: the name of the folder or layer."),
        p.number(
            "MIN_COVERAGE",
            "Least coverage (%)",
            "A sounding with less is marked, and stays out of that result's surface.",
            50.0,
        ),
        p.integer(
            "MAX_LOGS", "Logs in the report", "On a larger site, the soundings with the highest LPI are drawn.", 25, 0
        ),
    ]
    p.advanced(*(parameter for parameter in every if parameter.name() not in _EVERYDAY))
    return every


def check_screening(run: Run) -> None:
    """Refuse bad settings before the run."""
    if bool(run.text("FOLDER")) == (run.raw("INPUT") is not None):
        raise LiqScreenError("Give either FOLDER, a folder of CPT files, or INPUT, a point layer with attachments.")
    check_range("MIN_COVERAGE", run.number("MIN_COVERAGE"), 0.0, 100.0, "%")
    options.read_scenario(run)
    options.read_soil_options(run)
    check_layering(run)


class Screening:
    """Reads each file once, and keeps only the rows and the worst soundings."""

    def __init__(self, run: Run, is_wanted: Callable[[str], bool] = lambda _: True) -> None:
        self._run = run
        self.source = FolderSource(run, is_wanted) if run.text("FOLDER") else LayerSource(run)
        self.layering = Layering(run, keep_rows=True)
        self._interpret = batch.Interpreter(run, self.source, pairing.attached_samples(run, self.source))
        self._worst = Worst(int(run.number("MAX_LOGS")))

    def work(self, progress: Callable[[float], None], each: Callable[[Drawable], None]) -> tuple[Site, Plane]:
        """Screen every point, calling ``each`` on those that have results."""

        def screen(point: Point) -> None:
            recipe, profile, assessment = self._interpret(point)
            batch.record_liquefaction(point, recipe, assessment)
            try:
                log = Drawable(point.name, assessment, self.layering.record(point, recipe, profile))
            except LiqScreenError as error:  # the hazard needs neither strata nor D50, so it stays on the map
                log = Drawable(point.name, assessment, ())
                point.row.update(failure("soil", error))
                self._run.warn(f"{point.id} has no soil properties: {error}")
            each(log)
            self._worst.offer(log)

        run, source = self._run, self.source
        batch.process(run, source.load(progress), ("soil", "liq"), screen)
        self._interpret.log_sources()
        self.counts = batch.tally(source.points, "liq")
        places = coordinates(point.feature for point in source.points)
        plane = Plane.of(source.crs, places, run)
        site = Site(
            title=run.text("TITLE") or f"Liquefaction screening: {source.name}",
            scenario=self._scenario(),
            method=METHODS[run.choice("METHOD")],
            settings=_settings(run),
            rows=[point.row for point in source.points],
            points=plane.metres(places),
            logs=self._worst.logs(),
            min_coverage=run.number("MIN_COVERAGE"),
            rejected=[item.reason for item in source.rejected],
        )
        return site, plane

    def _scenario(self) -> str:
        run = self._run

        def amount(name: str, unit: str, otherwise: str) -> str:
            constant = otherwise if run.number(name) is None else f"{run.number(name):g} {unit}"
            field = run.text(f"{name}_FIELD")
            return f"from the field '{field}'" + (f", else {constant}" if constant else "") if field else constant

        parts = [METHODS[run.choice("METHOD")].label, f"PGA {amount('PGA', 'g', '')}"]
        parts.append(f"motion {run.choice('MOTION')}" if run.choice("METHOD") == "jra" else f"Mw {run.number('MW'):g}")
        if run.number("GWT") is not None:
            parts.append(f"Water depth {run.number('GWT'):g} m where none is stated")
        parts.append(f"Water in the earthquake {amount('GWT_EQ', 'm deep', 'as at testing')}")
        if run.number("FILL_HEIGHT"):
            parts.append(f"{run.number('FILL_HEIGHT'):g} m of fill at {run.number('FILL_WEIGHT'):g} kN/m³")
        return ". ".join(part[0].upper() + part[1:] for part in parts) + "."


def _settings(run: Run) -> dict[str, Any]:
    """Return the version and every input parameter, defaults included, as plain values."""
    settings: dict[str, Any] = {"version": VERSION}
    for definition in run.algorithm.parameterDefinitions():
        name, kind = definition.name(), definition.type()
        if definition.isDestination():
            continue
        value = run.raw(name)
        if value is not None and kind == "source":  # a database's address can hold a password
            origin = run.origins.get(name)
            value = origin.uri if origin and origin.path else run.source(name).sourceName()
        elif kind == "crs":
            crs = run.crs(name) or QgsCoordinateReferenceSystem()
            value = crs.authid() or crs.toProj() or None
        elif value is not None:
            value = run.flag(name) if kind == "boolean" else run.number(name) if kind == "number" else run.text(name)
        settings[name] = value
    return settings
