"""All the settings behind one point's result. It is stored with the row, so that its log can be drawn again."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .errors import LiqScreenError
from .liquefaction.assessment import Assessment, assess
from .liquefaction.scenario import Scenario
from .readers.units import Units
from .samples import Sample, Stratum
from .soil.options import SoilOptions
from .soil.profile import SoilProfile, interpret
from .sounding import Sounding

FORMAT = 1


@dataclass(frozen=True)
class Recipe:
    """How to get from a point's attachment to its results."""

    gwt: float
    soil: SoilOptions = field(default_factory=SoilOptions)
    scenario: Scenario | None = None
    layers: tuple[Stratum, ...] = ()
    samples: tuple[Sample, ...] = ()
    units: Units = field(default_factory=Units)
    origin: Mapping[str, Any] = field(default_factory=dict)
    """Where the readings came from, as far as the row's own fields do not say."""

    def run(self, sounding: Sounding) -> tuple[SoilProfile, Assessment | None]:
        """Interpret a sounding and, if there is a scenario, assess it."""
        profile = interpret(sounding, self.gwt, self.soil, self.samples)
        return profile, None if self.scenario is None else assess(profile, self.scenario)

    def to_text(self) -> str:
        """Return compact JSON. Defaults are left out, so that it fits a Shapefile's 254 bytes where it can."""
        parts = {
            "soil": _changed(self.soil),
            "scenario": self.scenario and _changed(self.scenario),
            "layers": [[layer.top, layer.bottom, layer.unit][: 3 if layer.unit else 2] for layer in self.layers],
            "samples": [_changed(sample, ("cpt_id", "row", "x", "y")) for sample in self.samples],
            "units": _changed(self.units),
            "origin": dict(self.origin),
        }
        stored = {"format": FORMAT, "gwt": self.gwt, **{key: part for key, part in parts.items() if part}}
        return json.dumps(stored, ensure_ascii=False, separators=(",", ":"))

    @classmethod
    def from_text(cls, text: str) -> Recipe:
        """Return the recipe that ``to_text`` wrote."""
        try:
            stored = json.loads(text)
            newer = stored["format"] > FORMAT
            if not newer:
                return cls(
                    float(stored["gwt"]),
                    SoilOptions(**stored.get("soil", {})),
                    Scenario(**stored["scenario"]) if "scenario" in stored else None,
                    tuple(Stratum(*layer) for layer in stored.get("layers", ())),
                    tuple(Sample(**sample) for sample in stored.get("samples", ())),
                    Units(**stored.get("units", {})),
                    dict(stored.get("origin", {})),
                )
        except (ValueError, TypeError, KeyError) as error:
            raise LiqScreenError(
                "The settings stored with this point cannot be read. A Shapefile cuts them at 254 bytes: "
                "run the algorithm again into a GeoPackage."
            ) from error
        raise LiqScreenError("This layer was made by a later LiqScreen; update the plugin to draw its logs.")


def _changed(settings: Any, leave_out: tuple[str, ...] = ()) -> dict[str, Any]:
    defaults = vars(type(settings))  # a dataclass keeps each default on its class
    changed = (
        (name, value) for name, value in vars(settings).items() if name not in defaults or value != defaults[name]
    )
    return {name: value for name, value in changed if name not in leave_out}
