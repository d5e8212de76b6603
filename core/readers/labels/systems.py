"""Coordinate systems, by the names that files give them."""

from __future__ import annotations

import re
from functools import lru_cache

from .words import folded

GRIDS = {
    r"nztm|new zealand transverse": 2193,
    r"nzmg|new zealand map grid": 27200,
    r"\bosgb|\bbng\b|british national|\bos ?grid|ordnance survey": 27700,
    r"\bitm\b|irish transverse": 2157,
    r"\bosi\b|irish (national )?grid": 29903,
    r"\brd\b|\brdnew|rijksdriehoek|amersfoort": 28992,
    r"lambert\W*(19)?72|\bl72\b": 31370,
    r"lambert\W*(20)?08": 3812,
    r"lambert\W*93": 2154,
    r"sweref\W*99\W*tm": 3006,
    r"tm35\W*fin": 3067,
    r"lv\W*95": 2056,
    r"lv\W*03": 21781,
    r"svy\W*21": 3414,
    r"hk\W*(19)?80|hong kong 1980": 2326,
}
DATUMS = {
    r"wgs\W*(19)?84": (4326, 32600, range(1, 61)),
    r"etrs\W*(19)?89|euref\W*89": (4258, 25800, range(28, 38)),
    r"\bed\W*(19)?50|european datum 1950": (4230, 23000, range(28, 39)),
    r"nad\W*(19)?83": (4269, 26900, range(1, 24)),
    r"nad\W*(19)?27": (4267, 26700, range(1, 23)),
    r"(gda|mga)\W*(19)?94": (4283, 28300, range(48, 59)),
    r"(gda|mga)\W*2020": (7844, 7800, range(46, 60)),
    r"nzgd\W*2000": (4167, 0, range(0)),
    r"jgd\W*2011": (6668, 6668, range(1, 20)),
    r"jgd\W*2000": (4612, 2442, range(1, 20)),
}
"""The code of longitude and latitude; the code to which a zone's number is added; and the zones."""
GEOGRAPHIC = {f"EPSG:{code}" for code, _, _ in DATUMS.values()}

_PLAIN_WORDS = (
    "zone utm grid mga north south hemisphere datum gps geographic lat lon long latitude longitude degrees decimal "
    "easting northing east coordinate coordinates ft metres meters japan plane rectangular cs universal transverse "
    "mercator"
)
_CODE = re.compile(r"epsg\W*(?:0/)?(\d{4,5})|^(\d{4,5})(?:\.0)?$")
_ROMAN = {
    name: n
    for n, name in enumerate(
        [
            "i",
            "ii",
            "iii",
            "iv",
            "v",
            "vi",
            "vii",
            "viii",
            "ix",
            "x",
            "xi",
            "xii",
            "xiii",
            "xiv",
            "xv",
            "xvi",
            "xvii",
            "xviii",
            "xix",
        ],
        1,
    )
}
_ZONE = re.compile(r"(?:utm|zone|mga|cs|^)\W*(\d\d?)(?![\d.]) ?(north|south|[a-z](?![a-z]))?|(\d\d?) ?系")


@lru_cache(maxsize=256)
def crs_named(text: str) -> str | None:
    """Return the EPSG code in a text, or that of a name such as ``NZTM2000`` or ``WGS 84 / UTM zone 31N``."""
    text = folded(text).replace("_", " ").strip()
    code = _CODE.search(text)
    found = int(code.group(1) or code.group(2)) if code else _by_name(text)
    return f"EPSG:{found}" if found else None


def is_metric(crs: str | None) -> bool:
    """Tell whether a system is known to count in metres."""
    return crs in {f"EPSG:{code}" for code in GRIDS.values()} or datum_of(crs) not in (None, crs)


def datum_of(crs: str | None) -> str | None:
    """Return the system of longitude and latitude that a known one is, or is projected from."""
    code = int(crs[5:]) if crs else 0
    code -= 100 * (code // 100 == 327)  # the southern zones of WGS 84
    return next((f"EPSG:{own}" for own, base, zones in DATUMS.values() if code == own or code - base in zones), None)


def _by_name(text: str) -> int | None:
    grid = next((code for name, code in GRIDS.items() if re.search(name, text)), None)
    datum = next((name for name in DATUMS if re.search(name, text)), None)
    if grid or not datum:
        return grid
    geographic, base, zones = DATUMS[datum]
    rest = re.sub(r"(?<=cs )[ivx]+$", lambda roman: str(_ROMAN.get(roman.group(), 0)), re.sub(datum, " zone ", text))
    if not set(re.findall(r"[a-z]{2,}", rest)) <= set(_PLAIN_WORDS.split()):  # the name of another grid on this datum
        return None
    zone = _ZONE.search(rest)
    if not zone:
        return None if re.search(r"utm|mga|plane|grid|系", text) else geographic
    number = int(zone.group(1) or zone.group(3))
    side = zone.group(2) or "n"
    if number not in zones or ("utm" if "jgd" in datum else "plane") in text:
        return None
    # A letter is a latitude band, but S is also written for south: only EPSG's own spelling is sure to mean that.
    if base == 32600 and side == "s" and "grid" not in text:
        return base + 100 + number if re.search(r"/ utm zone", text) else None
    return base + number + 100 * (base == 32600 and (side == "south" or side < "n"))
