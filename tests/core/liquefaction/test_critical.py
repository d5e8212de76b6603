import pytest
from pytest import approx

from liqscreen import Scenario, assess, interpret
from liqscreen.core.liquefaction.critical import critical_pga
from liqscreen.core.liquefaction.scenario import METHODS
from support import CLAY, DENSE, SAND, ground


@pytest.mark.parametrize("method", METHODS)
def test_the_critical_pga_is_where_lpi_gets_there(method):
    profile = interpret(ground((2, CLAY), (9, SAND), (12, (8, 50)), (21, DENSE)), 1.0)
    for target, pga in zip((5, 15), critical_pga(assess(profile, Scenario(0.3, method=method)), (5, 15))):
        assert assess(profile, Scenario(pga, method=method)).summary.lpi == approx(target, abs=0.01)
    firm = assess(interpret(ground((21, CLAY)), 3.0), Scenario(0.3, method=method))
    assert critical_pga(firm, (5, 15)) == [None, None]
