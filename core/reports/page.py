"""An HTML page built from plain text: everything that goes in is escaped."""

from __future__ import annotations

import base64
from collections.abc import Callable, Iterable, Sequence
from html import escape
from pathlib import Path
from typing import Any

from ..errors import explain
from ..figures.canvas import as_png
from ..messages import Reporter
from ..text import counted, grouped, listed
from ..version import VERSION

_STYLE = """
body { font: 10.5pt/1.45 system-ui, "Segoe UI", "Noto Sans CJK JP", "Yu Gothic", "Hiragino Sans", sans-serif;
       color: #1a1a1a; background: #fff; max-width: 1100px; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 20pt; margin-bottom: .2em; } h2 { font-size: 13pt; border-bottom: 1px solid #999; margin-top: 1.6em; }
h2, h3 { break-after: avoid; } tr, img, li { break-inside: avoid; }
table { border-collapse: collapse; font-size: 9pt; margin: .6em 0; }
th, td { border-bottom: 1px solid #ddd; padding: .2em .5em; text-align: left; vertical-align: top;
         overflow-wrap: anywhere; }
th { border-bottom: 1.5px solid #555; overflow-wrap: normal; vertical-align: bottom; }
.number { text-align: right; } td.number, td.short { white-space: nowrap; }
img { max-width: 100%; display: block; margin: .6em 0; }
.warning { border-left: 4px solid #b2182b; background: #fdf0ec; padding: .4em .8em; }
footer { margin-top: 2em; font-size: 8.5pt; color: #555; }
@page { size: A4 landscape; margin: 12mm; }
@media print { body { margin: 0; max-width: none; } img { max-height: 175mm; }
               img:first-of-type { max-height: 125mm; } }
"""


class Page:
    """Add blocks in order, then ``save``."""

    def __init__(self, title: str) -> None:
        self._title = escape(title)
        self._blocks = [f"<h1>{self._title}</h1>"]
        self._missing: list[tuple[str, str]] = []

    def heading(self, text: str) -> None:
        """Start a section."""
        self._blocks.append(f"<h2>{escape(text)}</h2>")

    def text(self, text: str) -> None:
        """Add a paragraph."""
        self._blocks.append(f"<p>{escape(text)}</p>")

    def warnings(self, texts: Iterable[str]) -> None:
        """Add paragraphs that stand out."""
        self._blocks += [f'<p class="warning">{escape(text)}</p>' for text in texts]

    def items(self, texts: Iterable[str]) -> None:
        """Add a list."""
        self._blocks.append("<ul>" + "".join(f"<li>{escape(text)}</li>" for text in texts) + "</ul>")

    def table(self, headings: Sequence[str], rows: Iterable[Sequence[object]], decimals: int = 2) -> None:
        """Add a table. None shows as a dash."""
        rows = list(rows)
        numeric = [any(isinstance(row[i], (int, float)) for row in rows) for i in range(len(headings))]
        short = [all(len(str(row[i])) <= 34 for row in rows) for i in range(len(headings))]
        kinds = [' class="number"' if a else ' class="short"' if b else "" for a, b in zip(numeric, short)]
        head = "".join(f"<th{kind}>{escape(text)}</th>" for kind, text in zip(kinds, headings))
        body = "\n".join(
            "<tr>" + "".join(f"<td{kind}>{_cell(value, decimals)}</td>" for kind, value in zip(kinds, row)) + "</tr>"
            for row in rows
        )
        self._blocks.append(f"<table><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table>")

    def figure(self, draw: Callable[[], Any], description: str) -> None:
        """Add a figure, or say why it cannot be drawn."""
        try:
            image = base64.b64encode(as_png(draw())).decode("ascii")
        except Exception as error:  # the rest of the report is worth more
            self.warnings([f"{description} is missing: {explain(error)}"])
            self._missing.append((explain(error), description))
        else:
            self._blocks.append(f'<img alt="{escape(description)}" src="data:image/png;base64,{image}">')

    def save(self, path: str, log: Reporter) -> None:
        """Write the page as one file, and say which figures it lacks."""
        for cause, figures in grouped(self._missing).items():
            log.warn(f"The report lacks {counted(len(figures), 'figure')} ({listed(figures, 3)}): {cause}")
        html = (
            f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>{self._title}</title>\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f"<style>{_STYLE}</style></head><body>\n"
            + "\n".join(self._blocks)
            + f"\n<footer>LiqScreen {escape(VERSION)}</footer></body></html>\n"
        )
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_text(html, encoding="utf-8", errors="replace")


def _cell(value: object, decimals: int) -> str:
    if value is None:
        return "–"
    return f"{value:.{decimals}f}" if isinstance(value, float) else escape(str(value))
