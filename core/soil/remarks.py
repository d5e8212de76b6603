"""What an engineer should be told about the interpretation of a sounding."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..arrays import Flags
from ..messages import Message, note, warning
from ..samples import Sample
from ..sounding import Sounding
from ..text import counted
from .density import d50_in_range
from .options import SoilOptions
from .thickness import Slices


def remarks_on(
    sounding: Sounding, gwt: float, options: SoilOptions, samples: Sequence[Sample], usable: Flags
) -> Iterator[Message]:
    """Yield the notes and warnings."""
    yield from _on_readings(sounding, usable)
    if gwt < 0:
        yield warning("free_water", f"the water depth of {gwt:g} m is taken as free water above the ground")
    if options.area_ratio is not None and sounding.qt is not None:
        yield note("area_ratio_unused", "AREA_RATIO is not applied where the source gives qt")
    if samples:
        yield from _on_samples(sounding, samples, usable)


def _on_readings(sounding: Sounding, usable: Flags) -> Iterator[Message]:
    depth = sounding.depth
    skipped = int(np.count_nonzero(~usable & (depth > 0)))
    if skipped:
        yield note("not_assessed", f"{counted(skipped, 'reading')} not assessed (void, or qt not above the overburden)")
    drifted = int(np.count_nonzero(usable & (sounding.fs <= 0)))
    if drifted:
        say = warning if drifted > 0.1 * depth.size else note
        yield say("zero_drift", f"{counted(drifted, 'reading')} with fs ≤ 0 taken as zero drift (Fr = 0.1 %)")
    if depth.size > 1 and depth[-1] - depth[0] > 0.5 * depth.size and np.median(np.diff(depth)) > 0.5:
        yield warning(
            "coarse_readings", "the readings are over 0.5 m apart: check the depth unit; thin layers are missed"
        )


def _on_samples(sounding: Sounding, samples: Sequence[Sample], usable: Flags) -> Iterator[Message]:
    slices = Slices.around(sounding.depth)
    used = sum(bool(sample.span and (slices.covering(*sample.span) & usable).any()) for sample in samples)
    idle = f", {len(samples) - used} at no reading" if used < len(samples) else ""
    yield note("samples_used", f"{counted(used, 'laboratory sample')} used{idle}")
    odd = sum(sample.d50 is not None and not d50_in_range(sample.d50) for sample in samples)
    if odd:
        yield warning("d50_ignored", f"D50 outside 0.005 to 2 mm ignored in {counted(odd, 'sample')}")
