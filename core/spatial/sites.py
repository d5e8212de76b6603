"""Points from several sites in one layer: which of them a map or a section is made of."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Flags
from ..messages import Message, warning
from ..text import counted, listed
from .estimators import Neighbourhood
from .masks import Mask
from .places import OtherSite, Spots, distinct_places
from .reach import FARTHEST, Reach, chains, reach_of

GAP, GAP_IN_REACHES = 5000.0, 50.0
"""A gap of the greater of so many m and so many times the reach parts two sites."""


def one_site(spots: Spots, has_result: Flags, wanted: Mask | None = None) -> Spots:
    """Return the spots of the largest site alone; or of those at an area that the user asks for.

    ``has_result`` flags the features that count. One without a result goes with the nearest that has one.
    """
    placed = ~np.isnan(spots.points[:, 0])
    counts = placed & has_result[spots.owners]
    if not counts.any() or np.hypot(*np.ptp(spots.points[placed], axis=0)) < GAP:
        return spots
    places = distinct_places(spots.points[counts])
    reach = reach_of(places)
    gap = max(GAP, GAP_IN_REACHES * reach)
    groups = chains(places, gap)
    is_wanted = wanted.widened(FARTHEST * reach).contains(*places.T) if wanted else np.zeros(len(places), bool)
    chosen = [number for number, group in enumerate(groups) if is_wanted[group].any()] or [0]
    group_of_place = np.zeros(len(places), int)
    for number, group in enumerate(groups):
        group_of_place[group] = number
    apart, nearest = Neighbourhood(places, 1).around(spots.points[placed])
    group_of = np.full(placed.size, -1)
    group_of[placed] = np.where(apart[:, 0] < gap, group_of_place[nearest[:, 0]], -1)
    mapped = Reach(places[np.isin(group_of_place, chosen)], reach)
    others = (
        OtherSite(np.unique(spots.owners[counts & (group_of == number)]), float(mapped.distance(places[group]).min()))
        for number, group in enumerate(groups)
        if number not in chosen
    )
    points = np.where(np.isin(group_of, chosen)[:, None], spots.points, np.nan)
    return replace(spots, points=points, elsewhere=(*spots.elsewhere, *others))


def on_other_sites(sites: Sequence[OtherSite], names: Sequence[str]) -> list[Message]:
    """Return the warning that names what is left off a map, and says how to map it; nothing if all is on it."""
    if not sites:
        return []
    groups = [
        f"{counted(one.owners.size, 'sounding')} {one.distance / 1000:.0f} km away "
        f"({listed(sorted(names[owner] for owner in one.owners), 3)})"
        for one in sites
    ]
    return [
        warning(
            "other_sites",
            f"Left off the maps and sections, as they lie at {'another site' if len(sites) == 1 else 'other sites'}: "
            f"{listed(groups, 8)}. To map such a site, run on its soundings alone.",
        )
    ]
