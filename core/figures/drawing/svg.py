"""A drawing as SVG, which is quick to write and prints sharply. It needs no matplotlib."""

from __future__ import annotations

import base64
import re
from html import escape
from typing import Any

import numpy as np

from ..canvas import INK
from .marks import DASHES, Area, Backdrop, Dots, Drawing, Label, Line, Mark

FINE = 10.0
"""Units to a point. Whole numbers are short to write."""
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
_CORNERS = {
    "s": ((-1, -1), (1, -1), (1, 1), (-1, 1)),
    "^": ((0, -1), (1, 1), (-1, 1)),
    ">": ((-1, -1), (1, 0), (-1, 1)),
    "X": (
        *((-0.5, -1), (0, -0.5), (0.5, -1), (1, -0.5), (0.5, 0), (1, 0.5)),
        *((0.5, 1), (0, 0.5), (-0.5, 1), (-1, 0.5), (-0.5, 0), (-1, -0.5)),
    ),
}
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def as_svg(drawing: Drawing) -> str:
    """Return the text of an SVG file."""
    width, height = drawing.width, drawing.height
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width:.0f}pt" '
        f'height="{height:.0f}pt" viewBox="0 0 {FINE * width:.0f} {FINE * height:.0f}" fill="{INK}" '
        'font-family="Arial, Helvetica, Liberation Sans, sans-serif" stroke-linejoin="round">'
    ]
    if frame := drawing.frame:
        parts.append(f'<clipPath id="frame"><rect {_place(frame)}/></clipPath>')
    every = [*((mark, ' clip-path="url(#frame)"') for mark in drawing.framed), *((mark, "") for mark in drawing.marks)]
    hatches = sorted({mark.colour for mark, _ in every if isinstance(mark, Area) and mark.is_hatched})
    parts += (
        f'<pattern id="h{colour[1:]}" width="50" height="50" patternUnits="userSpaceOnUse">'
        f'<path d="M-10 10L10-10M0 50L50 0M40 60L60 40" stroke="{colour}" stroke-width="5"/></pattern>'
        for colour in hatches
    )
    parts += map(_backdrop, drawing.backdrops)
    parts += (_element(mark, clip) for mark, clip in sorted(every, key=lambda pair: pair[0].order))
    return "".join((*parts, "</svg>"))


def _place(box: Any) -> str:
    sizes = {"x": box.left, "y": box.top, "width": box.width, "height": box.height}
    return " ".join(f'{name}="{FINE * size:.0f}"' for name, size in sizes.items())


def _backdrop(backdrop: Backdrop) -> str:
    frame = backdrop.frame
    view = " ".join(f"{FINE * size:.0f}" for size in (frame.left, frame.top, frame.width, frame.height))
    return (
        f'<svg {_place(frame)} viewBox="{view}"><image {_place(backdrop.box)} preserveAspectRatio="none" '
        'opacity=".3" '  # pale, so that the classes over it match their key
        f'xlink:href="data:image/png;base64,{base64.b64encode(backdrop.png).decode()}"/></svg>'
    )


def _element(mark: Mark, clip: str) -> str:
    if isinstance(mark, Label):
        return _text(mark)
    if isinstance(mark, Line):
        width = FINE * mark.width
        dashes = " ".join(f"{width * part:.0f}" for part in DASHES[mark.style])
        look = f'fill="none" stroke="{mark.colour}" stroke-width="{width:.0f}" stroke-dasharray="{dashes or "none"}"'
        return f'<path d="{_path(mark.x, mark.y)}" {look}{clip}/>'
    if isinstance(mark, Area):
        fill = f"url(#h{mark.colour[1:]})" if mark.is_hatched else mark.colour[:7]
        opacity = int(mark.colour[7:] or "ff", 16) / 255
        return f'<path d="{_path(mark.x, mark.y)}" fill="{fill}" fill-opacity="{opacity:.2f}"{clip}/>'
    return (
        f'<path d="{_symbols(mark)}" fill="{mark.colour}" stroke="{INK}" stroke-width="{min(mark.size, 7):.0f}"{clip}/>'
    )


def _text(label: Label) -> str:
    x, y = round(FINE * label.x), round(FINE * label.y)
    look = f'font-size="{FINE * label.size:.0f}" text-anchor="{_ANCHORS[label.side]}"'
    if label.is_bold:
        look += ' font-weight="bold"'
    if label.has_halo:
        look += ' stroke="#ffffff" stroke-width="14" paint-order="stroke"'
    if label.is_upright:
        look += f' transform="rotate(-90 {x} {y})"'
    return f'<text x="{x}" y="{y}" {look}>{escape(_NOT_XML.sub(" ", label.text))}</text>'


def _path(x: Any, y: Any) -> str:
    """Each vertex is a step from the one before. After a move, further steps draw lines."""
    points = np.rint(FINE * np.column_stack((np.ravel(x), np.ravel(y))))
    is_known = np.isfinite(points).all(axis=1)
    starts = np.flatnonzero(np.roll(~is_known, 1)[is_known] | (np.flatnonzero(is_known) == 0))
    words = np.diff(points[is_known].astype(int), axis=0, prepend=0).ravel().tolist()
    for start in starts:
        words[2 * start] = f"m{words[2 * start]}"
    return ("%s " * len(words)) % tuple(words)


def _symbols(dots: Dots) -> str:
    radius = round(FINE * dots.size / 2)
    if dots.shape == "o":
        arc = f"a{radius} {radius} 0 1 0"
        outline = f"m-{radius} 0{arc} {2 * radius} 0{arc} -{2 * radius} 0"
    else:
        steps = np.diff(np.rint(radius * np.array(_CORNERS[dots.shape])).astype(int), axis=0, prepend=0)
        outline = "m" + " ".join(map(str, steps.ravel().tolist()))
    places = FINE * np.column_stack((dots.x, dots.y))
    return "".join(f"M{x:.0f} {y:.0f}{outline}z" for x, y in places[np.isfinite(places).all(axis=1)].tolist())
