"""LiqScreen: spatial liquefaction screening from cone penetration tests and boreholes.

These names are the console API. They import without QGIS; see docs/api.md.
"""

from __future__ import annotations

from typing import Any

from .core.borehole import Borehole
from .core.errors import LiqScreenError, ReadError
from .core.figures.charts import plot_charts
from .core.figures.logs.log import plot_log
from .core.figures.logs.shared import LogExtras
from .core.liquefaction.assessment import Assessment, assess
from .core.liquefaction.scenario import Scenario
from .core.readers import read, read_all, read_boreholes
from .core.readers.units import Units
from .core.samples import Sample, Stratum
from .core.soil.detection import detect_layers
from .core.soil.interpretation import interpret
from .core.soil.layers import layer_means, layers_from_breaks
from .core.soil.options import SoilOptions
from .core.soil.profile import SoilProfile
from .core.sounding import Sounding
from .core.version import VERSION

__version__ = VERSION
__all__ = [
    "Assessment",
    "Borehole",
    "LiqScreenError",
    "LogExtras",
    "ReadError",
    "Sample",
    "Scenario",
    "SoilOptions",
    "SoilProfile",
    "Sounding",
    "Stratum",
    "Units",
    "assess",
    "detect_layers",
    "interpret",
    "layer_means",
    "layers_from_breaks",
    "plot_charts",
    "plot_log",
    "read",
    "read_all",
    "read_boreholes",
]


def classFactory(iface: Any) -> Any:
    """Return the plugin. QGIS calls this; ``iface`` is None in qgis_process."""
    from .plugin import LiqScreenPlugin

    return LiqScreenPlugin(iface)
