"""Input points made fit for interpolation: classes numbered, coincident points merged."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import LiqScreenError, require
from ..fields import describe
from ..liquefaction.indices import LPI_CLASSES, RANKS
from ..readers.numbers import is_number, number
from ..soil.behaviour import ZONE_NAMES
from ..soil.classes import CLASS_NAMES

MAX_CLASSES = 255
_ZONE_FIELDS = ("sbt", "sbq")
_FLAG_FIELDS = ("passed", "doubtful", "straddles")
_NON_NEGATIVE = "lpi lpi_lo lpi_hi lpi_ish lsn settle_cm ldi_cm fos_min z_fos_min h_liq h_doubt h_crust dr ic qt n"


def bounds_of(name: str) -> tuple[float, float]:
    """Return the values that a field can take; unbounded for a field that is not ours."""
    base, field, _ = describe(name)
    if base in _NON_NEGATIVE.split() and field:
        return 0.0, math.inf
    return {"%": (0.0, 100.0), "0–1": (0.0, 1.0)}.get(field.unit if field else "", (-math.inf, math.inf))


def encode(name: str, cells: Sequence[object]) -> tuple[Array, dict[int, str]]:
    """Return a field's values as numbers, NaN for NULL, and the name of each class if it holds classes."""
    cells = [(cell.strip() or None) if isinstance(cell, str) else cell for cell in cells]
    texts = {str(cell) for cell in cells if cell is not None and not isinstance(cell, (int, float))}
    if not all(map(is_number, texts)):
        if sum(map(is_number, texts)) > max(len(texts) / 2, 5):
            odd = min(text for text in texts if not is_number(text))
            raise LiqScreenError(
                f"The field '{name}' holds numbers and the text '{odd[:30]}'; make that a number or NULL."
            )
        if len(texts) > MAX_CLASSES:
            raise LiqScreenError(f"The field '{name}' has {len(texts)} different texts, too many to map as classes.")
        order = next((known for known in (LPI_CLASSES, CLASS_NAMES, RANKS) if texts <= set(known)), sorted(texts))
        codes = {label: code for code, label in enumerate(order, 1)}
        values = np.array([None if cell is None else codes.get(str(cell)) for cell in cells], dtype=float)
        return values, {code: label for label, code in codes.items()}
    values = np.array([number(cell) if isinstance(cell, str) else cell for cell in cells], dtype=float)
    values[np.isinf(values)] = np.nan
    base, present = describe(name)[0], np.unique(values[~np.isnan(values)])
    if base in _ZONE_FIELDS and set(present) <= set(ZONE_NAMES):
        return values, {int(zone): f"{zone:g} {ZONE_NAMES[int(zone)]}" for zone in present}
    if (base in _FLAG_FIELDS and set(present) <= {0, 1}) or any(isinstance(cell, bool) for cell in cells):
        return values, {0: "no", 1: "yes"}
    return values, {}


@dataclass(frozen=True, eq=False)
class Places:
    """Distinct positions, each with one value."""

    points: Array
    values: Array
    counts: Array
    """Input points at each place."""


def merge_coincident(points: Array, values: Array, distance: float, average: bool) -> Places:
    """Merge the points within a distance of an earlier one.

    A place takes the mean or else, for classes, the commonest value; a tie goes to the highest,
    which for LPI classes and ranks is the worst.
    """
    tree = require("scipy.spatial", "Interpolation").cKDTree(points)
    distance = max(distance, 1e-6)
    owner = np.arange(len(points))
    for crowded in np.flatnonzero(tree.query(points, [2])[0][:, 0] <= distance):
        if owner[crowded] == crowded:
            near = np.array(tree.query_ball_point(points[crowded], distance))
            owner[near[(owner[near] == near) & (near > crowded)]] = crowded
    first, place, counts = np.unique(owner, return_inverse=True, return_counts=True)
    if average:
        return Places(points[first], values[first] + np.bincount(place, values - values[owner]) / counts, counts)
    pairs, votes = np.unique(np.column_stack((place, values)), axis=0, return_counts=True)
    ranked = pairs[np.lexsort((pairs[:, 1], votes, pairs[:, 0]))]
    return Places(points[first], ranked[np.append(np.diff(ranked[:, 0]) > 0, True), 1], counts)
