"""The worked values are at z = 5 m, 0.3 g and Mw 7."""

import numpy as np
import pytest
from pytest import approx

from assessing import worked_reading
from liqscreen import Sample, Scenario, assess
from support import at_five_metres


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("A", (0.523, 141.24, 1.699, 0.3721, 1.335)),
        ("B", (0.707, 63.15, 2.183, 0.1806, 0.648)),
        ("C", (0.833, 30.07, 2.512, 0.1513, 0.543)),
        ("D", (0.875, 23.71, 2.624, 0.3911, 1.403)),
        ("E", (0.989, 13.88, 2.922, 0.3425, 1.229)),  # Kc = 6e-7 × 2.7^16.76 = 10.19
    ],
)
def test_robertson(name, values):
    found, _ = worked_reading(name, "robertson2009", ic_limit=3.0)
    assert [found[key] for key in ("n_exp", "qtn_liq", "ic", "crr", "fos")] == approx(values, rel=1.2e-3)


def test_the_profile_shows_the_crr_of_clay_and_no_index_takes_it():
    found, result = worked_reading("E", "robertson2009")
    assert found["crr"] == approx(0.053 * 13.88, rel=1e-3)
    assert np.isnan(found["fos"])
    assert result.summary.h_liq == 0


def test_a_sieved_sand_in_doubtful_soil_liquefies():
    """Ic is 2.9. The sand's branch gives Qtn,cs = 141, so CRR 0.34 against the 0.46 of 0.5 g."""
    profile = at_five_metres(0.8, 25, samples=[Sample(4, 6, fc=15)])
    assert assess(profile, Scenario(0.5, 7.0, "robertson2009")).fos[1] == approx(1.229 * 0.3 / 0.5, rel=2e-3)
