"""Soil behaviour type: the normalised tip resistances, the index Ic, and the zones of Robertson's two charts."""

from __future__ import annotations

from functools import cache

import numpy as np

from ..arrays import Array, Flags, hold

PA = 101.325
"""One atmosphere in kPa, as Boulanger & Idriss take it. Robertson takes 100."""
SAND_LIMIT = 2.6
IC_BOUNDS = (1.31, 2.05, 2.60, 2.95, 3.60)
"""Between zones 7, 6, 5, 4, 3 and 2."""

ZONE_NAMES = {
    1: "sensitive clay",
    2: "organic soil",
    3: "silty clay to clay",
    4: "sandy silt to silty clay",
    5: "silty sand to sandy silt",
    6: "sand to silty sand",
    7: "gravelly soil",
    8: "very stiff sand",
    9: "very stiff soil",
}

# The Qt-Bq chart as (Bq, Qt); lines are straight in (Bq, log Qt).
BQ_BOUNDARIES = (
    ((-0.40, 64), (0.01, 4.8), (0.61, 48)),  # 3/4
    ((-0.31, 121), (0.01, 11.2), (0.42, 67)),  # 4/5
    ((-0.25, 203), (0.01, 29), (0.23, 97)),  # 5/6
    ((-0.16, 397), (0.02, 173), (0.14, 289)),  # 6/7
)
# Areas, each as its left and its right side from the bottom up
BQ_ZONE_1 = (((0.81, 1), (1.40, 11)), ((1.40, 1), (1.40, 11)))
BQ_ZONE_2 = (((0.16, 1), (0.54, 2.6)), ((0.81, 1), (0.54, 2.6)))
BQ_OUTLINE = (((0.15, 1), (-0.56, 19), (-0.03, 1000)), ((0.81, 1), (1.40, 10.7), (0.18, 106), (0.09, 1000)))

Line = tuple[tuple[float, float], ...]


def behaviour_index(q_norm: Array, fr: Array) -> Array:
    """Return Ic from a normalised tip resistance and Fr (%)."""
    return _index(np.log10(q_norm), (np.log10(np.maximum(fr, 0.1)) + 1.22) ** 2)


def _index(log_q: Array, friction_term: Array) -> Array:
    return np.sqrt((3.47 - hold(log_q, 0.0, 3.47)) ** 2 + friction_term)


def stepped_index(q_net: Array, fr: Array, sigma_eff: Array, pa: float) -> tuple[Array, Array]:
    """Return Ic on Qtn and its stress exponent n, which steps from 1 to 0.5 to 0.75. Stresses in kPa."""
    log_q, log_stress = np.log10(q_net / pa), np.log10(pa / sigma_eff)
    friction_term = (np.log10(fr) + 1.22) ** 2
    as_clay = _index(log_q + log_stress, friction_term)
    as_sand = _index(log_q + 0.5 * log_stress, friction_term)
    n = np.where(as_clay > SAND_LIMIT, 1.0, np.where(as_sand > SAND_LIMIT, 0.75, 0.5))
    return _index(log_q + n * log_stress, friction_term), n


def iterated_index(q_net: Array, fr: Array, sigma_eff: Array) -> tuple[Array, Array, Array]:
    """Return Qtn, its Ic and its stress exponent n after Robertson (2009), iterated from n = 1. Stresses in kPa."""
    log_q, log_stress = np.log10(q_net / 100.0), np.log10(100.0 / sigma_eff)
    friction_term = (np.log10(fr) + 1.22) ** 2
    n, stress_term = np.ones(q_net.size), 0.05 * sigma_eff / 100.0 - 0.15
    for _ in range(100):
        ic = _index(log_q + n * log_stress, friction_term)
        n, before = np.minimum(0.381 * ic + stress_term, 1.0), n
        if not np.count_nonzero(np.abs(n - before) > 1e-5):
            break
    return 10.0 ** (log_q + n * log_stress), _index(log_q + n * log_stress, friction_term), n


def clean_sand_resistance(qt: Array, sigma_eff: Array, fines: Array) -> tuple[Array, Array, Array]:
    """Return Boulanger & Idriss's qc1Ncs, qc1N and CN, iterated until qc1Ncs moves by less than 0.01."""
    log_stress = np.log(PA / sigma_eff)
    q_raw = qt / PA
    shifted = fines + 2.0
    fines_factor = np.exp(1.63 - 9.7 / shifted - (15.7 / shifted) ** 2)
    # qc1Ncs = qc1N + (11.9 + qc1N / 14.6) × fines_factor, with the constant parts taken out of the loop
    slope, offset = q_raw * (1.0 + fines_factor / 14.6), 11.9 * fines_factor
    q = slope * np.minimum(np.exp(0.5 * log_stress), 1.7) + offset
    for _ in range(100):
        m = 1.338 - 0.249 * hold(q, 21.0, 254.0) ** 0.264
        cn = np.minimum(np.exp(m * log_stress), 1.7)
        q, before = slope * cn + offset, q
        if not np.count_nonzero(np.abs(q - before) > 0.01):
            break
    return q, cn * q_raw, cn


def sensitive_limit(fr: Array) -> Array:
    """Return the Qt below which the Qt-Fr chart gives zone 1."""
    return 12.0 * np.exp(-1.4 * fr)


def stiff_limit(fr: Array) -> Array:
    """Return the Qt above which the Qt-Fr chart gives zone 8 or 9; infinite where it gives neither."""
    d = 0.005 * (fr - 1.0) - 0.0003 * (fr - 1.0) ** 2 - 0.002
    return np.where(d > 0, 1.0 / np.maximum(d, 1e-12), np.inf)


def friction_zone(q_norm: Array, fr: Array, ic: Array) -> Array:
    """Return the zone, 1 to 9, of the Qt-Fr chart."""
    zone = 6.0 - np.searchsorted(IC_BOUNDS[1:], ic) + (ic < IC_BOUNDS[0])
    zone = np.where(q_norm > stiff_limit(fr), np.where(fr <= 4.5, 8.0, 9.0), zone)
    zone[q_norm < sensitive_limit(fr)] = 1.0
    zone[np.isnan(ic)] = np.nan
    return zone


def pore_pressure_zone(q_norm: Array, bq: Array) -> Array:
    """Return the zone, 1 to 7, of the Qt-Bq chart; unknown outside its outline."""
    log_q = np.log10(q_norm)
    zone = np.full(log_q.shape, 3.0)
    for line in BQ_BOUNDARIES:
        zone += log_q > np.interp(bq, *_axes(line))
    zone[~_inside(BQ_OUTLINE, bq, log_q)] = np.nan
    zone[_inside(BQ_ZONE_2, bq, log_q)] = 2.0
    zone[_inside(BQ_ZONE_1, bq, log_q)] = 1.0
    return zone


@cache
def _axes(line: Line) -> tuple[Array, Array]:
    return np.array([bq for bq, _ in line]), np.log10([q for _, q in line])


def _inside(area: tuple[Line, Line], bq: Array, log_q: Array) -> Flags:
    left, right = (np.interp(log_q, *_axes(side)[::-1], left=np.nan, right=np.nan) for side in area)
    return (left <= bq) & (bq <= right)
