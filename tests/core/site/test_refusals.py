from pytest import approx

from liqscreen import Scenario
from screening import screened, with_sand
from support import CLAY, DENSE, SAND, ground

ROCK = (30.0, 150.0)


def stopped_at(depth, start=None):
    return ground((2, CLAY), (3, SAND), (depth - 0.3, DENSE), (depth, ROCK), start=start)


SITE = {
    "a": (0, 0, stopped_at(6)),
    "b": (30, 0, stopped_at(7)),
    "pre-drilled": (0, 30, stopped_at(8, start=4)),
    "no refusal": (30, 30, ground((2, CLAY), (3, SAND), (7, CLAY))),
    "boulder": (900, 0, stopped_at(7.5)),
    "deep sand": (920, 0, with_sand(10, 14)),
    "c": (60, 0, with_sand(2, 3)),
    "d": (60, 30, with_sand(2, 3)),
}


def test_what_below_end_would_change_is_what_it_does_change():
    before = screened(SITE, Scenario(0.3))[1][""]
    after = screened(SITE, Scenario(0.3, below_end="firm_if_refusal"))[1][""]
    assert before.refusals == approx((4, 6, 7.25, 8, 0, 4, 2, 1, 0))
    assert before.bounds - after.bounds == before.refusals.would_be_complete
    assert after.contradicted == ("boulder",)
    assert after.highest == before.highest
    assert (after.refusals.taken_as_firm, after.refusals.bounds) == (4, 0)


def test_a_sounding_that_reaches_20_m_is_not_stopped():
    assert screened({"a": (0, 0, stopped_at(21))}, Scenario(0.3))[1][""].refusals is None
