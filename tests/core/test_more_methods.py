"""The worked values of Moss, Robertson (2009), and the consequences beside LPI. All at z = 5 m, 0.3 g and Mw 7."""

import numpy as np
import pytest
from pytest import approx

from assessing import worked_reading
from liqscreen import Scenario, SoilOptions, assess, interpret
from liqscreen.core.liquefaction import moss2006
from liqscreen.core.liquefaction.consequences.cyclic_displacement import cyclic_strain
from liqscreen.core.liquefaction.consequences.manifestation import manifestation
from liqscreen.core.liquefaction.critical import critical_pga
from liqscreen.core.liquefaction.scenario import METHODS
from liqscreen.core.spatial.lines import Line
from liqscreen.core.spreading.slopes import fitted_slopes
from liqscreen.core.spreading.zhang2004 import FACE, NONE, SLOPE, Face, spread
from support import CLAY, DENSE, SAND, ground


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("A", (0.4317, 13.477, 0.3568, 1.335, 0.011)),
        ("B", (0.4214, 5.353, 0.0982, 0.367, 1)),
        ("C", (0.4972, 2.538, 0.0637, 0.238, 1)),
    ],
)
def test_moss(name, values):
    found, _ = worked_reading(name, "moss2006")
    assert [found[key] for key in ("c_exp", "q1", "crr", "fos", "p")] == approx(values, abs=6e-4)
    assert [found[key] for key in ("rd", "dwf", "csr")] == approx((0.8537, 1.1038, 0.2674), abs=1e-4)


def test_the_rd_of_moss_is_held():
    assert moss2006.stress_reduction(np.array([20.0, 60.0]), 1.0, 5.5).tolist() == [0.2, 0.2]


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("A", (0.523, 141.24, 1.699, 0.3721, 1.335)),
        ("B", (0.707, 63.15, 2.183, 0.1806, 0.648)),
        ("C", (0.833, 30.07, 2.512, 0.1513, 0.543)),
        ("D", (0.875, 23.71, 2.624, 0.3911, 1.403)),
        ("E", (0.989, 13.88, 2.922, 0.7357, 2.639)),
    ],
)
def test_robertson(name, values):
    found, _ = worked_reading(name, "robertson2009", ic_limit=3.0)
    assert [found[key] for key in ("n_exp", "qtn_liq", "ic", "crr", "fos")] == approx(values, rel=1.2e-3)


def test_robertsons_clay_feeds_no_index():
    result = assess(interpret(ground((21, (0.5, 15))), 0.5), Scenario(0.8, method="robertson2009", ic_limit=4.0))
    assert np.nanmax(result.fos[100:]) < 1 and np.isnan(result.probability[100:]).all()
    assert result.summary.h_liq < 3


@pytest.mark.parametrize("method", METHODS)
def test_clay_softens_alike_under_every_method(method):
    assert worked_reading("E", method)[1].summary.fos_clay == approx(2.33, abs=0.05)
    assert worked_reading("E", method, nkt=10)[1].clay_fos[1] == approx(1.5 * 2.333, abs=0.01)
    assert worked_reading("A", method)[1].summary.fos_clay is None


def test_dry_sand():
    def dry(soil, pga):
        return assess(interpret(ground((6, soil)), 4.0, SoilOptions(unit_weight=18)), Scenario(pga, 7.0))

    result = dry((5, 35), 0.3)
    assert result.dry_strain[59] == approx(0.085, abs=6e-4)
    assert result.summary.dry_cm == approx(np.nansum(result.dry_strain) * 0.05, rel=0.02)
    loose = dry((2, 15), 0.6)
    assert loose.dry_strain[59] == 5 and "held to 5 %" in " ".join(loose.summary.warnings)
    assert assess(interpret(ground((9, SAND), start=3.0), 2.0), Scenario(0.3)).summary.dry_cm is None


def test_manifestation():
    assert [manifestation(lpi) for lpi in (0, 1, 5, 15, 30)] == approx([0, 0.213, 0.545, 0.768, 0.869], abs=6e-4)


def test_the_chart_of_cyclic_strain():
    na, ratio = np.array([(25, 0.3), (24.9, 0.3), (12.6, 0.175), (12.5, 0.175), (5.8, 0.9), (5.6, 0.9), (0, 0.04)]).T
    assert cyclic_strain(na, ratio).tolist() == [0, 0.5, 1, 2, 4, 8, 0]


@pytest.mark.parametrize("method", METHODS)
def test_the_critical_pga_is_where_lpi_gets_there(method):
    profile = interpret(ground((2, CLAY), (9, SAND), (12, (8, 50)), (21, DENSE)), 1.0)
    for target, pga in zip((5, 15), critical_pga(assess(profile, Scenario(0.3, method=method)), (5, 15))):
        assert assess(profile, Scenario(pga, method=method)).summary.lpi == approx(target, abs=0.01)
    firm = assess(interpret(ground((21, CLAY)), 3.0), Scenario(0.3, method=method))
    assert critical_pga(firm, (5, 15)) == [None, None]


def test_lateral_displacement():
    """LDI 50 cm: L/H 10 gives 47.5 cm, L/H 4 gives 99.0 cm, and a slope of 1 % 60 cm."""
    faces = [Face(Line(np.array([(-1e3, y), (1e3, y)])), height) for y, height in ((0, 2.0), (-23, 0.5))]
    distance, slope = np.array([(20, 0), (-20, 0.1), (20, 1), (3, 0), (81, 0.1), (81, 5), (81, np.nan)]).T
    ldi = np.full(7, 50.0)
    found = spread(np.column_stack((0 * distance, distance)), ldi, slope, faces, lambda _: ldi)
    assert found.cm == approx([47.5, 71.5, 60, 99.0, np.nan, 185, np.nan], abs=0.06, nan_ok=True)
    assert found.model.tolist() == [FACE, FACE, SLOPE, FACE, NONE, SLOPE, NONE]
    assert np.flatnonzero(found.at_least).tolist() == [3, 5] and found.face_m[:2].tolist() == [20, 3]


def test_a_slope_is_that_of_a_plane_and_not_of_a_cell():
    y, x = 5.0 * np.mgrid[:40, :40]
    heights = 0.006 * x + 0.008 * y + 0.1 * np.random.RandomState(0).randn(40, 40)
    heights[:, 30:] = np.nan
    slopes = fitted_slopes(heights, 5.0)
    assert slopes[5:-5, 5:25] == approx(1, abs=0.2) and np.isnan(slopes[:, 30:]).all()
