"""Results before and after ground improvement."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import fields
from .arrays import Array
from .errors import LiqScreenError, check_range
from .liquefaction.summary import FULL_COVERAGE
from .recipe import Recipe
from .text import joined, safe_name

Values = Mapping[str, Any]
"""A point's attributes, by lower-case field name: numbers, and the stored settings as text."""

COVERAGE_LOSS = 5.0
"""In points: a coverage that differs by more is another piece of ground."""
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
        ("lpi_cover", "coverage", COVERAGE_LOSS),
    ):
        if abs(change(before, after, name) or 0.0) > tolerance:
            notes.append(f"the {label} differs ({before[name]:.3g} before, {after[name]:.3g} after)")
    for old, new in filter(all, ((_recipe(before, name), _recipe(after, name)) for name in ("soil_set", "liq_set"))):
        for first, second in ((old.soil, new.soil), (old.scenario, new.scenario)):
            for name, value in vars(first).items() if first and second else ():
                if value != getattr(second, name) and name not in ("pga", "gwt_eq", "fc_range"):
                    notes.append(f"{name.upper()} differs ({value} before, {getattr(second, name)} after)")
    return notes


def _recipe(values: Values, name: str) -> Any:
    try:
        return Recipe.from_text(values[name]) if values.get(name) else None
    except LiqScreenError:  # cut short by a Shapefile
        return None


def _density_layers(values: Values) -> Iterator[tuple[str, str, float | None]]:
    """Yield the suffix, label and top of each layer with a Dr* field. A unit's top is in the row's settings."""
    recipe = _recipe(values, "soil_set")
    units = {safe_name(layer.unit, "").lower(): layer for layer in reversed(recipe.layers if recipe else ())}
    for name in values:
        base, _, label = fields.describe(name)
        if base == "drs" and label:
            suffix = name[len("drs_") :]
            if "–" in label:
                yield suffix, label, float(label.partition("–")[0])
            elif suffix in units:
                yield suffix, units[suffix].unit, units[suffix].top
            elif values[name] is not None:
                yield suffix, label, None


@dataclass(frozen=True)
class Targets:
    """What the improved ground must reach. Each name is its Processing parameter without ``TARGET_``."""

    drs: float | None = None
    lpi: float | None = None
    depth: float | None = None
    """Layers that start at or below this depth, in m, are not judged."""
    min_coverage: float = 90.0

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
        for suffix, label, top in _density_layers(after):
            if self.depth is not None and top is not None and top >= self.depth:
                continue
            drs, had_one = after[f"drs_{suffix}"], before.get(f"drs_{suffix}") is not None
            cover = after.get(f"cov_{suffix}", None if drs is None else 100.0) or 0.0
            lost = (before.get(f"cov_{suffix}", 100.0 * had_one) or 0.0) > cover + COVERAGE_LOSS
            judged |= drs is not None
            if drs is not None and drs < target:
                missed.append(f"Dr* {drs:.1f} % in {label} is below {target:g} %")
            elif cover < self.min_coverage:
                # Without a stated depth, ground that neither sounding reached lies outside the investigation.
                remarks = unknown if lost or self.depth is not None else notes
                remarks.append(f"only {cover:.0f} % of {label} is measured")
            elif drs is None and had_one:
                notes.append(f"{label} had a Dr* before, and reads as clay after")
        if not judged and not unknown:
            unknown.append("no layer has a Dr* to judge")
