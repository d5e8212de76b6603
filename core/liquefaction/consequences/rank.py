"""The Japanese rank of residential land."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ...field import HIGHER, column
from ...messages import Message, warning
from ..method import Gives
from . import indices
from .ground import Consequence, Ground


@dataclass(frozen=True)
class Rank(Consequence):
    NEEDS = Gives.RANK

    rank: str | None = column(
        str, "Residential-land rank", "", "A, B1, B2, B3 or C. NULL if unmeasured ground could change it.", worse=HIGHER
    )

    @classmethod
    def of(cls, ground: Ground) -> Consequence:
        best, worst = _extremes(ground)
        return cls(best if best == worst else None)

    def remarks(self, ground: Ground) -> Iterator[Message]:
        best, worst = _extremes(ground)
        if best != worst:
            yield warning("no_rank", f"no rank: the unmeasured ground could make it anything from {best} to {worst}")


def _extremes(ground: Ground) -> tuple[str, str]:
    """Return the rank if the unmeasured ground is all safe, and if it all liquefies."""
    return (
        indices.residential_rank(ground.best_crust, ground.lpi),
        indices.residential_rank(ground.crust, ground.lpi + ground.missing_weight),
    )
