"""Laboratory samples and logged strata."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Sample:
    """One laboratory sample. Depths in m, D50 in mm, Fc, Ip and the fractions in %."""

    top: float | None = None
    bottom: float | None = None
    fc: float | None = None
    d50: float | None = None
    ip: float | None = None
    e: float | None = None
    emax: float | None = None
    emin: float | None = None
    sand: float | None = None
    silt: float | None = None
    clay: float | None = None
    cpt_id: str = ""
    x: float | None = None
    y: float | None = None
    row: int = 0
    """The line of its file, or its number among the features of its layer, from 1."""
    problem: str = ""
    """Why the row cannot be used, naming the table and the place."""

    @property
    def span(self) -> tuple[float, float] | None:
        """Top and bottom; the two are equal for a sample with one depth."""
        depths = [depth for depth in (self.top, self.bottom) if depth is not None]
        return (depths[0], depths[-1]) if depths else None


@dataclass(frozen=True)
class Stratum:
    """A depth interval in m, with the name of its geological unit if it has one."""

    top: float
    bottom: float
    unit: str = ""
    problem: str = ""
    number: int = field(default=0, compare=False)
    """Its unit's place among the site's units, from 1 at the top. It chooses the colour; 0 if it has none yet."""

    @property
    def label(self) -> str:
        """The unit's name, or the depths as ``2–5 m``."""
        return self.unit or f"{self.top:g}–{self.bottom:g} m"
