"""A synthetic site with the traits of real ones: refusal, a slope, clay, and its positions in a separate table."""

import numpy as np

from support import as_csv

ORIGIN = (400_000.0, 3_930_000.0)
CRS = "EPSG:32654"
LOOSE, FIRM, CLAY, ROCK = (3.5, 20.0), (16.0, 90.0), (0.6, 25.0), (35.0, 200.0)
"""qc in MPa and fs in kPa."""


def sounding_text(*layers, title=(), step=0.05):
    """Return the file of a sounding through layers given as (bottom, (qc, fs))."""
    depths = np.round(np.arange(step, layers[-1][0] + step / 2, step), 4)
    rows = [(z, *next(soil for bottom, soil in layers if z <= bottom + 1e-9)) for z in depths]
    return as_csv(rows, ["Synthetic data", *title], "Depth (m),qc (MPa),fs (kPa)")


def layers_at(column, row):
    """The two eastern columns are clay. Elsewhere loose sand thickens to the north, over rock or firm sand."""
    if column >= 4:
        return [(1.9, FIRM), (4, CLAY), (4.2, LOOSE), (21, CLAY)]
    sand = [(1.5, FIRM), (1.7 + 0.9 * row, LOOSE)]
    return [*sand, (21, FIRM)] if (column + row) % 5 == 0 else [*sand, (5.4, FIRM), (5.6, ROCK)]


def write(folder):
    """Write 30 soundings, 16 of which end in refusal at 5.6 m, and their positions. The ground rises to the east."""
    folder.mkdir(parents=True, exist_ok=True)
    table = ["Synthetic data", "No.,Crew,Label,Easting,Northing,Level"]
    for number, (column, row) in enumerate(np.ndindex(6, 5), 1):
        name = f"R{column}{row}"
        (folder / f"{name}.csv").write_text(sounding_text(*layers_at(column, row)))
        x, y = ORIGIN[0] + 50 * column, ORIGIN[1] + 50 * row + 7 * (column % 2)
        if column == 5:
            x += 200
        table.append(f"{number},north,{name},{x},{y},{2 + 0.2 * column:.1f}")
    (folder / "positions.csv").write_text("\n".join(table))
    return folder
