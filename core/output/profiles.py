"""A sounding's readings, and every intermediate, as the columns of ``READINGS`` and ``PROFILE``."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..liquefaction.assessment import REASONS, Assessment
from ..soil.classes import CLASS_NAMES
from ..soil.cone import ConeProfile
from ..soil.profile import SoilProfile
from ..soil.spt.profile import BoreholeProfile
from ..sounding import Sounding

Columns = dict[str, Any]
"""An array of numbers or of texts for each field name."""


def reading_columns(sounding: Sounding) -> Columns:
    """Return the columns of ``READINGS``."""
    measured = {"depth": sounding.depth, "qc": sounding.qc, "qt": sounding.corrected_tip(), "fs": sounding.fs}
    return measured if sounding.u2 is None else {**measured, "u2": sounding.u2}


def _stress_columns(profile: SoilProfile) -> Columns:
    names = ("depth", "qt", "gamma", "sigma_v", "u0", "sigma_eff", "bq", "ic", "fc_lab", "ip", "n")
    own: Columns = {}
    if isinstance(profile, ConeProfile):
        own = {**reading_columns(profile.sounding), "rf": profile.rf, "fr": profile.fr, "qt_norm": profile.q_norm}
    elif isinstance(profile, BoreholeProfile):
        own = {name: getattr(profile, name) for name in ("energy", "n60", "n78")}
        own.update(soil=profile.kind.astype(object), fc_src=_fines_sources(profile))
    doubtful = np.where(profile.usable, profile.doubtful, np.nan)
    return {**own, **{name: getattr(profile, name) for name in names}, "doubtful": doubtful}


def _fines_sources(profile: BoreholeProfile) -> Any:
    sources = np.where(np.isnan(profile.fc_lab), np.where(profile.is_named, "name", "assumed"), "sample").astype(object)
    sources[np.isnan(profile.fc)] = None
    return sources


def soil_columns(profile: SoilProfile) -> Columns:
    """Return the columns of the soil ``PROFILE``."""
    classes = np.array([*CLASS_NAMES, None], dtype=object)
    own: Columns = {}
    if isinstance(profile, ConeProfile):
        own = {"ic_n": profile.stepped[0], "qtn": profile.iterated[0], "ic_qtn": profile.iterated[1]}
        own["q_cs"] = profile.qc1ncs
    elif isinstance(profile, BoreholeProfile):
        own = {"n1_60cs": profile.clean_sand_blows[0]}
    return {
        **_stress_columns(profile),
        **own,
        **{name: getattr(profile, name) for name in ("fc", "sbt", "sbq", "n1", "d50", "dr", "drs", "dcs")},
        **dict(zip(("fzs", "fzm", "fzc"), profile.memberships)),
        **dict(zip(("de", "de_star"), profile.void_ranges)),
        "dz": profile.slices.bottom - profile.slices.top,
        "fzu": profile.fuzzy_u,
        "cls": classes[np.nan_to_num(profile.soil_class, nan=len(CLASS_NAMES)).astype(int)],
    }


def liquefaction_columns(result: Assessment) -> Columns:
    """Return the columns of the liquefaction ``PROFILE``."""
    top, bottom = result.slices.top, result.slices.bottom
    steps = {
        **result.triggering.steps,
        "sigv_eq": result.loading.sigma_v,
        "sigeff_eq": result.loading.sigma_eff,
        "ic_liq": result.triggering.ic,
        "fc_liq": result.fc,
        "dz_liq": bottom - top,
        "d_lpi": result.lpi_parts(),
    }
    return {
        **{name: np.where(result.assessed, values, np.nan) for name, values in steps.items()},
        **_stress_columns(result.profile),
        **dict(zip(("eps_v", "gamma_max"), result.strains)),
        "fos": result.fos,
        "fos_soft": result.clay_fos,
        "eps_dry": result.dry_strain,
        "p_liq": result.probability,
        "reason": np.array(REASONS, dtype=object)[result.reason],
    }
