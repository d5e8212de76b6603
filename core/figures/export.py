"""A sounding's log as a file."""

from __future__ import annotations

import io
from collections.abc import Sequence

from ..errors import require
from ..liquefaction.assessment import Assessment
from ..samples import Stratum
from ..soil.profile import SoilProfile
from .charts import plot_charts
from .log import plot_log


def log_file(
    kind: str, result: SoilProfile | Assessment, layers: Sequence[Stratum], name: str, soil: SoilProfile | None = None
) -> bytes:
    """Return the log as a ``png`` picture, or as a ``pdf`` with the charts on a second page."""
    log, stream = plot_log(result, layers, name, soil), io.BytesIO()
    if kind == "png":
        log.savefig(stream, format="png", dpi=200)
    else:
        with require("matplotlib.backends.backend_pdf", "Drawing").PdfPages(stream) as pages:
            pages.savefig(log)
            pages.savefig(plot_charts(soil or result, name))
    return stream.getvalue()
