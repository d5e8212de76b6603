"""Every sounding in a folder, with distinct ids and duplicates flagged. No user's file is passed over in silence."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from ..arrays import Progress
from ..borehole import CPT, SPT, FieldTest, fingerprint
from ..errors import LiqScreenError, NoTestError, explain
from ..messages import Message, note
from ..sounding import Position
from ..storage.files import real_path
from ..text import Namer, counted
from . import COPY_MARK, Contents, open_file
from .doubts import TableDoubts
from .files.archives import is_litter
from .options import ReadOptions
from .positions.locator import Locator
from .positions.table import Location

TESTS = ("auto", CPT, SPT, "all")
Locators = Callable[[tuple[str, ...]], Locator]
"""Gives the one locator for some kinds of test. A table's rows are matched to those alone."""


@dataclass(frozen=True)
class ImportedSounding:
    """What the import keeps of a sounding."""

    cpt_id: str
    """Distinct within the folder."""
    file: str
    gwt: float | None
    elev: float | None
    z_max: float
    n_read: int
    dup_of: str | None
    position: Position | None
    messages: tuple[Message, ...]
    test: str = CPT
    doubts: TableDoubts = field(default_factory=TableDoubts)


@dataclass(frozen=True)
class FoundSounding:
    """A sounding, and what is kept of it."""

    sounding: FieldTest
    imported: ImportedSounding
    location: Location | None = None
    """Its row in a table of positions."""
    water_from_table: bool = False


@dataclass(frozen=True)
class RejectedFile:
    """A file, or one entry of it, that gave no sounding."""

    file: str
    reason: str
    is_test: bool = True
    """True if a test is lost; False for a document, a table of something else, or tests that are not asked for."""

    @classmethod
    def of(cls, path: str, error: Exception) -> RejectedFile:
        """Return the file with the error that reading it gave."""
        return cls(path, explain(error), not isinstance(error.__cause__, NoTestError))


@dataclass(frozen=True)
class LeftOut:
    """A file's tests of the kind that is not asked for."""

    file: str
    source: str
    test: str
    count: int
    is_all: bool
    """True if the file has no other."""

    @property
    def as_rejected(self) -> RejectedFile:
        """The file, with the reason why it gives nothing."""
        return RejectedFile(self.file, f"{self.source}: {on_left_out(self.test, self.count)}", False)


def on_left_out(test: str, count: int) -> str:
    """Return the words for some tests that are not asked for."""
    return f"{counted(count, 'borehole' if test == SPT else 'CPT')} left out; to take both kinds, set TESTS to all"


def list_files(folder: str) -> list[str]:
    """Return the absolute paths of all files in and below a folder, in order of name."""
    if os.path.isfile(folder):
        return [os.path.abspath(folder)]
    if not os.path.isdir(folder):
        raise LiqScreenError(f"FOLDER '{folder}' does not exist.")
    paths: list[str] = []
    seen = set()
    walk = os.walk(os.path.abspath(folder), onerror=lambda error: paths.append(error.filename), followlinks=True)
    for root, folders, names in walk:
        if real_path(root) in seen:  # a link back into the tree
            folders.clear()
            continue
        seen.add(real_path(root))
        folders[:] = sorted(name for name in folders if not is_litter(name))
        paths += [os.path.join(root, name) for name in sorted(names) if not is_litter(name)]
    if not paths:
        raise LiqScreenError(f"FOLDER '{folder}' holds no files.")
    return paths


def survey(
    paths: Sequence[str], options: ReadOptions, progress: Progress, locators: Locators, tests: str = "auto"
) -> Iterator[FoundSounding | RejectedFile | LeftOut]:
    """Read the files one at a time. The boreholes follow the CPTs, so that taking them renames no CPT."""
    register = _Register()
    kinds = (CPT, SPT) if tests == "all" else (CPT,)

    def entries(contents: Contents, path: str, test: str, progress: Progress) -> Iterator[FoundSounding | RejectedFile]:
        ids = contents.ids_of(test)
        locator = locators(kinds if test in kinds else (test,))
        for index, key in enumerate(ids):
            progress(index / len(ids))
            try:
                own = contents.get(key, test)
                sounding, location = locator.locate(own, path)
            except Exception as error:
                yield RejectedFile.of(path, error)
            else:
                imported = register.enter(sounding, path, ids)
                if location:
                    imported = replace(imported, doubts=TableDoubts.of(sounding, own))
                yield FoundSounding(sounding, imported, location, sounding.gwt != own.gwt)

    waiting: list[tuple[Contents, str, bool]] = []
    for done, path in enumerate(paths):
        progress(done / len(paths))
        try:
            contents = open_file(path, options)
        except Exception as error:  # no file may stop the others
            yield RejectedFile.of(path, error)
            continue
        yield from (RejectedFile(path, reason) for reason in contents.lost.values())
        cones = contents.ids_of(CPT)
        if cones and tests == SPT:
            yield LeftOut(path, contents.source, CPT, len(cones), not contents.ids_of(SPT))
        elif cones:
            yield from entries(contents, path, CPT, partial(_within, progress, done, len(paths)))
        if contents.ids_of(SPT):
            waiting.append((contents.only(SPT), path, not cones))
    are_wanted = tests in ("all", SPT) or (tests == "auto" and register.is_empty)
    for contents, path, is_all in waiting:
        if are_wanted:
            yield from entries(contents, path, SPT, lambda _: progress(1.0))
        else:
            yield LeftOut(path, contents.source, SPT, len(contents.ids_of(SPT)), is_all)


def _within(progress: Progress, done: int, count: int, part: float) -> None:
    progress((done + part) / count)


class _Register:
    """Gives each sounding a name of its own, and notices those that have been seen before."""

    def __init__(self) -> None:
        self._namer = Namer(COPY_MARK, ignore_case=False)
        self._by_readings: dict[bytes, str] = {}
        self._by_position: dict[tuple[float, float], str] = {}

    @property
    def is_empty(self) -> bool:
        return not self._by_readings

    def enter(self, sounding: FieldTest, path: str, ids_in_file: Collection[str]) -> ImportedSounding:
        key, position = sounding.id, sounding.position
        name = self._namer(key)
        while name != key and name in ids_in_file:  # it would pick another sounding of this file
            name = self._namer(key)
        twin = self._by_readings.setdefault(fingerprint(sounding), name)
        beside = name
        if position:
            beside = self._by_position.setdefault((round(position.x, 7), round(position.y, 7)), name)
        messages = []
        if twin != name:
            messages.append(note("duplicate", f"duplicate of {twin}"))
        elif beside != name:
            messages.append(note("same_position", f"at the same position as {beside}"))
        if name != key:
            messages.append(note("renamed", f"renamed: the id {key} is taken"))
        return ImportedSounding(
            cpt_id=name,
            file=path,
            gwt=sounding.gwt,
            elev=sounding.elevation,
            z_max=sounding.final_depth,
            n_read=sounding.depth.size,
            dup_of=twin if twin != name else None,
            position=position,
            test=sounding.test,
            messages=(*messages, *sounding.messages),
        )
