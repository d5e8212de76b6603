"""The parameters that say how files are read."""

from __future__ import annotations

from ....core.readers.options import ReadOptions
from ....core.readers.units import CHOICES, PARAMETERS, Units
from ...framework import parameters as p
from ...framework.arguments import Arguments
from ..tables import chosen_columns

_UNIT_LABELS = {"depth": "depth", "qc": "tip resistance", "fs": "sleeve friction", "u2": "pore pressure"}


def unit_parameters() -> list[p.Parameter]:
    """The units of the readings."""
    tip = (
        "auto takes the unit that an earlier step chose, else the file's, else the plausible one. A choice overrules "
        "every file."
    )
    head = " m and ft are a head of water."
    return p.advanced(
        *(
            p.choice(
                PARAMETERS[quantity], f"Unit of {label}", tip + head if quantity == "u2" else tip, CHOICES[quantity]
            )
            for quantity, label in _UNIT_LABELS.items()
        )
    )


def read_options(arguments: Arguments) -> ReadOptions:
    """Return the chosen units and columns."""
    units = Units(**{quantity: arguments.choice(PARAMETERS[quantity]) for quantity in _UNIT_LABELS})
    return ReadOptions(units, chosen_columns(arguments, "READINGS"))
