from dataclasses import replace

import numpy as np
from pytest import approx

from liqscreen import (
    Sounding,
)


def test_tip_correction():
    sounding = Sounding("S", np.array([1.0, 2, 3]), np.ones(3), np.ones(3), np.array([100, np.nan, 100]))
    assert sounding.corrected_tip() == approx([1.02, 1, 1.02])
    assert replace(sounding, area_ratio=np.array([0.5, 0.5, np.nan])).corrected_tip() == approx([1.05, 1, 1.02])
    assert replace(sounding, qt=np.array([1.5, 1.5, np.nan])).corrected_tip(0.6) == approx([1.5, 1.5, 1.04])
