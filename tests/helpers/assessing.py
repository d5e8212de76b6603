"""Short ways from a sounding to its assessment, for the tests of the liquefaction methods and their consequences."""

import numpy as np

from liqscreen import Scenario, assess, interpret
from support import at_five_metres

FOUR_METHODS = ("bi2014", "rw1998", "aij", "jra")
SILT = (1.0, 20.0)
WORKED_READINGS = {"A": (10, 70), "B": (4, 60), "C": (1.8, 35), "D": (1.4, 30), "E": (0.8, 25)}
"""qt in MPa and fs in kPa."""


def assessment_of(sounding, gwt=1.0, pga=0.3, samples=(), **scenario):
    return assess(interpret(sounding, gwt, samples=samples), Scenario(pga, **scenario))


def summary_of(sounding, gwt=1.0, samples=(), **scenario):
    return assess(interpret(sounding, gwt, samples=samples), Scenario(0.3, **scenario)).summary


def worked_reading(name, method, **settings):
    """Return every step of one of the worked readings, at z = 5 m, 0.3 g and Mw 7; and its whole assessment."""
    result = assess(at_five_metres(*WORKED_READINGS[name]), Scenario(0.3, 7.0, method, **settings))
    steps = {**result.triggering.steps, "ic": result.triggering.ic, "fos": result.fos, "p": result.probability}
    return {key: values[1] for key, values in steps.items()}, result


def single(value):
    """Return an array of one reading."""
    return np.array([value], dtype=float)
