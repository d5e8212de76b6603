"""Whether improved ground meets its targets, judged from its rows."""

import pytest

import liqscreen
from liqscreen import Scenario, Stratum
from liqscreen.core.improvement.likeness import differences_in_setting
from liqscreen.core.improvement.points import ComparedPoint
from liqscreen.core.improvement.targets import Targets
from liqscreen.core.output.columns import columns_of
from liqscreen.core.output.points import ResultColumns
from liqscreen.core.workflow.result_rows import ResultRow, settings_in
from liqscreen.core.workflow.settings import Settings
from liqscreen.core.workflow.stored import settings_to_text


def point(cells):
    """Return a row alone: its sounding cannot be read again."""
    row = ResultRow(cells)
    return ComparedPoint(
        "S", row, ResultColumns(columns_of(cells, settings_in([row]))), lambda *_: liqscreen.read("gone")
    )


def judge(targets, before, after):
    verdict = targets.judge(point(before), point(after))
    return verdict.passed, "; ".join(verdict.messages)


@pytest.mark.parametrize(
    ("after", "passed"),
    [
        ({}, True),
        ({"lpi": 6}, False),
        ({"lpi": None}, None),
        ({"lpi_cover": 20}, None),
        ({"lpi": 6, "lpi_cover": 20}, False),
        ({"drs_2_5": 69}, False),
        ({"drs_2_5": None, "cov_2_5": 0}, None),
        ({"drs_10_20": 30}, True),
    ],
)
def test_targets(after, passed):
    good = {"lpi": 5, "lpi_cover": 100, "drs_0_2": 90, "cov_0_2": 100, "drs_2_5": 70, "cov_2_5": 100}
    assert judge(Targets(70, 5, depth=5), good, {**good, **after})[0] is passed


def test_unmeasured_ground_does_not_pass():
    short = {"drs_0_2": 90, "cov_0_2": 100, "drs_2_5": None, "cov_2_5": 0}
    assert judge(Targets(70, depth=5), short, short) == (
        None,
        "only 0 % of 2–5 m is measured; the sounding may end above TARGET_DEPTH",
    )
    assert judge(Targets(lpi=5), {}, {"lpi": 0, "lpi_cover": 51})[0] is None


def test_lost_coverage_withholds_the_pass():
    whole = {"drs_0_2": 90, "cov_0_2": 100, "drs_2_5": 80, "cov_2_5": 100}
    short = {**whole, "cov_2_5": 40}
    assert judge(Targets(70), whole, short)[0] is None
    assert judge(Targets(70), short, short)[0] is True


def test_comparison_reads_the_stored_settings():
    def stored(**settings):
        return settings_to_text(Settings(1, **settings))

    layers = stored(layers=(Stratum(0, 5, "Fill"), Stratum(5, 20, "As")))
    before = {"soil_set": layers, "liq_set": stored(scenarios=(Scenario(0.3, 9),))}
    after = {**before, "liq_set": stored(scenarios=(Scenario(0.3, 6),)), "drs_fill": 80, "drs_as": 60}
    assert list(differences_in_setting(point(before), point(after))) == ["MW differs (9 before, 6 after)"]
    assert judge(Targets(75, depth=5), before, after)[0] is True
    assert judge(Targets(75), before, after) == (False, "Dr* 60.0 % in As is below 75 %")
