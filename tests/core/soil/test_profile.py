"""Expected values are the worked examples of docs/validation.md, or are worked out beside the assertion."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from liqscreen import (
    LiqScreenError,
    Sample,
    SoilOptions,
    Sounding,
    Stratum,
    detect_layers,
    interpret,
    layer_means,
    layers_from_breaks,
)
from liqscreen.core.soil import behaviour, density
from liqscreen.core.soil.layers import field_suffixes
from liqscreen.core.soil.thickness import Slices
from support import CLAY, DENSE, SAND, at_five_metres, ground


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


def test_other_relations():
    assert at_five_metres(4, 60, fc_method="sanematsu").fc[1] == approx(2.117**4.2, rel=2e-3)
    assert at_five_metres(4, 60, fc_a=3, fc_b=2).fc[1] == approx(3 * 2.117**2, rel=1e-3)
    assert at_five_metres(4, 60, n_method="robertson").n[1] == approx(
        60 / 78 * 40 / 10 ** (1.1268 - 0.2817 * 2.117), rel=1e-3
    )
    # Qtn = 3910/101.325 × √(101.325/50.76) = 54.52, Fr = 1.5345, so Ic = 2.2320
    assert at_five_metres(4, 60, fc_method="bi2014").fc[1] == approx(80 * 2.2320 - 137, abs=0.02)


def test_unit_weight_and_stress():
    profile = interpret(ground((6, (10.0, 100.0)), start=2.0), 1.0)
    gamma = 9.81 * (0.36 * 2 + 1.236)  # Rf = 1
    assert profile.gamma == approx(gamma)
    assert profile.sigma_eff[-1] == approx(17 * 2 + gamma * 4 - 9.81 * 5)


def test_tip_correction():
    sounding = Sounding("S", np.array([1.0, 2, 3]), np.ones(3), np.ones(3), np.array([100, np.nan, 100]))
    assert sounding.corrected_tip() == approx([1.02, 1, 1.02])
    assert replace(sounding, area_ratio=np.array([0.5, 0.5, np.nan])).corrected_tip() == approx([1.05, 1, 1.02])
    assert replace(sounding, qt=np.array([1.5, 1.5, np.nan])).corrected_tip(0.6) == approx([1.5, 1.5, 1.04])


def test_free_water_changes_no_stress():
    sounding = ground((10, SAND))
    assert interpret(sounding, -3).ic == approx(interpret(sounding, 0).ic)


@pytest.mark.parametrize(
    ("q_norm", "fr", "zone"),
    [
        (2, 0.3, 1),
        (1.5, 8, 2),
        (5, 4, 3),
        (15, 2, 4),
        (40, 1, 5),
        (150, 0.7, 6),
        (600, 0.2, 7),
        (500, 3, 8),
        (300, 7, 9),
    ],
)
def test_friction_zones(q_norm, fr, zone):
    q_norm, fr = np.array([q_norm], float), np.array([fr], float)
    assert behaviour.friction_zone(q_norm, fr, behaviour.behaviour_index(q_norm, fr))[0] == zone


def test_pore_pressure_zones():
    points = [(1.2, 2), (0.5, 1.3), (0.4, 5), (0, 8), (0, 20), (0, 80), (0.02, 500), (1.0, 500), (-0.5, 2), (np.nan, 5)]
    bq, q_norm = np.transpose(points)
    np.testing.assert_array_equal(
        behaviour.pore_pressure_zone(q_norm, bq), [1, 2, 3, 4, 5, 6, 7, np.nan, np.nan, np.nan]
    )


@pytest.mark.parametrize(
    ("soil", "u2", "ip", "expected"),
    [
        ((10, 70), 39, None, 0),
        ((10, 70), 400, None, 1),
        ((10, 70), 39, 5, 1),
        ((10, 70), 39, 0, 0),
        ((10, 70), 39, 25, 2),
        ((4, 60), 39, None, 1),
        (CLAY, 39, None, 2),
        (CLAY, 39, 24, 1),
    ],
)
def test_classes(soil, u2, ip, expected):
    assert at_five_metres(*soil, u2, [Sample(4, 6, ip=ip)]).soil_class[1] == expected


def test_d50_of_a_sample_comes_first():
    profile = at_five_metres(4, 60, samples=[Sample(4.95, 5.05, d50=0.1), Sample(200, 250, d50=1)], d50=0.25)
    assert profile.notes == ("1 laboratory sample used, 1 at no reading",)
    assert profile.d50.tolist() == [0.25, 0.1, 0.25]
    assert profile.drs[1] == approx(65.2, abs=0.06)


def test_correction_never_raises_density():
    profile = at_five_metres(10, 70, d50=2.0)
    assert profile.drs[1] == profile.dr[1]
    dense = at_five_metres(*DENSE)
    assert dense.dr[1] > 100 and dense.drs[1] == 100
    assert np.isnan(at_five_metres(*CLAY).dr).all()


def test_bad_readings_are_not_assessed():
    clean, sounding = interpret(ground((10, SAND)), 1), ground((10, SAND))
    sounding.fs[40], sounding.qc[60], sounding.fs[80] = np.nan, np.nan, -2
    profile = interpret(sounding, 1)
    assert np.flatnonzero(np.isnan(profile.ic)).tolist() == [40, 60]
    assert profile.fr[80] == 0.1 and "zero drift" in " ".join(profile.notes)
    assert profile.ic[100:] == approx(clean.ic[100:], abs=1e-3)
    assert layer_means(profile, [Stratum(2, 5)])[0]["cov"] == approx(100 * 2.9 / 3)


def test_a_sounding_below_the_overburden_fails():
    with pytest.raises(LiqScreenError, match="units"):
        interpret(ground((10, (0.005, 0.05))), 1)


def test_slices_do_not_cross_gaps():
    slices = Slices.around(np.array([1.0, 1.1, 1.2, 3.0, 3.1, 3.2]))
    assert slices.bottom - slices.top == approx([0.05, 0.1, 0.05, 0.05, 0.1, 0.05])
    assert (slices.cut(1.03, 3.12).bottom - slices.cut(1.03, 3.12).top) == approx([0, 0.12, 0.05, 0.05, 0.07, 0])


def test_means_weigh_by_thickness():
    depth = np.concatenate((np.arange(2, 3, 0.01), np.arange(3, 4.01, 0.1)))
    profile = interpret(Sounding("S", depth, np.where(depth < 2.999, 2.0, 10.0), np.full(depth.size, 30.0)), 1)
    upper, lower = layer_means(profile, [Stratum(2, 4), Stratum(4, 6)])
    assert upper["qt"] == approx((0.995 * 2 + 1.005 * 10) / 2)
    assert upper["sh_undr"] is None
    assert (lower["cov"], lower["fc"], lower["cls"]) == (0, None, None)


@pytest.mark.parametrize("text", ["0,5,2", "0,2,2", "5", "-1,2", "0,a", "0,nan", "0,inf", ""])
def test_bad_breaks(text):
    with pytest.raises(LiqScreenError, match="BREAKS"):
        layers_from_breaks(text)


def test_field_suffixes():
    assert list(field_suffixes(layers_from_breaks("0; 2,5; 4")).values()) == ["0_2p5", "2p5_4"]
    units = [Stratum(0, 1, name) for name in ("As", "AS", "loose sand!", "埋土", "?")]
    assert list(field_suffixes(units).values()) == ["As", "AS_2", "loose_sand", "埋土", "unit"]


@pytest.mark.parametrize("step", [0.01, 0.05])
def test_detected_layers(step):
    sounding = ground((4, SAND), (4.7, CLAY), (9, SAND), (9.1, CLAY), (12, SAND), (18, DENSE), step=step)
    noisy = replace(sounding, qc=sounding.qc * np.exp(0.1 * np.random.RandomState(1).randn(sounding.qc.size)))
    layers = detect_layers(interpret(noisy, 1), 0.5)
    assert all(min(abs(layer.bottom - depth) for layer in layers) < 0.06 for depth in (4, 4.7, 12, 18))
    assert min(layer.bottom - layer.top for layer in layers) >= 0.5 - 1e-6 and len(layers) <= 7


def test_laboratory_density():
    values, _ = density.laboratory_density(Sample(e=0.8, emax=1.2, emin=0.7, fc=20, d50=0.1))
    span = 0.6034 + 0.2 * math.log10(2.5)
    assert [values[name] for name in ("dr", "drs", "de_star", "de_eq1", "de_eq3")] == approx(
        [80, 40 / 0.6, 0.6, 0.6034, span]
    )
    assert (values["drs_eq3"], values["rde_eq1"]) == approx((40 / span, -0.0034))
    assert density.laboratory_density(Sample(e=0.6, emax=1.2, emin=0.7, fc=14.9))[0]["drs"] == approx(120)
    values, _ = density.laboratory_density(Sample(e=0.5, emax=0.6, fc=20))
    assert (values["dr"], values["drs"], values["de_eq3"]) == (None, None, None) and values["drs_eq1"] == approx(
        10 / 0.6034
    )


@pytest.mark.parametrize(
    "options", [{"d50": 5}, {"fc_method": "site"}, {"fc_a": 3}, {"unit_weight": 1.8}, {"n_method": 0}]
)
def test_bad_options(options):
    with pytest.raises(LiqScreenError):
        SoilOptions(**options)
