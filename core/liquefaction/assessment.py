"""A soil profile in an earthquake: the factor of safety of each reading."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, Flags, Indices, blank, hold
from ..errors import LiqScreenError
from ..soil.profile import SoilProfile
from ..soil.stresses import hydrostatic_pressure
from ..soil.thickness import Slices
from .consequences import strains
from .consequences.dry_sand import dry_strain
from .consequences.indices import INDEX_DEPTH, lpi_severity, lpi_weight
from .consequences.softening import softening_safety
from .method import Loading, Method, Triggering
from .scenario import METHODS, Scenario, needs_cone, without_form
from .summary import Summary, summarise
from .transitions import transition_zones

REASONS = (None, "too dense", "transition", "clay-like", "dry", "not assessed")
HAS_FOS, TOO_DENSE, TRANSITION, CLAY_LIKE, DRY, NOT_ASSESSED = range(len(REASONS))


@dataclass(frozen=True, eq=False)
class Assessment:
    """Arrays with one value a reading, and their ``summary``. Made by ``assess``."""

    profile: SoilProfile
    scenario: Scenario
    gwt: float
    """Water depth during the earthquake, m below the ground as tested."""
    loading: Loading
    fc: Array
    triggering: Triggering
    reason: Indices
    """An index into ``REASONS``: why a reading has no factor of safety."""
    fos: Array
    contradicted_by: str = ""
    """The neighbour that liquefies below this sounding's end, where that end is taken as firm."""

    @property
    def method(self) -> Method:
        """The triggering method."""
        return _method(self.profile, self.scenario)

    @property
    def water(self) -> float:
        """The top of the saturated ground, m below the finished surface."""
        return max(self.gwt + self.scenario.fill_height, 0.0)

    @property
    def base(self) -> float:
        """The top of the firm ground, m below the ground as tested; infinite if the user has stated none."""
        scenario, profile = self.scenario, self.profile
        stated = math.inf if scenario.base_depth is None else scenario.base_depth
        is_firm = scenario.below_end == "firm" or (scenario.below_end == "firm_if_refusal" and profile.ends_in_refusal)
        return min(stated, profile.end) if is_firm else stated

    @property
    def firm_end(self) -> float | None:
        """The depth of the sounding's end, if the indices count on firm ground there only because of ``below_end``."""
        scenario, end = self.scenario, self.profile.end
        is_stated = scenario.base_depth is not None and scenario.base_depth <= end
        return end if self.base == end < INDEX_DEPTH - scenario.fill_height and not is_stated else None

    @property
    def deepest_liquefied(self) -> float | None:
        """The bottom of the deepest ground that liquefies, m below the ground as tested; None if none does."""
        liquefied = self.fos < 1.0
        return float(self.profile.slices.bottom[liquefied][-1]) if liquefied.any() else None

    @cached_property
    def assessed(self) -> Flags:
        """True where the reading has a verdict, with or without a factor of safety."""
        return self.reason != NOT_ASSESSED

    @property
    def in_transition(self) -> Flags:
        """True where the reading is left out as part of a transition zone."""
        return self.reason == TRANSITION

    @cached_property
    def susceptible(self) -> Flags:
        """True for saturated soil of a kind that can liquefy, however dense it is."""
        return ~np.isnan(self.fos) | (self.reason == TOO_DENSE)

    @property
    def clay_like(self) -> Flags:
        """True where the saturated soil cannot liquefy."""
        return self.reason == CLAY_LIKE

    def lpi_parts(self, fos: Array | None = None) -> Array:
        """Return each reading's part of LPI: for its own factor of safety, or for one of ``fos_range``."""
        return lpi_severity(self.fos if fos is None else fos) * lpi_weight(self.slices.top, self.slices.bottom)

    def lpi_between(self, top: float, bottom: float) -> Array:
        """Return each reading's part of the LPI that arises between two depths below the ground as tested."""
        limits = (top + self.scenario.fill_height, bottom + self.scenario.fill_height)
        weights = lpi_weight(hold(self.slices.top, *limits), hold(self.slices.bottom, *limits))
        return np.nan_to_num(lpi_severity(self.fos) * weights)

    @cached_property
    def clay_fos(self) -> Array:
        """The factors of safety of clay against cyclic softening."""
        return softening_safety(self)

    @cached_property
    def dry_strain(self) -> Array:
        """The volumetric strain of sand above the water, in %."""
        return dry_strain(self)

    @cached_property
    def slices(self) -> Slices:
        """The saturated ground that each reading adds to the indices, in m below the finished surface."""
        fill, tested = self.scenario.fill_height, self.profile.slices
        cut = tested.cut(max(self.gwt, 0.0), min(INDEX_DEPTH, self.scenario.max_depth) - fill)
        return Slices(self.loading.depth, cut.top + fill, cut.bottom + fill)

    @cached_property
    def strains(self) -> tuple[Array, Array]:
        """Volumetric and greatest shear strain in %, where there is a factor of safety and the method has them."""
        volumetric, shear = blank(self.fos.size), blank(self.fos.size)
        if self.triggering.clean_sand is not None:
            volumetric[self.fos > 0] = shear[self.fos > 0] = 0.0
            has = self.fos < strains.NO_STRAIN_FROM
            volumetric[has], shear[has] = self.method.strains(self.fos[has], self.triggering.clean_sand[has])
        return volumetric, shear

    @cached_property
    def probability(self) -> Array:
        """Probability of triggering, 0 to 1, for the methods that have one."""
        return self.method.probability(self.fos) if self.method.probability else blank(self.fos.size)

    @cached_property
    def fos_range(self) -> tuple[Array, ...]:
        """The factors of safety at the two ends of what is estimated; empty where there is no such range."""
        own = self.method.fines
        if not self.scenario.fc_range or own is None or not self.profile.has_range(own):
            return ()
        return tuple(_assess(self.profile.leaning(errors), self.scenario, errors).fos for errors in (-1.0, 1.0))

    @cached_property
    def with_silt(self) -> Assessment | None:
        """The same if a borehole's doubtful silt has no plasticity; None where there is no such silt."""
        profile = self.profile.with_silt_assessed()
        return None if profile is None else _assess(profile, self.scenario, 0.0)

    @cached_property
    def summary(self) -> Summary:
        """The indices over the top 20 m."""
        return summarise(self)


def assess(profile: SoilProfile, scenario: Scenario) -> Assessment:
    """Assess a profile for one scenario.

    >>> import liqscreen, numpy as np
    >>> depth = np.arange(1, 101) / 10
    >>> sand = liqscreen.Sounding("A", depth, qc=np.full(100, 4.0), fs=np.full(100, 25.0))
    >>> summary = liqscreen.assess(liqscreen.interpret(sand, gwt=1.0), liqscreen.Scenario(pga=0.3)).summary
    >>> summary.lpi_class, round(summary.lpi_cover)  # it ends at 10 m, so the hazard can only be worse
    ('very high', 72)
    """
    return assess_each(profile, [scenario])[0]


def assess_each(profile: SoilProfile, scenarios: Sequence[Scenario]) -> tuple[Assessment, ...]:
    """Assess several scenarios. One whose method cannot take the test assesses no reading; if none can, raise."""
    test = profile.sounding.test
    if scenarios and not any(METHODS[one.method].form_for(test) for one in scenarios):
        raise LiqScreenError(f"{needs_cone(scenarios[0].method)}.")
    return tuple(_assess(profile, scenario, 0.0) for scenario in scenarios)


def _method(profile: SoilProfile, scenario: Scenario) -> Method:
    return METHODS[scenario.method].form_for(profile.sounding.test) or without_form(scenario.method)


def _assess(profile: SoilProfile, scenario: Scenario, fc_errors: float) -> Assessment:
    method, fill = _method(profile, scenario), scenario.fill_height
    gwt = profile.gwt if scenario.gwt_eq is None else scenario.gwt_eq
    deepest = min(scenario.max_depth, method.max_depth)
    as_tested, sigma_v = profile.judged_between(gwt, deepest - fill)
    depth = as_tested + fill
    within = profile.usable & (depth <= deepest + 1e-9)
    sigma_v = sigma_v + fill * scenario.fill_weight
    sigma_eff = np.where(within, sigma_v - hydrostatic_pressure(depth, max(gwt + fill, 0.0)), np.nan)
    loading = Loading(scenario.pga, scenario.mw, scenario.motion, depth, sigma_v, sigma_eff)

    fines = blank(depth.size) if method.fines is None else profile.method_fines(method.fines, fc_errors)
    triggering = method.trigger(profile, fines, loading)
    method.check(triggering)

    sand_like = profile.within_cut_off(triggering.ic, scenario.ic_limit)
    # Later lines overrule earlier ones.
    reason = np.where(np.isnan(triggering.fos), TOO_DENSE, HAS_FOS)
    if scenario.skip_transitions:
        reason[transition_zones(depth, profile.ic, sand_like)] = TRANSITION
    is_clay = ~method.susceptible(profile, fines, sand_like, scenario)
    reason[is_clay] = CLAY_LIKE
    reason[as_tested < gwt] = DRY
    reason[~within] = NOT_ASSESSED
    fos = np.where(reason == HAS_FOS, triggering.fos, np.nan)
    if triggering.as_clay:
        steps = {name: np.where(is_clay, own, triggering.steps[name]) for name, own in triggering.as_clay.items()}
        triggering = replace(triggering, steps={**triggering.steps, **steps})
    return Assessment(profile, scenario, gwt, loading, fines, triggering, reason, fos)
