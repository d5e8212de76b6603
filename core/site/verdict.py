"""A site's verdict: one word for all its soundings and scenarios."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..liquefaction.consequences.indices import LPI_CLASSES, lpi_class
from .findings import Findings


class Verdict(NamedTuple):
    """It answers to the worst sounding in the worst scenario."""

    findings: Findings
    """Those of the governing scenario, unless another has a sounding of a worse class."""
    worst_class: str
    is_open: bool
    """True if the hazard may be worse than was found, in any scenario."""
    most_over: int
    """The most soundings with an LPI above 5 in any scenario."""


def verdict_of(scenarios: Sequence[Findings]) -> Verdict:
    """Return it from the findings of each scenario, the governing one's first."""

    def worst_class(found: Findings) -> str:
        return lpi_class(found.highest.value if found.highest else 0.0)

    leading = max(scenarios, key=lambda found: LPI_CLASSES.index(worst_class(found)))
    is_open = any(found.is_open for found in scenarios)
    return Verdict(leading, worst_class(leading), is_open, max(found.over for found in scenarios))
