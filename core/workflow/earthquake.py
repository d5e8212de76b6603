"""An earthquake of a run, and how each point gets its own scenario from it."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any

from ..borehole import CPT, SPT
from ..errors import LiqScreenError
from ..liquefaction.scenario import METHODS, Scenario
from .jobs import PointFields

OWN = "each point's own"
OF_THE_PLACE = frozenset(("pga", "gwt_eq", "base_depth"))
"""What may differ from point to point within one design case."""


@dataclass(frozen=True)
class Earthquake:
    """A scenario, of which a point's fields may replace the PGA, the water depth and the firm base."""

    scenario: Scenario
    has_pga: bool = True
    """False if only a field gives the PGA; the scenario's is then a placeholder."""
    pga_field: str = ""
    gwt_eq_field: str = ""
    gwt_eq_level: float | None = None
    """The water in the earthquake as a level. It comes after the field, and before the scenario's depth."""
    base_field: str = ""
    chosen: frozenset[str] = frozenset()
    """The scenario's attributes that the user has set. They override stored ones."""
    varying: frozenset[str] = frozenset()
    """For stored scenarios, the attributes that differ from point to point."""

    @classmethod
    def common_to(cls, scenarios: Iterable[Scenario]) -> Earthquake:
        """Return what stands for the stored scenarios of some points, in a caption."""
        first, *others = dict.fromkeys(scenarios)
        varying = (name for name, value in vars(first).items() if any(vars(one)[name] != value for one in others))
        return cls(first, varying=frozenset(varying))

    def over(self, stored: Earthquake) -> Earthquake:
        """Return it with a stored earthquake's settings wherever the user has set none."""
        scenario = replace(stored.scenario, **{name: getattr(self.scenario, name) for name in self.chosen})
        has_pga = self.has_pga or not self.pga_field
        return replace(self, scenario=scenario, has_pga=has_pga, varying=stored.varying - self.chosen)

    @property
    def label(self) -> str:
        """Its name or, if it has none, its PGA."""
        if self.scenario.name:
            return self.scenario.name
        return "PGA by field" if self.pga_field or "pga" in self.varying else f"PGA {self.scenario.pga:g} g"

    @property
    def unlike(self) -> str:
        """The parameters in which the points differ, though one design case would have them alike."""
        return ", ".join(sorted(name.upper() for name in self.varying - OF_THE_PLACE - {"name"}))

    def at(self, stated: PointFields, elevation: float | None) -> Scenario:
        """Return the scenario of one point."""
        own = {
            "pga": stated.pga.number() if self.pga_field else None,
            "gwt_eq": stated.gwt_eq.number() if self.gwt_eq_field else None,
            "base_depth": stated.base_depth.number(),
        }
        if own["pga"] is None and not self.has_pga:
            raise LiqScreenError("PGA_FIELD is empty for this point, and no constant PGA is given")
        if own["gwt_eq"] is None and self.gwt_eq_level is not None:
            if elevation is not None:
                own["gwt_eq"] = round(elevation - self.gwt_eq_level, 6)
            elif self.scenario.gwt_eq is None:
                raise LiqScreenError(
                    "GWT_EQ_LEVEL needs the ground level, which is not stated; give it, or GWT_EQ as well"
                )
        changes: dict[str, Any] = {name: value for name, value in own.items() if value is not None}
        return replace(self.scenario, **changes) if changes else self.scenario

    def sentences(self, tests: Collection[str] = (CPT,)) -> list[str]:
        """Return it in words, for a map or a report of some kinds of test."""
        scenario = self.scenario
        method = METHODS[scenario.method]
        if self.unlike:
            return [f"The earthquake is {OWN}: the points differ in {self.unlike}"]

        def own(name: str, text: str) -> str:
            return OWN if name in self.varying else text

        pga = _or_field(own("pga", f"{scenario.pga:g} g") if self.has_pga else "", self.pga_field)
        water = own("gwt_eq", "as at testing" if scenario.gwt_eq is None else f"{scenario.gwt_eq:g} m deep")
        if self.gwt_eq_level is not None:
            water = f"at level {self.gwt_eq_level:g} m" + ("" if scenario.gwt_eq is None else f", else {water}")
        label = method.label
        if SPT in tests and method.for_boreholes:
            label = (
                f"{label}; at boreholes, {method.for_boreholes.label}" if CPT in tests else method.for_boreholes.label
            )
        parts = [label, f"PGA {pga}"]
        if "mw" in method.options:
            parts.append(f"Mw {scenario.mw:g}")
        if "motion" in method.options:
            parts.append(f"Motion {scenario.motion}")
        parts.append(f"Water in the earthquake {_or_field(water, self.gwt_eq_field)}")
        if scenario.fill_height:
            parts.append(f"{scenario.fill_height:g} m of fill at {scenario.fill_weight:g} kN/m³")
        if "base_depth" in self.varying:
            parts.append(f"Firm ground assumed below {OWN} depth")
        elif scenario.base_depth is not None or self.base_field:
            base = "" if scenario.base_depth is None else f"{scenario.base_depth:g} m"
            parts.append(
                "Firm ground assumed below a depth "
                f"{'' if self.base_field else 'of '}{_or_field(base, self.base_field)}"
            )
        if scenario.below_end != "unknown":
            parts.append(f"Firm ground assumed below {'each sounding' if scenario.below_end == 'firm' else 'refusal'}")
        return parts


def _or_field(constant: str, name: str) -> str:
    if not name:
        return constant
    return f"from the field '{name}', else {constant}" if constant else f"from the field '{name}'"
