"""An HTML page built from plain text: everything that goes in is escaped."""

from __future__ import annotations

import base64
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from html import escape
from pathlib import Path
from typing import Any

from ..arrays import Progress
from ..errors import explain
from ..figures.canvas import REPORT_DPI, Pixels, as_pixels, as_png
from ..messages import Reporter
from ..text import counted, grouped, listed
from ..version import VERSION

_STYLE = """
body { font: 10pt/1.4 system-ui, "Segoe UI", "Noto Sans CJK JP", "Yu Gothic", "Hiragino Sans", sans-serif;
       color: #1a1a1a; background: #fff; max-width: 1100px; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 19pt; margin: 0 0 .3em; } h2 { font-size: 13pt; border-bottom: 1px solid #999; margin: 1.2em 0 .4em; }
h3 { font-size: 11pt; margin: 1em 0 .2em; } p, ul { margin: .4em 0; }
h2, h3 { break-after: avoid; } tr, figure, li { break-inside: avoid; }
table { border-collapse: collapse; font-size: 8.5pt; margin: .6em 0; }
th, td { border-bottom: 1px solid #ddd; padding: .15em .5em; text-align: left; vertical-align: top;
         overflow-wrap: anywhere; }
th { border-bottom: 1.5px solid #555; overflow-wrap: normal; vertical-align: bottom; }
.number { text-align: right; } td.number, td.short { white-space: nowrap; }
.block { display: flex; border: 1px solid #555; } .block div { flex: 1; padding: .3em .6em; overflow-wrap: anywhere; }
.block div + div { border-left: 1px solid #555; } .block small { display: block; color: #555; }
figure { margin: .5em 0; } figure.half { display: inline-block; width: 49%; margin: 0; }
img { max-width: 100%; display: block; } figcaption { font-size: 9pt; }
.warning { border-left: 4px solid #b2182b; background: #fdf0ec; padding: .3em .8em; }
footer { margin-top: 2em; font-size: 8.5pt; color: #555; }
@page { size: A4 landscape; margin: 12mm 12mm 14mm;
        @bottom-left { content: "RUNNING"; font: 8pt sans-serif; color: #555; }
        @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt sans-serif; color: #555; } }
@media print { body { margin: 0; max-width: none; } img { max-height: 160mm; } footer { display: none; }
               figure { margin: 0; } figure.half img, figure.low img { max-height: 85mm; }
               h2.page { break-before: page; margin-top: 0; } }
"""
LOW_FIGURE = 4.5
"""In inches: two such print on a page."""


class Page:
    """Add blocks in order, then ``save``."""

    def __init__(self, title: str, block: Sequence[tuple[str, str]] = ()) -> None:
        """``block`` has the labels and texts of the title block."""
        self._title = escape(title)
        self._running = " · ".join((title[:80], *(text for _, text in block[:2])))
        self._blocks = [f"<h1>{self._title}</h1>"]
        if block:
            cells = "".join(
                f"<div><small>{escape(label)}</small>{escape(text)}</div>"
                for label, text in (*block, ("Checked by", ""))
            )
            self._blocks.append(f'<div class="block">{cells}</div>')
        self._waiting: dict[int, tuple[Callable[[], Pixels], str, str]] = {}
        self._missing: list[tuple[str, str]] = []

    def heading(self, text: str, new_page: bool = False) -> None:
        """Start a section."""
        kind = ' class="page"' if new_page else ""
        self._blocks.append(f"<h2{kind}>{escape(text)}</h2>")

    def subheading(self, text: str) -> None:
        """Start a part of a section."""
        self._blocks.append(f"<h3>{escape(text)}</h3>")

    def text(self, text: str) -> None:
        """Add a paragraph."""
        self._blocks.append(f"<p>{escape(text)}</p>")

    def warnings(self, texts: Iterable[str]) -> None:
        """Add paragraphs that stand out."""
        self._blocks += [f'<p class="warning">{escape(text)}</p>' for text in texts]

    def items(self, texts: Iterable[str]) -> None:
        """Add a list."""
        self._blocks.append("<ul>" + "".join(f"<li>{escape(text)}</li>" for text in texts) + "</ul>")

    def table(
        self, headings: Sequence[str], rows: Iterable[Sequence[object]], decimals: int | Sequence[int] = 2
    ) -> None:
        """Add a table. None shows as a dash."""
        rows = list(rows)
        places = [decimals] * len(headings) if isinstance(decimals, int) else decimals
        numeric = [any(isinstance(row[i], (int, float)) for row in rows) for i in range(len(headings))]
        short = [all(len(str(row[i])) <= 34 for row in rows) for i in range(len(headings))]
        kinds = [' class="number"' if a else ' class="short"' if b else "" for a, b in zip(numeric, short)]
        head = "".join(f"<th{kind}>{escape(text)}</th>" for kind, text in zip(kinds, headings))
        body = "\n".join(
            "<tr>"
            + "".join(f"<td{kind}>{_cell(value, own)}</td>" for kind, value, own in zip(kinds, row, places))
            + "</tr>"
            for row in rows
        )
        self._blocks.append(f"<table><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table>")

    def figure(self, draw: Callable[[], Any], description: str, caption: str = "") -> None:
        """Keep a place for the matplotlib figure that a function returns."""
        self.picture(lambda: as_pixels(draw()), description, caption)

    def picture(self, draw: Callable[[], Pixels], description: str, caption: str = "") -> None:
        """Keep a place for a picture."""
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
                    packed[place] = helper.submit(
                        _figure, draw(), description, caption and f"Figure {numbered}. {caption}"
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
            + f"\n<footer>LiqScreen {escape(VERSION)}</footer></body></html>\n"
        )
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_text(html, encoding="utf-8", errors="replace")


def _figure(drawn: Pixels, description: str, caption: str) -> str:
    width, height = (side / REPORT_DPI for side in drawn[1])
    kind = "whole" if height >= LOW_FIGURE else "low" if width > 2 * height else "half"
    image = base64.b64encode(as_png(drawn)).decode("ascii")
    words = f"<figcaption>{escape(caption)}</figcaption>" if caption else ""
    return (
        f'<figure class="{kind}"><img alt="{escape(description)}" src="data:image/png;base64,{image}">{words}</figure>'
    )


def _cell(value: object, decimals: int) -> str:
    if value is None:
        return "–"
    return f"{value:.{decimals}f}" if isinstance(value, float) else escape(str(value))
