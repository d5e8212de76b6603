import pytest
from pytest import approx

from assessing import SILT, assessment_of, summary_of
from liqscreen import Sample
from support import CLAY, DENSE, SAND, ground


def test_a_thin_seam_does_not_end_the_crust():
    sounding = ground((3, CLAY), (3.1, SAND), (6, CLAY), (21, SAND))
    assert assessment_of(sounding).summary.h_crust == approx(6.025)
    assert assessment_of(sounding, crust_run=0.05).summary.h_crust == approx(3.025)


def test_partings_do_not_break_a_liquefied_layer():
    def interbedded(parting):
        beds = [
            (2 + i * (0.15 + parting) + part, soil)
            for i in range(14)
            for part, soil in ((0.15, SAND), (0.15 + parting, CLAY))
        ]
        return summary_of(ground((2, CLAY), *beds, (21, DENSE)), method="aij")

    assert (interbedded(0.1).h_crust, interbedded(0.1).rank) == (approx(2.025), "C")
    assert interbedded(0.15).h_crust == 20
    two_seams = ground((2, CLAY), (2.05, SAND), (2.15, CLAY), (2.25, SAND), (21, CLAY))  # 0.15 m of sand in 0.25 m
    assert summary_of(two_seams).h_crust == 20


@pytest.mark.parametrize(
    ("tested", "left"), [({}, 4), ({"fc": 12}, 3), ({"fc": 70, "ip": 30}, 3), ({"fc": 70}, 4), ({"d50": 0.1}, 4)]
)
def test_a_sample_settles_doubt(tested, left):
    sounding = ground((4, DENSE), (8, SILT), (21, DENSE))
    assert summary_of(sounding, samples=[Sample(5.01, 6.01, **tested)]).h_doubt == approx(left)
