"""A cone penetration test: the record that the reader of every format returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .arrays import Array
from .messages import Message, as_messages

DEFAULT_AREA_RATIO = 0.8


def as_level(value: float | None) -> float | None:
    """Return a ground level in m, or None for a marker such as -999 or 9999."""
    return value if value is not None and -9000 < value < 9000 and value != -999 else None


@dataclass(frozen=True)
class Position:
    """Where a sounding is, as its file states it."""

    x: float
    y: float
    crs: str | None = None
    survey_axes: bool = False
    """The file used the Japanese survey labels, whose X points north in the plane rectangular systems."""
    unit: float | None = None
    """The length in m of the coordinates' unit, where the file states one that its CRS may not have."""
    on_grid: Position | None = None
    """Beside longitude and latitude, the same place on a grid that the file does not name."""

    def in_words(self) -> str:
        """Return it for a log's header."""
        digits = 6 if max(abs(self.x), abs(self.y)) <= 360 and self.crs else 1
        words = f"{self.x:.{digits}f}, {self.y:.{digits}f}"
        return f"{words} ({self.crs})" if (self.crs or "").startswith("EPSG") else words


@dataclass(frozen=True, eq=False)
class Sounding:
    """One cone penetration test. Depths rise strictly; NaN marks a void."""

    test: ClassVar[str] = "cpt"

    id: str
    depth: Array
    """m below the ground."""
    qc: Array
    """Measured tip resistance, MPa."""
    fs: Array
    """Sleeve friction, kPa."""
    u2: Array | None = None
    """Pore pressure behind the tip, kPa."""
    qt: Array | None = None
    """Corrected tip resistance, MPa, only where the file gives it."""
    area_ratio: Array | float | None = None
    """Net area ratio of the cone; an array where it differs between pushes."""
    gwt: float | None = None
    """Water depth at testing, m."""
    predrill: float | None = None
    """Pre-drilled depth, m."""
    elevation: float | None = None
    position: Position | None = None
    source: str = ""
    """The file or table, as messages name it."""
    notes: tuple[str, ...] = ()
    """What the reader assumed or repaired."""
    warnings: tuple[str, ...] = ()
    """What the user should check."""

    @property
    def messages(self) -> tuple[Message, ...]:
        """The warnings and notes."""
        return as_messages(self.warnings, self.notes)

    @property
    def final_depth(self) -> float:
        """That of its last reading, in m."""
        return float(self.depth[-1])

    def corrected_tip(self, area_ratio: float | None = None) -> Array:
        """Return qt = qc + (1 - a) u2 in MPa. A qt from the file is never corrected twice."""
        qt = self.qc
        if self.u2 is not None:
            stated = self.area_ratio if area_ratio is None else area_ratio
            ratio = DEFAULT_AREA_RATIO if stated is None else np.where(np.isnan(stated), DEFAULT_AREA_RATIO, stated)
            qt = qt + (1.0 - ratio) * np.where(np.isnan(self.u2), 0.0, self.u2) / 1000.0
        return qt if self.qt is None else np.where(np.isnan(self.qt), qt, self.qt)
