"""What is to be worked out at every point, from the parameters and their tables."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ....core.workflow.design_case import check_one_site, with_stored_settings
from ....core.workflow.plan import Plan
from ...framework.arguments import Arguments
from ...framework.feedback import Feedback
from ...framework.layers import FieldChoice, attribute
from ..soundings.source import Source
from .dialog import read_dialog
from .earthquake import read_earthquakes
from .samples import SamplesInput, read_samples
from .soil import read_soil_options
from .strata import LayeringInput


@dataclass(frozen=True)
class PlanInput:
    """A plan whose samples and strata are still to be read."""

    plan: Plan
    samples: SamplesInput | None
    layering: LayeringInput | None

    def load(self, source: Source, log: Feedback) -> Plan:
        """Read the tables, and the settings stored with the points."""
        samples = self.samples.by_sounding(source, log) if self.samples else {}
        plan = replace(self.plan, samples=samples, layering=self.layering.load(log) if self.layering else None)
        return with_stored_settings(plan, source.stored(), source.uses_stored)

    def load_for_site(self, source: Source, log: Feedback) -> Plan:
        """Do the same for a run that maps or cuts through its points, which must then share their scenarios."""
        plan = self.load(source, log)
        column = FieldChoice("", "scenario", is_default=True).index_in(source.fields)
        check_one_site(plan, (str(attribute(point.feature, column) or "") for point in source.points))
        return plan


def read_plan(arguments: Arguments, layering: LayeringInput | None = None) -> PlanInput:
    """Return the plan for some layers: the soil settings, the samples, and any earthquakes."""
    dialog = read_dialog(arguments)
    plan = Plan(
        read_soil_options(arguments),
        arguments.number("GWT"),
        tuple(read_earthquakes(arguments)) if dialog.template else (),
        gwt_level=arguments.number("GWT_LEVEL"),
        dialog=dialog,
    )
    return PlanInput(plan, read_samples(arguments), layering)
