"""A borehole interpreted test by test. No tip resistance is ever made from N."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...arrays import Array, Flags, blank, hold
from ...borehole import Borehole
from ...errors import LiqScreenError
from ...messages import Message
from ...samples import Sample
from .. import classes, density, stresses
from ..options import SoilOptions
from ..profile import SoilProfile
from ..thickness import Slices
from . import equations, names
from .column import FINE_GRAINED, SAFE, Column, column_of, total_stress
from .equations import JAPANESE_ENERGY, USUAL_ENERGY
from .remarks import remarks_on

REFUSAL_FROM = 50.0
ENERGY_ENDS = {USUAL_ENERGY: (45.0, 80.0), JAPANESE_ENERGY: (67.0, JAPANESE_ENERGY)}
"""For each assumed energy ratio, what such hammers may have, in %."""


@dataclass(frozen=True, eq=False)
class BoreholeProfile(SoilProfile):
    """It has a reading at each test, and one without N in each stretch of logged clay, peat or rock that has none."""

    sounding: Borehole
    column: Column
    stress: tuple[Array, Array]
    """Depths, and σv at them."""
    sampled: Mapping[str, Array]
    """Fc, Ip and D50 of the samples, at the slices that they serve."""
    side: float = 0.0
    """−1 or 1 where what is assumed is taken at its worse or its better end."""
    assesses_silt: bool = False
    """True to take doubtful silt as without plasticity, and unsampled silt with the fewest fines that silt has."""

    @property
    def depth(self) -> Array:
        return self.column.slices.depth

    @cached_property
    def slices(self) -> Slices:
        return self.column.slices

    @cached_property
    def end(self) -> float:
        return self.column.strata[-1].bottom

    @cached_property
    def kind(self) -> Array:
        """The logged soil, as one of ``names.KINDS``."""
        return np.array([soil.kind for soil in self.column.soils])

    @cached_property
    def is_named(self) -> Flags:
        """True where the log names a soil that is understood."""
        return np.array([soil.is_named for soil in self.column.soils])

    @cached_property
    def ends_in_refusal(self) -> bool:
        """True if the hole ends in rock, or in the ground of a test with N of 50 or more.

        Made ground is no refusal, nor is rock whose last test is soft.
        """
        column = self.column
        last_tests = (column.stratum == len(column.strata) - 1) & ~np.isnan(self.n)
        if names.is_made_ground(column.strata[-1].unit) or column.is_soft_rock[last_tests][-1:].any():
            return False
        is_last = self.slices.bottom[-1] >= self.end - 1e-6
        return bool(is_last and (self.kind[-1] == names.ROCK or self.n[-1] >= REFUSAL_FROM))

    def laboratory(self, quantity: str) -> Array:
        values = self.sampled[quantity]
        low, high = density.D50_RANGE
        return np.where((values >= low) & (values <= high), values, np.nan) if quantity == "d50" else values

    @cached_property
    def grain_size(self) -> Array:
        """D50 in mm, however coarse: a sample's, else that of the soil's name."""
        measured = self.sampled["d50"]
        return np.where(np.isnan(measured), np.array([soil.d50 for soil in self.column.soils], float), measured)

    @cached_property
    def fc(self) -> Array:
        """The laboratory's Fc, else that of the soil's name."""
        table = np.array([soil.fc for soil in self.column.soils], dtype=float)
        is_sand = np.isin(self.kind, (names.SAND, names.FILL))
        if self.side < 0:
            table[is_sand] = 0.0
        elif self.side == 0 and self.options.spt_fines == "cautious":
            table[is_sand] = np.minimum(table[is_sand], names.CAUTIOUS_FINES)
        if self.assesses_silt:
            table[self.kind == names.SILT] = FINE_GRAINED
        return np.where(np.isnan(self.fc_lab), table, self.fc_lab)

    @cached_property
    def is_coarse(self) -> Flags:
        """True for sand and gravel: by the log, or by a sieve."""
        is_logged = np.isin(self.kind, (names.SAND, names.GRAVEL)) & self.is_named
        is_open = (self.kind == names.FILL) | ~self.is_named
        return is_logged | (is_open & (self.fc <= FINE_GRAINED)) | (self.fc_lab <= classes.SANDY_FINES)

    @cached_property
    def sand_like(self) -> Flags:
        return self.is_coarse & ~np.isnan(self.n)

    @cached_property
    def doubtful(self) -> Flags:
        """True for silt without a plasticity index."""
        return ~self.is_coarse & ~np.isin(self.kind, SAFE) & np.isnan(self.ip)

    def within_cut_off(self, ic: Array, limit: float) -> Flags:
        return self.is_coarse | (self.doubtful & self.assesses_silt)

    @cached_property
    def n(self) -> Array:
        return self.column.of_tests(self.sounding.n)

    @cached_property
    def energy_assumed(self) -> Flags:
        """True at the tests whose energy ratio nobody states."""
        is_open = np.isnan(self.column.of_tests(self.sounding.energy)) & ~np.isnan(self.n)
        return is_open & (self.options.energy_ratio is None)

    @property
    def usual_energy(self) -> float:
        """The energy ratio that is assumed, in %."""
        return JAPANESE_ENERGY if self.sounding.is_japanese else USUAL_ENERGY

    @cached_property
    def energy(self) -> Array:
        """The energy ratio of each test, in %."""
        if self.options.energy_ratio is not None:
            return np.where(np.isnan(self.n), np.nan, self.options.energy_ratio)
        assumed = ENERGY_ENDS[self.usual_energy][self.side > 0] if self.side else self.usual_energy
        return np.where(self.energy_assumed, assumed, self.column.of_tests(self.sounding.energy))

    @property
    def n78(self) -> Array:
        """The Japanese N counts as it is measured."""
        return np.where(self.energy_assumed & self.sounding.is_japanese, self.n, self.n * self.energy / JAPANESE_ENERGY)

    @cached_property
    def n60(self) -> Array:
        """N at 60 % energy, corrected for the rods and the hole."""
        return equations.n_at_60(self.n, self.energy, self.depth, self.column.of_tests(self.sounding.diameter))

    @cached_property
    def clean_sand_blows(self) -> tuple[Array, Array]:
        """(N1)60cs and CN, after Boulanger & Idriss."""
        return equations.clean_sand_blows(self.n60, self.sigma_eff, self.fc)

    @cached_property
    def dr(self) -> Array:
        """Of the relations, only these two take N."""
        if self.options.dr_method == "cubrinovski":
            return density.relative_density(self.n1, self.void_ranges[0])
        takes_n = self.sand_like & (self.options.dr_method == "idriss_boulanger")
        return np.where(takes_n, equations.clean_sand_density(self.clean_sand_blows[0]), np.nan)

    @cached_property
    def dcs(self) -> Array:
        dcs = hold(equations.clean_sand_density(self.clean_sand_blows[0]), 0.0, 100.0)
        return np.where(self.sand_like, dcs, np.nan)

    def remarks(self) -> Iterable[Message]:
        return remarks_on(self)

    def leaning(self, side: float) -> BoreholeProfile:
        return replace(self, side=side, assesses_silt=side < 0) if side else self

    def with_silt_assessed(self) -> BoreholeProfile | None:
        return replace(self, assesses_silt=True) if self.doubtful.any() else None

    def judged_between(self, top: float, bottom: float) -> tuple[Array, Array]:
        """A test that lies outside, while some of its ground lies inside, is loaded in the middle of that ground."""
        inside = self.slices.cut(top, bottom)
        is_moved = ((self.depth < top) | (self.depth > bottom)) & (inside.bottom > inside.top)
        depth = np.where(is_moved, (inside.top + inside.bottom) / 2, self.depth)
        return depth, np.interp(depth, *self.stress)


def interpret_borehole(
    borehole: Borehole, gwt: float, options: SoilOptions, samples: tuple[Sample, ...]
) -> BoreholeProfile:
    """Work out the slices and their stresses. The given samples join those of the file."""
    where = borehole.source or borehole.id
    if np.isnan(borehole.n).all():
        raise LiqScreenError(f"{where}: no test has a blow count.")
    column = column_of(borehole)
    depth = column.slices.depth
    edges, total = total_stress(column, borehole, gwt, options.unit_weight)
    gamma = (np.diff(total) / np.diff(edges))[np.maximum(np.searchsorted(edges, depth) - 1, 0)]
    sigma_v = np.interp(depth, edges, total)
    sigma_eff = sigma_v - stresses.hydrostatic_pressure(depth, max(gwt, 0.0))
    samples = (*borehole.samples, *samples)
    sampled = column.sampled(samples)
    # Clay is known without a test, unless a sample shows that it can liquefy.
    may_liquefy = (sampled["fc"] <= classes.SANDY_FINES) | (sampled["ip"] <= classes.LOW_PLASTICITY)
    is_safe = np.array([soil.kind in SAFE for soil in column.soils]) & ~may_liquefy
    usable = (is_safe | ~np.isnan(column.of_tests(borehole.n))) & (sigma_eff > 0)
    if not usable.any():
        raise LiqScreenError(f"{where}: no test lies below the surface.")
    at_testing = (gamma, sigma_v, np.where(sigma_eff > 0, sigma_eff, np.nan), usable)
    return BoreholeProfile(
        borehole, gwt, False, options, samples, blank(depth.size), *at_testing, column, (edges, total), sampled
    )
