"""What is to be worked out at every point, from the parameters and their tables."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ....core.workflow.earthquake import Earthquake
from ....core.workflow.plan import Plan
from ...framework.arguments import Arguments
from ...framework.feedback import Feedback
from ..soundings.source import Source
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
        """Read the tables."""
        samples = self.samples.by_sounding(source, log) if self.samples else {}
        return replace(self.plan, samples=samples, layering=self.layering.load(log) if self.layering else None)


def read_plan(
    arguments: Arguments, earthquakes: Sequence[Earthquake] = (), layering: LayeringInput | None = None
) -> PlanInput:
    """Return the plan for some earthquakes and layers, with the soil settings and the samples."""
    plan = Plan(
        read_soil_options(arguments),
        arguments.number("GWT"),
        tuple(earthquakes),
        gwt_level=arguments.number("GWT_LEVEL"),
    )
    return PlanInput(plan, read_samples(arguments), layering)
