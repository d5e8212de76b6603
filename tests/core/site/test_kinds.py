"""From boreholes and CPTs together to what the site's report says of their agreement."""

import pytest
from pytest import approx

from borings import every_metre, hole
from liqscreen import Scenario
from liqscreen.core.reports.boreholes import on_boreholes
from liqscreen.core.site.kinds import agreement_of
from screening import screened
from support import SAND, ground


def site_with(n, apart=3.0, last=20, **levels):
    cones = {f"C{i}": (100.0 * i, 0.0, ground((21, SAND))) for i in range(3)}
    borehole = hole(every_metre(n, last=last), (last, "SAND"), is_japanese=True, **levels)
    return screened({**cones, **{f"B{i}": (100.0 * i, apart, borehole) for i in range(3)}}, Scenario(0.3))[0]


def warned(site):
    return [text for text in on_boreholes(site) if text.code == "kinds_disagree"]


def test_a_borehole_is_paired_with_the_cpt_beside_it():
    site = site_with(6)
    agreement = agreement_of(site)
    assert [(site.names[one.borehole], site.names[one.cone]) for one in agreement.pairs] == [
        (f"B{i}", f"C{i}") for i in range(3)
    ]
    # Suzuki's N of qt 4 MPa, at an Ic of 1.9 to 2.4, is 5.5 to 8.3
    assert agreement.n_ratio == approx(6 / 7, rel=0.15)
    assert warned(site) == []


def test_dense_boreholes_beside_loose_cpts_disagree():
    (text,) = warned(site_with(30))
    assert "times the equivalent N" in text
    assert "at 3 boreholes" in text


def test_without_a_pair_the_two_lpis_are_still_compared():
    site = site_with(30, apart=50.0)
    assert agreement_of(site).pairs == []
    assert "50 m away" in warned(site)[0]


@pytest.mark.parametrize(("last", "is_known"), [(20, True), (4, False)])
def test_a_short_borehole_proves_no_lower_lpi(last, is_known):
    assert (agreement_of(site_with(6, last=last)).lpi[0] is not None) == is_known
