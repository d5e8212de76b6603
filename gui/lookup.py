"""From a row of a result layer to its log, computed with the settings stored in that row."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from qgis.core import QgsFeature, QgsFeatureRequest, QgsProject, QgsVectorLayer

from ..core.errors import LiqScreenError
from ..core.figures.logs.shared import LogExtras
from ..core.improvement.acceptance import highest_line, needed_tip
from ..core.improvement.points import ComparedPoint
from ..core.liquefaction.assessment import Assessment
from ..core.output.columns import columns_of
from ..core.output.points import ResultColumns, ResultPoint
from ..core.output.rows import Row, soil_row
from ..core.samples import Stratum
from ..core.soil.profile import SoilProfile
from ..core.version import FORMAT
from ..core.workflow.evaluate import Outcome, Result, evaluate
from ..core.workflow.result_rows import SETTINGS_FIELDS, ResultRow, rows_from_text, settings_in
from ..core.workflow.scenarios import governing, worst_of
from ..core.workflow.stored import settings_from_text
from ..processing.framework.layers import Address, attribute
from ..processing.inputs.geometry.plane import place_of
from ..processing.inputs.results import Recall, row_of

CORRECTED_UNSEEN = {1: ("h_doubt", "h_crust", "lpi_ish", "p_max", "p_manif"), 2: ("p_manif", "h_soft", "fos_clay")}
"""What each earlier format worked out otherwise. No log shows these, so that is no reason to doubt one."""


@dataclass(frozen=True)
class DockLog:
    """What the dock draws."""

    name: str
    result: SoilProfile | Assessment
    soil: SoilProfile | None
    layers: tuple[Stratum, ...]
    is_stale: bool
    """True if the readings no longer give the row's numbers."""
    is_older: bool
    """True if an earlier release wrote the row."""
    extras: LogExtras = field(default_factory=LogExtras)
    outdated: Sequence[str] = ()
    """The leading fields of the row's columns that another design case made."""


def is_result_layer(layer: Any) -> bool:
    """Tell whether a layer's rows carry their settings."""
    return isinstance(layer, QgsVectorLayer) and any(
        layer.fields().lookupField(name) >= 0 for name in (*SETTINGS_FIELDS, "pair_set")
    )


def recall_for(layer: QgsVectorLayer) -> Recall:
    """Return what finds the soundings of a layer in the open project."""
    project = QgsProject.instance()
    return Recall(Address.of(layer), project.homePath(), project.mapLayer)


def columns_in(layer: QgsVectorLayer, row: ResultRow) -> ResultColumns:
    """Return what a layer's columns mean, by the settings of one of its rows."""
    return ResultColumns(columns_of(layer.fields().names(), settings_in([row])))


def governing_name(layer: QgsVectorLayer, point: ResultPoint) -> str:
    """Return the name of that among a point's scenarios which has the highest mean LPI over its layer."""
    scenarios = point.scenarios
    if len(scenarios) < 2:
        return scenarios[0].name if scenarios else ""
    indices = [layer.fields().lookupField(one.columns.get("lpi", "")) for one in scenarios]
    request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry)
    features = list(layer.getFeatures(request.setSubsetOfAttributes([index for index in indices if index >= 0])))
    lpi = (
        [ResultRow({"lpi": attribute(one, index)}).number("lpi") for one in features if index >= 0] for index in indices
    )
    return scenarios[governing([one.settings for one in scenarios], lpi)].name


def led_by(result: Result, name: str) -> Result:
    """Return a result with the scenario of a name first, if it has one."""
    return result.led_by(next((case for case, one in enumerate(result.cases) if one.scenario.name == name), 0))


def log_of(layer: QgsVectorLayer, feature: QgsFeature) -> DockLog:
    """Compute a point's log again, or raise with the reason why it has none."""
    row = row_of(feature, layer.fields().names())
    recall = recall_for(layer).sounding
    if "pair_set" not in row.cells or any(name in row.cells for name in SETTINGS_FIELDS):
        point = ResultPoint("", row, columns_in(layer, row), recall)
        log = _log(point, governing_name(layer, point))
    elif row.text("pair_set"):
        old, new = (
            ComparedPoint("", one, ResultColumns(columns_of(one.cells)), recall)
            for one in rows_from_text(row.text("pair_set"))
        )
        log = _pair_log(old, new)
    else:
        raise LiqScreenError(
            f"This point has no pair of logs: {row.text('cmp_note') or 'its layers store no settings'}"
        )
    return replace(log, extras=replace(log.extras, place=place_of(feature, layer.crs())))


def _pair_log(old: ComparedPoint, new: ComparedPoint) -> DockLog:
    """Return the log after over that before, in the scenario to which the verdict answers."""
    cases = range(len(new.scenarios))
    lpi = [new.value_if_known(case, "lpi") for case in cases]
    worst = worst_of([one.settings for one in new.scenarios], lpi) if lpi else 0
    after = _log(new, new.scenarios[worst].name if lpi else "")
    before = _log(old, old.scenarios[new.partners_in(old).get(worst, 0)].name if old.scenarios else "")
    return replace(
        after,
        name=f"{after.name}, over {before.name} before",
        is_stale=before.is_stale or after.is_stale,
        extras=LogExtras(before=before.result),
    )


def _log(point: ResultPoint, leading: str) -> DockLog:
    row = point.row
    for_soil, for_hazard = (settings_from_text(row.text(name)) if row.text(name) else None for name in SETTINGS_FIELDS)
    settings = for_hazard or for_soil
    if settings is None:
        raise LiqScreenError(
            f"This point failed: {row.text('liq_note') or row.text('soil_note') or 'it has no results'}"
        )
    sounding = point.recall(row, settings)
    result = evaluate(sounding, settings)
    computed = _hazards(point, result)
    for name in CORRECTED_UNSEEN.get(settings.format, ()):
        computed.pop(name, None)
    name = row.name(settings) or sounding.id
    cases = led_by(result, leading).cases
    needed = None
    if settings.target_fs and cases:
        needed = highest_line(cases, [needed_tip(case, settings.target_fs) for case in cases])
    soil = for_soil and (result if for_soil is settings else evaluate(sounding, for_soil))
    if soil:
        computed.update(soil_row(Outcome.of(name, soil)))
    return DockLog(
        name=name,
        result=cases[0] if cases else result.profile,
        soil=soil.profile if soil else None,
        layers=soil.strata if soil else (),
        is_stale=_differs(row, computed),
        is_older=settings.format < FORMAT,
        extras=LogExtras(
            scenarios=cases[1:], qt_needed=needed, z_treat=None if needed is None else row.number("z_treat")
        ),
        outdated=[point.columns.by_name[group].name for group in point.outdated_values],
    )


def _hazards(point: ResultPoint, result: Result) -> Row:
    """Return what the columns of each stored scenario would hold now."""
    return {
        column: getattr(case.summary, quantity)
        for scenario, case in zip(point.scenarios, result.cases)
        for quantity, column in scenario.columns.items()
    }


def _differs(row: ResultRow, computed: Row) -> bool:
    numbers = {name: value for name, value in computed.items() if value is None or isinstance(value, float)}
    return any(row.differs(name, value) for name, value in numbers.items())
