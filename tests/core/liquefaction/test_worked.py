"""A checker who types each printed line into a calculator gets the printed value."""

import math
import re

import numpy as np
import pytest
from pytest import approx

from assessing import FOUR_METHODS
from borings import hole
from liqscreen import Sample, Scenario, SoilOptions, Sounding, assess, interpret
from liqscreen.core.liquefaction.scenario import METHODS
from liqscreen.core.liquefaction.worked import figures, governing_reading, worked
from support import CLAY, DENSE, SAND, ground

KEYS = {"×": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "⁴": "**4", "√": "sqrt"}
FUNCTIONS = {"sqrt": math.sqrt, "exp": math.exp, "sin": math.sin, "ln": math.log, "log": math.log10}
EARTHQUAKES = ({}, {"gwt_eq": 0.2, "fill_height": 1.5, "motion": "type2", "mw": 5.2, "ic_limit": 2.8}, {"gwt_eq": -1})


def calculator(text):
    return eval(re.sub("|".join(map(re.escape, KEYS)), lambda key: KEYS[key[0]], text), FUNCTIONS)


def check(result):
    readings = np.flatnonzero(~np.isnan(result.fos) & (result.slices.bottom > result.slices.top))
    assert readings.size > 5
    for index in readings:
        lines = worked(result, index)
        for step, _, numbers in lines:
            if numbers:  # four figures go in, and some equations are steep
                slack = 0.05 if step.symbol == "Fc" else 0.002
                assert calculator(numbers) == approx(step.value, rel=0.008, abs=slack), (step.symbol, numbers)
        values = {line.step.symbol: line.step.value for line in lines}
        assert (values["FS"], values["ΔLPI"]) == (result.fos[index], result.lpi_parts()[index])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("earthquake", "options"),
    list(zip(EARTHQUAKES * 2, ({}, {"fc_method": "kato"}, {"fc_method": "robertson", "n_method": "robertson"}))),
)
def test_every_line_of_a_cpt(method, earthquake, options):
    random = np.random.RandomState(3)
    qc = 10 ** random.uniform(0.1, 1.4, 79)
    fs, u2 = 10 * qc * 10 ** random.uniform(-1.2, 0.6, 79), random.uniform(-50, 200, 79)
    sounding = Sounding("A", np.arange(1, 80) / 4, qc, fs, u2)
    profile = interpret(sounding, 1.3, SoilOptions(**options), [Sample(4, 5, fc=30, ip=5)])
    check(assess(profile, Scenario(0.3, method=method, **earthquake)))


@pytest.mark.parametrize("method", FOUR_METHODS)
@pytest.mark.parametrize("earthquake", EARTHQUAKES)
def test_every_line_of_a_borehole(method, earthquake):
    borehole = hole({z: 7 * z % 30 for z in range(1, 21)}, (6, "SAND"), (9, "GRAVEL"), (20, "SAND"))
    samples = [Sample(11, 11, fc=45), Sample(16, 16, fc=7), Sample(8, 8, d50=6)]
    check(assess(interpret(borehole, 1.3, samples=samples), Scenario(0.3, method=method, **earthquake)))


def test_the_worked_example_of_the_manual():
    profile = interpret(ground((10, (4.0, 60.0))), 1.0, SoilOptions(unit_weight=18))
    lines = worked(assess(profile, Scenario(0.3, 7)), int(np.argmin(abs(profile.depth - 5))))
    shown = {line.step.symbol: (line.in_symbols, line.in_numbers, figures(line.step.value)) for line in lines}
    assert shown["σ'v"] == ("σv − 9.81 × (z − zw)", "90 − 9.81 × (5 − 1)", "50.76")
    assert float(shown["FS"][2]) == approx(0.536, abs=5e-4)


def test_the_governing_reading():
    def depth(*layers, pga=0.3):
        result = assess(interpret(ground(*layers), 1.0), Scenario(pga))
        index = governing_reading(result)
        return index and result.profile.depth[index]

    assert 3 <= depth((3, CLAY), (4, SAND), (15, DENSE), (16, SAND)) <= 4
    assert 15 <= depth((15, DENSE), (16, SAND), pga=0.02) <= 16
    assert depth((10, CLAY)) is None
