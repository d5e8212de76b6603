"""The log, the progress bar and the Cancel button of one run."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from qgis.core import QgsProcessingFeedback

from ...core.arrays import Progress
from ...core.errors import CancelledError
from .wording import with_labels

Item = TypeVar("Item")


class Feedback:
    """What a run reports to."""

    def __init__(self, feedback: QgsProcessingFeedback | None = None, labels: Mapping[str, str] | None = None) -> None:
        self._feedback, self._labels = feedback or QgsProcessingFeedback(), labels or {}

    def labelled(self, text: str) -> str:
        """Return a message with the labels of the parameters that it names."""
        return with_labels(text, self._labels)

    def info(self, text: str) -> None:
        """Write to the log."""
        self._feedback.pushInfo(text)

    def warn(self, text: str) -> None:
        """Write a warning to the log."""
        self._feedback.pushWarning(self.labelled(text))

    def cancel(self) -> None:
        """Ask the run to stop."""
        self._feedback.cancel()

    def check_cancel(self) -> None:
        """Stop the work if the user has asked for that."""
        if self._feedback.isCanceled():
            raise CancelledError

    def until_cancelled(self, items: Iterable[Item]) -> Iterator[Item]:
        """Yield the items, and answer Cancel between them."""
        for item in items:
            self.check_cancel()
            yield item

    def stepping(self, items: Sequence[Item], start: float, end: float) -> Iterator[Item]:
        """Yield the items over one stretch of the progress bar."""
        report = self.progress(start, end)
        for done, item in enumerate(items):
            report(done / len(items))
            yield item

    def progress(self, start: float = 0.0, end: float = 100.0) -> Progress:
        """Return a callback that takes a share, 0 to 1, of one stretch of the progress bar, and answers Cancel."""

        def report(share: float) -> None:
            self.check_cancel()
            self._feedback.setProgress(start + share * (end - start))

        return report
