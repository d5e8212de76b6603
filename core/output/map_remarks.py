"""What a reader of a map must be told: what went into it, how well it does, and what it hides."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ..field import LOWER
from ..messages import Message, note, warning
from ..spatial.sampling import FarGround
from ..text import counted, listed
from .palettes import is_lpi
from .zones import class_breaks

if TYPE_CHECKING:
    from .maps import FittedMap, Map


def remarks_on(found: Map) -> tuple[Message, ...]:
    """Return all but what concerns its far ground, which a site says once."""
    check = found.surface.validation
    checks = (*(warning("poor_map", text) for text in check.warnings()), note("validation", check.describe()))
    if found.column.is_extent:
        return (*_on_open_ends(found.fitted), *_on_absence(found.fitted), *checks, *_on_inputs(found.fitted))
    return (
        *_on_coverage(found.fitted),
        *_on_absence(found.fitted),
        *_hidden(found),
        *checks,
        *_on_inputs(found.fitted),
    )


def hidden_soundings(found: Map) -> list[str]:
    """Return the soundings in whose cells the map is a class safer than they are, each with both values."""
    column, data = found.column, found.fitted.data
    worse = LOWER if column.is_density else found.fitted.options.worse
    own = np.where(found.fitted.short, np.nan, data.values[data.spots.owners]).astype(np.float32)
    mapped = found.sampled.at(data.spots.points)
    breaks = np.array(sorted(data.classes) or class_breaks(column, found.sampled), np.float32)
    steps = np.searchsorted(breaks, own) - np.searchsorted(breaks, mapped)
    safer = np.flatnonzero((worse * steps > 0) & ~np.isnan(own + mapped))
    return [
        f"{data.names[data.spots.owners[spot]]} ({_number(own[spot])}, mapped {_number(mapped[spot])})"
        for spot in safer[np.argsort(-worse * own[safer], kind="stable")]
    ]


def _hidden(found: Map) -> Iterator[Message]:
    column = found.column
    if named := hidden_soundings(found):
        where = listed(named, 100 if is_lpi(column) else 20)
        is_low = not column.is_density and found.fitted.options.worse > 0
        text = f"The surface is a class too {'low' if is_low else 'high'} at {where}: trust the points there."
        yield (note if column.is_density else warning)("smoothed_away", text)


def _number(value: float) -> str:
    return f"{value:.{1 if abs(value) >= 2 else 2}f}"


def on_far_ground(far: FarGround) -> Iterator[Message]:
    """Say how much of a map is a guess."""
    if far.share >= 1.0:
        yield warning(
            "far_ground",
            f"{far.share:.0f} % of the map lies over {far.reach_m:.0f} m from every sounding, and is a guess. FAR "
            "hatches that ground.",
        )


def _on_coverage(fitted: FittedMap) -> Iterator[Message]:
    left = fitted.short & ~fitted.joined
    raising = int((fitted.proven.shortfalls > 0)[left[fitted.short]].sum()) if fitted.options.worse else 0
    with_little = f"with coverage under {fitted.rule.least:g} %"
    if fitted.joined.any():
        rests_on = counted(int(fitted.joined.sum()), "sounding")
        yield warning(
            "all_bounds",
            f"The surface rests on {rests_on} with too little known ground: the true hazard can only be worse.",
        )
    elif fitted.is_bound:
        yield warning(
            "all_bounds", "Most soundings are lower bounds, and so is the surface: the true hazard can only be worse."
        )
    elif fitted.bounds_in_full.any():
        names = listed((fitted.data.names[owner] for owner in fitted.data.spots.owners[fitted.bounds_in_full]), 4)
        yield warning("all_bounds", f"The surface is only a lower bound around {names}.")
    if fitted.options.worse:
        with_little += ", or far under their neighbours', or in doubt for their silt or firm base"
    if raising:
        yield warning(
            "bounds_joined", f"Joined only where they raise the hazard: {counted(raising, 'sounding')} {with_little}."
        )
    if left.sum() > raising:
        yield warning("left_out", f"Left out: {counted(int(left.sum()) - raising, 'sounding')} {with_little}.")


def _on_open_ends(fitted: FittedMap) -> Iterator[Message]:
    at_least = f"The thickness is only a lower bound at {counted(int(fitted.short.sum()), 'sounding')}"
    if fitted.joined.any():
        yield note("all_bounds", f"{at_least}, and so is the surface.")
    elif fitted.short.any():
        yield note("bounds_joined", f"{at_least}: those join the surface only where they raise it.")


def _on_absence(fitted: FittedMap) -> Iterator[Message]:
    missing = 0 if fitted.data.passed_by is None else int(fitted.data.passed_by.sum())
    if missing:
        yield note("passed_by", f"Empty around {counted(missing, 'sounding')} where the unit is missing.")
    not_sand = 0 if fitted.data.not_sand is None else int(fitted.data.not_sand.sum())
    if not_sand:
        yield note("not_sand", f"Empty around {counted(not_sand, 'sounding')} where the layer is not sand.")


def _on_inputs(fitted: FittedMap) -> Iterator[Message]:
    surface, counts = fitted.surface, fitted.surface.places.counts
    if surface.options.method != fitted.options.method:
        name = fitted.data.column.name
        yield warning("classes", f"'{name}' holds classes, which are never averaged: the nearest point's is used.")
    for bound, used in zip(fitted.options.bounds, surface.bounds):
        if bound != used:
            yield warning("unbounded", f"The points themselves go past {bound:g}, so the map is not held to it.")
    skipped = surface.skipped - int((fitted.short & ~fitted.joined).sum())
    yield note(
        "points_used",
        f"{counted(int(counts.sum()), 'point')} at {counted(counts.size, 'place')} "
        f"({counts.sum() - counts.size} coincident merged); {skipped} skipped as NULL, without a position, "
        "or elsewhere.",
    )
    if surface.variogram:
        yield note("variogram", f"Variogram: {surface.variogram}.")
    for code, label in surface.classes.items():
        yield note("class", f"Class {code}: {label}")
