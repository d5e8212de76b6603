"""Points from several sites in one layer: which of them a map or a section is made of."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array, Flags, Indices
from ..messages import Message, warning
from ..text import counted, listed
from .estimators import Neighbourhood, usual_spacing
from .masks import Mask
from .places import OtherSite, Spots, distinct_places
from .reach import FARTHEST, Reach, chains, reach_of

GAP, GAP_IN_REACHES = 5000.0, 50.0
"""A gap of the greater of so many m and so many times the reach parts two sites."""
FEW_SITES = 4
"""More small groups than this are one regional survey."""


def one_site(spots: Spots, has_result: Flags, wanted: Mask | None = None) -> Spots:
    """Return the spots of the largest site alone; or of those at, or else nearest to, an area that the user asks for.

    ``has_result`` flags the features that count. One without a result goes with the nearest that has one.
    """
    placed = ~np.isnan(spots.points[:, 0])
    counts = placed & has_result[spots.owners]
    if not counts.any() or np.hypot(*np.ptp(spots.points[placed], axis=0)) < GAP:
        return spots
    places = distinct_places(spots.points[counts])
    groups, gap, reach = _sites(places)
    chosen = [0]
    if wanted:
        apart = [wanted.distance_to(places[group]) for group in groups]
        chosen = [number for number, distance in enumerate(apart) if distance <= max(FARTHEST * reach, min(apart))]
    group_of_place = np.zeros(len(places), int)
    for number, group in enumerate(groups):
        group_of_place[group] = number
    distances, nearest = Neighbourhood(places, 1).around(spots.points[placed])
    group_of = np.full(placed.size, -1)
    group_of[placed] = np.where(distances[:, 0] < gap, group_of_place[nearest[:, 0]], -1)
    mapped = Reach(places[np.isin(group_of_place, chosen)], reach)
    others = (
        OtherSite(np.unique(spots.owners[counts & (group_of == number)]), float(mapped.distance(places[group]).min()))
        for number, group in enumerate(groups)
        if number not in chosen
    )
    points = np.where(np.isin(group_of, chosen)[:, None], spots.points, np.nan)
    return replace(spots, points=points, elsewhere=(*spots.elsewhere, *others))


def _sites(places: Array) -> tuple[list[Indices], float, float]:
    """Return the groups of places, the largest first; the gap that parts them; and the reach."""
    reach = reach_of(places)
    gap = max(GAP, GAP_IN_REACHES * reach)
    least = max(GAP, GAP_IN_REACHES * usual_spacing(places)) if len(places) > 1 else gap
    # Where each site has under four places, the third nearest is at another, and the reach itself spans the gap.
    if reach > least and len(small := chains(places, least)) <= FEW_SITES:
        return small, least, reach_of(places[small[0]])
    return chains(places, gap), gap, reach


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
