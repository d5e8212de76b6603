"""The worked values are at z = 5 m, 0.3 g and Mw 7."""

import pytest
from pytest import approx

from assessing import worked_reading
from liqscreen.core.liquefaction.scenario import METHODS


@pytest.mark.parametrize("method", METHODS)
def test_clay_softens_alike_under_every_method(method):
    assert worked_reading("E", method)[1].summary.fos_clay == approx(2.33, abs=0.05)
    assert worked_reading("E", method, nkt=10)[1].clay_fos[1] == approx(1.5 * 2.333, abs=0.01)
    assert worked_reading("A", method)[1].summary.fos_clay is None
