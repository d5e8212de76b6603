"""Expected values are the worked examples of docs/validation.md, or are worked out beside the assertion."""

import numpy as np
import pytest
from pytest import approx

from liqscreen import (
    LiqScreenError,
    SoilOptions,
    Stratum,
    interpret,
    layer_means,
)
from support import SAND, at_five_metres, ground


@pytest.mark.parametrize(
    ("qt", "fs", "d50", "ic", "fc", "u", "shares", "n", "dr", "drs"),
    [
        (10, 70, None, 1.592, 13.57, 2.632, (82.4, 17.2, 0.4), 12.78, 84.2, 84.2),
        (4, 60, 0.1, 2.117, 28.12, 1.388, (20.9, 66.3, 12.8), 6.73, 72.9, 65.2),
        (1.8, 35, None, 2.473, 41.83, 0.510, (2.9, 40.0, 57.1), 3.33, 55.3, 51.5),
    ],
)
def test_worked_values(qt, fs, d50, ic, fc, u, shares, n, dr, drs):
    profile = at_five_metres(qt, fs, d50=d50)
    assert (profile.ic[1], profile.fuzzy_u[1]) == approx((ic, u), abs=0.0006)
    assert (profile.fc[1], profile.n[1]) == approx((fc, n), abs=0.006)
    assert [share[1] for share in profile.memberships] == approx(shares, abs=0.06)
    assert (profile.dr[1], profile.drs[1]) == approx((dr, drs), abs=0.06)


def test_unit_weight_and_stress():
    profile = interpret(ground((6, (10.0, 100.0)), start=2.0), 1.0)
    gamma = 9.81 * (0.36 * 2 + 1.236)  # Rf = 1
    assert profile.gamma == approx(gamma)
    assert profile.sigma_eff[-1] == approx(17 * 2 + gamma * 4 - 9.81 * 5)


def test_free_water_changes_no_stress():
    sounding = ground((10, SAND))
    assert interpret(sounding, -3).ic == approx(interpret(sounding, 0).ic)


def test_bad_readings_are_not_assessed():
    clean, sounding = interpret(ground((10, SAND)), 1), ground((10, SAND))
    sounding.fs[40], sounding.qc[60], sounding.fs[80] = np.nan, np.nan, -2
    profile = interpret(sounding, 1)
    assert np.flatnonzero(np.isnan(profile.ic)).tolist() == [40, 60]
    assert profile.fr[80] == 0.1
    assert "zero drift" in " ".join(profile.notes)
    assert profile.ic[100:] == approx(clean.ic[100:], abs=1e-3)
    assert layer_means(profile, [Stratum(2, 5)])[0]["cov"] == approx(100 * 2.9 / 3)


def test_a_sounding_below_the_overburden_fails():
    with pytest.raises(LiqScreenError, match="units"):
        interpret(ground((10, (0.005, 0.05))), 1)


@pytest.mark.parametrize(
    "options", [{"d50": 5}, {"fc_method": "site"}, {"fc_a": 3}, {"unit_weight": 1.8}, {"n_method": 0}]
)
def test_bad_options(options):
    with pytest.raises(LiqScreenError):
        SoilOptions(**options)


def test_n1_is_capped_near_the_surface():
    profile = interpret(ground((3, SAND)), 3.0, SoilOptions(unit_weight=18))
    at_half_a_metre, at_three = 9, 59
    assert profile.n1[at_half_a_metre] == approx(1.7 * profile.n[at_half_a_metre])
    assert profile.n1[at_three] == approx((98 / 54) ** 0.5 * profile.n[at_three])
