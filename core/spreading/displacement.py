"""The lateral displacement at each sounding of a site, in its worst scenario, and what is said of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, known
from ..liquefaction.consequences.coverage import FULL_COVERAGE
from ..messages import Message, as_text, note, warning
from ..output.rows import Row
from ..workflow.evaluate import status_of
from ..workflow.scenarios import worst_of
from .soundings import SoundingLdi, labels_of
from .zhang2004 import FACE_RATIOS, MAGNITUDES, MODELS, NONE, PGAS, SLOPES, Face, Spread, spread

_BOUNDING = ("at_least", "ldi_partial", "slope_unknown", "scenario_unknown")
"""The codes of the messages that make a displacement a lower bound."""


@dataclass(frozen=True)
class Displacement:
    """How far the ground moves at one sounding. None is unknown."""

    face_m: float | None = None
    slope_pct: float | None = None
    cm: float | None = None
    model: str | None = None
    scenario: str = ""
    """The label of the scenario in which it moves most."""
    messages: tuple[Message, ...] = ()
    problem: str = ""
    """Why there is no result."""

    @property
    def is_bound(self) -> bool:
        """True if the ground may move more."""
        return any(message.code in _BOUNDING for message in self.messages)

    @property
    def status(self) -> str:
        """``ok``, ``warning`` or ``failed``."""
        return "failed" if self.problem else status_of(self.messages)

    def as_row(self) -> Row:
        """Return the fields of ``lateralspread``."""
        return {
            "face_m": self.face_m,
            "slope_pct": self.slope_pct,
            "ld_cm": self.cm,
            "ld_model": self.model,
            "ld_bound": None if self.cm is None else int(self.is_bound),
            "ld_stat": self.status,
            "ld_note": self.problem or as_text(self.messages),
        }


def displacements(
    soundings: Sequence[SoundingLdi], points: Array, faces: Sequence[Face], slope: Array | None = None
) -> list[Displacement]:
    """Return the displacement at each sounding, from its position in m and, if slopes are given, its slope in %."""
    slopes = np.full(len(points), np.nan) if slope is None else slope

    def in_scenario(label: str) -> Spread:
        def ldi_for(face: Face) -> Array:
            return np.array([one.case(label).for_height(face.height) for one in soundings], dtype=float)

        return spread(points, np.array([one.case(label).cm for one in soundings], dtype=float), slopes, faces, ldi_for)

    spreads = {label: in_scenario(label) for label in labels_of(soundings) or [""]}
    return [_at(one, spreads, at, slopes[at], slope is not None) for at, one in enumerate(soundings)]


def _at(sounding: SoundingLdi, spreads: dict[str, Spread], at: int, slope: float, has_slopes: bool) -> Displacement:
    labels = [label for label, ldi in sounding.cases.items() if ldi.cm is not None]
    if not labels:
        problem = f"LDI is unknown: {next(iter(sounding.cases.values())).problem}"
        return Displacement(known(next(iter(spreads.values())).face_m[at]), known(slope), problem=problem)
    worst = labels[worst_of([sounding.cases[one].scenario for one in labels], [spreads[one].cm[at] for one in labels])]
    moved = spreads[worst]
    if np.isnan(moved.face_m[at]) and np.isnan(slope):
        return Displacement(problem="neither its slope nor its distance to a face is known")
    messages = list(_on_geometry(moved, at, slope, has_slopes))
    if moved.model[at] != NONE:
        messages += _on_scenarios(sounding, worst)
    return Displacement(
        face_m=known(moved.face_m[at]),
        slope_pct=known(slope),
        cm=known(moved.cm[at]),
        model=MODELS[moved.model[at]],
        scenario=worst,
        messages=(*messages, *sounding.messages),
    )


def _on_geometry(moved: Spread, at: int, slope: float, has_slopes: bool) -> Iterator[Message]:
    if has_slopes and np.isnan(slope):
        yield warning("slope_unknown", "the slope is unknown here")
    if moved.model[at] == NONE:
        reasons = []
        if not np.isnan(moved.face_m[at]):
            reasons.append(f"beyond {FACE_RATIOS[1]:g} H from every face")
        if not np.isnan(slope):
            reasons.append(f"flatter than {SLOPES[0]:g} %")
        yield warning("out_of_range", f"outside the model's range ({' and '.join(reasons)}): unknown, which is not 0")
    elif moved.at_least[at]:
        why = f"steeper than {SLOPES[1]:g} %" if slope > SLOPES[1] else f"nearer than {FACE_RATIOS[0]:g} H to a face"
        yield warning("at_least", f"at least this much: the ground is {why}, the limit of the model")


def _on_scenarios(sounding: SoundingLdi, worst: str) -> Iterator[Message]:
    cover = min(
        (ldi.cover for ldi in sounding.cases.values() if ldi.cm is not None and ldi.cover is not None), default=100.0
    )
    if cover < FULL_COVERAGE:
        yield warning("ldi_partial", f"at least this much: the sounding covers {int(cover)} % of the ground")
    for label, ldi in sounding.cases.items():
        if ldi.cm is None:
            yield warning("scenario_unknown", f"at least this much: LDI is unknown in {label}: {ldi.problem}")
    ldi = sounding.cases[worst]
    if len(sounding.cases) > 1 or worst != "PGA":
        yield note("worst_scenario", f"the worst scenario here is {worst}, with an LDI of {ldi.cm:.0f} cm")
    one = ldi.scenario
    if one and not (MAGNITUDES[0] <= one.mw <= MAGNITUDES[1] and PGAS[0] <= one.pga <= PGAS[1]):
        yield note("unfitted_earthquake", "the model was fitted to Mw 6.4–9.2 and 0.19–0.6 g, and this lies outside")
