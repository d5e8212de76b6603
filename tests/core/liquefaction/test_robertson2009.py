"""The worked values are at z = 5 m, 0.3 g and Mw 7."""

import numpy as np
import pytest
from pytest import approx

from assessing import worked_reading
from liqscreen import Scenario, assess, interpret
from support import ground


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("A", (0.523, 141.24, 1.699, 0.3721, 1.335)),
        ("B", (0.707, 63.15, 2.183, 0.1806, 0.648)),
        ("C", (0.833, 30.07, 2.512, 0.1513, 0.543)),
        ("D", (0.875, 23.71, 2.624, 0.3911, 1.403)),
        ("E", (0.989, 13.88, 2.922, 0.7357, 2.639)),
    ],
)
def test_robertson(name, values):
    found, _ = worked_reading(name, "robertson2009", ic_limit=3.0)
    assert [found[key] for key in ("n_exp", "qtn_liq", "ic", "crr", "fos")] == approx(values, rel=1.2e-3)


def test_robertsons_clay_feeds_no_index():
    result = assess(interpret(ground((21, (0.5, 15))), 0.5), Scenario(0.8, method="robertson2009", ic_limit=4.0))
    assert np.nanmax(result.fos[100:]) < 1
    assert np.isnan(result.probability[100:]).all()
    assert result.summary.h_liq < 3
