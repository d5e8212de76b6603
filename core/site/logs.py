"""The soundings whose logs a site's report draws."""

from __future__ import annotations

import heapq
from dataclasses import dataclass

from ..sounding import Sounding
from ..workflow.evaluate import Result, evaluate
from ..workflow.settings import Settings


@dataclass(frozen=True)
class SoundingLog:
    """What one log needs."""

    name: str
    result: Result
    place: str = ""
    """Its point's position, in words."""


@dataclass(frozen=True)
class KeptSounding:
    """What gives a log again, in far less memory than its result takes."""

    name: str
    sounding: Sounding
    settings: Settings
    place: str

    def log(self) -> SoundingLog:
        """Work the sounding out again."""
        return SoundingLog(self.name, evaluate(self.sounding, self.settings), self.place)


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
