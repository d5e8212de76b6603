"""The saturated ground that the indices are integrated over, and the base of every consequence."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from ...arrays import Array, Flags, Indices
from ...borehole import CPT, SPT
from ...messages import Message
from ..method import Gives
from . import indices
from .indices import INDEX_DEPTH

if TYPE_CHECKING:
    from ..assessment import Assessment


@dataclass(frozen=True, eq=False)
class Ground:
    """The assessed slices between the water table and 20 m. Depths are in m below the finished surface."""

    assessment: Assessment
    water: float
    readings: Indices
    """The reading behind each slice."""
    top: Array
    bottom: Array
    fos: Array

    @classmethod
    def of(cls, assessment: Assessment) -> Ground:
        """Return the ground of an assessment."""
        slices = assessment.slices
        readings = np.flatnonzero(assessment.assessed & (slices.bottom > slices.top))
        water = min(assessment.water, INDEX_DEPTH)
        return cls(assessment, water, readings, slices.top[readings], slices.bottom[readings], assessment.fos[readings])

    @property
    def is_unknown(self) -> bool:
        """True if there is ground that might liquefy, and none of it is assessed."""
        return not self.readings.size and self.missing_weight > 0

    @property
    def base(self) -> float:
        """The top of the firm ground, or 20 m."""
        return min(self.assessment.base + self.assessment.scenario.fill_height, INDEX_DEPTH)

    @cached_property
    def thickness(self) -> Array:
        """Of each slice."""
        return self.bottom - self.top

    @cached_property
    def liquefied(self) -> Flags:
        """True where the factor of safety is below 1."""
        return self.fos < 1.0

    @cached_property
    def unmeasured(self) -> tuple[Array, Array]:
        """The tops and bottoms of the saturated ground without a verdict, above the firm base."""
        return indices.spans_between(self.top, self.bottom, self.water, self.base)

    @cached_property
    def missing_weight(self) -> float:
        """The LPI that the unmeasured ground would add with a factor of safety of 0."""
        return float(indices.lpi_weight(*self.unmeasured).sum())

    @property
    def untested(self) -> Array:
        """The tops and bottoms of the unmeasured ground above the end of the test and ``MAX_DEPTH``."""
        scenario = self.assessment.scenario
        return np.minimum(self.unmeasured, min(self.assessment.profile.end + scenario.fill_height, scenario.max_depth))

    @cached_property
    def lpi(self) -> float:
        """The liquefaction potential index."""
        return indices.lpi(self.fos, self.top, self.bottom)

    @cached_property
    def crust(self) -> float:
        """H1, which unmeasured ground ends as liquefied ground does."""
        tops = np.concatenate((self.top[self.liquefied], self.unmeasured[0]))
        bottoms = np.concatenate((self.bottom[self.liquefied], self.unmeasured[1]))
        return indices.first_run(np.sort(tops), np.sort(bottoms), self.assessment.scenario.crust_run)

    @cached_property
    def best_crust(self) -> float:
        """H1 if every unmeasured metre turned out to be safe."""
        liquefied = self.liquefied
        return indices.first_run(self.top[liquefied], self.bottom[liquefied], self.assessment.scenario.crust_run)


class Consequence:
    """A frozen dataclass whose ``column`` attributes become fields of ``liquefaction``. List it in ``Summary``."""

    TESTS: ClassVar[tuple[str, ...]] = (CPT, SPT)
    """Its fields stay NULL for any other kind of test."""
    NEEDS: ClassVar[Gives | None] = None
    """Its fields stay NULL under a method that does not give this."""
    NEEDS_READINGS: ClassVar[bool] = True
    """Its fields stay NULL where none of the saturated ground is assessed."""

    @classmethod
    def of(cls, ground: Ground) -> Consequence:
        """Work out the values."""
        raise NotImplementedError

    def remarks(self, ground: Ground) -> Iterable[Message]:
        """Return what a reader of the values should be told."""
        return ()
