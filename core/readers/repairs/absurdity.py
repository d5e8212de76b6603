"""The last net under the choice of a table's columns: readings that no ground gives are refused."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import combinations

import numpy as np

from ...arrays import Array
from ...errors import ReadError
from ..raw import RawSounding
from .scaling import LABELS

FEWEST = 10
"""Fewer readings prove nothing."""
PEAT_FRICTION, PEAT_TIP, PEAT_DEPTH = 10.0, 3000.0, 10.0
"""Only peat has such a friction ratio, in %. It has no such tip resistance, in kPa, and is seldom so thick, in m."""


@contextmanager
def naming_columns(raw: RawSounding) -> Iterator[None]:
    """Add to an error in a table's values which columns were taken."""
    try:
        yield
    except ReadError as error:
        if not raw.labels:
            raise
        taken = ", ".join(f"{quantity} = '{label}'" for quantity, label in raw.labels.items())
        raise ReadError(f"{error} (the columns are {taken}; others can be chosen in READINGS_COLUMNS)") from error


def refuse_absurd(raw: RawSounding, depth: Array, columns: Mapping[str, Array]) -> None:
    """Refuse a table whose depths (m) and pressures (kPa) cannot be those of a cone."""
    if not raw.labels or depth.size < FEWEST:
        return
    taken = [name for name in ("depth", "qc", "fs", "u2") if name in raw.columns]
    for first, second in combinations(taken, 2):
        values = raw.columns[first]
        if values[0] != values[-1] and values[-1] == raw.columns[second][-1] and (values == raw.columns[second]).all():
            raise ReadError(f"the {LABELS[first]} and the {LABELS[second]} are the same numbers")
    steps = np.diff(depth)
    if 2 * np.count_nonzero(steps) < FEWEST < steps.size / 2:
        raise ReadError("the depth hardly changes from row to row")
    tip = columns["qc" if "qc" in columns else "qt"]
    is_high = columns["fs"] > PEAT_FRICTION / 100.0 * tip
    if 2 * np.count_nonzero(is_high & (tip > PEAT_TIP)) > depth.size:
        raise ReadError(f"the friction ratio is over {PEAT_FRICTION:g} % in firm ground, which no soil gives")
    if 2 * np.count_nonzero(is_high) > depth.size:
        if np.nanmax(depth) > PEAT_DEPTH and np.count_nonzero(is_high) > 0.98 * depth.size:
            raise ReadError(f"the friction ratio is over {PEAT_FRICTION:g} % from top to bottom, which no ground gives")
        raw.warn(
            "high_friction",
            f"the friction ratio is mostly over {PEAT_FRICTION:g} %: unless this is peat, check the columns",
        )
