"""Lateral spreading for a site, from indices and positions in metres."""

import numpy as np
import pytest
from pytest import approx

from liqscreen import Scenario
from liqscreen.core.spatial.lines import Line
from liqscreen.core.spatial.places import Spots
from liqscreen.core.spreading.displacement import displacements
from liqscreen.core.spreading.mapping import spread_map
from liqscreen.core.spreading.soundings import Ldi, SoundingLdi
from liqscreen.core.spreading.zhang2004 import Face

QUAY = [Face(Line(np.array([(-500.0, 0.0), (500.0, 0.0)])), 2.0)]
AT_TEN_HEIGHTS = 6 * 10**-0.8


def behind_the_quay(**cases):
    return displacements([SoundingLdi("A", cases)], np.array([(0.0, 20.0)]), QUAY)[0]


@pytest.mark.parametrize(("cover", "is_bound"), [(100, False), (60, True)])
def test_a_short_soundings_displacement_is_a_bound(cover, is_bound):
    row = behind_the_quay(PGA=Ldi(100.0, cover)).as_row()
    assert (row["ld_cm"], row["ld_bound"]) == (approx(100 * AT_TEN_HEIGHTS), is_bound)
    assert row["ld_stat"] == ("warning" if is_bound else "ok")


@pytest.mark.parametrize("order", [1, -1])
def test_the_worst_scenario_counts_and_is_named(order):
    cases = [("SLS", Ldi(10.0, 100, Scenario(0.2))), ("ULS", Ldi(80.0, 100, Scenario(0.5)))]
    moved = behind_the_quay(**dict(cases[::order]))
    assert (moved.cm, moved.scenario, moved.is_bound) == (approx(80 * AT_TEN_HEIGHTS), "ULS", False)
    assert "ULS" in moved.as_row()["ld_note"]


@pytest.mark.parametrize("other", [Ldi(None, problem="jra does not define it"), Ldi(5.0, 40)])
def test_a_scenario_that_may_be_worse_makes_a_bound(other):
    assert behind_the_quay(ULS=Ldi(80.0, 100), other=other).is_bound


def cell_at_ten_heights(**cases):
    points = np.array([(x, y) for x in (0.0, 30.0, 60.0) for y in (10.0, 40.0)])
    soundings = [SoundingLdi(str(row), cases) for row in range(6)]
    spots = Spots(points, np.arange(6))
    found = spread_map(
        soundings, spots, QUAY, lambda grid: np.full((grid.rows, grid.columns), np.nan), 8.0, None, lambda _: None
    )
    return found.cm.ravel()[found.grid.cells_of(np.array([(28.0, 20.0)]))[0]]


def test_the_raster_heeds_the_limit_of_twice_the_height():
    assert cell_at_ten_heights(PGA=Ldi(100.0)) == approx(100 * AT_TEN_HEIGHTS)
    assert cell_at_ten_heights(PGA=Ldi(100.0, within_twice={2.0: 30.0})) == approx(30 * AT_TEN_HEIGHTS)


def test_the_raster_shows_the_worst_scenario():
    assert cell_at_ten_heights(SLS=Ldi(10.0), ULS=Ldi(80.0)) == approx(80 * AT_TEN_HEIGHTS)
    deep, shallow = Ldi(80.0, within_twice={2.0: 5.0}), Ldi(40.0, within_twice={2.0: 35.0})
    assert cell_at_ten_heights(ULS=deep, flood=shallow) == approx(35 * AT_TEN_HEIGHTS)
