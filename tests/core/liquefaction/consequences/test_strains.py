"""Expected values are published, or are worked out beside the assertion from docs/methods.md."""

import numpy as np
import pytest
from pytest import approx

from assessing import single
from liqscreen.core.liquefaction.consequences import strains
from liqscreen.core.liquefaction.consequences.cyclic_displacement import cyclic_strain


@pytest.mark.parametrize(
    ("fos", "q", "strain"),
    [
        (0.3, 100, 102 * 100**-0.82),
        (0.6, 140, 102 * 140**-0.82),
        (0.6, 180, 2411 * 180**-1.45),
        (0.7, 120, 1701 * 120**-1.42),
        (0.8, 100, 1690 * 100**-1.46),
        (0.9, 100, 1430 * 100**-1.48),
        (0.85, 100, (1690 * 100**-1.46 + 1430 * 100**-1.48) / 2),
        (1.0, 20, 64 * 33**-0.93),
        (1.1, 250, 11 * 200**-0.65),
        (1.2, 90, 9.7 * 90**-0.69),
        (1.65, 90, 3.8 * 90**-0.71),
        (2.5, 90, 0),
    ],
)
def test_volumetric_strain(fos, q, strain):
    assert strains.volumetric_strain(single(fos), single(q)) == approx(strain)


@pytest.mark.parametrize(
    ("fos", "dr", "strain"),
    [
        (0.8, 95, 3.26 * 0.8**-1.8),
        (0.6, 90, 6.2),
        (0.5, 80, 10),
        (0.9, 70, 3.2 * 0.9**-2.89),
        (0.5, 65, 18.6),
        (0.9, 50, 4.22 * 0.9**-6.39),
        (1.2, 40, 3.31 * 1.2**-7.97),
        (0.9, 30, 28.5),
        (0.7, 40, 51.2),
        (2, 60, 0),
    ],
)
def test_shear_strain(fos, dr, strain):
    assert strains.shear_strain(single(fos), single(10 ** ((dr + 85) / 76))) == approx(strain, abs=1e-6)


def test_the_chart_of_cyclic_strain():
    na, ratio = np.array([(25, 0.3), (24.9, 0.3), (12.6, 0.175), (12.5, 0.175), (5.8, 0.9), (5.6, 0.9), (0, 0.04)]).T
    assert cyclic_strain(na, ratio).tolist() == [0, 0.5, 1, 2, 4, 8, 0]
