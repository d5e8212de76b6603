"""Expected values are the worked examples of docs/validation.md, or are worked out beside the assertion."""

import math

import numpy as np
import pytest
from pytest import approx

from liqscreen import (
    Sample,
)
from liqscreen.core.soil import density
from support import CLAY, DENSE, at_five_metres

WORKED = [(10, 70), (4, 60), (1.8, 35)]


def test_d50_of_a_sample_comes_first():
    profile = at_five_metres(4, 60, samples=[Sample(4.95, 5.05, d50=0.1), Sample(200, 250, d50=1)], d50=0.25)
    assert profile.notes == ("1 laboratory sample used, 1 at no reading",)
    assert profile.d50.tolist() == [0.25, 0.1, 0.25]
    assert profile.drs[1] == approx(65.2, abs=0.06)


def test_correction_never_raises_density():
    profile = at_five_metres(10, 70, d50=2.0)
    assert profile.drs[1] == profile.dr[1]
    dense = at_five_metres(*DENSE)
    assert dense.dr[1] > 100
    assert dense.drs[1] == 100
    assert np.isnan(at_five_metres(*CLAY).dr).all()


def test_laboratory_density():
    values, _ = density.laboratory_density(Sample(e=0.8, emax=1.2, emin=0.7, fc=20, d50=0.1))
    span = 0.6034 + 0.2 * math.log10(2.5)
    assert [values[name] for name in ("dr", "drs", "de_star", "de_eq1", "de_eq3")] == approx(
        [80, 40 / 0.6, 0.6, 0.6034, span]
    )
    assert (values["drs_eq3"], values["rde_eq1"]) == approx((40 / span, -0.0034))
    assert density.laboratory_density(Sample(e=0.6, emax=1.2, emin=0.7, fc=14.9))[0]["drs"] == approx(120)
    values, _ = density.laboratory_density(Sample(e=0.5, emax=0.6, fc=20))
    assert (values["dr"], values["drs"], values["de_eq3"]) == (None, None, None)
    assert values["drs_eq1"] == approx(10 / 0.6034)


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("cubrinovski", [84, 73, 55]),
        ("bray_olaya", [78, 80, 71]),
        ("idriss_boulanger", [68, 59, 48]),
        ("robertson", [64, 52, 51]),
        ("baldi", [83, 45, 12]),
        ("jamiolkowski", [67, 37, 12]),
    ],
)
def test_worked_densities(method, expected):
    profiles = [at_five_metres(*soil, dr_method=method) for soil in WORKED]
    assert [profile.dr[1] for profile in profiles] == approx(expected, abs=0.51)
    assert [profile.dcs[1] for profile in profiles] == approx([68, 59, 48], abs=0.51)
    assert profiles[2].drs[1] == approx(expected[2] * 51.5 / 55.3, abs=0.55)  # the same factor as by default
    assert np.isnan(at_five_metres(*CLAY, dr_method=method).dr).all()


def test_densities_are_held():
    assert at_five_metres(0.9, 3, dr_method="baldi").dr[1] == 0
    assert at_five_metres(40, 200).dcs[1] == 100
