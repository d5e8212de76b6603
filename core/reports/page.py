"""An HTML page built from plain text: everything that goes in is escaped."""

from __future__ import annotations

import base64
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from html import escape
from pathlib import Path
from typing import Any

from ..arrays import Progress
from ..errors import explain
from ..figures.canvas import Pixels, as_pixels, as_png
from ..figures.drawing.marks import Drawing
from ..figures.drawing.svg import as_svg
from ..messages import Reporter
from ..text import counted, grouped, listed
from ..version import VERSION

_STYLE = """
body { font: 9.5pt/1.35 system-ui, "Segoe UI", "Noto Sans CJK JP", "Yu Gothic", "Hiragino Sans", sans-serif;
       color: #1a1a1a; background: #fff; max-width: 1100px; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 17pt; margin: 0 0 .3em; } h2 { font-size: 12.5pt; border-bottom: 1px solid #999; margin: 1em 0 .4em; }
h3 { font-size: 10.5pt; margin: .9em 0 .2em; } p, ul { margin: .4em 0; } a { color: inherit; text-decoration: none; }
h2, h3, .caption { break-after: avoid; } tr, figure, li, table.small { break-inside: avoid; }
table { border-collapse: collapse; font-size: 8pt; line-height: 1.25; margin: .6em 0; }
.caption { font-size: 8.5pt; margin: .8em 0 0; break-inside: avoid; } .caption + table { margin-top: .2em; }
th, td { border-bottom: 1px solid #ddd; padding: .12em .35em; text-align: left; vertical-align: top; }
thead th { border-bottom: 1.5px solid #555; vertical-align: bottom; }
.number { text-align: right; } th.number { min-width: 4.2em; }
td.number, td.short { white-space: nowrap; } td.long, p, li { overflow-wrap: anywhere; }
table.topics { font-size: inherit; line-height: 1.3; width: 100%; } .topics th { white-space: nowrap; }
.topics th, .topics td { padding: .3em .5em; } .topics ul { margin: 0; padding-left: 1.1em; }
.block { display: flex; border: 1px solid #555; } .block div { flex: auto; padding: .2em .6em; }
.block div + div { border-left: 1px solid #555; } .block small { display: block; color: #555; }
.block div:last-child { min-width: 14em; }
.verdict { border: 2px solid #1a1a1a; padding: .4em .7em; font-size: 10.5pt; } .verdict strong { font-size: 12pt; }
.items { font-size: 8.5pt; } .items ul { margin: 0; padding-left: 1.2em; }
nav ul { columns: 4; list-style: none; padding: 0; margin: 0; }
figure { margin: .5em 0; } img { max-width: 100%; display: block; } figcaption { font-size: 8.5pt; }
.warning { border-left: 4px solid #b2182b; background: #fdf0ec; padding: .3em .8em; }
footer { margin-top: 2em; font-size: 8.5pt; color: #555; }
@page { size: A4 landscape; margin: 12mm 12mm 14mm;
        @bottom-left { content: "RUNNING"; font: 8pt sans-serif; color: #555; }
        @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt sans-serif; color: #555; } }
@page upright { size: A4 portrait; }
.upright { page: upright; } .upright img { width: 100%; }
@media print { body { margin: 0; max-width: none; } img { max-height: 158mm; } footer { display: none; }
               figure { margin: 0 0 .6em; } .upright img { max-height: 123mm; }
               h2.page { break-before: page; margin-top: 0; } }
"""
SMALL_TABLE = 10
"""In rows: it prints on one page."""
SHORT_CELL, LONGEST_WORD = 34, 45
"""In letters: a column of such cells never wraps, and only a longer word is ever broken."""


class Page:
    """Add blocks in order, then ``save``."""

    def __init__(self, title: str, block: Sequence[tuple[str, str]] = ()) -> None:
        """``block`` has the labels and texts of the title block."""
        self._title = escape(title)
        self._running = " · ".join((title[:80], *(text for label, text in block if label in ("Project no.", "Date"))))
        self._blocks = [f"<h1>{self._title}</h1>"]
        if block:
            cells = "".join(
                f"<div><small>{escape(label)}</small>{escape(text)}</div>"
                for label, text in (*block, ("Checked by, and date", ""))
            )
            self._blocks.append(f'<div class="block">{cells}</div>')
        self._waiting: dict[int, tuple[Callable[[], Any], str, str]] = {}
        self._missing: list[tuple[str, str]] = []
        self._headings: list[str] = []
        self._contents: int | None = None
        self._tables = 0
        self._ending = ""

    def heading(self, text: str, new_page: bool = False) -> None:
        """Start a section."""
        kind = ' class="page"' if new_page else ""
        self._blocks.append(f'<h2 id="s{len(self._headings)}"{kind}>{escape(text)}</h2>')
        self._headings.append(text)

    def upright(self) -> None:
        """Print all that follows on upright pages, two figures to each."""
        self._blocks.append('<section class="upright">')
        self._ending = "</section>"

    def contents(self) -> None:
        """Start a page with the list of all sections, also those to come."""
        self._blocks += ('<h2 class="page">Contents</h2>', "")
        self._contents = len(self._blocks) - 1

    def verdict(self, headline: str, text: str) -> None:
        """Add the paragraph that stands out most."""
        self._blocks.append(f'<p class="verdict"><strong>{escape(headline)}</strong><br>{escape(text)}</p>')

    def topics(self, sentences: Mapping[str, Sequence[str]], listed: str = "") -> None:
        """Add some sentences beside each of some titles. Those of the title ``listed`` make a list."""
        rows = (
            f"<tr><th>{escape(title)}</th><td>{_list(own) if title == listed else escape(' '.join(own))}</td></tr>"
            for title, own in sentences.items()
            if own
        )
        self._blocks.append(f'<table class="topics">{"".join(rows)}</table>')

    def subheading(self, text: str) -> None:
        """Start a part of a section."""
        self._blocks.append(f"<h3>{escape(text)}</h3>")

    def text(self, text: str) -> None:
        """Add a paragraph."""
        self._blocks.append(f"<p>{escape(text)}</p>")

    def warnings(self, texts: Iterable[str]) -> None:
        """Add paragraphs that stand out."""
        self._blocks += [f'<p class="warning">{escape(text)}</p>' for text in texts]

    def items(self, texts: Iterable[str], columns: int = 1) -> None:
        """Add a list."""
        self._blocks.append(f'<div class="items" style="columns: {columns}">{_list(texts)}</div>')

    def table(
        self,
        headings: Sequence[str],
        rows: Iterable[Sequence[object]],
        decimals: int | Sequence[int] = 2,
        caption: str = "",
    ) -> None:
        """Add a table. None shows as a dash."""
        rows = list(rows)
        places = [decimals] * len(headings) if isinstance(decimals, int) else decimals
        kinds = [_kind_of([row[index] for row in rows]) for index in range(len(headings))]
        self._tables += bool(caption)
        caption = caption and f'<p class="caption">Table {self._tables}. {escape(caption)}</p>'
        head = "".join(f"<th{kind}>{escape(text)}</th>" for kind, text in zip(kinds, headings))
        body = "\n".join(
            "<tr>"
            + "".join(f"<td{kind}>{_cell(value, own)}</td>" for kind, value, own in zip(kinds, row, places))
            + "</tr>"
            for row in rows
        )
        size = ' class="small"' if len(rows) <= SMALL_TABLE else ""
        self._blocks.append(f"{caption}<table{size}><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table>")

    def figure(self, draw: Callable[[], Any], description: str, caption: str = "") -> None:
        """Keep a place for the drawing or the matplotlib figure that a function returns."""
        self._waiting[len(self._blocks)] = (draw, description, caption)
        self._blocks.append("")

    def draw(self, progress: Progress = lambda _: None) -> None:
        """Draw the figures, or say why one cannot be drawn. Each is compressed while the next is drawn."""
        waiting = self._waiting
        self._waiting = {}
        numbered = 0
        packed = {}
        with ThreadPoolExecutor(1) as helper:
            for done, (place, (draw, description, caption)) in enumerate(waiting.items()):
                progress(done / len(waiting))
                try:
                    numbered += bool(caption)
                    figure = draw()
                    image = as_svg(figure) if isinstance(figure, Drawing) else as_pixels(figure)
                    packed[place] = helper.submit(
                        _figure, image, description, caption and f"Figure {numbered}. {caption}"
                    )
                except Exception as error:  # the rest of the report is worth more
                    self._blocks[place] = (
                        f'<p class="warning">{escape(f"{description} is missing: {explain(error)}")}</p>'
                    )
                    self._missing.append((explain(error), description))
        for place, block in packed.items():
            self._blocks[place] = block.result()

    def save(self, path: str, log: Reporter) -> None:
        """Write the page as one file, and say which figures it lacks."""
        self.draw()
        if self._contents is not None:
            links = (f'<li><a href="#s{n}">{escape(text)}</a></li>' for n, text in enumerate(self._headings))
            self._blocks[self._contents] = f"<nav><ul>{''.join(links)}</ul></nav>"
        running = "".join(
            f"\\{ord(letter):06x}" for letter in self._running
        )  # escaped, as a user's text in CSS must be
        for cause, figures in grouped(self._missing).items():
            log.warn(f"The report lacks {counted(len(figures), 'figure')} ({listed(figures, 3)}): {cause}")
        html = (
            f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>{self._title}</title>\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f"<style>{_STYLE.replace('RUNNING', running)}</style></head><body>\n"
            + "\n".join(self._blocks)
            + f"{self._ending}\n<footer>LiqScreen {escape(VERSION)}</footer></body></html>\n"
        )
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_text(html, encoding="utf-8", errors="replace")


def _figure(image: Pixels | str, description: str, caption: str) -> str:
    kind, data = ("svg+xml", image.encode()) if isinstance(image, str) else ("png", as_png(image))
    source = f"data:image/{kind};base64,{base64.b64encode(data).decode('ascii')}"
    words = f"<figcaption>{escape(caption)}</figcaption>" if caption else ""
    return f'<figure><img alt="{escape(description)}" src="{source}">{words}</figure>'


def _list(texts: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{escape(text)}</li>" for text in texts) + "</ul>"


def _kind_of(cells: Sequence[object]) -> str:
    """Return the class of a column, as an attribute."""
    if any(isinstance(cell, (int, float)) for cell in cells):
        return ' class="number"'
    if all(len(str(cell)) <= SHORT_CELL for cell in cells):
        return ' class="short"'
    return ' class="long"' if any(len(word) > LONGEST_WORD for cell in cells for word in str(cell).split()) else ""


def _cell(value: object, decimals: int) -> str:
    if value is None:
        return "–"
    return f"{value:.{decimals}f}" if isinstance(value, float) else escape(str(value))
