"""Fines content Fc, in %, from the behaviour index."""

from __future__ import annotations

from dataclasses import dataclass

from ..arrays import Array, hold


@dataclass(frozen=True)
class PowerLaw:
    """Fc = a Ic^b, with Ic on Qt."""

    a: float
    b: float
    error: float | None
    """Standard error, in points of Fc."""
    on_qtn = False

    def __call__(self, ic: Array, errors: float = 0.0) -> Array:
        """Return Fc, moved by so many standard errors."""
        return hold(hold(self.a * ic**self.b, 0.0, 100.0) + errors * (self.error or 0.0), 0.0, 100.0)


@dataclass(frozen=True)
class BoulangerIdriss:
    """Fc = 80 (Ic + CFC) - 137 with CFC = 0, and Ic on Qtn. The error is that of CFC, 0.29."""

    error: float | None = 80.0 * 0.29
    on_qtn = True

    def __call__(self, ic: Array, errors: float = 0.0) -> Array:
        """Return Fc, moved by so many standard errors."""
        return hold(80.0 * ic - 137.0 + errors * (self.error or 0.0), 0.0, 100.0)


PUBLISHED: dict[str, PowerLaw | BoulangerIdriss] = {
    "kato": PowerLaw(4.136, 2.555, 12.6),
    "sanematsu": PowerLaw(1.0, 4.2, 19.8),
    "bi2014": BoulangerIdriss(),
}
FC_METHODS = (*PUBLISHED, "site")
