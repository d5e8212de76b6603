"""Figures as files."""

from __future__ import annotations

import io
from collections.abc import Iterable
from typing import Any

from ..borehole import CPT
from ..errors import require
from ..liquefaction.assessment import Assessment
from ..soil.profile import SoilProfile
from .charts import plot_charts
from .logs.shared import profile_of


def figure_file(kind: str, figures: Iterable[Any]) -> bytes:
    """Return a ``pdf`` with a page for each figure, or the first figure as ``png`` or ``svg``."""
    stream = io.BytesIO()
    if kind == "pdf":
        with require("matplotlib.backends.backend_pdf", "Drawing").PdfPages(stream) as pages:
            for figure in figures:
                pages.savefig(figure, dpi=200)
    else:
        next(iter(figures)).savefig(stream, format=kind, dpi=200)
    return stream.getvalue()


def log_file(kind: str, log: Any, soil: SoilProfile | Assessment, name: str) -> bytes:
    """Return the figure of a log as a ``png`` picture, or as a ``pdf`` with a CPT's charts on a second page."""
    has_charts = kind == "pdf" and profile_of(soil).sounding.test == CPT
    return figure_file(kind, [log, plot_charts(soil, name)] if has_charts else [log])
