"""The tracks of a borehole: its logged soil, N and Fc."""

from __future__ import annotations

import numpy as np

from ...output.palettes import LOGGED_COLOURS
from ...soil.spt.names import shown_kind
from ...soil.spt.profile import BoreholeProfile
from ..canvas import INK
from .shared import GREY, Log

MOST_BLOWS = 50.0


def borehole_tracks(log: Log, profile: BoreholeProfile) -> None:
    """Add them from left to right."""
    tracks = log.tracks
    tracks.track("Soil\nas logged", ())
    for one in profile.column.strata:
        kind = shown_kind(one.unit)
        tracks.block(one.top, one.bottom, LOGGED_COLOURS[kind], one.unit, kind or "unknown")
    tracks.add(tracks.across([one.bottom for one in profile.column.strata], INK, 0.4, every=False))

    tracks.track("N\nas measured", (0, MOST_BLOWS / 2, MOST_BLOWS))
    log.as_before("n")
    tracks.curve(profile.n, GREY, "Ground that a test stands for")
    is_off_scale = profile.n > MOST_BLOWS
    tracks.dots(profile.n[profile.n <= MOST_BLOWS], profile.depth[profile.n <= MOST_BLOWS], INK, "N")
    tracks.dots(profile.n[is_off_scale], profile.depth[is_off_scale], INK, "N over 50, or refusal", ">")

    tracks.track("Fc\n(%)", (0, 50, 100))
    tracks.spans(*tracks.readings.spans(profile.doubtful), "Silt without Ip: only in the high end of LPI", "#fde9c8")
    tracks.curve(np.where(np.isnan(profile.fc_lab), profile.fc, np.nan), INK, "Fc assumed", 1.0, ":", order=5)
    tracks.curve(profile.fc_lab, INK, "Fc of the nearest sample")
    log.means("fc")
    log.laboratory_fines()
