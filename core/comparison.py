"""Results before and after ground improvement."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import fields
from .arrays import Array
from .errors import check_range
from .liquefaction.summary import FULL_COVERAGE
from .text import joined

Values = Mapping[str, Any]
"""A point's attributes, by lower-case field name."""

_NOT_RESULTS = ("gwt_used", "pga_used", "sbt", "sbq")


def pair_by_distance(before: Array, after: Array, max_distance: float) -> dict[int, int]:
    """Return the index before for each index after: one to one, the closest pairs first. NaN has no position."""
    order = np.argsort(before[:, 0])
    eastings, candidates = before[order, 0], []
    for index, point in enumerate(after):
        low, high = np.searchsorted(eastings, (point[0] - max_distance - 1e-6, point[0] + max_distance + 1e-6))
        near = order[low:high]
        distances = np.hypot(*(before[near] - point).T)
        candidates += [(gap, index, int(other)) for gap, other in zip(distances, near) if gap <= max_distance + 1e-6]
    pairs: dict[int, int] = {}
    taken = set()
    for _, index, other in sorted(candidates):
        if index not in pairs and other not in taken:
            pairs[index] = other
            taken.add(other)
    return pairs


def pair_by_id(before: Sequence[str], after: Sequence[str]) -> dict[int, int]:
    """Return the index before for each index after, matching the first of each id."""
    free = {key: index for index, key in reversed(list(enumerate(before))) if key}
    return {index: free.pop(key) for index, key in enumerate(after) if key in free}


def shared_results(before: Sequence[str], after: Sequence[str]) -> list[str]:
    """Return the numeric result fields that both layers have, spelt as in ``after``."""
    earlier = {name.lower() for name in before}
    described = ((name, *fields.describe(name)[:2]) for name in after if name.lower() in earlier)
    return [name for name, base, field in described if field and field.kind is float and base not in _NOT_RESULTS]


def change_fields(results: Sequence[str]) -> dict[str, fields.Field]:
    """Return the point field that holds the change in each result that has one."""
    found = {name: fields.INDEX_CHANGES[name.lower()] for name in results if name.lower() in fields.INDEX_CHANGES}
    for name in results:
        base, _, layer = fields.describe(name)
        if base == "drs" and layer:
            found[name] = fields.DENSITY_CHANGE.of_layer(name[len("drs_") :], layer)
    return found


def change(before: Values, after: Values, name: str) -> float | None:
    """Return after less before, if both are known."""
    old, new = before.get(name.lower()), after.get(name.lower())
    return None if old is None or new is None else new - old


def differences_in_setting(before: Values, after: Values) -> list[str]:
    """Return notes on what, other than the ground, differs between two results."""
    notes = []
    for name, label, tolerance in (
        ("pga_used", "PGA", 1e-6),
        ("gwt_used", "water depth", 0.05),
        ("lpi_cover", "coverage", 5),
    ):
        if abs(change(before, after, name) or 0.0) > tolerance:
            notes.append(f"the {label} differs ({before[name]:.3g} before, {after[name]:.3g} after)")
    return notes


@dataclass(frozen=True)
class Targets:
    """What the improved ground must reach. Each name is its Processing parameter without ``TARGET_``."""

    drs: float | None = None
    lpi: float | None = None
    depth: float | None = None
    """Layers that start at or below this depth, in m, are not judged."""
    min_coverage: float = 50.0

    def __post_init__(self) -> None:
        check_range("TARGET_DRS", self.drs, 1.0, 100.0, "%")
        check_range("TARGET_LPI", self.lpi, 0.0, 100.0)
        check_range("MIN_COVERAGE", self.min_coverage, 0.0, 100.0, "%")

    def judge(self, before: Values, after: Values) -> tuple[int | None, str | None]:
        """Return 1, 0 or None, and a note. One miss fails; otherwise anything unknown withholds the pass."""
        missed: list[str] = []
        unknown: list[str] = []
        notes: list[str] = []
        if self.lpi is not None:
            lpi, cover = after.get("lpi"), after.get("lpi_cover", 100.0) or 0.0
            if lpi is not None and lpi > self.lpi:
                missed.append(f"LPI {lpi:.1f} is above {self.lpi:g}")
            elif lpi is None or cover < self.min_coverage:
                unknown.append(f"LPI is unknown (coverage {cover:.0f} %)")
            elif cover < FULL_COVERAGE:
                notes.append(f"LPI covers only {cover:.0f} % of the depth weight")
        if self.drs is not None:
            self._judge_density(self.drs, before, after, missed, unknown, notes)
        verdict = 0 if missed else None if unknown or (self.lpi is None and self.drs is None) else 1
        return verdict, joined((*missed, *unknown, *notes))

    def _judge_density(
        self, target: float, before: Values, after: Values, missed: list[str], unknown: list[str], notes: list[str]
    ) -> None:
        judged = False
        for name in after:
            base, _, layer = fields.describe(name)
            if base != "drs" or not layer or self._is_too_deep(layer):
                continue
            drs, coverage = after[name], "cov" + name[len("drs") :]
            cover = after.get(coverage, None if drs is None else 100.0) or 0.0
            judged |= drs is not None
            if drs is not None and drs < target:
                missed.append(f"Dr* {drs:.1f} % in {layer} is below {target:g} %")
            elif cover < self.min_coverage and (before.get(name) is not None or drs is not None):
                unknown.append(f"Dr* in {layer} is unknown (coverage {cover:.0f} %)")
            elif cover < self.min_coverage:
                notes.append(f"{layer} is not judged: it has no Dr* before or after (coverage {cover:.0f} %)")
        if not judged and not unknown:
            unknown.append("no layer has a Dr* to judge")

    def _is_too_deep(self, layer: str) -> bool:
        return self.depth is not None and "–" in layer and float(layer.partition("–")[0]) >= self.depth
