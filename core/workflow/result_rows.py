"""A row of a result layer, read back by a later algorithm or by the dock."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..arrays import known
from ..readers.numbers import lone_number
from ..readers.options import ReadOptions
from ..sounding import as_level
from ..text import id_key
from ..version import FORMAT
from .settings import Settings, StoredSettings
from .stored import opened, reading_from_text, settings_if_whole

SETTINGS_FIELDS = ("soil_set", "liq_set")
STORED_FIELDS = (*SETTINGS_FIELDS, "liq_stat", "liq_note", "soil_stat", "soil_note")
"""All that ``ResultRow.stored`` looks at, besides the field that gave the PGA."""


@dataclass(frozen=True, eq=False)
class ResultRow:
    """A point's attributes, by field name in lower case."""

    cells: Mapping[str, Any]

    def number(self, name: str) -> float | None:
        """Return a number, or None. Results saved as CSV come back as text."""
        value = self.cells.get(name.lower())
        if isinstance(value, str):
            return lone_number(value)
        return known(value) if isinstance(value, (int, float)) else None

    def text(self, name: str) -> str:
        """Return a text, empty for NULL."""
        value = self.cells.get(name.lower())
        return "" if value is None else str(value)

    def differs(self, name: str, computed: float | None) -> bool:
        """Tell whether the row has this field, and another value in it."""
        stored = self.number(name)
        if name.lower() not in self.cells or (stored is None and computed is None):
            return False
        return stored is None or computed is None or abs(stored - computed) > 0.01 * (1.0 + abs(computed))

    def name(self, settings: Settings) -> str:
        """Return the sounding's id, as the user wrote it."""
        written = self.cells.get(settings.origin.id_field.lower())
        return written if isinstance(written, str) else id_key(written)

    @property
    def elevation(self) -> float | None:
        """The ground level: that of its field, else the one that its run took from the file."""
        settings = self.soil_settings or self.hazard_settings
        stated = as_level(self.number(settings.origin.elev_field if settings else "elev"))
        return settings.elevation if stated is None and settings else stated

    @property
    def reading(self) -> ReadOptions:
        """The choices with which its file was read."""
        return reading_from_text(self.text("read_set")) if self.text("read_set") else ReadOptions()

    @cached_property
    def soil_settings(self) -> Settings | None:
        """Those behind its soil properties, if they are stored whole."""
        return settings_if_whole(self.cells.get("soil_set"))

    @cached_property
    def hazard_settings(self) -> Settings | None:
        """Those behind its liquefaction indices, if they are stored whole."""
        return settings_if_whole(self.cells.get("liq_set"))

    @property
    def stored(self) -> StoredSettings:
        """All that it stores, for a later step to work with."""
        both = {"liq_set": self.hazard_settings, "soil_set": self.soil_settings}
        cut = tuple(name for name, settings in both.items() if settings is None and self.text(name))
        failed = (prefix for prefix in ("liq", "soil") if self.text(f"{prefix}_stat") == "failed")
        failure = next((self.text(f"{prefix}_note") for prefix in failed), "")
        pga = self.number(self.hazard_settings.pga_field) if self.hazard_settings else None
        return StoredSettings(self.hazard_settings, self.soil_settings, cut, failure, pga)


def settings_in(rows: Iterable[ResultRow]) -> Iterator[Settings]:
    """Yield all the settings that some rows store whole."""
    return (settings for row in rows for settings in (row.soil_settings, row.hazard_settings) if settings)


def rows_to_text(rows: Sequence[ResultRow]) -> str | None:
    """Return as much of some rows as finds their soundings again; None if one has no stored settings."""
    kept = []
    for row in rows:
        settings = row.hazard_settings or row.soil_settings
        if settings is None:
            return None
        own = (settings.origin.id_field.lower(), settings.origin.elev_field.lower())
        names = (*own, *SETTINGS_FIELDS, "file", "src_path", "read_set", "lpi")
        kept.append({name: row.cells[name] for name in names if isinstance(row.cells.get(name), (str, int, float))})
    return json.dumps({"format": FORMAT, "rows": kept}, ensure_ascii=False, separators=(",", ":"))


def rows_from_text(text: str) -> list[ResultRow]:
    """Return the rows of a ``pair_set``."""
    with opened(text) as stored:
        return [ResultRow(dict(cells)) for cells in stored["rows"]]
