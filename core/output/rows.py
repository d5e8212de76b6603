"""Typed results as the wide rows of the output layers, under the names of ``fields``."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..field import Field
from ..messages import Message, as_text
from ..readers.folders import ImportedSounding
from ..soil.calibration import SamplePair
from ..soil.fines import PUBLISHED, PowerLaw
from ..text import id_key, joined
from ..workflow.evaluate import Outcome
from ..workflow.scenarios import unnamed
from ..workflow.settings import Settings
from ..workflow.stored import settings_to_text
from . import fields

Row = dict[str, Any]
"""Values by the keys of their fields. What is missing is NULL."""


def row_of(record: object, table: Iterable[Field]) -> Row:
    """Return a record's attributes for some fields."""
    return {field.key: getattr(record, field.name) for field in table}


def imported_row(imported: ImportedSounding, placing: Iterable[Message]) -> Row:
    """Return the fields of ``importsoundings``, with what was said about its position."""
    own = (field for field in fields.IMPORTED if hasattr(imported, field.name))
    return {**row_of(imported, own), "read_note": joined((*placing, *imported.messages))}


def layer_fields(suffixes: Mapping[str, str]) -> list[Field]:
    """Return a point's fields for each layer."""
    return [field.of_layer(suffix, label) for label, suffix in suffixes.items() for field in fields.PER_LAYER]


def soil_row(outcome: Outcome) -> Row:
    """Return the fields of ``characterize`` for one point."""
    settings = outcome.settings
    if settings is None or outcome.soil_problem:
        return {"soil_stat": "failed", "soil_note": outcome.problem or outcome.soil_problem}
    row = {
        f"{field.name}_{settings.suffix(means.parts[0])}": getattr(means, field.name)
        for means in outcome.units
        for field in fields.PER_LAYER
    }
    row.update(gwt_src=settings.gwt_src, soil_stat=outcome.soil_status, soil_note=as_text(outcome.soil_messages))
    return {**row, "soil_set": settings_to_text(settings.with_cases(()))}


def layer_rows(outcome: Outcome) -> Iterator[Row]:
    """Yield a point's rows of ``LAYERS``."""
    for means in outcome.layers:
        yield {"cpt_id": outcome.name, **means.as_row()}


def lpi_part_fields(suffixes: Mapping[str, str]) -> list[Field]:
    """Return what a site's layers have besides: the first scenario's part of LPI, and that of each named one."""
    return [fields.LPI_PART, *(fields.LPI_PART.of_layer(suffix, name) for name, suffix in suffixes.items())]


def site_layer_rows(outcome: Outcome, suffixes: Mapping[str, str]) -> Iterator[Row]:
    """Yield a point's rows of a site's table of layers."""
    names = [one.name for one in outcome.settings.scenarios] if outcome.settings else []
    for row, *own in zip(layer_rows(outcome), *outcome.lpi_parts):
        parts = [one and one.lpi for one in own]
        named = {f"lpi_part_{suffixes[name]}": part for name, part in zip(names, parts) if name}
        yield {**row, "lpi_part": parts[0], **named}


def strata_rows(outcomes: Iterable[Outcome]) -> Iterator[Row]:
    """Yield the rows of a table of strata, by name. Points of one name share theirs."""
    layered = {id_key(one.name): one for one in outcomes if one.units}
    for _, outcome in sorted(layered.items()):
        for means in outcome.layers:
            yield {"cpt_id": outcome.name, **row_of(means.parts[0], fields.STRATA[1:])}


def hazard_row(outcome: Outcome, case: int = 0) -> Row:
    """Return the fields of ``liquefaction`` for one point, as a run with only this one of its scenarios gives them."""
    settings = outcome.settings
    if settings is None:
        return {"liq_stat": "failed", "liq_note": outcome.problem}
    alone = replace(settings.with_cases([case]), scenarios=(unnamed(settings.scenarios[case]),))
    return {
        **row_of(outcome.cases[case], fields.INDICES),
        "gwt_src": settings.gwt_src,
        "liq_stat": outcome.hazard_status(case),
        "liq_note": as_text(outcome.hazard_messages(case)),
        "liq_set": hazard_settings_text(alone),
    }


def hazard_settings_text(settings: Settings) -> str:
    """Return the text of ``liq_set``."""
    return settings_to_text(replace(settings, layers=(), suffixes={}, detect=None, strata_id=""))


def pair_row(pair: SamplePair, law: PowerLaw | None, skip_straddling: bool) -> Row:
    """Return a sample's row of ``calibratefines``."""
    sample = pair.sample
    used = pair.is_used(skip_straddling)
    top, bottom = sample.span or (None, None)
    row: Row = {"cpt_id": pair.cpt_id or sample.cpt_id or None, "row": sample.row, "top": top, "bottom": bottom}
    row.update(distance=pair.distance, z_gap=pair.z_gap, fc=sample.fc, ic=pair.ic, used=int(used))
    if pair.ic is None:
        return {**row, "note": pair.note}
    for name, one in {**PUBLISHED, "site": law}.items():
        row[f"fc_{name}"[:10]] = one and float(one(np.array(pair.ic_n if one.on_qtn else pair.ic), np.array(pair.fr)))
    row.update(zip(("fzs", "fzm", "fzc"), pair.memberships))
    return {**row, "straddles": int(pair.straddles), "note": None if used else "it straddles a layer boundary"}
