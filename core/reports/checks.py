"""The reports of ``interpolate`` and ``calibratefines``."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..figures.checks import plot_fines, plot_one_to_one, plot_validation
from ..messages import warnings_in
from ..output.maps import Map
from ..output.rows import pair_row
from ..soil.calibration import Calibration, SamplePair
from ..soil.fines import PUBLISHED
from .page import Page

SURFACE_LIMITS = (
    "The standard error and the probability are for a new sounding at that place, nugget included. They take the "
    "errors as normal and equally large everywhere, which a skewed index such as LPI meets only roughly. A fitted "
    "variogram is chosen and scaled on the same leave-one-out errors, so with few points the figures flatter it."
)


def surface_report(found: Map) -> Page:
    """Return the validation report of one surface."""
    surface, grid, title = found.surface, found.sampled.grid, found.fitted.title
    page = Page(f"Interpolation of {title}")
    check = surface.validation
    page.warnings(warnings_in(found.messages))
    page.text(check.describe())
    page.figure(lambda: plot_validation(surface, title), "The validation plot")
    page.heading("Settings and data")
    options = surface.options
    rows = [
        ("Method", options.method),
        ("Neighbours", "1" if options.method == "nearest" else str(options.neighbors)),
        ("Variogram", surface.variogram and str(surface.variogram)),
        ("Anisotropy", f"ratio {options.anisotropy.ratio:g}, azimuth {options.anisotropy.azimuth:g}°"),
        ("Points used", f"{surface.places.counts.sum()} at {surface.places.counts.size} places"),
        ("Points skipped (NULL, or no position)", str(surface.skipped)),
        ("Grid", f"{grid.columns} × {grid.rows} cells of {grid.cell:g} m"),
        ("Values held within", "{:g} to {:g}".format(*surface.bounds)),
        *((f"Class {code}", label) for code, label in surface.classes.items()),
    ]
    page.table(("Item", "Value"), rows)
    if surface.variogram:
        page.text(SURFACE_LIMITS)
    return page


def calibration_report(study: Calibration, pairs: Sequence[SamplePair], skip_straddling: bool) -> Page:
    """Return the report of a fines calibration."""
    page = Page("Calibration of the fines content")
    page.warnings(study.warnings)
    page.text(study.advice)
    r = "undefined" if study.r is None else f"{study.r:.3f}"
    straddling = sum(pair.straddles for pair in pairs)
    page.text(
        f"{len(study.used)} of {len(pairs)} samples are used; the correlation of Ic with Fc is r = {r}. "
        f"{straddling} straddle a layer boundary, and are {'left out' if skip_straddling else 'kept'}."
    )
    page.heading("Formulas")
    names = {name: "site (leave-one-out)" if name == "site" else name for name in study.scores}
    quoted = {name: law.error for name, law in PUBLISHED.items()}
    rows = [(names[name], score.bias, score.error, quoted.get(name)) for name, score in study.scores.items()]
    page.table(("Formula", "Bias (points)", "Standard error here (points)", "As published (points)"), rows, 1)
    if study.law:
        page.text(f"Site law: FC_A = {study.law.a:.5g}, FC_B = {study.law.b:.5g}, FC_SE = {study.law.error:.3g}.")
    page.figure(lambda: plot_fines(study), "The plot of Fc against Ic")
    series = {names[name]: (study.fc, score.estimate) for name, score in study.scores.items()}
    page.figure(lambda: plot_one_to_one(series, "Laboratory Fc (%)", "Estimated Fc (%)"), "The 1:1 plots")
    _grading(page, study)
    page.heading("Samples")
    columns = {"cpt_id": "Sounding", "row": "Row", "top": "Top (m)", "bottom": "Bottom (m)", "distance": "Distance (m)"}
    columns.update(
        z_gap="Vertical gap (m)", ic="Ic", fc="Laboratory Fc (%)", straddles="Straddles", used="Used", note="Note"
    )
    listed = (pair_row(pair, study.law, skip_straddling) for pair in pairs)
    page.table(list(columns.values()), ([row.get(name) for name in columns] for row in listed))
    return page


def _grading(page: Page, study: Calibration) -> None:
    graded = [pair for pair in study.used if None not in (pair.sample.sand, pair.sample.silt, pair.sample.clay)]
    if not graded:
        return
    measured = np.array([(pair.sample.sand, pair.sample.silt, pair.sample.clay) for pair in graded]).T
    fuzzy = np.array([pair.memberships for pair in graded]).T
    series = dict(zip(("Sand", "Silt", "Clay"), zip(measured, fuzzy)))
    page.heading("Fuzzy memberships beside the grading")
    page.text(
        "Memberships are not a grading: expect sand too low and silt too high. They decide no liquefaction check."
    )
    rows = [
        (name, float(lab.mean()), float(cpt.mean()), float((cpt - lab).mean())) for name, (lab, cpt) in series.items()
    ]
    page.table(("Fraction", "Laboratory mean (%)", "Membership mean (%)", "Bias (points)"), rows, 1)
    page.figure(
        lambda: plot_one_to_one(series, "Laboratory fraction (%)", "Fuzzy membership (%)"), "The membership plots"
    )
