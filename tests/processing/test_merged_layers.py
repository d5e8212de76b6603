"""Points whose rows do not all store the same design case."""

import pytest
from pytest import approx

from chains import QUAY, SLS, ULS, column, logged, step
from harness import TEMP, processing


def merged(first, second):
    """Return the points SYN01 to SYN04 of one layer with the others of a second."""
    parts = [
        processing.run("native:extractbyexpression", {"INPUT": layer, "EXPRESSION": test, "OUTPUT": TEMP})["OUTPUT"]
        for layer, test in ((first, "cpt_id <= 'SYN04'"), (second, "cpt_id > 'SYN04'"))
    ]
    return processing.run("native:mergevectorlayers", {"LAYERS": parts, "OUTPUT": TEMP})["OUTPUT"]


def test_a_point_without_an_earthquake_takes_the_other_points_settings(ten):
    case, soil = {"MW": 8.5, "GWT_EQ": 0}, step("characterize", ten)
    points = merged(soil, step("liquefaction", soil, PGA=0.4, **case))
    found, log = logged("treatment", points, SETTINGS="stored", PGA=0.25)
    assert column(found, "lpi") == approx(column(step("liquefaction", ten, PGA=0.25, **case), "lpi"))
    assert "No earthquake is stored with SYN01" in log


@pytest.mark.parametrize(
    ("name", "first", "second", "field"),
    [
        ("scenarios", {"SCENARIOS": [SLS, ULS]}, {"SCENARIOS": [SLS]}, "lpi_worst"),
        ("liquefaction", {"PGA": 0.5}, {"PGA": 0.08}, "lpi"),
        ("liquefaction", {"PGA": 0.3}, {"PGA": 0.3, "MW": 6}, "lpi"),
    ],
)
def test_every_later_step_says_that_the_cases_are_mixed(ten, name, first, second, field):
    whole = step(name, ten, **first)
    points = merged(whole, step(name, ten, **second))
    for later, parameters in (("treatment", {}), ("lateralspread", QUAY), ("interpolate", {"FIELD": field})):
        assert "mixes design cases" in logged(later, points, **parameters)[1]
        assert "mixes design cases" not in logged(later, whole, **parameters)[1]


def test_rows_without_the_plain_fields_are_worked_out_again(ten):
    both = step("scenarios", ten, SCENARIOS=[SLS, ULS])
    points = merged(step("treatment", both), both)
    assert column(step("lateralspread", points, **QUAY), "ld_cm") == column(
        step("lateralspread", both, **QUAY), "ld_cm"
    )
