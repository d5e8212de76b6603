"""Whether some points store one design case, as those of a merged layer may not."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from ..liquefaction.scenario import Scenario
from ..text import grouped, listed
from .earthquake import Earthquake
from .scenarios import labels_in
from .settings import Settings


class Mixture:
    """Gathers the scenarios of some points, without what may differ from place to place within one case."""

    def __init__(self) -> None:
        self._lists: dict[frozenset[str], str] = {}
        self._scenarios: dict[Scenario, None] = {}
        self._constant_pga: set[tuple[str, float]] = set()
        self._strata: set[str] = set()

    def add(self, settings: Settings) -> None:
        """Count one point."""
        if settings.strata_id:
            self._strata.add(settings.strata_id)
        if names := labels_in(settings.scenarios):
            self._lists.setdefault(frozenset(names), " and ".join(names))
        for one in settings.scenarios:
            self._scenarios[replace(one, pga=1.0, gwt_eq=None, base_depth=None)] = None
            if one.name or not (settings.pga_field or settings.format < 3):  # earlier formats do not say
                self._constant_pga.add((one.name, one.pga))

    def in_words(self) -> str:
        """Return how the points differ; nothing if they share one case."""
        by_name = grouped((one.name, one) for one in self._scenarios).values()
        unlike = [names for alike in by_name if (names := Earthquake.common_to(alike).unlike)]
        if len(self._constant_pga) > len({name for name, _ in self._constant_pga}):
            unlike.insert(0, "PGA")
        parts = [f"the points' stored earthquakes differ in {', '.join(dict.fromkeys(unlike))}"] if unlike else []
        if len(self._lists) > 1:
            parts.append(f"the points store different scenarios ({listed(f'[{one}]' for one in self._lists.values())})")
        if len(self._strata) > 1:
            parts.append("the points have their strata from different tables, so one name may stand for unlike units")
        return ", and ".join(parts)


def mixture_of(settings: Iterable[Settings | None]) -> str:
    """Return how the settings of some points differ; nothing if they are one case."""
    mixture = Mixture()
    for one in filter(None, settings):
        mixture.add(one)
    return mixture.in_words()
