"""The tracks of a CPT: its readings, and the soil that they show."""

from __future__ import annotations

import numpy as np

from ...liquefaction.assessment import Assessment
from ...output.palettes import CLASS_COLOURS, ZONE_COLOURS
from ...soil.behaviour import IC_BOUNDS
from ...soil.cone import ConeProfile
from ..canvas import BLUE
from .shared import GREEN, Log
from .tracks import halves, round_limit


def cone_tracks(log: Log, profile: ConeProfile, case: Assessment | None) -> None:
    """Add them from left to right."""
    _readings(log, profile)
    _behaviour(log, profile)
    _fines(log, profile, case)
    log.tracks.track("Fuzzy\n(%)", (0, 50, 100))
    edge = np.zeros(profile.depth.size)
    for share, name, colour in zip(profile.memberships, ("Sand", "Silt", "Clay"), CLASS_COLOURS.values()):
        log.tracks.band(edge, edge + share, colour, f"{name} membership")
        edge = edge + share


def _readings(log: Log, profile: ConeProfile) -> None:
    tracks, u2, needed = log.tracks, profile.sounding.u2, log.extras.qt_needed
    is_short = np.zeros(profile.qt.size, bool) if needed is None else needed > profile.qt
    # Dense sand would dwarf the acceptance line.
    highest = profile.qt if needed is None or not is_short.any() else np.where(is_short, 1.5 * needed, np.nan)
    tracks.track("qt\n(MPa)", halves(round_limit(highest[log.shown], 2.0)))
    log.as_before("qt")
    if needed is not None:
        tracks.curve(needed, GREEN, "qt needed", 1.2)
    tracks.curve(profile.qt)
    tracks.track("fs\n(kPa)", halves(round_limit(profile.sounding.fs[log.shown], 20.0)))
    tracks.curve(profile.sounding.fs)
    if u2 is not None and not np.isnan(u2).all():
        high = round_limit(np.fmax(u2, profile.u0)[log.shown], 50.0)
        tracks.track("u2\n(kPa)", halves(high) if np.nanmin(u2) > -5 else (-high / 2, 0, high))
        tracks.curve(profile.u0, BLUE, "Hydrostatic", 0.9, ":")
        tracks.curve(u2)


def _behaviour(log: Log, profile: ConeProfile) -> None:
    tracks = log.tracks
    tracks.track("Ic\nand zone", (1, 2, 3, 4))
    edges = (1.0, *IC_BOUNDS, 4.0)
    for zone, low, high in zip(range(7, 1, -1), edges, edges[1:]):
        tracks.stripe(low, high, ZONE_COLOURS[zone] + "66", str(zone))
    log.as_before("ic")
    tracks.curve(profile.ic)
    log.means("ic")


def _fines(log: Log, profile: ConeProfile, case: Assessment | None) -> None:
    tracks = log.tracks
    law = profile.options.fines_law("kato")
    tracks.track("Fc\n(%)", (0, 50, 100))
    if law.error:
        tracks.band(
            profile.estimated_fines(law, -1.0), profile.estimated_fines(law, 1.0), "#c6dbef", "Fc ± standard error"
        )
    if case is not None and not np.allclose(case.fc, profile.fc, equal_nan=True):
        tracks.curve(case.fc, GREEN, "Fc used for FS", 0.5)
    tracks.curve(profile.estimated_fines(law))
    log.means("fc")
    log.laboratory_fines()
