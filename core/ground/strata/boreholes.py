"""Boreholes take the units that the CPTs of their site have, by the Fc and N that both kinds of test give."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...arrays import Indices, Progress
from ...messages import note, warning
from ...samples import Stratum
from ...text import counted, listed
from .finding import FoundStrata, TracedPoint, named, shares_of_places, strata_of, with_own_names
from .levels import rise_of_ground
from .neighbours import UNMEASURED, unit_of_each_step
from .paths import Steps, Units
from .traces import CLAY_LIKE, KIND_CONTRAST, STEP

MOST_UNLIKE = 0.3
"""A borehole takes no units if more of its ground would lie in one of the other kind, sand or clay."""
FEWEST_CONES, LEAST_REACHED = 3, 0.8


def cones_can_lead(cones: Sequence[TracedPoint], boreholes: Sequence[TracedPoint]) -> bool:
    """Tell whether enough CPTs reach nearly as deep as the boreholes usually do, to give the site its units."""
    usual = float(np.median([len(one.trace.sums) for one in boreholes]))
    return sum(len(one.trace.sums) >= LEAST_REACHED * usual for one in cones) >= FEWEST_CONES


def with_boreholes(
    found: FoundStrata, cones: Sequence[TracedPoint], boreholes: Sequence[TracedPoint], progress: Progress
) -> FoundStrata:
    """Return the strata of the CPTs with those of the boreholes. The traces of both are by blows."""
    cones = sorted((one for one in cones if one.key in found.strata), key=lambda one: one.key)
    boreholes, unnamed = with_own_names([one for one in boreholes if one.key not in found.strata])
    every = [*cones, *sorted(boreholes, key=lambda one: one.key)]
    traces, positions = [one.trace for one in every], np.array([one.position for one in every])
    shares = shares_of_places(positions)
    rise = np.zeros(len(every)) if found.is_draped else rise_of_ground(traces, positions)
    steps = Steps.of(
        traces[: len(cones)], rise[: len(cones)], shares[: len(cones)], max(len(one.sums) for one in traces)
    )
    settled = np.array([_labels(found.strata[one.key], len(steps.sums)) for one in cones])
    units = Units.fitted(steps, settled.T[:, None], int(settled.max()) + 1)
    labels = unit_of_each_step(traces, positions, rise, shares, units, progress, settled)

    strata, unfit = {key: list(own) for key, own in found.strata.items()}, []
    for one, row in list(zip(every, labels))[len(cones) :]:
        thickness, clay = one.trace.sums[:, 0], one.trace.sums[:, CLAY_LIKE] / KIND_CONTRAST
        unit_is_clay = units.centres[row[: clay.size], 0, CLAY_LIKE] > KIND_CONTRAST / 2
        if np.where(unit_is_clay, thickness - clay, clay).sum() > MOST_UNLIKE * thickness.sum():
            unfit.append(one.name)
        else:
            strata[one.key] = [replace(own, unit=f"U{int(own.unit) + 1}") for own in strata_of(one.trace, row)]
    count = counted(len(boreholes) - len(unfit), "borehole")
    messages = [note("borehole_units", f"The units of the CPTs are given to {count}, by Fc and N."), *unnamed]
    if unfit:
        text = f"The log does not follow the units of the CPTs at {listed(unfit)}: there, no layer has soil properties."
        messages.append(warning("borehole_unfit", text))
    return replace(found, strata=named(strata), messages=(*found.messages, *messages))


def _labels(strata: Sequence[Stratum], length: int) -> Indices:
    labels = np.full(length, UNMEASURED, np.int8)
    for one in strata:
        labels[round(one.top / STEP) : round(one.bottom / STEP)] = int(one.unit[1:]) - 1
    return labels
