"""A borehole with standard penetration tests: the record beside ``Sounding``."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from typing import ClassVar, Union

import numpy as np

from .arrays import Array
from .messages import Message, as_messages
from .samples import Sample, Stratum
from .sounding import Position, Sounding

CPT, SPT = "cpt", "spt"
DRIVE = 300.0
"""In mm: N counts the blows for this penetration."""
REFUSAL_N = 100.0


def blow_count(blows: float, penetration: float | None) -> float:
    """Return N from the blows for a penetration in mm. Without any penetration the test was refused."""
    return min(blows * DRIVE / penetration, REFUSAL_N) if penetration else REFUSAL_N


@dataclass(frozen=True, eq=False)
class Borehole:
    """One hole. The arrays have a value for each test, and the depths rise strictly."""

    test: ClassVar[str] = SPT

    id: str
    depth: Array
    """The middle of each drive, in m below the ground."""
    n: Array
    """Blows for 300 mm, as measured: 0 for self-sinking, and at most 100 for a refusal. NaN if it is unreadable."""
    strata: tuple[Stratum, ...] = ()
    """As logged, from the top. The ``unit`` of each is the soil's name."""
    samples: tuple[Sample, ...] = ()
    """The laboratory's results that its file has."""
    energy: Array | None = None
    """The hammer's energy ratio in %; NaN where it is not stated."""
    diameter: Array | None = None
    """Of the hole, in mm."""
    unit_weight: Array | None = None
    """kN/m³. Each holds from the test above."""
    is_japanese: bool = False
    """True for a file of Japan's national format, whose hammer is known."""
    gwt: float | None = None
    """Water depth at drilling, m."""
    elevation: float | None = None
    position: Position | None = None
    source: str = ""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def messages(self) -> tuple[Message, ...]:
        """The warnings and notes."""
        return as_messages(self.warnings, self.notes)

    @property
    def final_depth(self) -> float:
        """That of its last test or of the end of its log, in m."""
        return max([float(self.depth[-1]), *(one.bottom for one in self.strata)])


FieldTest = Union[Sounding, Borehole]


def fingerprint(sounding: FieldTest) -> bytes:
    """Return what two copies of one test have alike."""
    if isinstance(sounding, Borehole):  # short holes can have the same counts by chance
        place = (sounding.position.x, sounding.position.y) if sounding.position else ()
        readings = np.concatenate((sounding.depth, sounding.n, place, [one.bottom for one in sounding.strata]))
    else:
        tip = sounding.qc if sounding.qt is None else np.where(np.isnan(sounding.qc), sounding.qt, sounding.qc)
        readings = np.concatenate((sounding.depth, tip, sounding.fs))
    return hashlib.sha256(
        np.rint(np.where(np.isnan(readings), -1e6, readings) * 1e4).astype(np.int64).tobytes()
    ).digest()
