"""Settings as the JSON of ``soil_set``, ``liq_set`` and ``read_set``, and back from any released format.

Defaults are left out, so that the text fits a Shapefile's 254 bytes where it can. So a default must never change
without a new format, and a migration that writes the old default in. Formats 2 to 4 differ from format 5 only in
what they lack: boreholes; before format 4 the numbers of units; and in format 2 ``outdated``, which ``output.lineage``
works out from the row.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ..errors import LiqScreenError
from ..liquefaction.scenario import Scenario
from ..readers.doubts import TableDoubts
from ..readers.options import ReadOptions
from ..readers.units import Units
from ..samples import Sample, Stratum
from ..soil.layers import field_suffixes, plain_suffix
from ..soil.options import SoilOptions
from ..text import grouped
from ..version import FORMAT
from .settings import Origin, Settings

Stored = dict[str, Any]


class LaterFormatError(LiqScreenError):
    """Settings that a later LiqScreen stored."""


def settings_to_text(settings: Settings) -> str:
    """Return the text of ``soil_set`` or ``liq_set``."""
    others = {
        "layers": list(_layer_parts(settings.layers)),
        "suffixes": dict(settings.suffixes),
        "detect": settings.detect,
        "target_fs": settings.target_fs,
        "pga_field": settings.pga_field,
        "contradicted": settings.contradicted,
        "origin": _changed(settings.origin),
        "renamed": dict(settings.renamed),
        "outdated": _outdated_parts(settings.outdated),  # last, as the rest can do without it
    }
    level = {} if settings.elevation is None else {"elev": settings.elevation}
    return _as_text({"gwt": settings.gwt, **level}, {"gwt_src": settings.gwt_src, **_case_parts(settings), **others})


def _layer_parts(layers: Sequence[Stratum]) -> Iterator[list[Any]]:
    """Yield each layer's depths and unit; and the unit's number, where it is not its place in this very sounding."""
    units = list(dict.fromkeys(layer.unit for layer in layers))
    for layer in layers:
        if not layer.unit:
            yield [layer.top, layer.bottom]
        elif layer.number in (0, units.index(layer.unit) + 1):
            yield [layer.top, layer.bottom, layer.unit]
        else:
            yield [layer.top, layer.bottom, layer.unit, layer.number]


def _layers_in(stored: Stored) -> Iterator[Stratum]:
    parts = stored.get("layers", ())
    units = list(dict.fromkeys(part[2] for part in parts if part[2:]))
    for part in parts:
        layer = Stratum(*part[:3])
        if layer.unit and stored["format"] >= 4:
            layer = replace(layer, number=part[3] if part[3:] else units.index(layer.unit) + 1)
        yield layer


def _case_parts(settings: Settings) -> Stored:
    """Return what decides the numbers, besides the water depth."""
    parts = {
        "soil": _changed(settings.soil),
        "scenarios": [_changed(scenario) for scenario in settings.scenarios],
        "samples": [_changed(sample, ("cpt_id", "row", "x", "y")) for sample in settings.samples],
        "strata_id": settings.strata_id,
        **_reading_parts(settings.reading),
    }
    return {key: part for key, part in parts.items() if part}


def _outdated_parts(outdated: Mapping[str, Settings | None]) -> list[Stored]:
    """Return each earlier case once, with the groups that it made. One that is unknown has only its groups."""
    cases = {group: {"gwt": case.gwt, **_case_parts(case)} if case else {} for group, case in outdated.items()}
    alike = grouped((repr(case), group) for group, case in cases.items())
    return [{"groups": groups, **cases[groups[0]]} for groups in alike.values()]


@lru_cache(maxsize=256)
def settings_from_text(text: str) -> Settings:
    """Return the settings that this version, or an earlier one, stored."""
    with opened(text) as stored:
        return _settings_in(stored)


def _settings_in(stored: Stored) -> Settings:
    shared = {"format": stored["format"], "origin": stored.get("origin", {})}
    return Settings(
        gwt=float(stored["gwt"]),
        soil=SoilOptions(**stored.get("soil", {})),
        scenarios=tuple(Scenario(**scenario) for scenario in stored.get("scenarios", ())),
        layers=tuple(_layers_in(stored)),
        samples=tuple(Sample(**sample) for sample in stored.get("samples", ())),
        reading=_reading_in(stored),
        origin=Origin(**shared["origin"]),
        detect=stored.get("detect"),
        suffixes=dict(stored.get("suffixes", {})),
        strata_id=stored.get("strata_id", ""),
        gwt_src=stored.get("gwt_src", ""),
        elevation=stored.get("elev"),
        target_fs=stored.get("target_fs"),
        pga_field=stored.get("pga_field", ""),
        contradicted=tuple(stored.get("contradicted", ())),
        outdated={
            group: _settings_in({**shared, **case}) if "gwt" in case else None
            for case in stored.get("outdated", ())
            for group in case["groups"]
        },
        renamed=dict(stored.get("renamed", {})),
        format=stored["format"],
    )


def settings_if_whole(text: object) -> Settings | None:
    """Return the settings in an attribute; None if it is empty, or a Shapefile has cut the design case short."""
    try:
        return settings_from_text(text) if isinstance(text, str) and text else None
    except LaterFormatError:
        raise
    except LiqScreenError:
        # Without its record of outdated groups the text still says what format 2 would.
        parts = re.split(r',"(?:outdated":|ou[a-z]*"?$)', str(text))
        found = settings_if_whole(parts[0] + "}") if len(parts) > 1 else None
        return found and replace(found, format=2)


def format_of(text: str) -> int:
    """Return the format of some stored settings, even if their text is cut short; 0 for any other text."""
    found = re.match(r'{"format":(\d+)', text)
    return int(found[1]) if found else 0


def reading_to_text(reading: ReadOptions, doubts: TableDoubts | None = None) -> str:
    """Return the text of ``read_set``."""
    return _as_text({}, {**_reading_parts(reading), "doubts": doubts and _changed(doubts)})


@lru_cache(maxsize=256)
def doubts_from_text(text: str) -> TableDoubts:
    """Return the doubts in a ``read_set``; none if it is empty, or cannot be read."""
    with suppress(LiqScreenError), opened(text) as stored:
        return TableDoubts(**stored.get("doubts", {}))
    return TableDoubts()


@lru_cache(maxsize=256)
def reading_from_text(text: str) -> ReadOptions:
    """Return the units and columns of a ``read_set``."""
    with opened(text) as stored:
        return _reading_in(stored)


def _reading_parts(reading: ReadOptions) -> Stored:
    return {"units": _changed(reading.units), "columns": dict(reading.columns), "test": reading.test}


def _reading_in(stored: Stored) -> ReadOptions:
    return ReadOptions(Units(**stored.get("units", {})), dict(stored.get("columns", {})), stored.get("test", ""))


def _as_text(always: Stored, if_any: Mapping[str, Any]) -> str:
    stored = {"format": FORMAT, **always, **{key: part for key, part in if_any.items() if part}}
    return json.dumps(stored, ensure_ascii=False, separators=(",", ":"))


def _changed(record: Any, leave_out: tuple[str, ...] = ()) -> Stored:
    defaults = vars(type(record))  # a dataclass keeps each default on its class
    kept = ((name, value) for name, value in vars(record).items() if name not in leave_out)
    return {name: value for name, value in kept if name not in defaults or value != defaults[name]}


@contextmanager
def opened(text: str) -> Iterator[Stored]:
    """Yield the stored values in the present format's shape."""
    try:
        stored = json.loads(text)
        if stored["format"] > FORMAT:
            raise LaterFormatError("This layer was made by a later LiqScreen; update the plugin to use it.")
        yield _from_format_1(stored) if stored["format"] == 1 else stored
    except LaterFormatError:
        raise
    except (ValueError, TypeError, KeyError, AttributeError) as error:
        raise LiqScreenError(
            "The settings stored with this point cannot be read. A Shapefile cuts them at 254 bytes: "
            "run the algorithm again into a GeoPackage."
        ) from error


def _from_format_1(stored: Stored) -> Stored:
    """Format 1 had one scenario, kept the columns with the origin, and left the suffixes to be worked out.

    It gave a density to a layer with any sand at all.
    """
    layers = [Stratum(*layer) for layer in stored.get("layers", ())]
    suffixes = field_suffixes(layer for layer in layers if layer.unit)
    origin = dict(stored.get("origin", {}))
    return {
        **stored,
        "scenarios": [stored["scenario"]] if "scenario" in stored else [],
        "soil": {"min_sand": 0.0, **stored.get("soil", {})},
        "columns": origin.pop("columns", {}),
        "origin": origin,
        "suffixes": {unit: suffix for unit, suffix in suffixes.items() if suffix != plain_suffix(Stratum(0, 0, unit))},
    }
