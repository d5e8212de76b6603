"""How the equations are joined, from a sounding to its verdict."""

from dataclasses import asdict

import numpy as np
import pytest
from pytest import approx

import worksheet
from assessing import FOUR_METHODS, assessment_of
from liqscreen import Scenario, SoilOptions, Sounding, assess, interpret
from support import SAND, close_to, ground


@pytest.mark.parametrize("method", FOUR_METHODS)
def test_undefined_results_are_none(method):
    summary = assessment_of(ground((21, SAND)), method=method).summary
    assert (summary.p_max is None) == (method in ("aij", "jra"))
    assert (summary.lpi_lo is None) == (method not in ("bi2014", "aij", "jra"))
    assert (summary.rank is None) != (summary.settle_cm is None) == (summary.lsn is None) == (summary.ldi_cm is None)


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
