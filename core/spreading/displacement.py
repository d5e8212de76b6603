"""The lateral displacement at each sounding of a site, in its worst scenario, and what is said of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, blank, known
from ..liquefaction.consequences.coverage import FULL_COVERAGE, LEAST_COVERAGE
from ..liquefaction.consequences.indices import INDEX_DEPTH
from ..messages import Message, as_text, note, warning
from ..output.rows import Row
from ..text import counted, grouped, listed
from ..workflow.evaluate import status_of
from ..workflow.scenarios import worst_of
from .soundings import SoundingLdi, labels_of
from .zhang2004 import FACE_RATIOS, MAGNITUDES, MODELS, NONE, PGAS, SLOPE, SLOPES, Face, Spread, is_too_steep, spread

_BOUNDING = ("at_least", "contradicted", "ldi_partial", "slope_unknown", "scenario_unknown")
"""The codes of the messages that make a displacement a lower bound."""
NO_SKILL = "that part of the model had no skill against 6,000 measured points in Christchurch"


@dataclass(frozen=True)
class Displacement:
    """How far the ground moves at one sounding. None is unknown."""

    face_m: float | None = None
    slope_pct: float | None = None
    cm: float | None = None
    by_face: float | None = None
    by_slope: float | None = None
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
            "ld_face": self.by_face,
            "ld_slope": self.by_slope,
            "ld_model": self.model,
            "ld_bound": None if self.cm is None else int(self.is_bound),
            "ld_stat": self.status,
            "ld_note": self.problem or as_text(self.messages),
        }


def displacements(
    soundings: Sequence[SoundingLdi], points: Array, faces: Sequence[Face], slope: Array | None = None
) -> list[Displacement]:
    """Return the displacement at each sounding, from its position in m and, if slopes are given, its slope in %."""
    slopes = blank(len(points)) if slope is None else slope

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
        by_face=known(np.fmax.reduce([spreads[one].by_face[at] for one in labels])),
        by_slope=known(np.fmax.reduce([spreads[one].by_slope[at] for one in labels])),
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
    if moved.too_near[at]:
        yield warning(
            "at_least",
            f"at least this much: the ground is nearer than {FACE_RATIOS[0]:g} H to a face, the model's limit",
        )
    if is_too_steep(slope):
        yield warning("too_steep", f"outside the model's range: the slope counts as {SLOPES[1]:g} %")
    if moved.model[at] == SLOPE and moved.cm[at] > 0:
        yield warning("slope_governs", f"the slope governs, and {NO_SKILL}")


def _on_scenarios(sounding: SoundingLdi, worst: str) -> Iterator[Message]:
    cover = min(
        (ldi.cover for ldi in sounding.cases.values() if ldi.cm is not None and ldi.cover is not None), default=100.0
    )
    is_cut = any(ldi.scenario and ldi.scenario.max_depth < INDEX_DEPTH for ldi in sounding.cases.values())
    if cover < (FULL_COVERAGE if is_cut else LEAST_COVERAGE):
        yield warning("ldi_partial", f"at least this much: the sounding covers {int(cover)} % of the ground")
    elif cover < FULL_COVERAGE:
        yield warning("partial_coverage", f"the sounding covers {int(cover)} % of the ground: the rest may add to this")
    if any(ldi.is_contradicted for ldi in sounding.cases.values()):
        yield warning("contradicted", "at least this much: a neighbour liquefies below the end that is taken as firm")
    if any(ldi.hangs_on_doubt for ldi in sounding.cases.values()):
        yield warning("ldi_partial", "at least this much: doubtful silt or an untested bed is left out")
    for label, ldi in sounding.cases.items():
        if ldi.cm is None:
            yield warning("scenario_unknown", f"at least this much: LDI is unknown in {label}: {ldi.problem}")
    ldi = sounding.cases[worst]
    if len(sounding.cases) > 1 or worst != "PGA":
        yield note("worst_scenario", f"the worst scenario here is {worst}, with an LDI of {ldi.cm:.0f} cm")
    one = ldi.scenario
    if one and not (MAGNITUDES[0] <= one.mw <= MAGNITUDES[1] and PGAS[0] <= one.pga <= PGAS[1]):
        yield note("unfitted_earthquake", "the model was fitted to Mw 6.4–9.2 and 0.19–0.6 g, and this lies outside")


def on_the_site(soundings: Sequence[SoundingLdi], moved: Sequence[Displacement]) -> Iterator[Message]:
    """Yield what a reader of the log must know of the points as a whole."""
    if outside := sum(not one.problem and one.cm is None for one in moved):
        points = counted(outside, "point")
        yield warning("out_of_range", f"{points} outside the model's range: ld_cm is NULL there, which is not 0.")
    if by_slope := sum(one.model == MODELS[SLOPE] and bool(one.cm) for one in moved):
        points = counted(by_slope, "point")
        yield warning("slope_governs", f"The slope governs at {points}, and {NO_SKILL}. ld_face has the other part.")
    lost = ((label, (one.name, one.cases[label].problem)) for one in soundings for label in one.unknown_cases)
    for label, where in grouped(lost).items():
        yield warning(
            "scenario_unknown",
            f"{label} is left out at {listed(name for name, _ in where)}, so the displacement there is only a lower "
            f"bound. At the first, {where[0][1].rstrip('.')}.",
        )
