"""What a report says of the treatment and the lateral spreading that its points carry."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..output.columns import SPREADING, TREATMENT
from ..site.site import Site
from ..text import counted
from .tables import ReportTable

TITLES = {TREATMENT: "Treatment", SPREADING: "Lateral spreading"}
CAPTIONS = {
    TREATMENT: "The first estimate of 'Size a ground treatment', for the worst scenario at each sounding; the deepest "
    "first. The points do not store their targets: 'LPI left' is that of the ground below the depth of treatment, by "
    "this run. The ratio ignores heave, so it is a lower bound. This is no design.",
    SPREADING: "The displacement of 'Lateral spreading', after Zhang et al. (2004), for the worst scenario at each "
    "sounding; the greatest first. ≥ marks a lower bound. A dash is outside the model's range, and is not 0. Where the "
    "slope governs, the model had no skill against the one survey at hand.",
}
NUMBERS = {
    TREATMENT: {"z_treat": "Depth (m)", "as_pct": "Replacement ratio (%)", "spacing_m": "Pile spacing (m)"},
    SPREADING: {"ld_cm": "Displacement (cm)", "face_m": "To the face (m)", "slope_pct": "Slope (%)"},
}
NOTES = {TREATMENT: "trt_note", SPREADING: "ld_note"}


def in_brief(site: Site) -> Iterator[str]:
    """Yield a sentence for each step that has run, and one if its results are of another design case."""
    for step, title in TITLES.items():
        results = site.earlier_of(step).values()
        values = [value for one in results if (value := one.number(step)) is not None]
        if values and step == TREATMENT:
            yield from _on_treatment(site, values)
        elif values:
            at_least = "at least " if any(one.number("ld_bound") for one in results) else ""
            yield f"Lateral spreading reaches {at_least}{max(values):.0f} cm."
        if unknown := sum(one.row is not None for one in results) - len(values):
            yield f"The {title.lower()} is unknown at {counted(unknown, 'sounding')}."
        if outdated := sum(one.row is None for one in results):
            where = counted(outdated, "sounding")
            yield f"The {title.lower()} at {where} was worked out for another design case, and is left out."


def _on_treatment(site: Site, depths: Sequence[float]) -> Iterator[str]:
    lpi_left = {point: one.lpi_left for point, one in site.earlier_of(TREATMENT).items() if one.lpi_left is not None}
    is_open = [site.is_bound(case) | np.isnan(site.numbers("lpi", case)) for case in site.cases]
    bounds = int(np.any(is_open, axis=0)[list(lpi_left)].sum())
    left = f"an LPI of up to {max(lpi_left.values()):.1f}"
    if needed := sum(depth > 0 for depth in depths):
        yield f"Treatment is needed at {counted(needed, 'sounding')}, to {max(depths):.1f} m deep. It leaves {left}."
    else:
        yield f"The measured ground meets the target that was set for treatment, with {left}."
    if bounds:
        yield f"At {counted(bounds, 'sounding')} LPI is a lower bound or unknown, so more treatment may be needed."


def holds(site: Site, step: str) -> bool:
    """Tell whether any result of a step is of this design case."""
    return any(one.row for one in site.earlier_of(step).values())


def table_of(site: Site, step: str) -> ReportTable | None:
    """Return the results of one step that hold for this run; None without any."""
    results = {point: one for point, one in site.earlier_of(step).items() if one.row}
    rows = []
    for point, one in sorted(results.items(), key=lambda pair: -(pair[1].number(step) or 0.0)):
        first, *others = map(one.number, NUMBERS[step])
        lead = f"≥ {first:.0f}" if step == SPREADING and first is not None and one.number("ld_bound") else first
        governs = one.row.text("ld_model") or None if one.row and step == SPREADING else None
        note = one.row.text(NOTES[step]) if one.row else ""
        rows.append((site.outcomes[point].name, lead, *others, one.lpi_left, governs, note))
    headings = ("Sounding", *NUMBERS[step].values(), "LPI left", "Governed by", "Note")
    places = (0, 1, 1, 1, 1) if step == TREATMENT else (0, 0, 0, 1)
    return ReportTable.of_rows(TITLES[step], headings, rows, places).without_empty() if rows else None
