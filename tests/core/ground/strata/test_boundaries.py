"""The units along a section."""

import numpy as np
from pytest import approx

from liqscreen import Stratum
from liqscreen.core.ground.model import GroundModel
from liqscreen.core.ground.section import cut
from liqscreen.core.ground.steps import Stepping, stepped
from liqscreen.core.spatial.lines import Line
from liqscreen.core.workflow.evaluate import evaluate
from liqscreen.core.workflow.settings import Settings
from support import SAND, ground

WHOLE = [(0, 2, "fill"), (2, 5, "sand"), (5, 10, "clay")]


def section_of(logs):
    """Return the section along soundings that are given as {x: strata}, on ground at level 3."""
    soundings = []
    for x, rows in logs.items():
        layers = tuple(Stratum(*row) for row in rows)
        result = evaluate(ground((layers[-1].bottom, SAND), elevation=3.0), Settings(1.0, layers=layers))
        soundings.append(stepped(str(x), result, Stepping()))
    model = GroundModel(soundings, np.array([(x, 0.0) for x in logs]), Stepping(), lambda _: None)
    return cut(model, Line(np.array([(0.0, 0.0), (max(logs), 0.0)])), "A", 5.0, lambda _: None)


def at(section, x):
    return section.units.levels[:, np.abs(section.chainages - x).argmin()]


def test_boundaries_meet_the_soundings_and_a_missing_unit_pinches_out():
    section = section_of({0: WHOLE, 20: WHOLE, 40: [(0, 3, "fill"), (3, 10, "clay")]})
    assert section.units.beds == ["fill", "sand", "clay"]
    assert at(section, 20) == approx((3, 1, -2, -7), abs=0.01)
    assert at(section, 40) == approx((3, 0, 0, -7), abs=0.01)


def test_short_and_predrilled_soundings_move_no_boundary():
    section = section_of({0: WHOLE, 20: [(0, 2, "fill"), (2, 3, "sand")], 40: WHOLE, 60: [(6, 10, "clay")]})
    assert at(section, 20) == approx((3, 1, -2, -7), abs=0.01)
    assert at(section, 60) == approx((3, 1, -2, -7), abs=0.01)


def test_boundaries_never_cross_and_end_with_the_tested_ground():
    random = np.random.RandomState(5)
    logs = {}
    for x in (0, 10, 20, 30, 40, 200, 210, 220, 230):
        units = [unit for unit in "abcdef" if random.rand() < 0.7]
        depths = np.cumsum(random.uniform(0.3, 4.0, len(units) + 1)).round(1).tolist()
        logs[x] = list(zip(depths, depths[1:], units))
    section = section_of(logs)
    assert np.nanmax(np.diff(section.units.levels, axis=0)) <= 1e-9
    assert np.isnan(at(section, 120)).all()
    assert not np.isnan(at(section, 35)).any()


def test_a_unit_that_comes_twice_is_two_beds():
    bedded = [(0, 2, "sand"), (2, 3, "clay"), (3, 10, "sand")]
    assert section_of({0: bedded, 20: bedded}).units.beds == ["sand", "clay", "sand"]


def test_a_sounding_in_another_order_is_named():
    section = section_of({0: WHOLE, 20: WHOLE, 40: [(0, 2, "fill"), (2, 3, "clay"), (3, 10, "sand")]})
    assert section.units.left_out == ["40"]


def test_a_lens_within_one_unit_pinches_out_at_its_own_level():
    lens = [(0, 4, "clay"), (4, 6, "sand"), (6, 15, "clay")]
    assert at(section_of({0: lens, 20: lens, 40: [(0, 15, "clay")]}), 40) == approx((3, -2, -2, -12), abs=0.01)
