"""Delimited text as rows of cells."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from ...errors import ReadError
from .. import limits
from ..numbers import is_number
from ..units import recognise
from .fixedwidth import cut_lines

SPACES = " "
DELIMITERS = ("\t", ";", ",", "|", "，", SPACES)

Row = tuple[int, list[str]]
"""A line number and its cells."""

_KEY = re.compile(r"[^\d:=：]{1,80}[:=：]|\s{0,40}[^\W\d]{1,40} [^\W\d]{1,40}[^\d]{0,40} [-+]?\d[\d.,]* ?[^\W\d]*\s*$")
_TITLE_GAP = re.compile(r"\s{2,}|(?<=\d) (?=[^\W\d]{1,20}[:=])")
_ITEMS = re.compile(r'"[^"]*"|\S+')


def split_line(line: str, delimiter: str) -> list[str]:
    """Return the cells of one line."""
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []) or [""]
    except csv.Error:
        return line.split(delimiter)


def split_text(text: str, delimiter: str) -> Iterator[Row]:
    """Yield the rows. Quoted cells may hold the delimiter and line breaks."""
    lines = io.StringIO(text)
    if delimiter == SPACES:
        yield from _split_spaces(text.replace("\xa0", " ").split("\n"))
        return
    done = 0
    while True:
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        first = done
        position = lines.tell()
        try:
            for cells in reader:
                if first + reader.line_num - done > 1 and _swallows_rows(cells, delimiter):
                    break
                yield done + 1, cells
                done = first + reader.line_num
                position = lines.tell()
            else:
                return
        except csv.Error as error:
            lines.seek(position)
            if '"' not in lines.readline():
                raise ReadError(f"line {done + 1}: not a table ({error})") from error
        # A quote that never closes would take the rows below it as text: read its line alone and go on.
        lines.seek(position)
        done += 1
        yield done, lines.readline().rstrip("\n").replace('"', "").split(delimiter)


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    inner = (line for cell in cells for line in cell.split("\n", 20)[1:20])
    return any(sum(map(is_number, line.split(delimiter))) >= 3 for line in inner)


def _split_spaces(lines: list[str]) -> Iterator[Row]:
    """Split by fixed widths, else at spaces; there a row with gaps is placed by the last full row."""
    full: list[re.Match[str]] = []
    fixed = cut_lines(lines)
    for number, line in enumerate(lines, 1):
        if number - 1 in fixed:
            yield number, fixed.pop(number - 1)
            continue
        items = list(islice(_ITEMS.finditer(line), limits.COLUMNS + 1))
        cells = [item.group().strip('"') for item in items]
        if _KEY.match(line):  # a title line: its words belong together
            cells = _TITLE_GAP.split(line.strip(" #\n"))
        elif _is_prose(line, cells):
            cells = [line.strip()]
        elif not any(map(is_number, cells)):
            full = []
            cells = _labels(line, cells)
        elif len(items) >= len(full):
            full = items
        elif len(line.rstrip("\n").split(" ")) == len(full):
            cells = line.rstrip("\n").split(" ")
        elif "  " in full[0].string:
            cells = _lined_up(items, full) or cells
        yield number, cells


def _is_prose(line: str, words: list[str]) -> bool:
    """Tell a sentence from a row of labels: it has the small words and commas of one, and no wide gaps."""
    signs = sum(word.lower() in _SMALL_WORDS for word in words) + any(word.endswith(",") for word in words)
    return "  " not in line.strip() and signs >= 2


def _lined_up(items: list[re.Match[str]], full: list[re.Match[str]]) -> list[str]:
    for edge in (re.Match.end, re.Match.start):
        placed = {edge(item): item.group() for item in items}
        columns = [edge(item) for item in full]
        if set(placed) <= set(columns):
            return [placed.get(column, "") for column in columns]
    return []


def _labels(line: str, words: list[str]) -> list[str]:
    """Keep a label of several words, and its unit, in one cell."""
    wide = re.split(r"\s{2,}", line.strip())
    if len(wide) >= 3 and '"' not in line:
        return wide
    labels: list[str] = []
    only_units = sum(recognise(word) is not None for word in words) > len(words) / 2 or line.lstrip()[:1] in "(["
    for word in words:
        is_tail = word[:1] in "([（" or recognise(word) or word.lower() in _SECOND_WORDS
        if labels and is_tail and not only_units:
            labels[-1] += " " + word
        elif word != "#":
            labels.append(word)
    return labels


_SMALL_WORDS = {"the", "of", "is", "are", "was", "were", "at", "and", "with", "by", "for", "this", "as"}
_SMALL_WORDS |= {"der", "die", "das", "und", "ist", "sind", "de", "het", "een", "zijn", "en"}
_SECOND_WORDS = ("resistance", "friction", "pressure", "ratio", "content", "index", "wrijving")
