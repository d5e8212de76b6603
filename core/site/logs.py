"""The soundings whose logs a site's report draws."""

from __future__ import annotations

import heapq
from dataclasses import dataclass, replace

from ..borehole import FieldTest
from ..errors import LiqScreenError
from ..workflow.evaluate import Outcome, Result, evaluate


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
        self._seen = 0
        self._heap: list[tuple[float, list[int], int, SoundingLog]] = []

    def offer(self, log: SoundingLog) -> None:
        """Keep a log if it is among the worst so far. An unknown LPI ranks just above the class ``low``."""
        lpi = max(5.0 if case.summary.lpi is None else case.summary.lpi for case in log.result.cases)
        by_name = [-ord(letter) for letter in f"{log.name}\0"]  # of equals, the first by name is kept
        self._seen += 1
        heapq.heappush(self._heap, (lpi, by_name, -self._seen, log))
        if len(self._heap) > self._size:
            heapq.heappop(self._heap)

    def logs(self) -> list[SoundingLog]:
        """Return them, the worst first."""
        return [log for *_, log in sorted(self._heap, reverse=True)]
