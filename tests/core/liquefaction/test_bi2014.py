"""Expected values are published, or are worked out beside the assertion from docs/methods.md."""

import math

import numpy as np
import pytest
from pytest import approx

from liqscreen import Scenario, assess
from liqscreen.core.liquefaction import bi2014
from support import at_five_metres, real


@pytest.mark.parametrize(("qt", "fs", "fos"), [(10, 70, 0.755), (4, 60, 0.536), (1.8, 35, 0.402)])
def test_worked_values(qt, fs, fos):
    assert assess(at_five_metres(qt, fs), Scenario(0.3, 7)).fos[1] == approx(fos, abs=0.0006)


def test_case_histories():
    cases = np.genfromtxt(real("cases/boulanger-idriss-2014.csv"), delimiter=",", names=True)
    assert cases.size == 251
    q = cases["qc1Ncs"]
    assert bi2014.stress_reduction(cases["depth_m"], cases["Mw"]) == approx(cases["rd"], abs=0.007)
    assert bi2014.overburden_correction(q, cases["sigma_v_eff_kPa"]) == approx(cases["K_sigma"], abs=0.007)
    assert [bi2014.magnitude_scaling(value, mw) for value, mw in zip(q, cases["Mw"])] == approx(cases["MSF"], abs=0.007)


def test_probability():
    assert bi2014.probability(np.array([1, math.exp(-0.2)])) == approx([0.158655, 0.5], abs=1e-6)
