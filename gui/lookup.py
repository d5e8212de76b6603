"""From a row of a result layer to its log, computed with the settings stored in that row."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from qgis.core import QgsFeature, QgsProject, QgsVectorLayer

from ..core.errors import LiqScreenError
from ..core.figures.log import LogExtras
from ..core.improvement.acceptance import needed_tip
from ..core.liquefaction.assessment import Assessment
from ..core.output.rows import Row, hazard_row, soil_row
from ..core.output.scenario_rows import named_row, side_by_side_row
from ..core.samples import Stratum
from ..core.soil.profile import SoilProfile
from ..core.version import FORMAT
from ..core.workflow.evaluate import Outcome, evaluate
from ..core.workflow.result_rows import SETTINGS_FIELDS, ResultRow, rows_from_text
from ..core.workflow.scenarios import scenario_suffixes
from ..core.workflow.stored import settings_from_text
from ..processing.framework.layers import Address
from ..processing.inputs.geometry.plane import place_of
from ..processing.inputs.results import Recall, row_of

CORRECTED_UNSEEN = ("h_doubt", "h_crust", "lpi_ish", "p_max")
"""Format 1 worked these out otherwise. No log shows them, so that is no reason to doubt one."""


@dataclass(frozen=True)
class Log:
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


def is_result_layer(layer: Any) -> bool:
    """Tell whether a layer's rows carry their settings."""
    return isinstance(layer, QgsVectorLayer) and any(
        layer.fields().lookupField(name) >= 0 for name in (*SETTINGS_FIELDS, "pair_set")
    )


def recall_for(layer: QgsVectorLayer) -> Recall:
    """Return what finds the soundings of a layer in the open project."""
    project = QgsProject.instance()
    return Recall(Address.of(layer), project.homePath(), project.mapLayer)


def log_of(layer: QgsVectorLayer, feature: QgsFeature) -> Log:
    """Compute a point's log again, or raise with the reason why it has none."""
    row = row_of(feature, layer.fields().names())
    recall = recall_for(layer)
    if "pair_set" not in row.cells or any(name in row.cells for name in SETTINGS_FIELDS):
        log = _log(row, recall)
    elif row.text("pair_set"):
        before, log = (_log(one, recall) for one in rows_from_text(row.text("pair_set")))
        stale = before.is_stale or log.is_stale
        log = replace(
            log, name=f"{log.name}, over {before.name} before", is_stale=stale, extras=LogExtras(before=before.result)
        )
    else:
        raise LiqScreenError(
            f"This point has no pair of logs: {row.text('cmp_note') or 'its layers store no settings'}"
        )
    return replace(log, extras=replace(log.extras, place=place_of(feature, layer.crs())))


def _log(row: ResultRow, recall: Recall) -> Log:
    for_soil, for_hazard = (settings_from_text(row.text(name)) if row.text(name) else None for name in SETTINGS_FIELDS)
    settings = for_hazard or for_soil
    if settings is None:
        raise LiqScreenError(
            f"This point failed: {row.text('liq_note') or row.text('soil_note') or 'it has no results'}"
        )
    sounding = recall.sounding(row, settings)
    name = row.name(settings) or sounding.id
    result = evaluate(sounding, settings)
    computed = _hazards(row, Outcome.of(name, result)) if result.cases else {}
    shown = result.cases[0] if result.cases else result.profile
    needed = needed_tip(result.cases[0], settings.target_fs) if settings.target_fs and result.cases else None
    extras = LogExtras(scenarios=result.cases[1:], qt_needed=needed)
    is_older = settings.format < FORMAT
    if is_older:
        computed = {name: value for name, value in computed.items() if name not in CORRECTED_UNSEEN}
    if for_soil is None:
        return Log(name, shown, None, (), _differs(row, computed), is_older, extras)
    soil = result if for_soil is settings else evaluate(sounding, for_soil)
    computed.update(soil_row(Outcome.of(name, soil)))
    return Log(name, shown, soil.profile, soil.strata, _differs(row, computed), is_older, extras)


def _hazards(row: ResultRow, outcome: Outcome) -> Row:
    """Return what the algorithm that wrote a row would write now."""
    suffixes = scenario_suffixes(one.name for one in outcome.settings.scenarios) if outcome.settings else {}
    if suffixes and "pga_lpi5" in row.cells:
        return side_by_side_row(outcome, suffixes)
    return {**hazard_row(outcome), **(named_row(outcome, suffixes) if suffixes else {})}


def _differs(row: ResultRow, computed: Row) -> bool:
    numbers = {name: value for name, value in computed.items() if value is None or isinstance(value, float)}
    return any(row.differs(name, value) for name, value in numbers.items())
