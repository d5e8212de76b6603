import numpy as np
from pytest import approx

from liqscreen import (
    Sample,
    interpret,
)
from liqscreen.core.soil.calibration import SamplePair, calibrate, pair_sample
from support import CLAY, SAND, ground


def pairs(ic, fc):
    return [SamplePair(Sample(1, 2, fc=y), ic=x, ic_n=x) for x, y in zip(ic, fc)]


def test_calibration_recovers_a_law():
    ic = np.linspace(1.4, 3.0, 80)
    exact = calibrate(pairs(ic, 2 * ic**3.3))
    assert (exact.law.a, exact.law.b, exact.law.error) == approx((2, 3.3, 0), abs=1e-6)
    assert exact.scores["kato"].bias == approx(np.mean(4.136 * ic**2.555 - 2 * ic**3.3))
    assert "Use the site law" in exact.advice
    assert not exact.warnings
    noisy = calibrate(pairs(ic, 2 * ic**3.3 + np.random.RandomState(0).normal(0, 3, 80))).law
    assert (noisy.a, noisy.b, noisy.error) == approx((2, 3.3, 3), rel=0.15)


def test_calibration_says_when_not_to_trust_it():
    ic = np.linspace(1.5, 3, 40)
    assert calibrate(pairs(ic[::15], 2 * ic[::15] ** 3)).law is None
    assert "too few" in calibrate(pairs(ic[::5], 2 * ic[::5] ** 3)).warnings[0]
    assert "too narrow" in calibrate(pairs(ic / 10 + 2, 20 + ic)).warnings[0]
    assert calibrate(pairs(ic, 80 - 20 * ic)).law is None
    assert "published formula kato" in calibrate(pairs(ic, 4.136 * ic**2.555 + 5 * (-1) ** np.arange(40))).advice


def test_pairing_over_depth():
    profile = interpret(ground((5, SAND), (8, CLAY)), 1)
    inside, across, below = (pair_sample(Sample(top, top + 0.4, fc=9), profile, "S", None, 0) for top in (3, 4.8, 8.3))
    assert inside.ic == approx(profile.ic[63], abs=1e-3)
    assert not inside.straddles
    assert across.straddles
    assert below.ic is None
    assert below.z_gap == approx(0.3)
    assert pair_sample(below.sample, profile, "S", None, 0.32).ic == approx(profile.ic[-1])
    assert len(calibrate([inside, across, below], skip_straddling=True).used) == 1


def test_the_calibrations_error_is_that_of_left_out_samples():
    # With two values of Ic, the law passes through the mean Fc at each. Left out, a sample is predicted by its
    # twin, 4 or 8 points away; the fit to all four misses by only half of that.
    points = [(2.0, 18.0), (2.0, 22.0), (3.0, 56.0), (3.0, 64.0)]
    study = calibrate([SamplePair(Sample(1, 2, fc=fc), ic=ic, ic_n=ic) for ic, fc in points])
    assert study.law.error == approx(((4**2 + 8**2) / 2) ** 0.5, rel=1e-5)
