"""Text in columns of fixed width: labels may hold spaces, and cells may be empty."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from .. import limits

Span = tuple[int, int]

WIDEST = 2000
HEADER_LINES = 3
_NUMBER = re.compile(r"(?<!\S)[-+]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?(?!\S)")
_WORD = re.compile(r"\S+")
_RULE = re.compile(r"[-=_+|* ]*")


def cut_lines(lines: list[str]) -> dict[int, list[str]]:
    """Return the cells, by line index, of every block of numbers that lines up, and of the labels above it."""
    found: dict[int, list[str]] = {}
    for rows in _blocks(lines):
        spans = _filled_spans([lines[row] for row in rows])
        header = _header_rows(lines, rows[0])
        if header and 1 < len(spans) <= limits.COLUMNS:
            found.update(_cut_block(lines, header, rows, spans))
    return found


def _blocks(lines: list[str]) -> Iterator[list[int]]:
    def is_data(row: int) -> bool:
        return len(lines[row]) < WIDEST and 2 * len(_NUMBER.findall(lines[row])) > len(lines[row].split())

    for holds_data, group in groupby((row for row, line in enumerate(lines) if line.strip()), is_data):
        rows = list(group)
        if holds_data and len(rows) > 1 and "  " in lines[rows[0]].strip():
            yield rows


def _filled_spans(lines: list[str]) -> list[Span]:
    """Return the stretches of a line in which any row has a character."""
    filled = np.zeros(max(map(len, lines)) + 2, bool)
    for start in range(0, len(lines), 5000):
        codes = np.array(lines[start : start + 5000], dtype=f"U{filled.size - 2}").view(np.uint32)
        filled[1:-1] |= (codes.reshape(-1, filled.size - 2) > 32).any(axis=0)
    edges = np.flatnonzero(np.diff(filled)).tolist()
    return list(zip(edges[::2], edges[1::2]))


def _header_rows(lines: list[str], first: int) -> list[int]:
    """Return the lines of labels and units above a block, from the top."""
    rows: list[int] = []
    for row in range(first - 1, max(first - 8, -1), -1):
        is_empty = _RULE.fullmatch(lines[row].strip()) is not None
        if (rows and is_empty) or re.search("[:=]", lines[row]) and not is_empty or len(rows) == HEADER_LINES:
            break
        if not is_empty:
            rows.append(row)
    return rows[::-1]


def _cut_block(lines: list[str], header: list[int], rows: list[int], spans: list[Span]) -> dict[int, list[str]]:
    """Return nothing unless the labels stand over the columns, one to each."""
    cuts = {row: _labels(lines[row], spans) for row in header}
    top = next((row for row in header if (cut := cuts[row]) and _covers(cut, spans, lines, rows)), None)
    if top is None or not all(cuts[row] for row in header if row > top):
        return {}
    columns = sorted(cuts[top] or ())
    for index, span in enumerate(spans):  # what has no label is the second word of a name
        if span not in columns:
            columns[columns.index(spans[index - 1])] = (spans[index - 1][0], span[1])
    cells = {
        row: [
            lines[row][start:end].strip() if (start, end) in spans or start == spans[0][0] else ""
            for start, end in columns
        ]
        for row in rows
    }
    if any(" " in cell for row in cells.values() for cell in row[1:]):
        return {}
    for row in (row for row in header if row >= top):
        labels = (cuts[row] or {}).items()
        cells[row] = [" ".join(text for span, text in labels if _overlap(span, column)) for column in columns]
    return cells


def _covers(labels: dict[Span, str], spans: list[Span], lines: list[str], rows: list[int]) -> bool:
    bare = [index for index, span in enumerate(spans) if span not in labels]
    is_named = bare == [1] and spans[1][0] - spans[0][1] == 1 and not _NUMBER.match(lines[rows[0]].strip())
    return not bare or is_named


def _overlap(first: Span, second: Span) -> bool:
    return first[0] < second[1] and second[0] < first[1]


def _labels(line: str, spans: list[Span]) -> dict[Span, str] | None:
    """Return a line's labels by the column that each stands over; None if they do not line up.

    A label over no numbers is a column of its own, which is empty.
    """
    labels: dict[Span, str] = {}
    for phrase in re.finditer(r"\S+(?: \S+)*", line):
        words = list(_WORD.finditer(line, *phrase.span()))
        over = [[span for span in spans if _overlap(word.span(), span)] for word in words]
        owners = (
            _owners(words, [hit[0] if hit else None for hit in over]) if any(over) else [phrase.span()] * len(words)
        )
        if any(len(hit) > 1 and hit != spans[:2] for hit in over) or not labels.keys().isdisjoint(owners):
            return None
        for owner, word in zip(owners, words):
            labels[owner] = f"{labels.get(owner, '')} {word.group()}".strip()
    return labels


def _owners(words: list[re.Match[str]], over: list[Span | None]) -> list[Span]:
    """Give a word between two columns to the one that the labels are aligned with. A unit goes with what it follows."""
    placed = [(word, span) for word, span in zip(words, over) if span]
    is_left = sum(word.start() == span[0] for word, span in placed) > sum(
        word.end() == span[1] for word, span in placed
    )
    owners = []
    for index, word in enumerate(words):
        before, after = filter(None, reversed(over[: index + 1])), filter(None, over[index:])
        owners.append([*before, *after][0] if is_left or word.group()[0] in "([" else [*after, *before][0])
    return owners
