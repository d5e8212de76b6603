"""From a site's soundings to their strata."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...arrays import Array, Indices, Progress
from ...errors import LiqScreenError, MissingLibraryError
from ...messages import Message, note, warning
from ...samples import Stratum
from ...soil.succession import Succession
from ...spatial.places import distinct_places, group_coincident
from ...spatial.reach import chains, reach_of
from ...spatial.sites import GAP
from ...text import counted, grouped, listed
from ..model import SAME_PLACE
from .fit import fit_of, remarks_on
from .levels import follow_the_ground, rise_of_ground
from .neighbours import UNMEASURED, unit_of_each_step
from .paths import Steps
from .search import JOINED, search
from .traces import STEP, Trace
from .twins import settle_twins

MOST_SEARCHED = 150
"""The units are chosen on so many soundings, spread over the site. All are then given their strata."""
WIDE_REACH = 500.0
"""In m."""


class TracedPoint(NamedTuple):
    """A sounding's id in the form in which ids are matched, its name, its trace, and its position in m."""

    key: str
    name: str
    trace: Trace
    position: Array


@dataclass(frozen=True)
class FoundStrata:
    """What a search gives."""

    strata: dict[str, tuple[Stratum, ...]]
    """By sounding id, from the top. The units are called U1, U2 and so on."""
    mixed: float
    mixed_breaks: float
    """The mixed shares, in %, of these strata and of the default breaks."""
    messages: tuple[Message, ...]
    is_draped: bool = False
    """True if the layers follow the ground's surface."""


def find_strata(given: Sequence[TracedPoint], wanted: int | None, progress: Progress) -> FoundStrata:
    """Find one sequence of units for some soundings. Their order changes nothing."""
    points, unnamed = with_own_names(given)
    if not points:
        raise LiqScreenError(" ".join(unnamed) or "No sounding has usable readings above MAX_DEPTH.")
    points.sort(key=lambda one: (*np.nan_to_num(one.position, nan=np.inf), *_content(one), one.key))
    # A sounding that is registered twice counts once, and both get the same strata.
    copies = list(grouped(((one.position.tobytes(), *_content(one)), one) for one in points).values())
    traces = [same[0].trace for same in copies]
    positions = np.array([same[0].position for same in copies])
    shares = shares_of_places(positions)
    rise = rise_of_ground(traces, positions)

    some = np.unique(np.linspace(0, len(traces) - 1, MOST_SEARCHED).round().astype(int))
    length = max(len(traces[one].sums) for one in some)
    steps = Steps.of([traces[one] for one in some], rise[some], shares[some], length, JOINED)
    is_draped = follow_the_ground(steps)
    if is_draped:
        rise = np.zeros(rise.size)
        steps = replace(steps, rise=rise[some])
    units = search(steps, wanted, lambda share: progress(0.5 * share))
    labels = unit_of_each_step(traces, positions, rise, shares, units, lambda share: progress(0.5 + 0.5 * share))
    settle_twins(labels, units, positions, rise)

    own = [strata_of(trace, row) for trace, row in zip(traces, labels)]
    strata = named({one.key: found for same, found in zip(copies, own) for one in same})
    every = np.repeat(np.arange(len(copies)), [len(same) for same in copies])
    with_copies = [traces[one] for one in every]
    fit, breaks = fit_of(with_copies, labels[every]), fit_of(with_copies)
    count = len({one.unit for found in own for one in found})
    messages = (
        *_on_the_search(points, count, wanted, is_draped),
        *remarks_on(fit, breaks, [one.name for same in copies for one in same]),
        *_on_the_area(positions),
        *unnamed,
    )
    return FoundStrata(strata, fit.mixed, breaks.mixed, messages, is_draped)


def _content(point: TracedPoint) -> tuple[bytes, str]:
    return point.trace.sums.tobytes(), repr(point.trace.elevation)


def with_own_names(given: Sequence[TracedPoint]) -> tuple[list[TracedPoint], list[Message]]:
    """Strata are joined by name, so different soundings of one name can have none."""
    by_key = grouped((one.key, one) for one in given)
    unclear = sorted(key for key, same in by_key.items() if not key or len({_content(one)[0] for one in same}) > 1)
    names = listed(key or "the points without a name" for key in unclear)
    text = f"No strata are given for {names}: strata are joined by name, so each sounding needs a name of its own."
    return [one for one in given if one.key not in unclear], [warning("same_name", text)] if unclear else []


def shares_of_places(positions: Array) -> Array:
    """Return what each sounding counts for: those at one place share 1."""
    shares = np.ones(len(positions))
    placed = np.flatnonzero(~np.isnan(positions[:, 0]))
    if placed.size > 1:
        placed = placed[np.lexsort(positions[placed].T)]
        try:
            place = group_coincident(positions[placed], SAME_PLACE)[1]
        except MissingLibraryError:  # given strata need no scipy
            place = np.unique(positions[placed], axis=0, return_inverse=True)[1].ravel()
        shares[placed] = 1.0 / np.bincount(place)[place]
    return shares


def strata_of(trace: Trace, labels: Indices) -> list[Stratum]:
    """Return the runs of one unit. Where the unit changes within a gap, that gap belongs to neither."""
    measured = np.flatnonzero(labels != UNMEASURED)
    changes = np.flatnonzero(np.diff(labels[measured]))
    firsts, lasts = measured[np.append(0, changes + 1)], measured[np.append(changes, -1)]
    between = STEP * ((lasts[:-1] + 1 + firsts[1:]) // 2)
    strata = []
    for first, top, bottom in zip(firsts, (0.0, *between), (*between, np.inf)):
        tested = np.clip(trace.tested, top, bottom).round(3)
        tested = tested[tested[:, 1] > tested[:, 0]]
        if tested.size:
            strata.append(Stratum(float(tested[0, 0]), float(tested[-1, 1]), f"{labels[first]:02d}"))
    return strata


def named(strata: dict[str, list[Stratum]]) -> dict[str, tuple[Stratum, ...]]:
    """Number the units as a table of these strata will be numbered, so that giving it back changes nothing."""
    names = {unit: f"U{number}" for number, unit in enumerate(Succession(strata.values()).units, 1)}
    return {key: tuple(replace(one, unit=names[one.unit]) for one in strata[key]) for key in sorted(strata)}


def _on_the_search(points: Sequence[TracedPoint], count: int, wanted: int | None, is_draped: bool) -> Iterator[Message]:
    without = sorted(one.name for one in points if one.trace.elevation is None)
    how = "by depth, as no ground level is known" if len(without) == len(points) else "by level"
    if is_draped:
        how = "by depth, as the layers follow the ground's surface"
    yield note(
        "strata",
        f"Found {counted(count, 'unit')} in {counted(len(points), 'sounding')}, {how}. They are units of behaviour "
        "under the test, not of geology.",
    )
    if 0 < len(without) < len(points) and not is_draped:
        yield warning("no_level", f"For the strata, the nearest ground level stands in at {listed(without)}.")
    if wanted and count < wanted:
        yield warning("fewer_units", f"UNIT_COUNT is {wanted}, but the ground gives only {counted(count, 'unit')}.")


def _on_the_area(positions: Array) -> Iterator[Message]:
    places = distinct_places(positions)
    if len(places) > 1 and (reach_of(places) > WIDE_REACH or len(chains(places, GAP)) > 1):
        yield warning(
            "wide_area",
            "The soundings lie far apart, so a unit need not be one deposit. For one site among them, find the strata "
            "of its soundings alone.",
        )
