import math

import pytest

from liqscreen import LiqScreenError, Scenario


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ((350,), "gal.*0.357"),
        ((2,), "m/s².*0.204"),
        ((0,), "above 0"),
        ((math.nan,), "above 0"),
        ((0.2, 75), "magnitude"),
    ],
)
def test_impossible_scenarios(scenario, message):
    with pytest.raises(LiqScreenError, match=message):
        Scenario(*scenario)
