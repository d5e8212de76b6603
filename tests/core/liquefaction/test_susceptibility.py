import numpy as np
import pytest

import worksheet
from assessing import FOUR_METHODS, SILT
from liqscreen import Sample, Scenario, assess
from support import at_five_metres


@pytest.mark.parametrize("method", FOUR_METHODS)
def test_laboratory_overrides(method):
    def has_fos(soil, sample, **scenario):
        return not np.isnan(
            assess(at_five_metres(*soil, samples=[sample]), Scenario(0.3, method=method, **scenario)).fos[1]
        )

    assert not has_fos((1, 25), Sample(9, 10, ip=5))
    assert has_fos((1, 25), Sample(4, 6, ip=10))
    assert not has_fos((4, 60), Sample(4, 6, fc=60, ip=30))
    assert has_fos((4, 60), Sample(4, 6, fc=30, ip=30))
    assert has_fos((10, 70), Sample(4, 6, ip=16))
    assert has_fos((1.8, 35), Sample(), fc_only=True) == (method in ("bi2014", "rw1998"))


@pytest.mark.parametrize("method", ["bi2014", "rw1998", "aij", "jra"])
def test_a_sieve_test_overrules_the_cut_off(method):
    def is_assessed(**tested):
        profile = at_five_metres(*SILT, samples=[Sample(4, 6, **tested)])  # Ic 2.74
        return not np.isnan(assess(profile, Scenario(0.3, method=method)).fos[1])

    assert is_assessed(fc=12)
    assert not is_assessed(fc=36)
    assert is_assessed(fc=12, ip=20) == (method in ("aij", "jra"))


@pytest.mark.parametrize("method", worksheet.METHODS)
def test_the_ic_limit_decides_what_is_clay(method):
    silt = at_five_metres(1.0, 20)  # Ic 2.74
    assert np.isnan(assess(silt, Scenario(0.3, method=method)).fos[1])
    assert assess(silt, Scenario(0.3, method=method, ic_limit=2.8)).susceptible[1]
    silty_sand = at_five_metres(1.8, 35)  # Ic 2.47, and Fc over 35
    assert np.isnan(assess(silty_sand, Scenario(0.3, method=method, ic_limit=2.3)).fos[1])
