"""A synthetic site that tempts a map to claim too much.

Two clusters on a 40 m grid lie 600 m apart. The western one has loose sand from 7.5 to 16 m under a clay crust; one of
its soundings ends in that crust, and one in the pavement. The eastern one is dense, but for one hot sounding. Two
outliers stand alone, and three more soundings lie in another town.
"""

from rough_site import sounding_text
from support import CLAY, DENSE, SAND, ground

ORIGIN, CRS = (400_000, 3_930_000), "EPSG:32654"
REACH = 40.0
"""All but the corners of the grids have three neighbours this near."""
DEEP_SAND, FIRM = ((7.5, CLAY), (16, SAND), (21, DENSE)), ((21, DENSE),)
SOUNDINGS = {
    **{f"W{x}{y}": (40 * x, 40 * y, DEEP_SAND) for x in range(4) for y in range(4)},
    **{f"E{x}{y}": (720 + 40 * x, 40 * y, FIRM) for x in range(5) for y in range(4)},
    "W11": (40, 40, ((7, CLAY),)),
    "W22": (80, 80, ((0.4, SAND), (0.6, (45.0, 250.0)))),
    "E21": (800, 40, ((2, DENSE), (9, SAND), (21, DENSE))),
    "north": (400, 900, FIRM),
    "south": (400, -700, FIRM),
    **{f"town{x}": (60_000 + 40 * x, 30_000, DEEP_SAND) for x in range(3)},
}
"""By name: x and y in m, and the layers."""
IN_THE_CRUST, IN_THE_PAVEMENT, HOT = "W11", "W22", "E21"


def soundings():
    """Return them as ``screening.screened`` takes them."""
    return {name: (x, y, ground(*layers, step=0.1)) for name, (x, y, layers) in SOUNDINGS.items()}


def position(name, east=0, north=0):
    """Return where a sounding's file puts it, or a place beside that."""
    return ORIGIN[0] + SOUNDINGS[name][0] + east, ORIGIN[1] + SOUNDINGS[name][1] + north


def write(folder):
    """Write a file for each."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, (_, _, layers) in SOUNDINGS.items():
        x, y = position(name)
        title = (f"x,{x}", f"y,{y}", "Ground level,2")
        (folder / f"{name}.csv").write_text(sounding_text(*layers, title=title, step=0.1))
    return folder
