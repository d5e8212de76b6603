"""A cone penetration test, interpreted reading by reading."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, Flags, Indices, blank, hold
from ..errors import LiqScreenError
from ..messages import Message
from ..samples import Sample
from ..sounding import Sounding
from . import behaviour, classes, density, fuzzy, stresses
from .blowcount import N_METHODS
from .fines import PUBLISHED, FinesLaw
from .options import SoilOptions
from .profile import SoilProfile
from .remarks import remarks_on
from .thickness import Slices

REFUSAL_QT, REFUSAL_LENGTH = 20.0, 0.2


@dataclass(frozen=True, eq=False)
class ConeProfile(SoilProfile):
    """The profile of a CPT."""

    sounding: Sounding
    rf: Array
    q_net: Array
    """qt - σv in kPa; NaN marks a reading that is not assessed."""

    @cached_property
    def slices(self) -> Slices:
        """The ground that each reading stands for."""
        return Slices.around(self.depth)

    @cached_property
    def q_norm(self) -> Array:
        """Qt."""
        return self.q_net / self.sigma_eff

    @cached_property
    def fr(self) -> Array:
        """Fr."""
        return stresses.friction_ratio(self.sounding.fs, self.q_net)

    @cached_property
    def bq(self) -> Array:
        """Bq."""
        u2 = self.sounding.u2
        return blank(self.depth.size) if u2 is None else (u2 - self.u0) / self.q_net

    @cached_property
    def ic(self) -> Array:
        """Ic on Qt, as the Japanese fits need it."""
        return behaviour.behaviour_index(self.q_norm, self.fr)

    @cached_property
    def stepped(self) -> tuple[Array, Array]:
        """Ic on Qtn and its stress exponent, as Boulanger & Idriss use them."""
        return behaviour.stepped_index(self.q_net, self.fr, self.sigma_eff, behaviour.PA)

    @cached_property
    def iterated(self) -> tuple[Array, Array, Array]:
        """Qtn, its Ic and its stress exponent, as Robertson (2009) uses them."""
        return behaviour.iterated_index(self.q_net, self.fr, self.sigma_eff)

    @cached_property
    def qc1ncs(self) -> Array:
        """The clean-sand resistance of Boulanger & Idriss, with their own Fc where no sample gives one."""
        return self.clean_sand(self.fines(PUBLISHED["bi2014"]))[0]

    def clean_sand(self, fines: Array) -> tuple[Array, Array, Array]:
        """Return qc1Ncs, qc1N and CN for some Fc. Scenarios share them."""
        key = fines.tobytes()
        if key not in self._kept:
            self._kept[key] = behaviour.clean_sand_resistance(1000.0 * self.qt, self.sigma_eff, fines)
        return self._kept[key]

    @cached_property
    def sand_like(self) -> Flags:
        """True where a density exists."""
        return self.ic <= behaviour.SAND_LIMIT

    @cached_property
    def ends_in_refusal(self) -> bool:
        """True if qt reaches 20 MPa in the last 0.2 m."""
        return bool((self.qt[self.depth >= self.end - REFUSAL_LENGTH - 1e-9] >= REFUSAL_QT).any())

    @cached_property
    def end(self) -> float:
        """The depth of the last tip resistance."""
        return float(self.depth[~np.isnan(self.qt)][-1])

    @cached_property
    def sbt(self) -> Array:
        """Zone of the Qt-Fr chart."""
        return behaviour.friction_zone(self.q_norm, self.fr, self.ic)

    @cached_property
    def sbq(self) -> Array:
        """Zone of the Qt-Bq chart."""
        if self.sounding.u2 is None:
            return blank(self.depth.size)
        return behaviour.pore_pressure_zone(self.q_norm, self.bq)

    def laboratory(self, quantity: str) -> Array:
        """Return a quantity of the samples at the readings that they cover; the mean where they overlap."""
        if not self.samples:
            return blank(self.depth.size)
        total, count = np.zeros(self.depth.size), np.zeros(self.depth.size)
        for sample in self.samples:
            value = getattr(sample, quantity)
            if value is not None and sample.span and (quantity != "d50" or density.d50_in_range(value)):
                covered = self.slices.covering(*sample.span)
                total += value * covered
                count += covered
        return total / np.where((count > 0) & self.usable, count, np.nan)

    def with_laboratory(self, whole: ConeProfile, rows: Indices) -> ConeProfile:
        """Return a profile made of some rows of another, with what the laboratory gave for those rows."""
        if not whole.samples:
            return self
        profile = replace(self, samples=whole.samples)
        vars(profile).update(fc_lab=whole.fc_lab[rows], ip=whole.ip[rows], d50=whole.d50[rows])  # the cached values
        return profile

    def estimated_fines(self, law: FinesLaw, errors: float = 0.0) -> Array:
        """Return Fc from the CPT alone, moved by so many standard errors."""
        return law(self.stepped[0] if law.on_qtn else self.ic, self.fr, errors)

    def fines(self, law: FinesLaw, errors: float = 0.0) -> Array:
        """Return the laboratory's Fc where there is one, else the estimate."""
        estimate = self.estimated_fines(law, errors)
        return np.where(np.isnan(self.fc_lab), estimate, self.fc_lab) if self.samples else estimate

    @cached_property
    def fc(self) -> Array:
        """Fines content."""
        return self.fines(self.options.fines_law("kato"))

    @cached_property
    def fuzzy_u(self) -> Array:
        """The fuzzy index U."""
        return fuzzy.fuzzy_index(np.where(self.usable, self.qt, np.nan), self.rf)

    @cached_property
    def memberships(self) -> tuple[Array, Array, Array]:
        """Fuzzy sand, silt and clay."""
        return fuzzy.memberships(self.fuzzy_u)

    @cached_property
    def doubtful(self) -> Flags:
        """True where a sample would be worth taking."""
        doubtful = classes.in_doubt_band(self.ic)
        if self.sounding.u2 is not None:
            doubtful |= classes.charts_disagree(self.sbt, self.sbq)
        return doubtful & ~classes.is_settled(self.fc_lab, self.ip) if self.samples else doubtful

    @cached_property
    def n(self) -> Array:
        """Equivalent SPT blow count."""
        return N_METHODS[self.options.n_method](self.qt, self.ic)

    @property
    def n78(self) -> Array:
        """The equivalent N is that of the Japanese hammer already."""
        return self.n

    @cached_property
    def dr(self) -> Array:
        """Relative density; it can pass 100."""
        return np.where(self.sand_like, np.maximum(density.DR_METHODS[self.options.dr_method](self), 0.0), np.nan)

    @cached_property
    def dcs(self) -> Array:
        """The density of a clean sand that resists liquefaction as well."""
        return np.where(self.sand_like, hold(density.density_idriss_boulanger(self.qc1ncs), 0.0, 100.0), np.nan)

    def remarks(self) -> Iterable[Message]:
        return remarks_on(self)

    def method_fines(self, relation: str, errors: float = 0.0) -> Array:
        return self.fines(self.options.fines_law(relation), errors)

    def has_range(self, relation: str) -> bool:
        return self.options.fines_law(relation).error is not None

    def within_cut_off(self, ic: Array, limit: float) -> Flags:
        return ic <= limit


def cone_of(profile: SoilProfile, purpose: str) -> ConeProfile:
    """Return the profile of a CPT, or say that a borehole cannot serve some purpose."""
    if not isinstance(profile, ConeProfile):
        raise LiqScreenError(f"{purpose} needs a CPT, and {profile.sounding.id} is a borehole.")
    return profile


def interpret_cone(sounding: Sounding, gwt: float, options: SoilOptions, samples: tuple[Sample, ...]) -> ConeProfile:
    """Work out the stresses, and which readings can be used."""
    where = sounding.source or sounding.id
    depth, fs = sounding.depth, sounding.fs
    qt = sounding.corrected_tip(options.area_ratio)
    qt_kpa = 1000.0 * qt
    rf = stresses.friction_ratio(fs, qt_kpa)
    if options.unit_weight is None:
        gamma = stresses.unit_weight_robertson(depth, qt_kpa, rf)
    else:
        gamma = np.full(depth.size, float(options.unit_weight))
    sigma_v = stresses.total_stress(depth, gamma, options.unit_weight or stresses.UNMEASURED_WEIGHT)
    sigma_eff = sigma_v - stresses.hydrostatic_pressure(depth, max(gwt, 0.0))

    too_weak = int(np.count_nonzero(qt_kpa <= sigma_v))
    if 2 * too_weak > np.count_nonzero(qt == qt):
        raise LiqScreenError(
            f"{where}: the tip resistance is below the overburden in {too_weak} of {depth.size} readings. "
            "Check the units (QC_UNIT, DEPTH_UNIT)."
        )
    usable = (qt_kpa > sigma_v) & (sigma_eff > 0) & (fs == fs)
    if not usable.any():
        raise LiqScreenError(f"{where}: no reading has both a tip resistance and a sleeve friction that can be used.")
    q_net = np.where(usable, qt_kpa - sigma_v, np.nan)
    sigma_eff = np.where(sigma_eff > 0, sigma_eff, np.nan)
    return ConeProfile(sounding, gwt, False, options, samples, qt, gamma, sigma_v, sigma_eff, usable, rf, q_net)
