"""Sand, intermediate soil or clay; and the readings that deserve a sample."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, Flags

CLASS_NAMES = ("sand", "intermediate", "clay")
SAND, INTERMEDIATE, CLAY = 0.0, 1.0, 2.0
SANDY_FINES = 35.0
"""Soil with up to this Fc can liquefy, whatever else is known of it."""
LOW_PLASTICITY = 15.0
"""So can soil with up to this Ip."""


def design_class(fines: Array, undrained: Flags, ip: Array) -> Array:
    """Return an index into ``CLASS_NAMES`` from Fc (%), undrained penetration and laboratory Ip."""
    code = np.where(fines <= 20.0, SAND, np.where(fines >= 50.0, CLAY, INTERMEDIATE))
    code[(code == SAND) & (undrained | (ip > 0))] = INTERMEDIATE
    code[(code == CLAY) & (ip < 25)] = INTERMEDIATE
    code[ip >= 25] = CLAY
    code[np.isnan(fines)] = np.nan
    return code


def in_doubt_band(ic: Array) -> Flags:
    """Flag the Ic at which a silty sand of low plasticity can read as clay."""
    return (ic >= 2.6) & (ic <= 2.95)


def is_settled(fines: Array, ip: Array) -> Flags:
    """Flag what a laboratory has settled. A high Fc alone does not: silt without plasticity liquefies."""
    return (fines <= SANDY_FINES) | ~np.isnan(ip)


def charts_disagree(friction_zone: Array, pore_pressure_zone: Array) -> Flags:
    """Flag the readings whose two charts differ by two zones or more."""
    return np.abs(friction_zone - pore_pressure_zone) >= 2
