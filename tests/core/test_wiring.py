"""How the equations are joined, from a sounding to its verdict."""

from dataclasses import asdict

import numpy as np
import pytest
from pytest import approx

import worksheet
from liqscreen import Sample, Scenario, SoilOptions, Sounding, Stratum, assess, interpret, layer_means
from liqscreen.core.soil.calibration import SamplePair, calibrate
from liqscreen.core.spatial.variogram import Anisotropy
from support import CLAY, DENSE, SAND, at_five_metres, close_to, ground


def layered(method):
    profile = interpret(
        Sounding("S", *np.array(worksheet.READINGS).T),
        worksheet.WATER_TESTED,
        SoilOptions(unit_weight=worksheet.UNIT_WEIGHT),
    )
    scenario = Scenario(
        worksheet.PGA,
        worksheet.MW,
        method,
        gwt_eq=worksheet.WATER_IN_EARTHQUAKE,
        fill_height=worksheet.FILL,
        fill_weight=worksheet.FILL_WEIGHT,
        motion="type2",
    )
    return assess(profile, scenario)


@pytest.mark.parametrize("method", worksheet.METHODS)
def test_every_summary_field_equals_the_worksheet(method):
    found = asdict(layered(method).summary)
    found = {name: value for name, value in found.items() if not isinstance(value, tuple)}
    assert found == close_to(worksheet.summary(method), 5e-4)


@pytest.mark.parametrize("method", worksheet.METHODS)
def test_every_reading_equals_the_worksheet(method):
    readings = [worksheet.Reading(*row) for row in worksheet.READINGS]
    expected = [
        worksheet.METHODS[method](reading, 0).fos if reading.tested > worksheet.WATER_IN_EARTHQUAKE else None
        for reading in readings
    ]
    assert layered(method).fos == approx(np.array(expected, dtype=float), rel=1e-3, nan_ok=True)


@pytest.mark.parametrize("method", worksheet.METHODS)
def test_the_ic_limit_decides_what_is_clay(method):
    silt = at_five_metres(1.0, 20)  # Ic 2.74
    assert np.isnan(assess(silt, Scenario(0.3, method=method)).fos[1])
    assert assess(silt, Scenario(0.3, method=method, ic_limit=2.8)).fos[1] > 0
    silty_sand = at_five_metres(1.8, 35)  # Ic 2.47, and Fc over 35
    assert np.isnan(assess(silty_sand, Scenario(0.3, method=method, ic_limit=2.3)).fos[1])


def test_water_that_falls_before_the_earthquake_leaves_sand_dry():
    summary = assess(interpret(ground((21, SAND)), 1.0), Scenario(0.3, gwt_eq=4.0)).summary
    assert (summary.h_crust, summary.h_liq) == approx((4, 16))


def test_n1_is_capped_near_the_surface():
    profile = interpret(ground((3, SAND)), 3.0, SoilOptions(unit_weight=18))
    at_half_a_metre, at_three = 9, 59
    assert profile.n1[at_half_a_metre] == approx(1.7 * profile.n[at_half_a_metre])
    assert profile.n1[at_three] == approx((98 / 54) ** 0.5 * profile.n[at_three])


def test_the_rank_allows_for_the_lpi_of_missing_ground():
    def rank(bottom):
        sounding = ground((2, CLAY), (2.5, SAND), (bottom, DENSE))
        return assess(interpret(sounding, 1.0), Scenario(0.3, method="aij")).summary.rank

    # The seam gives an LPI under 5; the ground from 10 to 20 m could add 25.
    assert (rank(21), rank(10)) == ("B3", None)


def test_the_doubtful_band():
    readings = {"sand": (4, 60), "silt": (1.0, 20), "clay": (0.5, 25)}  # Ic 2.12, 2.74 and 3.25
    assert [name for name, soil in readings.items() if at_five_metres(*soil).doubtful[1]] == ["silt"]


def test_a_class_goes_by_thickness_not_by_count():
    depth = np.concatenate((np.arange(1, 101) * 0.01, 1 + np.arange(1, 21) * 0.1))  # 100 readings in 1 m, 20 in 2 m
    qc, fs = np.where(depth[:, None] <= 1.0, (12.0, 50.0), (0.3, 20.0)).T
    (layer,) = layer_means(interpret(Sounding("S", depth, qc, fs), 0.5), [Stratum(0, 3)])
    assert (layer["cls"], layer["sbt"]) == ("clay", 3)


def test_the_calibrations_error_is_that_of_left_out_samples():
    # With two values of Ic, the law passes through the mean Fc at each. Left out, a sample is predicted by its
    # twin, 4 or 8 points away; the fit to all four misses by only half of that.
    points = [(2.0, 18.0), (2.0, 22.0), (3.0, 56.0), (3.0, 64.0)]
    study = calibrate([SamplePair(Sample(1, 2, fc=fc), ic=ic, ic_n=ic) for ic, fc in points])
    assert study.law.error == approx(((4**2 + 8**2) / 2) ** 0.5, rel=1e-5)


def test_the_azimuth_runs_clockwise_from_north():
    along, across = np.array([[0.5, 0.75**0.5], [0.75**0.5, -0.5]])  # bearings of 30° and 120°
    stretched = Anisotropy(4, 30).stretch(np.array([along, across]))
    assert np.hypot(*stretched.T) == approx([1, 4])
