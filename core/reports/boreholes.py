"""What a report says of a site's boreholes: what is assumed of them, and how they agree with the CPTs."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..figures.checks import plot_one_to_one
from ..messages import Message, note, warning
from ..readers.folders import on_left_out
from ..site.kinds import NEAR, agreement_of
from ..site.site import Site
from ..soil.spt.remarks import FINES_ASSUMED
from ..text import counted
from .page import Page

LIMITS = (
    "At a borehole, each test stands for the ground halfway to the next in its stratum, and for at most 1.5 m each "
    "way. Logged clay, peat and rock count as safe. Silt without a plasticity index is only in the high end of LPI. "
    "Clay softening and dry settlement are not assessed there."
)


def on_boreholes(site: Site) -> Iterator[Message]:
    """Yield what holds for the site: tests that are left out, assumed Fc, and any disagreement of the two kinds."""
    for test, count in site.left_out.items():
        yield warning("tests_left_out", f"Of the folder's tests, {on_left_out(test, count)}.")
    boreholes = int(site.is_borehole.sum())
    if assumed := sum(any(text.code == FINES_ASSUMED for text in one.messages) for one in site.outcomes):
        yield note(
            FINES_ASSUMED,
            f"At {assumed} of {counted(boreholes, 'borehole')}, some Fc is assumed from the soil's name. The maps of "
            "Fc and density include those values.",
        )
    agreement = agreement_of(site)
    if agreement is None:
        return
    found = []
    if agreement.n_disagrees:
        found.append(f"in sand, measured N is usually {agreement.n_ratio:.2g} times the equivalent N of a CPT nearby")
    for case in filter(agreement.lpi_disagrees, site.governing_first):
        if gap := agreement.lpi[case]:
            where = f" in {site.label(case)}" if site.label(case) else ""
            found.append(
                f"the mean LPI{where} is {gap.boreholes:.1f} at {counted(gap.pairs, 'borehole')}, and {gap.cones:.1f} "
                f"at the nearest CPTs, usually {gap.distance:.0f} m away"
            )
    if found:
        yield warning(
            "kinds_disagree",
            f"The boreholes and the CPTs disagree: {'; '.join(found)}. The maps mix both, so a pattern may show the "
            "kind of test and not the ground. Check ENERGY_RATIO, Fc and the water.",
        )


def side_by_side(page: Page, site: Site) -> None:
    """Add the boreholes that lie near a CPT, if the site has both kinds."""
    agreement = agreement_of(site)
    if agreement is None:
        return
    page.subheading("Boreholes beside CPTs")
    if not agreement.pairs:
        page.text(
            f"No borehole lies within {NEAR:g} m of a CPT, so the two kinds cannot be checked against each other."
        )
        return
    caption = (
        f"Each borehole within {NEAR:g} m of a CPT. N is at 78 % energy, and is the mean over the tests at whose level "
        "both have sand. ≥ marks a lower bound."
    )
    headings = ["Borehole", "CPT", "Apart (m)", "Tests", "Measured N", "Equivalent N"]
    rows = [
        [
            *(site.names[point] for point in (one.borehole, one.cone)),
            one.distance,
            one.measured.size,
            *(float(n.mean()) if n.size else None for n in (one.measured, one.equivalent)),
        ]
        for one in agreement.pairs
    ]
    for case in site.governing_first:
        headings += (", ".join(filter(None, (f"LPI of the {kind}", site.label(case)))) for kind in ("borehole", "CPT"))
        lpi, is_bound = site.hazard("lpi", case), site.is_bound(case)
        for row, one in zip(rows, agreement.pairs):
            row += (f"≥ {lpi[point]:.1f}" if is_bound[point] else lpi[point] for point in (one.borehole, one.cone))
    page.table(headings, rows, 1, caption)
    measured, equivalent = (
        np.concatenate(own) for own in zip(*((one.measured, one.equivalent) for one in agreement.pairs))
    )
    if measured.size:
        draw = partial(
            plot_one_to_one,
            {"Sand": (equivalent, measured)},
            "Equivalent N of the CPT",
            "Measured N",
            max(50.0, equivalent.max()),
        )
        caption = "Measured N of the boreholes against the equivalent N of a CPT nearby, at 78 % energy."
        page.figure(draw, "The plot of measured against equivalent N", caption)
