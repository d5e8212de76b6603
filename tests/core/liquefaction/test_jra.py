"""Expected values are published, or are worked out beside the assertion from docs/methods.md."""

import numpy as np
import pytest
from pytest import approx

from assessing import single, summary_of
from liqscreen.core.liquefaction import jra
from liqscreen.core.liquefaction.method import Loading
from support import SAND, ground


def test_jra_branches():
    assert jra.fines_factor(np.array([5, 25, 64])) == approx([1, 1.5, 4])
    assert jra.cyclic_resistance(np.array([10, 24])) == approx([0.220240, 0.331397 + 0.050596], abs=2e-6)
    assert jra.motion_factor(np.array([0.09, 0.2, 0.5]), "type2") == approx([1, 1.33, 2])
    # N1 = 170 × 8/(100 + 70) = 8; Na = 1.5 × 10.47 − 2.47 = 13.235; RL = 0.24716; L = 0.85 × 0.2 × 1.8 = 0.306
    loading = Loading(0.2, 7.5, "type1", single(10), single(180), single(100))
    assert jra.safety_factor(single(8), single(25), single(100), loading)[0] == approx(0.24716 / 0.306, rel=1e-4)
    assert jra.safety_factor(single(60), single(25), single(100), loading)[1]["na"] == 40


@pytest.mark.parametrize(("mw", "words"), [(6.2, "overstates"), (6.5, None), (8.0, None), (9.0, "understates")])
def test_a_magnitude_that_it_cannot_heed_is_a_warning(mw, words):
    warnings = summary_of(ground((21, SAND)), method="jra", mw=mw).warnings
    assert [words in text for text in warnings if text.code == "magnitude_ignored"] == ([True] if words else [])
