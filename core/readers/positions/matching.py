"""Which row of a table of positions belongs to which sounding."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...messages import Message, warning
from ...text import grouped, id_key, listed
from .naming import Standing, contradicts, standing_of
from .table import Location, LocationTable

Entry = tuple[str, str]
"""A sounding's file, and its id there."""

BY_NUMBER, BY_WORDS, BY_FILE, BY_ID, BY_FOLDER, AT_HOME = 0.25, 0.5, 0.75, 1.0, 2.0, 100.0
"""What a match is worth. The file's name, the id and each folder that agrees add up."""
_WORDS = re.compile(r"\d+|[^\W\d_]+")
_CONE = re.compile(r"s?cptu?|s|sond\w*|sounding|test|no|nr")


@dataclass(eq=False)
class Matching:
    """A table's rows, by the sounding that each names."""

    table: LocationTable
    column: str
    rows: dict[Entry, Location] = field(default_factory=dict)
    refused: dict[Entry, list[Location]] = field(default_factory=dict)
    """The rows that name a sounding, and are not used for it."""
    doubts: dict[Entry, Message] = field(default_factory=dict)
    """Why those are not used, or why a row that is used may be the wrong one."""


class _Claim(NamedTuple):
    """A row that may be a sounding's."""

    worth: float
    entry: Entry
    row: Location
    doubt: str = ""


class SoundingFiles:
    """The soundings of a folder. ``are_alike`` tells whether two of them are one test, as in two formats."""

    def __init__(self, entries: Sequence[Entry], are_alike: Callable[[Entry, Entry], bool]) -> None:
        self.entries = entries
        self.are_alike = are_alike
        in_file = grouped(entries)
        self.paths = {entry: _plain(entry[0]).split("/") for entry in entries if len(in_file[entry[0]]) == 1}
        """The parts of the path of each sounding that has a file to itself."""
        self.depth = len(os.path.commonprefix([parts[:-1] for parts in self.paths.values()]))
        """How many folders all those paths share."""
        self.folders = {folder for parts in self.paths.values() for folder in parts[self.depth : -1]}

    def file_names(self, entry: Entry) -> set[str]:
        """Return a sounding's file name, with and without its ending; nothing if the file holds others too."""
        return {name for last in self.paths.get(entry, [])[-1:] for name in (last, os.path.splitext(last)[0])}


def match(table: LocationTable, delivery: SoundingFiles, home: str = "") -> Matching:
    """Match by the column of names that tells most soundings apart. A table serves its own folder first."""
    labels = dict.fromkeys(label for row in table.rows for label in row.cells)
    standings = {label: standing_of(table, label) for label in labels}
    tried = [one for label in labels if (one := _by_column(table, label, delivery, home)).rows or one.refused]
    if not tried:
        return Matching(table, "")
    counts = {one.column: len(set(one.rows.values())) for one in tried}
    top = max(standings[column] for column in counts)
    most = max(count for column, count in counts.items() if standings[column] >= min(top, Standing.IDS))
    fitting = (
        one for one in tried if 2 * counts[one.column] >= most and standings[one.column] >= min(top, Standing.IDS)
    )
    best = max(fitting, key=lambda one: (standings[one.column], counts[one.column], len(one.refused)))
    standing = standings[best.column]
    unmatched = (label for label in labels if label not in counts and standings[label] >= Standing.NAMES)
    is_bare = standing <= Standing.IDS or standing == Standing.NAMES_IN_ORDER
    if is_bare and any(contradicts(table, label, best.column) for label in unmatched):
        return Matching(table, "")
    if standing < Standing.IDS and best.column != table.id_label:
        _doubt(best, best.rows, f"'{best.column}' is taken for the names, though it may only count the rows")
    for other in tried:
        is_as_good = standings[other.column] > Standing.COUNTER and counts[other.column] >= counts[best.column]
        if standings[other.column] >= Standing.TEXTS or (standing <= Standing.IDS and is_as_good):
            rows = best.rows.items()
            differing = [entry for entry, row in rows if not _says_the_same(row, other.rows.get(entry, row))]
            _doubt(best, differing, f"the column '{best.column}' is used, but '{other.column}' gives another row")
    return best


def _doubt(matching: Matching, entries: Iterable[Entry], text: str) -> None:
    doubt = warning("location_doubt", f"{matching.table.source}: {text}; choose id in LOCATIONS_COLUMNS")
    matching.doubts.update(dict.fromkeys(entries, doubt))


def _by_column(table: LocationTable, column: str, delivery: SoundingFiles, home: str) -> Matching:
    """Settle the best claims first, so that ``north/CPT1`` is placed before a bare ``CPT1`` is looked at."""
    cells = [(cell, row) for row in table.rows if (cell := _plain(row.cells.get(column, "")))]
    claims = list(_in_named_folders([*_exact_claims(cells, delivery), *_loose_claims(cells, delivery)], delivery))
    if home and any(_lies_in(entry, home) for entry in delivery.entries):
        claims = [
            claim._replace(worth=claim.worth + AT_HOME)
            if _lies_in(claim.entry, home)
            else claim._replace(doubt="it lies in another folder than this sounding")
            for claim in claims
        ]
    found = Matching(table, column)
    owners: dict[Location, Entry] = {}
    for _, alike in sorted(grouped((claim.worth, claim) for claim in claims).items(), reverse=True):
        waiting = (claim for claim in alike if claim.entry not in found.rows and claim.entry not in found.refused)
        free = [one for one in waiting if one.row not in owners or delivery.are_alike(one.entry, owners[one.row])]
        rivals = grouped((claim.row, claim.entry) for claim in free)
        for entry, own in grouped((claim.entry, claim) for claim in free).items():
            _settle(found, own, [one for one in rivals[own[0].row] if not delivery.are_alike(entry, one)])
        owners.update({row: entries[0] for row, entries in rivals.items()})
    return found


def _settle(found: Matching, claims: Sequence[_Claim], rivals: Sequence[Entry]) -> None:
    """Give a sounding its row, unless its rows disagree, or other soundings have as good a claim."""
    (_, entry, row, doubt), source = claims[0], found.table.source
    rows = [claim.row for claim in claims]
    if not all(_says_the_same(row, other) for other in rows):
        text = f"{source} has rows that disagree ({listed(one.place for one in rows)}); none is used"
    elif rivals:
        files = listed(sorted("/".join(path.replace("\\", "/").split("/")[-2:]) for path, _ in (entry, *rivals)), 4)
        text = (
            f"{source}, {row.place} fits different soundings ({files}), and is not used: name each file with its folder"
        )
    else:
        found.rows[entry] = row
        if doubt:
            found.doubts[entry] = warning("location_doubt", f"{source}, {row.place} is used, but {doubt}")
        return
    found.refused[entry] = rows
    found.doubts[entry] = warning("location_ambiguous", text)


def _exact_claims(cells: Sequence[tuple[str, Location]], delivery: SoundingFiles) -> Iterator[_Claim]:
    whole = grouped(cells)
    by_file = grouped((cell.rpartition("/")[2], row) for cell, row in cells)
    for entry in delivery.entries:
        of_id = whole.get(_plain(entry[1]), [])
        of_file = [row for name in delivery.file_names(entry) for row in by_file.get(name, ())]
        is_split = of_file and _plain(entry[1]) not in delivery.file_names(entry) and set(of_id).isdisjoint(of_file)
        doubt = "the file's name is that of another row" if is_split else ""
        for row in dict.fromkeys((*of_id, *of_file)):
            has_id = row in of_id or _plain(entry[1]) in delivery.file_names(entry)
            yield _Claim(BY_ID * has_id + BY_FILE * (row in of_file), entry, row, doubt if has_id else "")


def _in_named_folders(claims: Sequence[_Claim], delivery: SoundingFiles) -> Iterator[_Claim]:
    """Hold each claim against the path that its row gives for the file, in whichever column."""
    rows = {claim.row for claim in claims}
    paths = {row: [_plain(cell).split("/") for cell in row.cells.values() if re.search(r"[/\\]", cell)] for row in rows}
    named = {folder for each in paths.values() for path in each for folder in path[:-1]}
    for claim in claims:
        folders = next((path[:-1] for path in paths[claim.row] if path[-1] in delivery.file_names(claim.entry)), [])
        own = delivery.paths.get(claim.entry, [])[:-1]
        shared = len(os.path.commonprefix([folders[::-1], own[::-1]]))
        doubt = claim.doubt
        if shared < min(len(folders), len(own)):
            is_below = shared < len(own) - delivery.depth
            if own[-1 - shared] in named or (is_below and folders[-1 - shared] in delivery.folders):
                continue
            # The whole path on another computer may well end in other folders.
            if is_below or not (shared or folders[0] == "" or folders[0].endswith(":")):
                doubt = f"it names the folder '{folders[-1 - shared]}'"
        yield claim._replace(worth=claim.worth + BY_FOLDER * shared, doubt=doubt)


def _loose_claims(cells: Sequence[tuple[str, Location]], delivery: SoundingFiles) -> Iterator[_Claim]:
    """``CPT-01`` is ``CPT1``, and a name ``CPT-1`` is the sounding ``1``; unless that could be another sounding too."""
    rows = grouped((_words(cell), row) for cell, row in cells)
    numbered = grouped(
        (words[1:], row) for words, own in rows.items() if _CONE.fullmatch("".join(words[:1])) for row in own
    )
    spelt = grouped(
        (words, entry)
        for entry in delivery.entries
        for words in set(map(_words, (_plain(entry[1]), *delivery.file_names(entry))))
    )
    for words, (entry, *others) in spelt.items():
        if words and all(delivery.are_alike(entry, other) for other in others if words in rows or words in numbered):
            for one in (entry, *others):
                yield from (_Claim(BY_WORDS, one, row) for row in rows.get(words, ()))
                yield from (_Claim(BY_NUMBER, one, row) for row in numbered.get(words, ()))


def _lies_in(entry: Entry, folder: str) -> bool:
    return _plain(entry[0]).startswith(_plain(folder) + "/")


def _plain(text: str) -> str:
    return id_key(text).casefold().replace("\\", "/").removeprefix("./")


def _words(name: str) -> tuple[str, ...]:
    return tuple(word.lstrip("0") or "0" for word in _WORDS.findall(name))


def _says_the_same(first: Location, second: Location) -> bool:
    return (first.position, first.facts) == (second.position, second.facts)
