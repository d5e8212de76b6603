"""What the behaviour charts of a whole site keep of each CPT."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..liquefaction.consequences.indices import INDEX_DEPTH
from ..soil.cone import ConeProfile
from ..workflow.evaluate import Result

STEP = 0.5
"""In m."""


def chart_dots(result: Result, labels: Sequence[str]) -> Array:
    """Return a row for one reading in each half metre: Qt, Fr, Bq, and the index of its layer in ``labels`` or −1."""
    profile = result.profile
    if not isinstance(profile, ConeProfile):
        return np.zeros((0, 4))
    usable = np.flatnonzero(profile.usable & (profile.depth <= INDEX_DEPTH))
    chosen = usable[np.unique((profile.depth[usable] + STEP / 2) // STEP, return_index=True)[1]]
    depth, layer = profile.depth[chosen], np.full(chosen.size, -1.0)
    for one in result.settings.layers:
        layer[(one.top <= depth) & (depth <= one.bottom)] = labels.index(one.label)
    return np.column_stack((profile.q_norm[chosen], profile.fr[chosen], profile.bq[chosen], layer))
