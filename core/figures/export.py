"""A sounding's log as a file."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import require
from ..liquefaction.assessment import Assessment
from ..samples import Stratum
from ..soil.profile import SoilProfile
from .charts import plot_charts
from .log import plot_log


def save_log(
    path: str, result: SoilProfile | Assessment, layers: Sequence[Stratum], name: str, soil: SoilProfile | None = None
) -> None:
    """Write the log as a PNG picture or, for a name that ends in .pdf, as a PDF with the charts on a second page."""
    log = plot_log(result, layers, name, soil)
    if not path.lower().endswith(".pdf"):
        log.savefig(path, format="png", dpi=200)
        return
    with require("matplotlib.backends.backend_pdf", "Drawing").PdfPages(path) as pages:
        pages.savefig(log)
        pages.savefig(plot_charts(soil or result, name))
