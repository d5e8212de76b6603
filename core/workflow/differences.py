"""How two design cases differ, parameter by parameter."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..liquefaction.scenario import Scenario
from ..readers.units import PARAMETERS
from ..text import counted, in_words, listed
from .scenarios import partners
from .settings import DENSITY_OPTIONS, Settings


class Difference(NamedTuple):
    """One parameter, by its id, and its two values in words."""

    parameter: str
    old: str
    new: str
    scenario: str = ""
    """The name of the scenario that it belongs to, if it is one scenario's."""

    @property
    def subject(self) -> str:
        """The parameter with its scenario."""
        return f"{self.parameter} in {self.scenario}" if self.scenario else self.parameter


class Tally:
    """Differences, gathered over the points: each parameter once, with its values at the first point that has it."""

    def __init__(self) -> None:
        self._first: dict[str, tuple[str, Difference]] = {}
        self._varying: set[str] = set()
        self._counts: Counter[str] = Counter()

    def __bool__(self) -> bool:
        return bool(self._first)

    def add(self, name: str, found: Iterable[Difference]) -> None:
        """Count those of one point."""
        for one in dict.fromkeys(found):
            self._counts[one.subject] += 1
            if self._first.setdefault(one.subject, (name, one))[1] != one:
                self._varying.add(one.subject)

    def in_words(self, old: str, new: str) -> str:
        """Return them all, with a word before each of the two values."""
        parts = []
        for subject, (name, one) in self._first.items():
            example = f"at {name or 'the first'}, " if subject in self._varying else ""
            points = counted(self._counts[subject], "point")
            parts.append(f"{subject} for {points} ({example}{old} {one.old}; {new} {one.new})")
        return "; ".join(parts)


def soil_values(settings: Settings, auto: str = "auto") -> dict[str, Any]:
    """Return the soil options that are in force, by id. ``auto`` is the Fc relation that this word stands for."""
    values = {name.upper(): value for name, value in vars(settings.soil).items()}
    values["FC_METHOD"] = settings.soil.fines_name(auto)
    return values if values["FC_METHOD"] == "site" else {**values, "FC_A": None, "FC_B": None}


def in_soil(old: Settings, new: Settings) -> Iterator[Difference]:
    """Yield what differs in the soil options."""
    auto = "auto" if old.scenarios and new.scenarios else "kato"
    return _between(soil_values(old, auto), soil_values(new, auto))


def in_ground(old: Settings, new: Settings, with_density: bool = True) -> Iterator[Difference]:
    """Yield what differs in the water at testing, the soil options, the samples and the units of the readings."""
    if abs(old.gwt - new.gwt) > 1e-9:
        parameter = "GWT_FIELD" if "field" in (old.gwt_src, new.gwt_src) else "GWT"
        yield Difference(parameter, f"{old.gwt:g}", f"{new.gwt:g}")
    for difference in in_soil(old, new):
        if with_density or difference.parameter.lower() not in DENSITY_OPTIONS:
            yield difference
    if _samples(old) != _samples(new):
        count = counted(len(new.samples), "other sample" if old.samples else "sample")
        yield Difference("SAMPLES", counted(len(old.samples), "sample"), count if new.samples else "none")
    if old.origin.table == new.origin.table:
        yield from _between(_units(old), _units(new))


def in_layers(old: Settings, new: Settings) -> Iterator[Difference]:
    """Yield what differs in the layers, if both have some."""
    if old.layers and new.layers:
        if old.layers != new.layers:
            yield Difference(layers_parameter(old), layers_in_words(old), layers_in_words(new))
        if old.detect and new.detect:
            yield from _between({"MIN_THICKNESS": old.detect}, {"MIN_THICKNESS": new.detect})
        yield from _between({"AUTO_LAYERS": bool(old.detect)}, {"AUTO_LAYERS": bool(new.detect)})


def layers_parameter(settings: Settings) -> str:
    """Return the id of the parameter that gave the layers."""
    return "STRATA" if any(layer.unit for layer in settings.layers) else "BREAKS"


def layers_in_words(settings: Settings) -> str:
    """Return the breaks, or the strata with their depths."""
    layers = settings.layers
    if layers_parameter(settings) == "STRATA":
        return listed((f"{layer.unit} {layer.top:g}–{layer.bottom:g} m" for layer in layers), 4)
    return ",".join(dict.fromkeys(f"{depth:g}" for layer in layers for depth in (layer.top, layer.bottom)))


def in_earthquakes(old: Sequence[Scenario], new: Sequence[Scenario]) -> Iterator[Difference]:
    """Yield what the new scenarios drop or change of the old. One that is gone is held against the first new one."""
    later = partners([(one.name, one) for one in old], [(one.name, one) for one in new])
    if len(later) < len(old):
        parameter = "SCENARIOS" if any(one.name for one in old) else "PGA"
        yield Difference(parameter, shaking_in_words(old), shaking_in_words(new))
    for number, scenario in enumerate(old if new else ()):
        other = new[later[number]] if number in later else replace(new[0], pga=scenario.pga)
        yield from (one._replace(scenario=scenario.name) for one in in_scenario(scenario, other))


def in_scenario(old: Scenario, new: Scenario) -> Iterator[Difference]:
    """Yield what differs between two scenarios, but for their names."""
    return _between(scenario_values(old), scenario_values(new))


def scenario_values(scenario: Scenario) -> dict[str, Any]:
    """Return a scenario's settings, by id."""
    return {name.upper(): value for name, value in vars(scenario).items() if name != "name"}


def shaking_in_words(scenarios: Sequence[Scenario]) -> str:
    """Return each scenario's PGA, with its name."""
    return listed(f"{one.name} at {one.pga:g} g" if one.name else f"{one.pga:g} g" for one in scenarios) or "none"


def _between(old: dict[str, Any], new: dict[str, Any]) -> Iterator[Difference]:
    return (Difference(name, in_words(old[name]), in_words(new[name])) for name in old if old[name] != new[name])


def _units(settings: Settings) -> dict[str, str]:
    return {PARAMETERS[quantity]: unit for quantity, unit in vars(settings.reading.units).items()}


def _samples(settings: Settings) -> Counter[object]:
    return Counter(replace(sample, cpt_id="", row=0, x=None, y=None) for sample in settings.samples)
