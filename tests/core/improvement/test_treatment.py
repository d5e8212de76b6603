"""The depth of treatment and the piles."""

import numpy as np
import pytest
from pytest import approx

from liqscreen import Scenario, SoilOptions, assess, interpret
from liqscreen.core.improvement.acceptance import needed_tip
from liqscreen.core.improvement.treatment import Goal, greatest_mean, pile_spacing, replacement_ratio, treat
from liqscreen.core.liquefaction.scenario import METHODS
from support import CLAY, DENSE, SAND, ground

WEIGHT = SoilOptions(unit_weight=18)


def sized(sounding, scenario, **goal):
    result = assess(interpret(sounding, 1.0, WEIGHT), scenario)
    return result, treat(result, Goal(**goal), needed_tip(result, 1.2))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("fill", [0, 1.5])
def test_the_lpi_below_the_treated_depth_is_the_target(method, fill):
    result, found = sized(ground((2, CLAY), (12, SAND), (21, DENSE)), Scenario(0.35, method=method, fill_height=fill))
    depth = np.arange(found.z_treat + 0.0005, 18, 0.001)
    fos = result.fos[np.rint(depth / 0.05).astype(int) - 1]
    assert np.sum(np.fmax(1 - fos, 0) * (10 - 0.5 * (depth + fill)) * 0.001) == approx(5, abs=0.01)


def test_ground_that_needs_nothing_and_ground_that_is_unknown():
    _, firm = sized(ground((21, DENSE)), Scenario(0.2), target_drs=70)
    assert (firm.z_treat, firm.as_pct, firm.spacing_m, firm.messages) == (0, 0, None, ())
    _, short = sized(ground((6, SAND)), Scenario(0.35))
    assert short.z_treat > 0
    assert "lower bound" in short.messages[0]
    assert short.as_pct is None
    assert sized(ground((0.5, SAND)), Scenario(0.35))[1].z_treat is None


def test_a_target_beyond_the_methods_cap():
    result = assess(interpret(ground((8, SAND)), 0.0), Scenario(1.5, 9.0))
    needed = needed_tip(result, 5.0)
    assert np.isnan(needed).all()
    assert "no qt gives FS 5" in " ".join(treat(result, Goal(target_fs=5), needed).messages)


def test_the_worked_piles():
    """Fc 40, from Dr* 50 to 70: e falls from 0.988 to 0.833."""
    ratio = replacement_ratio(np.array([50.0, 80.0]), 0.43 + 0.00867 * 40, 70)
    assert ratio == approx([7.8, 0], abs=0.02)
    assert pile_spacing(ratio[0], 0.7) == approx(2.22, abs=0.005)
    assert greatest_mean(np.array([2.0, 10, 4, 0]), np.array([1, 0.4, 0.3, 2])) == approx(0.4 * 10 + 0.3 * 4 + 0.3 * 2)


def test_looser_ground_below_the_treated_depth_needs_no_sand():
    """A seam of the second worked example's soil at 5 m, and looser sand from 19 to 20 m, in clay.

    The seam has FS 0.536, so an LPI of 0.464 × 7.5 × 0.5 = 1.7. The deep sand weighs 0.25, so it may stay.
    At Fc 28.12 and D50 0.1 mm the range of e is 0.7534. From Dr* 65.2 to 80, e falls from 0.8622 to 0.7507.
    """
    sounding = ground((4.75, CLAY), (5.25, (4.0, 60.0)), (19, CLAY), (20, SAND), step=0.01)
    result = assess(interpret(sounding, 1.0, SoilOptions(unit_weight=18, d50=0.1)), Scenario(0.3, 7.0))
    needed = needed_tip(result, 1.2)
    shallow = treat(result, Goal(target_lpi=0.25, target_drs=80), needed)
    assert 5.15 < shallow.z_treat < 5.26
    assert shallow.as_pct == approx(100 * (0.8622 - 0.7507) / 1.8622, abs=0.05)
    deep = treat(result, Goal(target_lpi=0, target_drs=80), needed)
    assert deep.z_treat == approx(20)
    assert deep.as_pct > shallow.as_pct + 2


def test_piles_are_a_warning_where_the_target_density_would_liquefy():
    """Silty sand that is nearly at Dr* 65 needs almost no sand, and keeps its LPI."""
    sounding, scenario = ground((2, CLAY), (10, (4.0, 60.0)), (21, DENSE)), Scenario(0.35)
    result, found = sized(sounding, scenario, target_drs=65)
    assert result.summary.lpi > 15
    assert "target_too_low" in [message.code for message in found.messages]
    _, enough = sized(ground((2, CLAY), (10, SAND), (21, DENSE)), Scenario(0.15), target_drs=90)
    assert (enough.z_treat > 0, enough.messages) == (True, ())
