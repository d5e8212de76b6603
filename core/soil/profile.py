"""The ground at one point, reading by reading, whichever test was made there."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from ..arrays import Array, Flags, blank
from ..borehole import FieldTest
from ..messages import Message, notes_in, warnings_in
from ..samples import Sample
from . import classes, density, stresses
from .options import SoilOptions
from .thickness import Slices

Kept = TypeVar("Kept")


@dataclass(frozen=True, eq=False)
class SoilProfile:
    """Arrays with one value a reading, NaN where it has none. Made by ``interpret``.

    Tip resistance is in MPa, stresses in kPa, shares in %. A property is computed when first read.
    """

    sounding: FieldTest
    gwt: float
    gwt_assumed: bool
    """True if neither the sounding nor its point stated the water depth."""
    options: SoilOptions
    samples: tuple[Sample, ...]
    qt: Array
    gamma: Array
    sigma_v: Array
    sigma_eff: Array
    usable: Flags

    # What each kind of test works out in its own way

    @cached_property
    def slices(self) -> Slices:
        """The ground that each reading stands for."""
        raise NotImplementedError

    @cached_property
    def end(self) -> float:
        """The depth to which the ground is known."""
        raise NotImplementedError

    @cached_property
    def ends_in_refusal(self) -> bool:
        """True if very dense ground or rock stopped the test."""
        raise NotImplementedError

    @cached_property
    def sand_like(self) -> Flags:
        """True where a density exists."""
        raise NotImplementedError

    @cached_property
    def doubtful(self) -> Flags:
        """True where a sample would be worth taking."""
        raise NotImplementedError

    @cached_property
    def fc(self) -> Array:
        """Fines content."""
        raise NotImplementedError

    @cached_property
    def n(self) -> Array:
        """The SPT blow count: as measured, or the cone's equivalent."""
        raise NotImplementedError

    @property
    def n78(self) -> Array:
        """N for the Japanese hammer, which has 78 % energy."""
        raise NotImplementedError

    @cached_property
    def dr(self) -> Array:
        """Relative density; it can pass 100."""
        raise NotImplementedError

    @cached_property
    def dcs(self) -> Array:
        """The density of a clean sand that resists liquefaction as well."""
        raise NotImplementedError

    def laboratory(self, quantity: str) -> Array:
        """Return a quantity of the samples, at the readings for which they stand."""
        raise NotImplementedError

    def remarks(self) -> Iterable[Message]:
        """Return what an engineer should be told of the interpretation."""
        raise NotImplementedError

    def method_fines(self, relation: str, errors: float = 0.0) -> Array:
        """Return Fc for a triggering method that has its own relation, moved by so many standard errors."""
        return self.fc

    def has_range(self, relation: str) -> bool:
        """Tell whether it is known how far the estimates may be off."""
        return True

    def leaning(self, side: float) -> SoilProfile:
        """Return it with what is assumed at its worse end (−1) or its better end (1)."""
        return self

    def with_silt_assessed(self) -> SoilProfile | None:
        """Return it with the silt that is only presumed to be plastic taken as liquefiable; None if it has none."""
        return None

    def within_cut_off(self, ic: Array, limit: float) -> Flags:
        """Flag the soil that counts as sand in a triggering method."""
        return self.sand_like

    def judged_between(self, top: float, bottom: float) -> tuple[Array, Array]:
        """Return the depth at which each reading is loaded, and σv there, if only some depths are assessed."""
        return self.depth, self.sigma_v

    # What only a cone gives

    @cached_property
    def ic(self) -> Array:
        """The behaviour index."""
        return blank(self.depth.size)

    @cached_property
    def bq(self) -> Array:
        """Bq."""
        return blank(self.depth.size)

    @cached_property
    def sbt(self) -> Array:
        """Zone of the Qt-Fr chart."""
        return blank(self.depth.size)

    @cached_property
    def sbq(self) -> Array:
        """Zone of the Qt-Bq chart."""
        return blank(self.depth.size)

    @cached_property
    def fuzzy_u(self) -> Array:
        """The fuzzy index U."""
        return blank(self.depth.size)

    @cached_property
    def memberships(self) -> tuple[Array, Array, Array]:
        """Fuzzy sand, silt and clay."""
        return self.fuzzy_u, self.fuzzy_u, self.fuzzy_u

    # What follows in the same way for both

    @cached_property
    def messages(self) -> tuple[Message, ...]:
        """The reader's, and those of the interpretation."""
        return (*self.sounding.messages, *self.remarks())

    @property
    def notes(self) -> tuple[Message, ...]:
        """What was assumed or repaired."""
        return notes_in(self.messages)

    @property
    def warnings(self) -> tuple[Message, ...]:
        """What the user should check."""
        return warnings_in(self.messages)

    @property
    def depth(self) -> Array:
        """m below the ground at testing."""
        return self.sounding.depth

    @cached_property
    def u0(self) -> Array:
        """Hydrostatic pressure, with that of any free water above the ground."""
        return stresses.hydrostatic_pressure(self.depth, self.gwt)

    def once(self, work: Callable[[Any], Kept]) -> Kept:
        """Return what a function makes of this profile, worked out once for all scenarios."""
        if work not in self._kept:
            self._kept[work] = work(self)
        return self._kept[work]

    @cached_property
    def _kept(self) -> dict[object, Any]:
        return {}

    @cached_property
    def fc_lab(self) -> Array:
        """Laboratory Fc."""
        return self.laboratory("fc")

    @cached_property
    def ip(self) -> Array:
        """Laboratory plasticity index."""
        return self.laboratory("ip")

    @cached_property
    def undrained(self) -> Flags:
        """True where penetration was undrained."""
        return self.bq > self.options.bq_limit

    @cached_property
    def d50(self) -> Array:
        """mm: from a sample, else the option."""
        measured = self.laboratory("d50")
        return measured if self.options.d50 is None else np.where(np.isnan(measured), self.options.d50, measured)

    @cached_property
    def soil_class(self) -> Array:
        """An index into ``CLASS_NAMES``."""
        return classes.design_class(self.fc, self.undrained, self.ip)

    @cached_property
    def n1(self) -> Array:
        """N at an effective stress of 98 kPa."""
        return density.normalised_blow_count(self.n78, np.where(self.usable, self.sigma_eff, np.nan))

    @cached_property
    def void_ranges(self) -> tuple[Array, Array]:
        """emax - emin and emax - emin*, for sand-like readings only."""
        fines = np.where(self.sand_like, self.fc, np.nan)
        return density.void_range(fines), density.corrected_void_range(fines, self.d50)

    @cached_property
    def drs_uncapped(self) -> Array:
        """Dr* before it is held to 100."""
        return density.corrected_density(self.dr, *self.void_ranges)

    @cached_property
    def drs(self) -> Array:
        """Corrected relative density Dr*."""
        return np.minimum(self.drs_uncapped, 100.0)
