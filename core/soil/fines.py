"""Fines content Fc, in %, from the behaviour index."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Union

import numpy as np

from ..arrays import Array, hold


@dataclass(frozen=True)
class PowerLaw:
    """Fc = a Ic^b, with Ic on Qt."""

    a: float
    b: float
    error: float | None
    """Standard error, in points of Fc."""
    on_qtn = False

    def __call__(self, ic: Array, fr: Array | None = None, errors: float = 0.0) -> Array:
        """Return Fc, moved by so many standard errors."""
        return hold(hold(self.a * ic**self.b, 0.0, 100.0) + errors * (self.error or 0.0), 0.0, 100.0)


@dataclass(frozen=True)
class LinearLaw:
    """Fc = slope Ic - offset, with Ic on Qtn."""

    slope: float
    offset: float
    error: float | None
    on_qtn = True

    def __call__(self, ic: Array, fr: Array | None = None, errors: float = 0.0) -> Array:
        """Return Fc, moved by so many standard errors."""
        return hold(self.slope * ic - self.offset + errors * (self.error or 0.0), 0.0, 100.0)


@dataclass(frozen=True)
class RobertsonWride:
    """Fc = 1.75 Ic^3.25 - 3.7, with Ic on Qtn; 5 % in loose, clean sand."""

    error: float | None = None
    on_qtn = True

    def __call__(self, ic: Array, fr: Array | None = None, errors: float = 0.0) -> Array:
        """Return Fc from Ic and Fr (%), moved by so many standard errors."""
        fines = np.where(ic < 1.26, 0.0, np.where(ic > 3.5, 100.0, 1.75 * ic**3.25 - 3.7))
        if fr is not None:
            fines = np.where((ic > 1.64) & (ic < 2.36) & (fr < 0.5), 5.0, fines)
        return hold(fines + errors * (self.error or 0.0), 0.0, 100.0)


FinesLaw = Union[PowerLaw, LinearLaw, RobertsonWride]

PUBLISHED: dict[str, FinesLaw] = {
    "kato": PowerLaw(4.136, 2.555, 12.6),
    "sanematsu": PowerLaw(1.0, 4.2, 19.8),
    "bi2014": LinearLaw(80.0, 137.0, 80.0 * 0.29),  # 80 (Ic + CFC) - 137, where CFC = 0 ± 0.29
    "robertson": RobertsonWride(),
    "maurer": LinearLaw(80.645, 128.5967, None),
}
FC_METHODS = (*PUBLISHED, "site")
