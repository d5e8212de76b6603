"""From a CPT or a borehole to its profile."""

from __future__ import annotations

from collections.abc import Sequence

from ..borehole import Borehole, FieldTest
from ..errors import LiqScreenError, check_range
from ..samples import Sample
from .cone import interpret_cone
from .options import WATER_DEPTH_RANGE, SoilOptions
from .profile import SoilProfile
from .spt.profile import interpret_borehole


def interpret(
    sounding: FieldTest,
    gwt: float | None = None,
    options: SoilOptions | None = None,
    samples: Sequence[Sample] = (),
) -> SoilProfile:
    """Interpret a CPT or a borehole. ``gwt`` is the water depth at testing in m; None takes the file's.

    >>> import liqscreen, numpy as np
    >>> depth = np.arange(1, 101) / 10
    >>> sand = liqscreen.Sounding("A", depth, qc=np.full(100, 4.0), fs=np.full(100, 25.0))
    >>> profile = liqscreen.interpret(sand, gwt=1.0, options=liqscreen.SoilOptions(unit_weight=18))
    >>> round(float(profile.sigma_eff[49]), 1)  # at 5 m: 5 × 18 − 4 × 9.81 kPa
    50.8
    """
    options = options or SoilOptions()
    where = sounding.source or sounding.id
    gwt = sounding.gwt if gwt is None else gwt
    if gwt is None:
        raise LiqScreenError(f"{where}: no water depth is stated; give gwt, in m.")
    check_range(f"{where}: the water depth", gwt, *WATER_DEPTH_RANGE, "m")
    for sample in samples:
        if sample.problem:
            raise LiqScreenError(sample.problem)

    if isinstance(sounding, Borehole):
        return interpret_borehole(sounding, gwt, options, tuple(samples))
    return interpret_cone(sounding, gwt, options, tuple(samples))
