"""The worked values are at z = 5 m, 0.3 g and Mw 7."""

import pytest
from pytest import approx

from assessing import summary_of, worked_reading
from liqscreen.core.liquefaction.scenario import METHODS
from support import DENSE, ground


@pytest.mark.parametrize("method", METHODS)
def test_clay_softens_alike_under_every_method(method):
    assert worked_reading("E", method)[1].summary.fos_clay == approx(2.33, abs=0.05)
    assert worked_reading("E", method, nkt=10)[1].clay_fos[1] == approx(1.5 * 2.333, abs=0.01)
    assert worked_reading("A", method)[1].summary.fos_clay is None


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("ic_limit", [2.6, 3.0, 4.0])
def test_no_cut_off_hides_soft_ground(method, ic_limit):
    """This clay's FS against softening is under 0.6 throughout."""
    summary = summary_of(ground((4, DENSE), (8, (0.25, 12.0)), (21, DENSE)), method=method, ic_limit=ic_limit)
    assert summary.h_liq + summary.h_soft == approx(4.0, abs=0.06)
