"""The search for a site's sequence of units: start with one, and add those that explain most."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...arrays import Array, Flags, Indices, Progress
from .paths import Steps, Units, cheapest_paths
from .traces import AS_MEASURED, NORMALISED

MOST_FOUND = 8
LEAST_GAIN, LEAST_GAIN_A_METRE = 0.05, 0.03
"""What each added unit must explain: as a share of the cost that is left, and in contrast² over all the ground."""
LEAST_CONTRAST, LEAST_AS_MEASURED = 1.0, 0.5
"""Between two units that follow each other: normalised for stress, and as measured."""
JOINED, THINNEST = 2, 3
"""The search works on so many of the traces' steps joined, and takes no stratum of fewer than so many of those.
The cone's passage from one soil into the next is thinner, and is no unit."""
FINALISTS = 3
TRIAL_ROUNDS, FINAL_ROUNDS = 2, 5


class Trial(NamedTuple):
    """A number of units, the unit of each step as steps × soundings, and the cost of all paths."""

    units: int
    labels: Indices
    cost: float


def search(steps: Steps, wanted: int | None, progress: Progress) -> Units:
    """Return so many units or, without a number, as many as are worth drawing. Uniform ground may give fewer."""
    most = wanted or MOST_FOUND
    (best,) = _improved(steps, [np.zeros(steps.thickness.shape, np.int8)], 1, 1)
    while best.units < most:
        progress(best.units / most)
        trials = list(_larger(steps, best, most - best.units, must_differ=not wanted))
        gains = [(best.cost - one.cost) / (one.units - best.units) for one in trials]
        least_gain = max(LEAST_GAIN * best.cost, LEAST_GAIN_A_METRE * float(steps.weights.sum()))
        if not trials or (not wanted and max(gains) < least_gain):
            break
        best = trials[int(np.argmax(gains))]
    return Units.fitted(steps, best.labels[:, None], best.units)


def _larger(steps: Steps, best: Trial, room: int, must_differ: bool) -> Iterator[Trial]:
    """Yield the most promising sequences with one unit more, and with two."""

    def is_sound(trial: Trial) -> bool:
        units = Units.fitted(steps, trial.labels[:, None], trial.units)
        return bool(units.size.min() > 1e-3) and (not must_differ or _all_differ(units))

    for added, starts in enumerate(_splits(steps, best)[:room], 1):
        count = best.units + added
        rough = sorted(_improved(steps, starts, count, TRIAL_ROUNDS), key=lambda one: one.cost)
        finalists = [one.labels for one in islice(filter(is_sound, rough), FINALISTS)]
        yield from filter(is_sound, _improved(steps, finalists, count, FINAL_ROUNDS))


def _all_differ(units: Units) -> bool:
    """Tell whether every unit differs from the next in both ways: one soil must not be cut into slices of depth.

    Near the surface a clay's Ic falls under 2.6, so being clay-like does not count as a measured difference.
    """
    steps = np.diff(units.centres, axis=0)
    normalised, measured = (np.linalg.norm(steps[..., own], axis=-1).min() for own in (NORMALISED, AS_MEASURED[1:]))
    return bool(normalised >= LEAST_CONTRAST and measured >= LEAST_AS_MEASURED)


def _splits(steps: Steps, best: Trial) -> tuple[list[Indices], list[Indices]]:
    """Return labels to start from: each unit as one kind of soil over another, and as one kind within another.

    A unit may also come again below the next, as the sand of a channel does under a fill that behaves alike.
    """
    in_two, in_three = [], []
    for unit in range(best.units):
        inside, below = best.labels == unit, (best.labels > unit).astype(np.int8)
        if unit + 1 < best.units:
            lower = inside & (steps.depth > np.average(steps.depth, weights=steps.weights * inside))
            in_two.append(best.labels + (best.labels > unit + 1) + 2 * lower.astype(np.int8))
        for part in _two_kinds(steps, inside):
            in_two.append(best.labels + below + part)
            deeper = inside & ~part & (steps.depth > np.average(steps.depth, weights=steps.weights * part))
            in_three.append(best.labels + 2 * (below + deeper) + part)
    return in_two, in_three


def _two_kinds(steps: Steps, inside: Flags) -> Iterator[Flags]:
    """Yield the two parts of a unit that differ most, by the main axis of its features."""
    weights, features = steps.weights[inside], steps.means[inside]
    centre = np.average(features, axis=0, weights=weights)
    spread = (features - centre).T @ ((features - centre) * weights[:, None])
    along = (steps.means - centre) @ np.linalg.eigh(spread)[1][:, -1]
    parts = inside & (along > 0), inside & (along <= 0)
    if all(steps.weights[part].sum() > 0 for part in parts):
        yield from parts


def _improved(steps: Steps, starts: list[Indices], count: int, rounds: int) -> list[Trial]:
    """Take the units' means and the cheapest paths in turns, for several sequences side by side."""
    if not starts:
        return []
    labels: Indices = np.stack(starts, axis=1)
    totals: Array
    for _ in range(rounds):
        units = Units.fitted(steps, labels, count)
        costs = (units.cost(steps, unit) * steps.thickness[:, None] for unit in range(count))
        labels, totals = cheapest_paths(costs, labels.shape, THINNEST)
    return [Trial(count, labels[:, trial], float(total @ steps.shares)) for trial, total in enumerate(totals)]
