"""A synthetic site whose strata are known: sand, clay, a lens of loose sand in the west, and dense sand."""

from dataclasses import replace

import numpy as np

from support import CLAY, DENSE, SAND, as_csv, ground

FIRM_SAND = (12.0, 70.0)
CLAY_TOP, LENS_TOP, DENSE_TOP = -1.0, -5.0, -8.0
"""Levels. The ground rises eastwards from level 2."""


def level_of(column):
    return 2.0 + 0.5 * column


def layered(column, end=15.0, start=None):
    """Return the sounding of one of six columns. The lens lies under the first three."""
    level = level_of(column)
    layers = [(level - CLAY_TOP, FIRM_SAND), (level - (LENS_TOP if column < 3 else DENSE_TOP), CLAY)]
    layers += [(level - DENSE_TOP, SAND), (99.0, DENSE)]
    reached = [layer for layer in layers if layer[0] < end]
    return ground(*reached, (end, layers[len(reached)][1]), start=start, elevation=level)


def soundings():
    """Return {name: (x, y, sounding)} on a grid of 40 m. A1 ends in the clay, and F1 is pre-drilled into it."""
    site = {f"{'ABCDEF'[i]}{j}": (40.0 * i, 40.0 * j, layered(i)) for i in range(6) for j in range(3)}
    return {**site, "A1": (0.0, 40.0, layered(0, end=5.0)), "F1": (200.0, 40.0, layered(5, start=6.5))}


def without_levels(site, names=None):
    return {
        name: (x, y, replace(one, elevation=None) if name in (names or site) else one)
        for name, (x, y, one) in site.items()
    }


def write(folder, site=None):
    """Write a file for each sounding, and return the folder as text."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, (x, y, one) in (site or soundings()).items():
        title = [f"x,{398000 + x}", f"y,{3930000 + y}", "CRS,EPSG:32654", "Water depth,1"]
        title += [] if one.elevation is None else [f"Ground level (m),{one.elevation}"]
        rows = np.column_stack((one.depth, one.qc, one.fs))
        (folder / f"{name}.csv").write_text(as_csv(rows, title, "Depth (m),qc (MPa),fs (kPa)"))
    return str(folder)
