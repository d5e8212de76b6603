"""Ground that is compacted exactly to the acceptance line must pass."""

from dataclasses import replace

import numpy as np
import pytest

import liqscreen
import worksheet
from liqscreen import Scenario, SoilOptions, Sounding, assess, interpret
from liqscreen.core.improvement.acceptance import needed_tip
from liqscreen.core.liquefaction.scenario import METHODS
from liqscreen.core.samples import Sample
from support import CLAY, DENSE, SAND, ground, real

TARGET = 1.2
LAYERED = Sounding("S", *np.array(worksheet.READINGS).T)
CLEAN = ground((2, CLAY), (12, SAND), (21, DENSE), step=0.25)


def assessed(sounding, method, weight, samples=(), pga=0.3, gwt=1.0):
    return assess(interpret(sounding, gwt, SoilOptions(unit_weight=weight), samples), Scenario(pga, 7.0, method))


def at_same_rf(sounding, qt, *case):
    return assessed(replace(sounding, qc=qt, fs=sounding.fs * qt / sounding.qc), *case)


def at_same_ic(sounding, qt, *case):
    """Find by halving the fs that keeps the method's own Ic."""
    ic, low, high = assessed(sounding, *case).triggering.ic, sounding.fs, 200 * sounding.fs
    for _ in range(30):
        fs = np.where(qt > sounding.qc, np.sqrt(low * high), sounding.fs)
        after = assessed(replace(sounding, qc=qt, fs=fs), *case)
        low, high = np.where(after.triggering.ic > ic, low, fs), np.where(after.triggering.ic > ic, fs, high)
    return after


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("weight", [18, None])
@pytest.mark.parametrize("sounding", [LAYERED, CLEAN], ids=["layered", "clean"])
def test_ground_on_the_line_has_the_target(method, weight, sounding):
    before = assessed(sounding, method, weight)
    qt = np.fmax(needed_tip(before, TARGET), sounding.qc)
    assert (before.fos < 1).sum() > 10
    for path in (at_same_rf, at_same_ic):
        assert not (path(sounding, qt, method, weight).fos < TARGET).any()


@pytest.mark.parametrize("method", METHODS)
def test_the_line_is_no_higher_than_it_must_be(method):
    before = assessed(LAYERED, method, 18)
    weak = before.fos < 1
    lower = np.where(weak, 0.98 * needed_tip(before, TARGET), LAYERED.qc)
    worst = np.fmin(*(path(LAYERED, lower, method, 18).fos for path in (at_same_rf, at_same_ic)))
    assert (worst[weak] < TARGET).all()


def test_a_laboratory_fines_content_keeps_its_credit():
    silty, samples = ground((2, CLAY), (8, (4.0, 60.0)), step=0.25), [Sample(2, 8.1, fc=60)]
    estimated, measured = (needed_tip(assessed(silty, "bi2014", 18, own), TARGET) for own in ((), samples))
    assert (measured[10:] < 0.97 * estimated[10:]).all()
    after = at_same_rf(silty, np.fmax(measured, silty.qc), "bi2014", 18, samples)
    assert after.fos[10:] == pytest.approx(TARGET, abs=0.025)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("gwt", [0.0, 1.0])
@pytest.mark.parametrize("name", ["clean", "ALC017"])
def test_in_strong_shaking_the_line_lies_on_the_dense_side_of_a_methods_step(method, gwt, name):
    sounding = ground((20, SAND)) if name == "clean" else liqscreen.read(next(real("alameda").glob(f"{name}*")))
    case = (method, None, (), 0.5, gwt)
    needed = needed_tip(assessed(sounding, *case), TARGET)
    after = at_same_rf(sounding, np.where(needed > sounding.qc, needed, sounding.qc), *case)
    assert not (after.fos[~np.isnan(needed)] < TARGET - 0.005).any()
