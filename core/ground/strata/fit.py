"""How well some layers fit a site's soundings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Array, Indices
from ...messages import Message, note, warning
from ...text import counted, listed
from .traces import AS_MEASURED, CLAY_LIKE, KIND_CONTRAST, NORMALISED, STEP, THICKNESS, Trace

BREAKS = (2.0, 5.0, 10.0, 20.0)
BADLY_MIXED = 10.0
"""In %."""
LEAST_GAIN, LEAST_NARROWING = 1.0, 0.9
"""Units gain nothing unless they mix so many points less than the breaks, or scatter this much at most."""
UNLIKE, MUCH_UNLIKE, MOSTLY_UNLIKE = 3.5, 1.0, 0.25
"""A sounding is named for ground so many contrasts from its unit's mean: over so many m, or this share of it."""


@dataclass(frozen=True)
class Fit:
    """The fit of units, or of slices of depth."""

    mixed: float
    """The share of the ground, in %, that is averaged with more soil of the other kind: sand-like or clay-like."""
    scatter: float
    """The usual distance of a step from its layer's mean over the site, in contrasts."""
    unlike: Array
    """For each sounding, the ground that is far from that mean, in m."""
    measured: Array
    """For each sounding, its usable ground, in m."""


def fit_of(traces: Sequence[Trace], labels: Indices | None = None) -> Fit:
    """Return the fit of the units of soundings × steps; without them, that of the default breaks."""
    sums = np.concatenate([one.sums for one in traces])
    owner = np.repeat(np.arange(len(traces)), [len(one.sums) for one in traces])
    step = np.concatenate([np.arange(len(one.sums)) for one in traces])
    layer = np.searchsorted(BREAKS, STEP * (step + 0.5)) if labels is None else np.maximum(labels[owner, step], 0)
    thickness = sums[:, THICKNESS].astype(float)
    stratum = owner * (int(layer.max()) + 1) + layer
    clay = np.bincount(stratum, sums[:, CLAY_LIKE]) / KIND_CONTRAST
    mixed = np.clip(np.minimum(clay, np.bincount(stratum, thickness) - clay), 0.0, None).sum()
    size = np.maximum(np.bincount(layer, thickness), 1e-9)
    means = sums / np.maximum(thickness, 1e-9)[:, None]
    centres = np.column_stack([np.bincount(layer, column) / size for column in sums.T])
    misfit = np.minimum(*(((means - centres[layer])[:, own] ** 2).sum(axis=1) for own in (NORMALISED, AS_MEASURED)))
    return Fit(
        mixed=float(100.0 * mixed / thickness.sum()),
        scatter=float(np.sqrt(np.average(misfit, weights=thickness))),
        unlike=np.bincount(owner, thickness * (misfit > UNLIKE**2)).astype(float),
        measured=np.bincount(owner, thickness).astype(float),
    )


def remarks_on(units: Fit, breaks: Fit, names: Sequence[str]) -> Iterator[Message]:
    """Say how the units compare with the breaks, and where they fit badly."""
    yield note(
        "mixed",
        f"The units average {units.mixed:.1f} % of the ground with soil of the other kind, sand-like or clay-like; "
        f"breaks at 2, 5, 10 and 20 m would do so with {breaks.mixed:.1f} %.",
    )
    if units.mixed > BADLY_MIXED:
        yield warning(
            "poor_strata",
            "The units fit badly: the ground is thinly bedded, has no one sequence, or has an Ic near 2.6. Their means "
            "blend sand-like and clay-like soil, so check them against the logs.",
        )
    if units.mixed > breaks.mixed - LEAST_GAIN and units.scatter >= LEAST_NARROWING * breaks.scatter:
        yield warning("no_gain", "The units gain nothing over slices of depth.")
    is_named = (units.unlike >= MUCH_UNLIKE) | (units.unlike >= MOSTLY_UNLIKE * units.measured)
    worst = sorted(np.flatnonzero(is_named).tolist(), key=lambda one: (-units.unlike[one].round(1), names[one]))
    if worst:
        where = listed((f"{names[one]} ({units.unlike[one]:.1f} m)" for one in worst), 6)
        yield warning(
            "unlike_its_unit",
            f"Some ground is much unlike the unit that it is given to, at {counted(len(worst), 'sounding')}: {where}.",
        )
