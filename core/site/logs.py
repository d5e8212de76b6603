"""The soundings that a site's report shows in full: in logs, and in its worked calculation."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..arrays import Array
from ..borehole import FieldTest, fingerprint
from ..errors import LiqScreenError
from ..ground.model import SAME_PLACE
from ..workflow.evaluate import Outcome, Result, evaluate

SPARE = 3
"""So many times as many logs are kept as are drawn, since their places are known only at the end."""


@dataclass(frozen=True)
class SoundingLog:
    """What one log needs."""

    point: int
    """The number of its point."""
    name: str
    result: Result
    place: str = ""
    """Its point's position, in words."""

    def as_concluded(self, outcome: Outcome) -> SoundingLog:
        """Return it with what the neighbours have since shown of its point."""
        if outcome.settings is None or outcome.settings.contradicted == self.result.settings.contradicted:
            return self
        return replace(self, result=evaluate(self.result.profile.sounding, outcome.settings))


@dataclass(frozen=True)
class KeptSounding:
    """What gives a log again, in far less memory than its result takes."""

    point: int
    sounding: FieldTest
    place: str

    def log(self, outcome: Outcome) -> SoundingLog:
        """Work the sounding out again, with its point's settings."""
        if outcome.settings is None:
            raise LiqScreenError(outcome.problem)
        return SoundingLog(self.point, outcome.name, evaluate(self.sounding, outcome.settings), self.place)


class WorstLogs:
    """Keeps the soundings with the highest LPI, so that a large site need not be held in memory."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._kept: dict[bytes, SoundingLog] = {}
        self._seen: set[bytes] = set()
        self.duplicates: set[int] = set()
        """The points whose readings an earlier one has too."""
        self.worst: dict[int, SoundingLog] = {}
        """By scenario, that with the highest LPI; where nothing liquefies, the least FS."""

    def offer(self, log: SoundingLog) -> None:
        """Keep a log if it is among the worst so far. Of two with the same readings, only one is kept."""
        readings = fingerprint(log.result.profile.sounding)
        if readings in self._seen:
            self.duplicates.add(log.point)
        self._seen.add(readings)
        self._kept[readings] = min(self._kept.get(readings, log), log, key=_rank)
        if len(self._kept) > SPARE * self._size:
            del self._kept[max(self._kept, key=lambda key: _rank(self._kept[key]))]
        for case in range(len(log.result.cases)):
            self.worst[case] = min(self.worst.get(case, log), log, key=partial(_rank_in, case))

    def logs(self, points: Array) -> list[SoundingLog]:
        """Return them, the worst first. A second test of one kind at one place is drawn only if there is room."""
        ranked = sorted(self._kept.values(), key=_rank)
        places = points[[log.point for log in ranked]]
        tests = np.array([log.result.settings.test for log in ranked])
        is_near = np.linalg.norm(places[:, None] - places, axis=2) <= SAME_PLACE
        is_repeat = np.tril(is_near & (tests[:, None] == tests), -1).any(axis=1)
        return [ranked[index] for index in sorted(np.argsort(is_repeat, kind="stable")[: self._size])]


def _rank(log: SoundingLog) -> tuple[float, str]:
    """The worst comes first. An unknown LPI ranks just above the class ``low``."""
    return -max(5.0 if case.summary.lpi is None else case.summary.lpi for case in log.result.cases), log.name


def _rank_in(case: int, log: SoundingLog) -> tuple[float, float, str]:
    summary = log.result.cases[case].summary
    return -(summary.lpi or 0.0), np.inf if summary.fos_min is None else summary.fos_min, log.name
