"""One sounding's indices, with what its unmeasured ground leaves open."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import Array
from . import indices, jra
from .indices import INDEX_DEPTH

if TYPE_CHECKING:
    from .assessment import Assessment

FULL_COVERAGE = 99.0
"""Scattered voids that leave at least this coverage, in %, are noted without a warning."""


@dataclass(frozen=True)
class Summary:
    """The result fields of ``liquefaction``. None is unknown, or not defined by the method."""

    lpi_cover: float
    gwt_used: float
    pga_used: float
    lpi: float | None = None
    lpi_class: str | None = None
    lpi_lo: float | None = None
    lpi_hi: float | None = None
    lpi_ish: float | None = None
    lsn: float | None = None
    settle_cm: float | None = None
    ldi_cm: float | None = None
    fos_min: float | None = None
    z_fos_min: float | None = None
    p_max: float | None = None
    h_crust: float | None = None
    h_liq: float | None = None
    h_doubt: float | None = None
    rank: str | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def summarise(result: Assessment) -> Summary:
    """Integrate an assessment from the water table to 20 m."""
    scenario, slices = result.scenario, result.slices
    water = min(result.water, INDEX_DEPTH)
    counts = np.flatnonzero(result.assessed & (slices.bottom > slices.top))
    top, bottom, fos = slices.top[counts], slices.bottom[counts], result.fos[counts]
    unknown = indices.spans_between(top, bottom, water)
    missing = float(indices.lpi_weight(*unknown).sum())
    cover = 100.0 if water >= INDEX_DEPTH else 100.0 * (1.0 - missing / indices.lpi_weight(water, INDEX_DEPTH))
    values: dict[str, Any] = {"lpi_cover": round(max(cover, 0.0), 6), "gwt_used": result.gwt, "pga_used": scenario.pga}
    notes, warnings = _scenario_remarks(result)
    if water < INDEX_DEPTH and not counts.size:
        warnings.append(f"no usable reading in the saturated ground ({water:g} to 20 m): the hazard is unknown")
        return Summary(**values, notes=tuple(notes), warnings=tuple(warnings))

    liquefied, thickness = fos < 1.0, bottom - top
    lpi = indices.lpi(fos, top, bottom)
    crust = indices.first_run(*indices.spans_between(top[~liquefied], bottom[~liquefied], water), scenario.crust_run)
    # The crust if every unmeasured metre turned out to be safe
    best_crust = indices.first_run(*indices.merged(top[liquefied], bottom[liquefied]), scenario.crust_run)
    values.update(
        lpi=lpi,
        lpi_class=indices.lpi_class(lpi),
        lpi_ish=indices.lpi_ish(fos, top, bottom, crust),
        h_crust=crust,
        h_liq=float(thickness @ liquefied),
        h_doubt=float(thickness @ result.profile.doubtful[counts]),
        **_least_safe(result, counts),
    )
    if missing > 0:
        serious = cover < FULL_COVERAGE or (unknown[1] - unknown[0]).max() >= 0.2 - 1e-9
        (warnings if serious else notes).append(_coverage_remark(cover, *unknown))
    if crust < best_crust - 1e-9:
        notes.append(f"the crust ends at {crust:.2f} m because of unmeasured ground")

    if result.method.via_n:
        best, worst = indices.residential_rank(best_crust, lpi), indices.residential_rank(crust, lpi + missing)
        if best == worst:
            values["rank"] = best
        else:
            warnings.append(f"no rank: the unmeasured ground could make it anything from {best} to {worst}")
    else:
        volumetric, shear = (np.fmax(strain[counts], 0.0) for strain in result.strains)
        values["settle_cm"], values["ldi_cm"] = float(volumetric @ thickness), float(shear @ thickness)
        values["lsn"] = 10.0 * float(volumetric @ indices.inverse_depth_weight(top, bottom))

    if result.fos_range:
        every = [lpi, *(indices.lpi(other[counts], top, bottom) for other in result.fos_range)]
        values["lpi_lo"], values["lpi_hi"] = min(every), max(every)
        low, high = indices.lpi_class(min(every)), indices.lpi_class(max(every))
        if low != high:
            notes.append(
                f"the Fc error moves the LPI class from {low} to {high}: a sieve test could change the verdict"
            )
    elif scenario.fc_range and result.method.fines:
        notes.append("no Fc range: the site calibration has no FC_SE")
    return Summary(**values, notes=tuple(notes), warnings=tuple(warnings))


def _least_safe(result: Assessment, counts: Array) -> dict[str, float]:
    """Return the least factor of safety, its depth as tested, and its probability."""
    with_fos = counts[result.reason[counts] == 0]
    probability = result.method.probability
    if not with_fos.size:
        return {"p_max": 0.0} if probability else {}
    worst = with_fos[result.fos[with_fos].argmin()]
    values = {"fos_min": float(result.fos[worst]), "z_fos_min": float(result.profile.depth[worst])}
    if probability:
        values["p_max"] = float(probability(result.fos[worst]))
    return values


def _coverage_remark(cover: float, tops: Array, bottoms: Array) -> str:
    widest = np.sort(np.argsort(tops - bottoms)[:3])
    spans = ", ".join(f"{tops[i]:.2f}–{bottoms[i]:.2f}" for i in widest)
    more = " and elsewhere" if tops.size > 3 else ""
    return (
        f"coverage {math.floor(10 * cover + 1e-6) / 10:.1f} %: not assessed at {spans} m{more}, so the "
        "hazard can only be worse"
    )


def _scenario_remarks(result: Assessment) -> tuple[list[str], list[str]]:
    scenario, method = result.scenario, result.method
    notes, warnings = [], []
    if scenario.pga > 1.0:
        warnings.append(f"a PGA of {scenario.pga:g} g is extreme: check that it is not in m/s²")
    if result.water >= INDEX_DEPTH:
        notes.append("the water table is below 20 m, so the indices are 0")
    if method is jra.METHOD and result.water > jra.NO_CHECK_BELOW:
        notes.append("JRA asks for no check where the water table is below 10 m; computed all the same")
    if method.official_pga is not None:
        official = abs(scenario.pga - method.official_pga) < 0.005 and method.official_mw in (None, scenario.mw)
        if not official or (method is jra.METHOD and scenario.motion != "type1"):
            basis = "M 7.5 with 2.0 m/s²" if method.official_mw else "khg 0.20 with type 1 motion"
            notes.append(f"the rank is not the official one, which takes {basis}")
    if scenario.skip_transitions:
        slices = result.slices
        notes.append(f"{(slices.bottom - slices.top) @ result.in_transition:.2f} m of transition zones left out")
    return notes, warnings
