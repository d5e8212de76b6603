"""From a column of results to a surface: what its values are, and which points may speak for the ground."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import Array, Flags, Progress
from ..errors import LiqScreenError, check_range
from ..liquefaction.consequences.indices import LPI_CLASSES, RANKS
from ..messages import Reporter
from ..output.columns import Column
from ..readers.numbers import is_number, number
from ..soil.classes import CLASS_NAMES
from ..spatial.surface import Surface, SurfaceOptions, fit_surface
from ..text import counted

MAX_CLASSES = 255


@dataclass(frozen=True)
class CoverageRule:
    """The least coverage, in %, at which a result stands for its ground. Maps, symbols and reports all ask this."""

    least: float = 50.0

    def __post_init__(self) -> None:
        check_range("MIN_COVERAGE", self.least, 0.0, 100.0, "%")

    def is_short(self, cover: Array) -> Flags:
        """Flag the results that cover too little."""
        return cover < self.least


@dataclass(frozen=True, eq=False)
class MapData:
    """One column at points on the plane. NaN is NULL, or no position."""

    column: Column
    points: Array
    values: Array
    classes: Mapping[int, str] = field(default_factory=dict)
    cover: Array | None = None
    """In %, for a result that depends on it."""


@dataclass(frozen=True, eq=False)
class FittedMap:
    """A surface, and the points that it was not fitted to."""

    data: MapData
    surface: Surface
    left_out: int
    """For their coverage."""
    options: SurfaceOptions
    """As asked for, with the column's own bounds where none was given."""

    def report(self, rule: CoverageRule, log: Reporter) -> None:
        """Say what went into the surface, and how well it does."""
        surface, counts = self.surface, self.surface.places.counts
        if self.left_out:
            left_out = counted(self.left_out, "point")
            log.warn(f"{left_out} with lpi_cover under {rule.least:g} % left out, as if NULL (MIN_COVERAGE).")
        if surface.options.method != self.options.method:
            log.warn(f"'{self.data.column.name}' holds classes, which are never averaged: the nearest point's is used.")
        for bound, used, parameter in zip(self.options.bounds, surface.bounds, ("MIN_VALUE", "MAX_VALUE")):
            if bound != used:
                log.warn(f"The points themselves go past {bound:g}, so the map is not held to it ({parameter}).")
        log.info(
            f"{counted(int(counts.sum()), 'point')} at {counted(counts.size, 'place')} "
            f"({counts.sum() - counts.size} coincident merged); {surface.skipped} skipped as NULL or without geometry."
        )
        if surface.variogram:
            log.info(f"Variogram: {surface.variogram}.")
        for code, label in surface.classes.items():
            log.info(f"Class {code}: {label}")
        log.info(surface.validation.describe())
        for warning in surface.validation.warnings():
            log.warn(warning)


def fit_map(data: MapData, rule: CoverageRule, options: SurfaceOptions, progress: Progress) -> FittedMap:
    """Fit a surface to the points that cover enough ground: the others would map as safer than they are."""
    short = np.zeros(data.values.size, bool) if data.cover is None else rule.is_short(data.cover)
    left_out = int(np.count_nonzero(short & ~np.isnan(data.values)))
    low, high = (own if math.isinf(given) else given for given, own in zip(options.bounds, data.column.bounds))
    options = replace(options, bounds=(low, high))
    surface = fit_surface(data.points, np.where(short, np.nan, data.values), options, data.classes, progress)
    return FittedMap(data, surface, left_out, options)


def encode(column: Column, cells: Sequence[object]) -> tuple[Array, dict[int, str]]:
    """Return a column's values as numbers, NaN for NULL, and the name of each class if it holds classes."""
    cells = [(cell.strip() or None) if isinstance(cell, str) else cell for cell in cells]
    texts = {str(cell) for cell in cells if cell is not None and not isinstance(cell, (int, float))}
    if not all(map(is_number, texts)):
        codes = _class_codes(column.name, texts)
        values = np.array([None if cell is None else codes.get(str(cell)) for cell in cells], dtype=float)
        return values, {code: label for label, code in codes.items()}
    values = np.array([number(cell) if isinstance(cell, str) else cell for cell in cells], dtype=float)
    values[np.isinf(values)] = np.nan
    if any(isinstance(cell, bool) for cell in cells):
        return values, {0: "no", 1: "yes"}
    declared = dict(column.field.classes) if column.field else {}
    present = np.unique(values[~np.isnan(values)]).tolist()
    if declared and set(present) <= set(declared):
        return values, {int(code): declared[code] for code in present}
    return values, {}


def _class_codes(name: str, texts: set[str]) -> dict[str, int]:
    if sum(map(is_number, texts)) > max(len(texts) / 2, 5):
        odd = min(text for text in texts if not is_number(text))
        raise LiqScreenError(f"The field '{name}' holds numbers and the text '{odd[:30]}'; make that a number or NULL.")
    if len(texts) > MAX_CLASSES:
        raise LiqScreenError(f"The field '{name}' has {len(texts)} different texts, too many to map as classes.")
    order = next((known for known in (LPI_CLASSES, CLASS_NAMES, RANKS) if texts <= set(known)), sorted(texts))
    return {label: code for code, label in enumerate(order, 1)}
