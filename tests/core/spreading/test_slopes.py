import numpy as np
from pytest import approx

from liqscreen.core.spreading.slopes import fitted_slopes


def test_a_slope_is_that_of_a_plane_and_not_of_a_cell():
    y, x = 5.0 * np.mgrid[:40, :40]
    heights = 0.006 * x + 0.008 * y + 0.1 * np.random.RandomState(0).randn(40, 40)
    heights[:, 30:] = np.nan
    slopes = fitted_slopes(heights, 5.0)
    assert slopes[5:-5, 5:25] == approx(1, abs=0.2)
    assert np.isnan(slopes[:, 30:]).all()
