"""Results as rows and columns, under the names of ``fields``."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from . import fields
from .arrays import Array
from .liquefaction.assessment import REASONS, Assessment
from .liquefaction.indices import lpi_severity, lpi_weight
from .samples import Stratum
from .soil.classes import CLASS_NAMES
from .soil.layers import average, layer_label
from .soil.profile import SoilProfile
from .sounding import Sounding
from .text import joined

Row = dict[str, Any]
Columns = dict[str, Array]

COVERED_LAYER = 90.0
"""A layer with less coverage than this, in %, makes its point a warning."""


def status(prefix: str, notes: Sequence[str], warnings: Sequence[str]) -> Row:
    """Return the status and note of a point that has results. Warnings come first in the note."""
    return {f"{prefix}_stat": "warning" if warnings else "ok", f"{prefix}_note": joined((*warnings, *notes))}


def failure(prefix: str, cause: object) -> Row:
    """Return the status and note of a point without results."""
    return {f"{prefix}_stat": "failed", f"{prefix}_note": str(cause)}


def soil_row(profile: SoilProfile, layers: Sequence[Stratum], suffixes: Mapping[str, str]) -> Row:
    """Return the fields of ``characterize`` for one point. Strata of one unit are averaged together."""
    units = defaultdict(list)
    for layer in layers:
        units[layer_label(layer)].append(layer)
    row, thin = {}, []
    for label, parts in units.items():
        means = average(profile, parts)
        row.update({f"{field.name}_{suffixes[label]}": means[field.name] for field in fields.PER_LAYER})
        if means["cov"] < COVERED_LAYER:
            thin.append(f"{label} {means['cov']:.0f} %")
    warnings = ["low coverage: " + ", ".join(thin)] if thin else []
    return {**row, **status("soil", profile.notes, (*warnings, *profile.warnings))}


def liquefaction_row(result: Assessment) -> Row:
    """Return the fields of ``liquefaction`` for one point."""
    summary, profile = result.summary, result.profile
    row = {field.name: getattr(summary, field.name) for field in fields.INDICES}
    return {**row, **status("liq", (*summary.notes, *profile.notes), (*summary.warnings, *profile.warnings))}


def reading_columns(sounding: Sounding) -> Columns:
    """Return the columns of ``READINGS``."""
    measured = {"depth": sounding.depth, "qc": sounding.qc, "qt": sounding.corrected_tip(), "fs": sounding.fs}
    return measured if sounding.u2 is None else {**measured, "u2": sounding.u2}


def _stress_columns(profile: SoilProfile) -> Columns:
    names = ("qt", "rf", "gamma", "sigma_v", "u0", "sigma_eff", "fr", "bq", "ic", "fc_lab", "ip", "n")
    return {
        **reading_columns(profile.sounding),
        **{name: getattr(profile, name) for name in names},
        "qt_norm": profile.q_norm,
        "doubtful": np.where(profile.usable, profile.doubtful, np.nan),
    }


def soil_columns(profile: SoilProfile) -> Columns:
    """Return the columns of the soil ``PROFILE``."""
    classes = np.array([*CLASS_NAMES, None], dtype=object)
    return {
        **_stress_columns(profile),
        **{name: getattr(profile, name) for name in ("fc", "sbt", "sbq", "n1", "d50", "dr", "drs")},
        **dict(zip(("fzs", "fzm", "fzc"), profile.memberships)),
        **dict(zip(("de", "de_star"), profile.void_ranges)),
        "dz": profile.slices.bottom - profile.slices.top,
        "ic_n": profile.stepped[0],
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
        "d_lpi": lpi_severity(result.fos) * lpi_weight(top, bottom),
    }
    return {
        **{name: np.where(result.assessed, values, np.nan) for name, values in steps.items()},
        **_stress_columns(result.profile),
        **dict(zip(("eps_v", "gamma_max"), result.strains)),
        "fos": result.fos,
        "p_liq": result.probability,
        "reason": np.array(REASONS, dtype=object)[result.reason],
    }
