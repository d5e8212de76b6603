"""What a sounding's strata tell of each unit of the site."""

import pytest

from liqscreen import Stratum
from liqscreen.core.soil.succession import Succession


def strata(*rows):
    return [Stratum(*row) for row in rows]


WHOLE = strata((0, 2, "fill"), (2, 5, "sand"), (5, 9, "clay"), (9, 12, "gravel"))


@pytest.mark.parametrize(
    ("own", "end", "expected"),
    [
        (WHOLE, 12, {"fill": (0, 2, False), "sand": (2, 3, False), "gravel": (9, 3, True)}),
        (strata((0, 2, "fill"), (2, 9, "clay")), 9, {"sand": (None, 0, False), "gravel": (None, None, False)}),
        (strata((0.2, 5, "sand"), (5, 6, "clay")), 6, {"fill": (None, 0, False), "sand": (0.2, 4.8, False)}),
        (strata((3, 5, "sand"), (5, 6, "clay")), 6, {"fill": (None, None, False), "sand": (None, 2, True)}),
        (
            strata((0, 2, "fill"), (4, 6, "clay"), (6, 7, "gravel")),
            7,
            {"fill": (0, 2, True), "sand": (None, None, False)},
        ),
        (WHOLE, 4, {"sand": (2, 2, True), "clay": (None, None, False)}),
        (WHOLE, 9, {"clay": (5, 4, False), "gravel": (9, None, False)}),
    ],
    ids=["whole", "passed by", "from the surface", "pre-drilled", "a gap", "logged deeper", "stopped on it"],
)
def test_extents(own, end, expected):
    found = Succession([WHOLE, own]).extents(own, end)
    assert {unit: found[unit] for unit in expected} == expected


def test_units_side_by_side_hide_each_other_below_the_end():
    west, east = strata((0, 2, "fill"), (2, 9, "sand")), strata((0, 2, "fill"), (2, 9, "clay"))
    assert Succession([west, east]).extents(west, 9)["clay"].thickness is None


def test_a_unit_that_comes_again_may_do_so_below_the_end():
    bedded = strata((0, 2, "sand"), (2, 3, "clay"), (3, 6, "sand"), (6, 7, "rock"))
    short = strata((0, 2, "sand"), (2, 3, "clay"))
    succession = Succession([bedded, short])
    assert succession.extents(bedded, 7)["sand"] == (0, 5, False)
    assert succession.extents(short, 3)["sand"] == (0, 2, True)


def test_the_order_is_that_of_the_ground_and_not_of_the_table():
    assert Succession([WHOLE[2:], WHOLE[:1] + WHOLE[2:3], WHOLE[:3]]).units == ["fill", "sand", "clay", "gravel"]
