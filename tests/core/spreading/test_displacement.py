"""Lateral spreading for a site, from indices and positions in metres."""

import numpy as np
import pytest
from pytest import approx

from liqscreen import Scenario
from liqscreen.core.spatial.lines import Line
from liqscreen.core.spatial.places import Spots
from liqscreen.core.spreading.displacement import displacements, on_the_site
from liqscreen.core.spreading.mapping import AT_LEAST, TOO_STEEP, spread_map
from liqscreen.core.spreading.soundings import Ldi, SoundingLdi
from liqscreen.core.spreading.zhang2004 import Face

QUAY = [Face(Line(np.array([(-500.0, 0.0), (500.0, 0.0)])), 2.0)]
AT_TEN_HEIGHTS = 6 * 10**-0.8


def behind_the_quay(**cases):
    return displacements([SoundingLdi("A", cases)], np.array([(0.0, 20.0)]), QUAY)[0]


@pytest.mark.parametrize(("cover", "is_bound"), [(100, False), (92, False), (89, True)])
def test_a_short_soundings_displacement_is_a_bound(cover, is_bound):
    row = behind_the_quay(PGA=Ldi(100.0, cover)).as_row()
    assert (row["ld_cm"], row["ld_bound"]) == (approx(100 * AT_TEN_HEIGHTS), is_bound)
    assert row["ld_stat"] == ("warning" if cover < 100 else "ok")


@pytest.mark.parametrize("order", [1, -1])
def test_the_worst_scenario_counts_and_is_named(order):
    cases = [("SLS", Ldi(10.0, 100, Scenario(0.2))), ("ULS", Ldi(80.0, 100, Scenario(0.5)))]
    moved = behind_the_quay(**dict(cases[::order]))
    assert (moved.cm, moved.scenario, moved.is_bound) == (approx(80 * AT_TEN_HEIGHTS), "ULS", False)
    assert "ULS" in moved.as_row()["ld_note"]


@pytest.mark.parametrize(
    "other", [Ldi(None, problem="jra does not define it"), Ldi(5.0, 40), Ldi(5.0, is_contradicted=True)]
)
def test_a_scenario_that_may_be_worse_makes_a_bound(other):
    assert behind_the_quay(ULS=Ldi(80.0, 100), other=other).is_bound


@pytest.mark.parametrize(
    ("slope", "factor", "status"), [(0.5, 0.7, "ok"), (1.0, 1.2, "warning"), (5.0, 3.7, "warning")]
)
def test_the_two_parts_are_given_and_a_governing_slope_is_a_warning_but_no_bound(slope, factor, status):
    (moved,) = displacements([SoundingLdi("A", {"PGA": Ldi(100.0)})], np.array([(0.0, 20.0)]), QUAY, np.array([slope]))
    row = moved.as_row()
    assert (row["ld_face"], row["ld_slope"]) == approx((100 * AT_TEN_HEIGHTS, 100 * factor))
    assert (row["ld_stat"], row["ld_bound"]) == (status, 0)


def mapped(cases, slopes_on=None, first=None):
    points = np.array([(x, y) for x in (0.0, 30.0, 60.0) for y in (10.0, 40.0)])
    soundings = [SoundingLdi(str(row), cases if row else first or cases) for row in range(6)]
    return spread_map(soundings, Spots(points, np.arange(6)), QUAY, slopes_on, 8.0, None, lambda _: None)


def cell_at_ten_heights(**cases):
    found = mapped(cases)
    return found.cm.ravel()[found.grid.cells_of(np.array([(28.0, 20.0)]))[0]]


def test_the_raster_is_a_bound_where_the_slope_is_unknown():
    def slopes_on(grid):
        return grid.filled(lambda centres: np.select((centres[:, 0] < 16, centres[:, 0] < 40), (0.1, 5.0), np.nan))

    found = mapped({"PGA": Ldi(100.0)}, slopes_on)
    cells = found.grid.cells_of(np.array([(4.0, 20.0), (28.0, 20.0), (52.0, 20.0)]))
    assert found.limits.ravel()[cells].tolist() == [0, TOO_STEEP, AT_LEAST]
    assert (found.qualifier, mapped({"PGA": Ldi(100.0)}).qualifier) == (", at least where the slope is unknown", "")


def test_a_scenario_that_one_sounding_lacks_is_named_and_makes_the_raster_a_bound():
    whole, partial = {"SLS": Ldi(10.0), "ULS": Ldi(80.0)}, {"SLS": Ldi(10.0), "ULS": Ldi(None, problem="it is gone")}
    assert mapped(whole, first=partial).qualifier == ", at least"
    (said,) = on_the_site([SoundingLdi("A", partial)], [behind_the_quay(**partial)])
    assert "ULS is left out at A" in said


def test_the_raster_heeds_the_limit_of_twice_the_height():
    assert cell_at_ten_heights(PGA=Ldi(100.0)) == approx(100 * AT_TEN_HEIGHTS)
    assert cell_at_ten_heights(PGA=Ldi(100.0, within_twice={2.0: 30.0})) == approx(30 * AT_TEN_HEIGHTS)


def test_the_raster_shows_the_worst_scenario():
    assert cell_at_ten_heights(SLS=Ldi(10.0), ULS=Ldi(80.0)) == approx(80 * AT_TEN_HEIGHTS)
    deep, shallow = Ldi(80.0, within_twice={2.0: 5.0}), Ldi(40.0, within_twice={2.0: 35.0})
    assert cell_at_ten_heights(ULS=deep, flood=shallow) == approx(35 * AT_TEN_HEIGHTS)


def test_a_depth_limit_makes_a_bound_whatever_the_coverage():
    assert behind_the_quay(PGA=Ldi(100.0, 92, Scenario(0.3, max_depth=14.5))).is_bound
