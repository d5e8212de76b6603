"""What some soundings' files state, and what they leave open."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from ...core.arrays import Array
from ...core.borehole import FieldTest
from ...core.errors import LiqScreenError
from ...core.text import listed
from ...core.workflow.jobs import Job
from ..framework.arguments import Arguments
from ..framework.feedback import Feedback
from .soundings.folder import FolderInput, read_folder
from .soundings.points import PointsInput, read_points
from .soundings.source import Source, points_of


class Stated(NamedTuple):
    """What is known of one sounding before any setting is given."""

    name: str
    depth: float
    test: str
    has_water: bool
    has_level: bool
    has_position: bool
    lacks_crs: bool
    """True for a position in no known system."""


@dataclass(frozen=True, eq=False)
class Survey:
    """All the soundings of a delivery."""

    soundings: Sequence[Stated]
    left_out: int
    """How many files or points gave none. The log says why."""
    points: Array
    """Of every point, in metres; NaN for one without a place."""
    crs: str
    kinds: frozenset[str]
    """The kinds of test that there are, taken or not."""


@dataclass(frozen=True, eq=False)
class SurveyInput:
    """A folder, or points with attachments."""

    given: FolderInput | PointsInput

    def first(self, count: int, log: Feedback) -> Iterator[Stated]:
        """Yield the first few."""
        source = self.given.open(log)
        yield from (
            self._stated(job, job.sounding) for job in islice(source.jobs(log.progress()), count) if job.sounding
        )

    def survey(self, log: Feedback, is_wanted: Callable[[str], bool]) -> Survey:
        """Read all of them."""
        given = self.given
        source: Source = given.open(log, is_wanted) if isinstance(given, FolderInput) else given.open(log)
        soundings = []
        failed = []
        for job in source.jobs(log.progress()):
            if job.sounding:
                soundings.append(self._stated(job, job.sounding))
            else:
                failed.append(f"{job.name}: {job.problem}")
        if not soundings:
            raise LiqScreenError(f"No sounding could be read. The first: {failed[0]}")
        if failed:
            log.warn(f"Left out: {listed(failed, 10)}")
        crs = f"{source.crs.authid()} {source.crs.description()}".strip() if source.crs.isValid() else ""
        kinds = frozenset((*(one.test for one in soundings), *source.left_out))
        return Survey(soundings, len(source.rejected) + len(failed), points_of(source, log), crs, kinds)

    def _stated(self, job: Job, sounding: FieldTest) -> Stated:
        given, position = self.given, sounding.position
        is_folder = isinstance(given, FolderInput)
        waters = (sounding.gwt, job.stated.gwt.value, job.stored.soil_case, job.stored.hazard_case)
        return Stated(
            job.name,
            sounding.final_depth,
            sounding.test,
            has_water=any(one not in (None, "") for one in waters),
            has_level=job.stated.elev.value not in (None, "") or sounding.elevation is not None,
            has_position=not is_folder or position is not None,
            lacks_crs=is_folder and position is not None and not position.crs,
        )


def read_survey(arguments: Arguments) -> SurveyInput:
    """Return the soundings of a run, whether or not it has an earthquake yet."""
    if arguments.text("FOLDER"):
        return SurveyInput(read_folder(arguments))
    return SurveyInput(read_points(arguments.with_values(PGA=0.1)))
