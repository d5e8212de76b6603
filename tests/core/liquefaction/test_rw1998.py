"""Expected values are published, or are worked out beside the assertion from docs/methods.md."""

import numpy as np
from pytest import approx

from liqscreen import Scenario, assess
from liqscreen.core.liquefaction import rw1998
from support import at_five_metres


def test_rw1998_branches():
    assert rw1998.grain_correction(np.array([1.6, 2.0, 2.0]), np.array([1, 0.4, 1])) == approx([1, 1, 1.3])
    assert rw1998.cyclic_resistance(np.array([40, 100, 160])) == approx([0.08332, 0.173, np.nan], nan_ok=True)
    assert rw1998.stress_reduction(np.array([5, 15, 25, 35])) == approx([0.96175, 0.7735, 0.544, 0.5])
    assert rw1998.magnitude_scaling(7.5) == approx(1, abs=0.001)
    # qc1Ncs = 100 gives Dr = 67 % and f = 0.665
    assert rw1998.overburden_correction(np.array([100, 100, 20]), np.array([50, 200, 200])) == approx(
        [1, 2**-0.335, 2**-0.2]
    )


def test_rw1998_by_hand():
    # CN = √(100/50.76) = 1.40359; Qtn = 54.880; Ic = 2.22974; Kc = 1.74251; q = 97.831; CRR = 0.16708
    # MSF = 1.19275; CSR = 0.65 × 0.3 × 90/50.76 × 0.96175 = 0.33252
    found = assess(at_five_metres(4, 60), Scenario(0.3, 7, "rw1998"))
    assert found.fos[1] == approx(0.16708 * 1.19275 / 0.33252, rel=2e-3)
