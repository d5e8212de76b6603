"""What a point of a result layer brings to lateral spreading: its displacement index in each scenario."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from ..borehole import SPT
from ..errors import LiqScreenError, explain
from ..liquefaction.consequences.deformation import ldi_above
from ..liquefaction.consequences.ground import Ground
from ..liquefaction.method import Gives
from ..liquefaction.scenario import METHODS, Scenario
from ..messages import Message, note, warning
from ..output.points import ResultPoint
from ..workflow.evaluate import Result

MUCH_LDI = 5.0
"""In cm."""
MOST_STRAIN = 50.0
"""The limit of shear strain in the loosest sand, in %."""


@dataclass(frozen=True)
class Ldi:
    """The lateral displacement index of one sounding in one scenario."""

    cm: float | None
    cover: float | None = None
    """The share of the ground that it rests on, in %; None if that is not stated."""
    scenario: Scenario | None = None
    problem: str = ""
    """Why it is unknown."""
    within_twice: Mapping[float, float] = field(default_factory=dict)
    """By the height of a face: the index without strain deeper than twice that."""
    is_contradicted: bool = False
    """True if it counts on firm ground that a neighbour contradicts."""
    hangs_on_doubt: bool = False

    def for_height(self, height: float) -> float | None:
        """Return the index that counts for a face."""
        return self.within_twice.get(height, self.cm)


@dataclass(frozen=True)
class SoundingLdi:
    """One sounding's indices, by the labels of its scenarios."""

    name: str
    cases: Mapping[str, Ldi]
    messages: tuple[Message, ...] = ()

    @property
    def unknown_cases(self) -> list[str]:
        """The scenarios in which its index is unknown, if it is known in another."""
        unknown = [label for label, ldi in self.cases.items() if ldi.cm is None]
        return unknown if len(unknown) < len(self.cases) else []

    def case(self, label: str) -> Ldi:
        """Return the index in one scenario; an unknown one if the sounding lacks that."""
        return self.cases.get(label, Ldi(None))


def labels_of(soundings: Sequence[SoundingLdi]) -> list[str]:
    """Return the scenarios in which any sounding has an index."""
    return list(dict.fromkeys(label for one in soundings for label, ldi in one.cases.items() if ldi.cm is not None))


def sounding_ldi(point: ResultPoint, heights: Sequence[float] = ()) -> SoundingLdi:
    """Return a point's indices in its stored design case. With ``heights``, each is limited for such faces too."""
    evaluated = cache(point.evaluated)  # it reads the file and assesses every scenario
    cases = {one.label: _ldi(point, case, evaluated) for case, one in enumerate(point.scenarios)}
    found = SoundingLdi(point.name, cases or {"PGA": Ldi(None, problem=point.row.text("liq_note") or "NULL")})
    if point.test == SPT and any(ldi.cm for ldi in cases.values()):
        text = "a borehole's LDI rests on the strains of Idriss & Boulanger (2008), and the model was fitted to Zhang's"
        found = replace(found, messages=(note("other_strains", text),))
    if not (heights and any(ldi.cm for ldi in cases.values())):
        return found
    try:
        assessments = evaluated().cases
    except Exception as error:  # no sounding may stop the others
        whole = warning("not_limited", f"the whole LDI is used, not that above 2 H: {explain(error)}")
        return replace(found, messages=(whole, *found.messages))
    for (label, ldi), case in zip(list(cases.items()), assessments):
        if ldi.cm:
            cases[label] = replace(ldi, within_twice={height: ldi_above(case, 2.0 * height) for height in heights})
    return replace(found, cases=cases)


def _ldi(point: ResultPoint, case: int, evaluated: Callable[[], Result]) -> Ldi:
    scenario = point.scenarios[case].settings
    try:
        cm = point.value(case, "ldi_cm")
    except LiqScreenError as error:
        return Ldi(None, scenario=scenario, problem=f"the sounding cannot be assessed again ({error})")
    cover = point.value_if_known(case, "lpi_cover")
    if cm is not None:
        cover = point.row.number("lpi_cover") if cover is None else cover
        is_open = point.hangs_on_doubt(case) or _hangs_on_deep_doubt(point, case, cm, evaluated)
        return Ldi(cm, cover, scenario, is_contradicted=point.is_contradicted(case), hangs_on_doubt=is_open)
    if scenario and Gives.STRAINS not in METHODS[scenario.method].gives:
        return Ldi(None, cover, scenario, f"{scenario.method} does not define it")
    return Ldi(None, cover, scenario, point.row.text("liq_note") or "NULL")


def _hangs_on_deep_doubt(point: ResultPoint, case: int, cm: float, evaluated: Callable[[], Result]) -> bool:
    """Tell whether a borehole's doubtful silt and untested beds could add much. LDI counts deep ground in full."""
    if point.test != SPT:
        return False
    if point.value_if_known(case, "h_doubt") == 0 and point.value_if_known(case, "lpi_cover") == 100:
        return False
    try:
        assessment = evaluated().cases[case]
    except Exception:  # what cannot be checked stays in doubt
        return True
    top, bottom = Ground.of(assessment).untested
    worst = ldi_above(assessment.with_silt or assessment, math.inf) + MOST_STRAIN * float((bottom - top).sum())
    return worst > cm + max(MUCH_LDI, 0.1 * cm)
