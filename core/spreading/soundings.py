"""What a row of liquefaction results brings to lateral spreading, and what is said of its displacement."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..arrays import known
from ..errors import LiqScreenError, explain
from ..liquefaction.consequences.coverage import FULL_COVERAGE
from ..liquefaction.consequences.deformation import ldi_above
from ..messages import Message, as_text, note, warning
from ..sounding import Sounding
from ..workflow.evaluate import evaluate, status_of
from ..workflow.result_rows import ResultRow
from ..workflow.settings import Settings
from . import zhang2004
from .zhang2004 import FACE_RATIOS, MAGNITUDES, MODELS, PGAS, SLOPES


@dataclass(eq=False)
class Index:
    """One sounding's lateral displacement index."""

    row: ResultRow
    ldi: float | None
    within_twice: dict[float, float] = field(default_factory=dict)
    """By the height of a face: the index without strain deeper than twice that."""
    messages: list[Message] = field(default_factory=list)

    def limit(self, heights: Sequence[float], recall: Callable[[ResultRow, Settings], Sounding]) -> None:
        """Work the index out again for each height. If that cannot be done, the whole of it stands, with a warning."""
        settings = self.row.hazard_settings
        try:
            if settings is None:
                raise LiqScreenError("its row has no stored settings")
            case = evaluate(recall(self.row, settings), settings).cases[0]
            if self.row.differs("ldi_cm", case.summary.ldi_cm):
                raise LiqScreenError("its readings no longer give the row's ldi_cm")
            self.within_twice = {height: ldi_above(case, 2.0 * height) for height in heights}
        except Exception as error:  # no sounding may stop the others
            self.messages.append(warning("not_limited", f"the whole LDI is used, not that above 2 H: {explain(error)}"))

    def for_height(self, height: float) -> float | None:
        """Return the index that counts for a face."""
        return self.within_twice.get(height, self.ldi)


def spread_row(index: Index, spread: zhang2004.Spread, at: int, slope: float, has_slopes: bool) -> dict[str, object]:
    """Return the fields of one sounding."""
    geometry = {"face_m": known(spread.face_m[at]), "slope_pct": known(slope)}
    if index.ldi is None:
        return {**geometry, "ld_stat": "failed", "ld_note": f"LDI is unknown: {index.row.text('liq_note') or 'NULL'}"}
    if geometry["face_m"] is None and geometry["slope_pct"] is None:
        return {"ld_stat": "failed", "ld_note": "neither its slope nor its distance to a face is known"}
    messages = [*_remarks(index, spread, at, slope, has_slopes), *index.messages]
    moved = known(spread.cm[at])
    is_bound = any(message.code in ("at_least", "ldi_partial", "slope_unknown") for message in messages)
    return {
        **geometry,
        "ld_cm": moved,
        "ld_model": MODELS[spread.model[at]],
        "ld_bound": None if moved is None else int(is_bound),
        "ld_stat": status_of(messages),
        "ld_note": as_text(messages),
    }


def _remarks(index: Index, spread: zhang2004.Spread, at: int, slope: float, has_slopes: bool) -> Iterator[Message]:
    if has_slopes and np.isnan(slope):
        yield warning("slope_unknown", "the slope is unknown here")
    if spread.model[at] == zhang2004.NONE:
        reasons = []
        if not np.isnan(spread.face_m[at]):
            reasons.append(f"beyond {FACE_RATIOS[1]:g} H from every face")
        if not np.isnan(slope):
            reasons.append(f"flatter than {SLOPES[0]:g} %")
        yield warning("out_of_range", f"outside the model's range ({' and '.join(reasons)}): unknown, which is not 0")
        return
    if spread.at_least[at]:
        why = f"steeper than {SLOPES[1]:g} %" if slope > SLOPES[1] else f"nearer than {FACE_RATIOS[0]:g} H to a face"
        yield warning("at_least", f"at least this much: the ground is {why}, the limit of the model")
    cover = index.row.number("lpi_cover")
    if cover is not None and cover < FULL_COVERAGE:
        yield warning("ldi_partial", f"at least this much: the sounding covers {int(cover)} % of the ground")
    settings = index.row.hazard_settings
    for one in settings.scenarios[:1] if settings else ():
        if not (MAGNITUDES[0] <= one.mw <= MAGNITUDES[1] and PGAS[0] <= one.pga <= PGAS[1]):
            yield note(
                "unfitted_earthquake", "the model was fitted to Mw 6.4–9.2 and 0.19–0.6 g, and this lies outside"
            )
