"""The parameters of the layers: between breaks, from a table of strata, or detected."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ....core.errors import LiqScreenError
from ....core.readers.side_tables import laboratory
from ....core.soil.detection import check_min_thickness
from ....core.soil.layers import layers_from_breaks
from ....core.text import grouped
from ....core.workflow.plan import Layering
from ...framework import parameters as p
from ...framework.arguments import Arguments
from ...framework.feedback import Feedback
from .. import tables


def layering_parameters() -> list[p.Parameter]:
    """The three ways to layers."""
    return [
        p.text("BREAKS", "Layer breaks (m)", "Rising depths. They give fields such as fc_2_5.", "0,2,5,10,20"),
        *tables.table_parameters(
            "STRATA", "Strata table", "Instead of breaks: cpt_id, top, bottom (m) and unit. Fields are named by unit."
        ),
        p.flag(
            "AUTO_LAYERS", "Detect layers from Ic and qt", "They go to the layers table; the points keep the breaks."
        ),
        *p.advanced(p.number("MIN_THICKNESS", "Thinnest detected layer (m)", "0.05 to 50.", 0.5)),
    ]


@dataclass(frozen=True)
class LayeringInput:
    """The layers, with the table of strata still to be read."""

    layering: Layering
    strata: tables.TableInput | None

    def load(self, log: Feedback) -> Layering:
        """Read the strata, if there are any."""
        if self.strata is None:
            return self.layering
        return replace(self.layering, strata=grouped(self.strata.rows(laboratory.STRATA, laboratory.strata_in, log)[0]))


def read_layering(arguments: Arguments) -> LayeringInput:
    """Return the layers."""
    breaks = layers_from_breaks(arguments.text("BREAKS"))
    strata = tables.read_table(arguments, "STRATA")
    thinnest = arguments.number("MIN_THICKNESS")
    detects = arguments.flag("AUTO_LAYERS")
    check_min_thickness(thinnest)
    if strata and detects:
        raise LiqScreenError("Give STRATA or AUTO_LAYERS, not both.")
    return LayeringInput(Layering(breaks, detect=thinnest if detects else None), strata)
