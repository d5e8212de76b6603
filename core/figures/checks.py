"""The plots by which a surface or a calibration is judged."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..arrays import Array
from ..soil.calibration import Calibration
from ..soil.fines import PUBLISHED
from ..spatial.surface import Surface
from ..spatial.validation import BAND
from .canvas import BLUE, INK, RED, label_axes, new_figure

_LAW_COLOURS = {"kato": BLUE, "sanematsu": "#e08214", "site": RED}


def _one_to_one(axes: Any, x: Array, y: Array, limits: tuple[float, float]) -> None:
    axes.plot(limits, limits, color=INK, linewidth=0.7)
    axes.plot(x, y, "o", color=BLUE, markersize=4 if len(x) < 300 else 2, alpha=0.75, markeredgewidth=0)
    axes.set(xlim=limits, ylim=limits, aspect="equal")


def plot_validation(surface: Surface, title: str) -> Any:
    """Return the leave-one-out scatter and, for kriging, the variogram and the standardised residuals."""
    check, variogram = surface.validation, surface.variogram
    kriged = variogram is not None and variogram.sill > 0
    figure = new_figure(11 if kriged else 4.5, 3.9)
    panels = figure.subplots(1, 3 if kriged else 1, squeeze=False)[0]
    both = np.concatenate((check.observed, check.predicted))
    margin = 0.05 * (np.ptp(both) or 1.0)
    _one_to_one(panels[0], check.observed, check.predicted, (both.min() - margin, both.max() + margin))
    label_axes(panels[0], f"Observed {title}", "Predicted from the others", "Leave-one-out")
    if variogram is not None and kriged:
        bins = surface.empirical
        lags = np.linspace(0, 1.05 * (bins.lag[-1] if bins else variogram.range), 200)
        panels[1].plot(lags, variogram(lags), color=RED, label=f"{variogram.model} model")
        if bins:
            panels[1].scatter(
                bins.lag,
                bins.gamma,
                8 + 70 * np.sqrt(bins.pairs / bins.pairs.max()),
                BLUE,
                label="data, sized by pairs",
            )
        panels[1].set(xlim=(0, None), ylim=(0, None))
        panels[1].legend(fontsize=8, loc="lower right")
        label_axes(panels[1], "Lag (m)", "Semivariance", "Variogram")
        scores = np.clip(check.residual / np.maximum(check.error, 1e-150), -4, 4)
        panels[2].hist(scores, np.linspace(-4, 4, 17), color=BLUE, alpha=0.75)
        for edge in (-BAND, BAND):
            panels[2].axvline(edge, color=RED, linewidth=0.8)
        label_axes(panels[2], "Residual / standard error", "Places", "Residuals and the 95 % band")
    figure.tight_layout()
    return figure


def plot_fines(study: Calibration) -> Any:
    """Return laboratory Fc against Ic, with the formulas that use this Ic."""
    figure = new_figure(7.0, 4.6)
    axes = figure.subplots()
    ic = np.linspace(1.0, max(4.0, study.ic.max()), 200)
    for name, law in {**PUBLISHED, "site": study.law}.items():
        if law is not None and not law.on_qtn:
            axes.plot(ic, law(ic), color=_LAW_COLOURS[name], label=name, linewidth=2 if name == "site" else 1)
    straddles = np.array([pair.straddles for pair in study.used])
    for chosen, face, label in ((~straddles, INK, "sample"), (straddles, "white", "straddles a boundary")):
        if chosen.any():
            axes.plot(study.ic[chosen], study.fc[chosen], "o", ms=5, mfc=face, mec=INK, label=label, clip_on=False)
    axes.set(xlim=(min(1.0, study.ic.min()), ic[-1]), ylim=(0, 100))
    axes.legend(fontsize=8, loc="upper left")
    label_axes(axes, "Ic on Qt", "Laboratory Fc (%)")
    figure.tight_layout()
    return figure


def plot_one_to_one(series: dict[str, tuple[Array, Array]], x: str, y: str, high: float = 100.0) -> Any:
    """Return a 1:1 plot from 0 for each titled pair of measured and estimated values."""
    figure = new_figure(2.8 * len(series), 3.1)
    for axes, (title, (measured, estimated)) in zip(figure.subplots(1, len(series), squeeze=False)[0], series.items()):
        _one_to_one(axes, measured, estimated, (-0.02 * high, 1.02 * high))
        label_axes(axes, x, y, title)
    figure.tight_layout()
    return figure
