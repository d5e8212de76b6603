"""Expected values are published, or are worked out beside the assertion from docs/methods.md."""

import numpy as np
from pytest import approx

from liqscreen.core.liquefaction import aij
from liqscreen.core.liquefaction.method import Loading


def test_aij_example():
    depth, n, fines, expected = np.transpose(
        [(3, 2, 8, 0.68), (4, 2, 5, 0.40), (5, 12, 4, 0.94), (6, 10, 3, 0.76), (7, 15, 5, 0.97), (8, 10, 22, 1.10)]
    )
    total = 34 + 18 * (depth - 2)
    effective = total - 9.81 * (depth - 2)
    fos, _ = aij.safety_factor(n, fines, effective, Loading(2.0 / 9.81, 7.5, "type1", depth, total, effective))
    assert fos == approx(expected, abs=0.011)
    assert aij.fines_increment(np.array([4, 7.5, 15, 35, 80])) == approx([0, 3, 7, 9.5, 11])
