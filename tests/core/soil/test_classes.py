import pytest

from liqscreen import (
    Sample,
)
from support import CLAY, at_five_metres


@pytest.mark.parametrize(
    ("soil", "u2", "ip", "expected"),
    [
        ((10, 70), 39, None, 0),
        ((10, 70), 400, None, 1),
        ((10, 70), 39, 5, 1),
        ((10, 70), 39, 0, 0),
        ((10, 70), 39, 25, 2),
        ((4, 60), 39, None, 1),
        (CLAY, 39, None, 2),
        (CLAY, 39, 24, 1),
    ],
)
def test_classes(soil, u2, ip, expected):
    assert at_five_metres(*soil, u2, [Sample(4, 6, ip=ip)]).soil_class[1] == expected


def test_the_doubtful_band():
    readings = {"sand": (4, 60), "silt": (1.0, 20), "clay": (0.5, 25)}  # Ic 2.12, 2.74 and 3.25
    assert [name for name, soil in readings.items() if at_five_metres(*soil).doubtful[1]] == ["silt"]
