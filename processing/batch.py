"""Work through the points: each gets its own settings, and none can stop the others."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import Any

from qgis.core import QgsProcessingException

from ..core import results
from ..core.errors import LiqScreenError, explain
from ..core.fields import Field
from ..core.liquefaction.assessment import Assessment
from ..core.liquefaction.scenario import Scenario
from ..core.readers.numbers import lone_number
from ..core.recipe import Recipe
from ..core.samples import Sample
from ..core.soil.profile import SoilProfile
from ..core.text import counted
from . import options
from .run import Run
from .sinks import Layout, Sink, open_sink
from .source import FolderSource, LayerSource, Point

LOGGED_FAILURES = 50


class Interpreter:
    """Makes and runs each point's recipe from the parameters, the point's fields and its file."""

    def __init__(
        self, run: Run, source: LayerSource | FolderSource, samples: dict[str, list[Sample]] | None = None
    ) -> None:
        self._run, self._source = run, source
        self._soil, self._gwt, self._origin = options.read_soil_options(run), run.number("GWT"), source.origin()
        self.scenario = options.read_scenario(run) if run.algorithm.parameterDefinition("PGA") else None
        names = ("GWT_FIELD", "D50_FIELD", "PGA_FIELD", "GWT_EQ_FIELD")
        self._fields = {name: run.field(name, source.fields) for name in names}
        self._samples = samples or {}
        self._water: Counter[str] = Counter()
        self._constant_pga = 0
        if self._soil.fc_a is not None and self._soil.fines_name("kato") != "site":
            run.warn(f"FC_A and FC_B are not used, as FC_METHOD is {self._soil.fc_method}; choose site to use them.")

    def _number(self, point: Point, parameter: str) -> float | None:
        value = point.value(self._fields[parameter])
        if value is None or value != value or (isinstance(value, str) and not value.strip()):
            return None
        found = float(value) if isinstance(value, (int, float)) else lone_number(str(value))
        if found is None:
            raise LiqScreenError(f"{parameter}: '{value}' is not a number")
        return found

    def __call__(self, point: Point) -> tuple[Recipe, SoilProfile, Any]:
        """Return the point's recipe, its profile and, if there is a scenario, its ``Assessment``."""
        sounding = point.sounding
        if sounding is None:
            raise LiqScreenError(point.problem)
        stated = {"the field": self._number(point, "GWT_FIELD"), "the file": sounding.gwt, "GWT": self._gwt}
        origin, gwt = next(((origin, gwt) for origin, gwt in stated.items() if gwt is not None), ("nowhere", None))
        self._water[origin] += 1
        if gwt is None:
            raise LiqScreenError(
                f"{sounding.source}: no water depth is stated. Give 'Water depth where none is stated' "
                "(GWT), or a field (GWT_FIELD)."
            )
        soil = self._soil
        try:
            d50 = self._number(point, "D50_FIELD")
            soil = soil if d50 is None else replace(soil, d50=d50)
        except LiqScreenError as error:  # only the soil properties need it
            point.soil_problem = str(error)
        samples = tuple(self._samples.get(point.id, ()))
        recipe = Recipe(gwt, soil, self._scenario_at(point), (), samples, self._source.units, self._origin)
        return (recipe, *recipe.run(sounding))

    def _scenario_at(self, point: Point) -> Scenario | None:
        if self.scenario is None:
            return None
        own = {"pga": self._number(point, "PGA_FIELD"), "gwt_eq": self._number(point, "GWT_EQ_FIELD")}
        values = {**self.scenario, **{name: value for name, value in own.items() if value is not None}}
        if values["pga"] is None:
            raise LiqScreenError("PGA_FIELD is empty for this point, and no constant PGA is given")
        self._constant_pga += own["pga"] is None and self._fields["PGA_FIELD"] is not None
        return Scenario(**values)

    def log_sources(self) -> None:
        """Say where the water depths came from, and which samples met no point."""
        counts = ", ".join(f"{self._water[origin]} from {origin}" for origin in ("the field", "the file", "GWT"))
        self._run.info(f"Water depth: {counts}, {self._water['nowhere']} without.")
        if self._constant_pga:
            self._run.warn(f"PGA_FIELD is empty for {counted(self._constant_pga, 'point')}: the constant PGA is used.")
        strays = sorted(set(self._samples) - {point.id for point in self._source.points})
        if strays:
            self._run.warn(
                f"SAMPLES for {counted(len(strays), 'name')} that no point has are not used: {', '.join(strays[:10])}."
            )


def process(run: Run, points: Iterable[Point], prefixes: Sequence[str], work: Callable[[Point], None]) -> None:
    """Call ``work`` on each point. One that raises keeps only its own fields, and is marked as failed."""
    failures = 0
    for point in points:
        before = dict(point.row)
        try:
            work(point)
        except QgsProcessingException:  # an output cannot be written
            raise
        except Exception as error:
            point.row, point.problem = before, explain(error)
            for prefix in prefixes:
                point.row.update(results.failure(prefix, point.problem))
            failures += 1
            if failures <= LOGGED_FAILURES:
                run.warn(f"{point.id or 'A point'} failed: {point.problem}")


def tally(points: Sequence[Point], prefix: str) -> str:
    """Return the closing counts, or raise if every point failed."""
    states = Counter(point.row[f"{prefix}_stat"] for point in points)
    if states["failed"] == len(points):
        raise LiqScreenError(f"Every point failed ({len(points)}). The first: {points[0].problem}")
    return (
        f"{counted(len(points), 'point')}: {states['ok']} ok, {states['warning']} warning, {states['failed']} failed."
    )


def record_liquefaction(point: Point, recipe: Recipe, assessment: Assessment) -> None:
    """Enter an assessment, and the settings behind it, in a point's row."""
    point.row.update(results.liquefaction_row(assessment), liq_set=recipe.to_text())


def optional_table(
    run: Run, name: str, own: Sequence[Field], outputs: dict[str, Any]
) -> AbstractContextManager[Sink | None]:
    """Open a table that is written while the points are worked on, if it is asked for."""
    return open_sink(run, name, Layout(own), outputs) if run.wants(name) else nullcontext()


def point_layout(source: LayerSource | FolderSource, own: Iterable[Field]) -> Layout:
    """Return the layout of a point output: the input's fields, then the results."""
    return Layout((*source.own_fields, *own), source.fields, source.geometry_type, source.crs)


def grouped(pairs: Iterable[tuple[Any, Any]]) -> dict[Any, list[Any]]:
    """Return the items of each key."""
    groups = defaultdict(list)
    for key, item in pairs:
        groups[key].append(item)
    return dict(groups)


def point_rows(source: LayerSource | FolderSource) -> list[tuple[results.Row, Any]]:
    """Return each point's row with its feature."""
    return [(point.row, point.feature) for point in source.points]
