"""Write the synthetic sample site: ``python scripts/make_sample.py [folder]``. The seed fixes every number."""

from __future__ import annotations

import json
import sys
from pathlib import Path

import numpy as np

ORIGIN = (398_000.0, 3_930_000.0)
"""In EPSG:32654. It lies in Tokyo Bay, so that nobody takes it for real land."""
UTM_54 = (
    'PROJCS["WGS_1984_UTM_Zone_54N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,'
    '298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],'
    'PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",141.0],'
    'PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]'
)
COLUMNS, ROWS, SPACING = 8, 5, 60.0
DEPTH = np.arange(1, 421) * 0.05
AREA_RATIO = 0.8
SYNTHETIC = "Synthetic data: generated for LiqScreen; not measured"
BOREHOLES = {
    "SYB1": (62.0, 58.0),
    "SYB2": (184.0, 124.0),
    "SYB3": (302.0, 182.0),
    "SYB4": (330.0, 90.0),
    "SYB5": (150.0, 90.0),
}
# Fill, sand, silt, clay, dense sand: qt at 100 kPa (MPa), its stress exponent, friction ratio (%), Bq
SOILS = np.array(
    [(7.5, 0.5, 1.1, 0.0), (13.0, 0.5, 0.6, 0.0), (1.7, 0.7, 1.9, 0.12), (0.75, 1.0, 2.4, 0.5), (24.0, 0.5, 0.6, 0.0)]
)


def smooth(values: np.ndarray, width: int) -> np.ndarray:
    """Return a running mean."""
    return np.convolve(np.pad(values, width // 2, "edge"), np.ones(width) / width, "valid")


def channel_at(x: float, y: float) -> float:
    """Return 1 on the axis of the buried channel, and 0 far from it. The sand ends 4.6 + 5.2 times this deep."""
    return np.exp(-(((y - 120.0 - 70.0 * np.sin((x - 170.0) / 110.0)) / 58.0) ** 2))


def sounding(x: float, y: float, random: np.random.RandomState) -> tuple[float, np.ndarray]:
    """Return the water depth, and columns of depth, qc, fs and u2, at a place on the site."""
    channel = channel_at(x, y)
    gwt = round(2.1 - 1.0 * channel + 0.3 * np.sin(x / 140.0), 2)
    sand_base = 4.6 + 5.2 * channel + 0.2 * random.randn()
    bases = (
        1.4 + 0.3 * np.cos(y / 70.0),
        sand_base,
        max(sand_base + 0.8, 8.2),
        15.0 + x / 250.0 + 0.3 * random.randn(),
    )
    unit = np.searchsorted(bases, DEPTH)
    reference, exponent, ratio, bq = SOILS[unit].T
    reference = np.where(unit == 1, reference * (1.0 - 0.62 * channel) * np.exp(0.05 * random.randn()), reference)
    ratio = np.where(unit == 1, ratio + 0.15 * channel, ratio)
    u0 = 9.81 * np.maximum(DEPTH - gwt, 0.0)
    stress = 18.0 * DEPTH - u0
    log_qt = smooth(np.log(reference * (stress / 100.0 + 0.05) ** exponent), 5) + 0.45 * smooth(
        random.randn(DEPTH.size), 9
    ) * (1.0 - bq)
    qt = 1000.0 * np.exp(log_qt) + 18.0 * DEPTH * (unit == 3) * 0.6
    fs = qt * np.exp(smooth(np.log(ratio), 5) + 0.3 * smooth(random.randn(DEPTH.size), 7)) / 100.0
    u2 = u0 + smooth(bq, 3) * np.minimum(qt - 18.0 * DEPTH, 1200.0) + 1.5 * random.randn(DEPTH.size)
    return gwt, np.column_stack((DEPTH, (qt - (1.0 - AREA_RATIO) * u2) / 1000.0, fs, u2))


def laboratory(name: str, gwt: float, readings: np.ndarray, random: np.random.RandomState) -> list[str]:
    """Return samples whose Fc follows the site's own law, 2.2 Ic^3.2, with scatter."""
    depth, qc, fs, u2 = readings.T
    net = 1000.0 * qc + (1.0 - AREA_RATIO) * u2 - 18.0 * depth
    normalised = net / (18.0 * depth - 9.81 * np.maximum(depth - gwt, 0.0))
    ic = np.hypot(3.47 - np.log10(normalised), np.log10(100.0 * fs / net) + 1.22)
    lines = []
    for top in (3.0, 5.5, 7.5, 12.0):
        fc = float(
            np.clip(2.2 * ic[(depth >= top) & (depth <= top + 0.3)].mean() ** 3.2 + 3.0 * random.randn(), 2.0, 98.0)
        )
        clay, d50 = fc * fc / 190.0, 0.3 * 10.0 ** (-fc / 75.0)
        ip = "NP" if fc < 35 else f"{0.6 * (fc - 30):.0f}"
        emin = 0.62 + 0.003 * fc
        emax = 1.04 + 0.009 * fc + 0.02 * random.randn()
        voids = f"{emax - 0.55 * (emax - emin):.3f},{emax:.3f},{emin:.3f}" if fc < 50 else ",,"
        grading = f"{100 - fc:.1f},{fc - clay:.1f},{clay:.1f}"
        lines.append(f"{name},{top:.1f},{top + 0.3:.1f},{fc:.1f},{d50:.3f},{ip},{grading},{voids}")
    return lines


def borehole(name: str, x: float, y: float, random: np.random.RandomState) -> str:
    """Return the table of a hole through the same ground, with a test every metre and a sieve test every third."""
    channel = channel_at(x, y)
    gwt = round(2.1 - 1.0 * channel + 0.3 * np.sin(x / 140.0), 2)
    sand_base = 4.6 + 5.2 * channel
    bases = (1.4, sand_base, max(sand_base + 0.8, 8.2), 15.0 + x / 250.0)
    soils = ("FILL: silty sand", "fine SAND", "sandy SILT", "CLAY", "medium SAND")
    # N for a 78 % hammer at 100 kPa, its stress exponent, Fc and Ip
    usual = (
        (15, 0.5, 18, ""),
        (24 * (1 - 0.68 * channel), 0.5, 9, ""),
        (5, 0.7, 62, 19),
        (3, 1, 92, 38),
        (52, 0.5, 6, ""),
    )
    lines = [SYNTHETIC, f"Borehole,{name}", f"Easting,{ORIGIN[0] + x:.1f}", f"Northing,{ORIGIN[1] + y:.1f}"]
    lines += [
        "CRS,EPSG:32654",
        f"Ground level (m),{gwt + 0.8:.2f}",
        f"Water depth (m),{gwt:.2f}",
        "Energy ratio (%),78",
    ]
    lines.append("Depth (m),N,Soil,Fc (%),Ip")
    for depth in range(1, 21):
        unit = int(np.searchsorted(bases, depth))
        reference, exponent, fc, ip = usual[unit]
        stress = 18.0 * depth - 9.81 * max(depth - gwt, 0.0)
        n = round(reference * (stress / 100.0 + 0.05) ** exponent * np.exp(0.15 * random.randn()))
        count = f"50/{round(1500 / n)}" if n > 52 else n
        tested = f"{fc * np.exp(0.05 * random.randn()):.0f},{ip}" if depth % 3 == 0 and name != "SYB5" else ","
        lines.append(f"{depth}.0,{count},{soils[unit]},{tested}")
    return "\n".join((*lines, ""))


def terrain(folder: Path) -> None:
    """Write a quay along the south, and ground that is level behind it and rises by 1.5 % in the north-east."""
    toe = [[ORIGIN[0] + x, ORIGIN[1] + y] for x, y in ((-60.0, -22.0), (250.0, -22.0), (480.0, -60.0))]
    quay = {
        "type": "Feature",
        "properties": {"name": "Synthetic quay", "height": 4.0},
        "geometry": {"type": "LineString", "coordinates": toe},
    }
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32654"}}
    (folder / "quay.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "crs": crs, "features": [quay]}) + "\n"
    )
    x, y = np.meshgrid(np.arange(-75.0, 500.0, 10.0), np.arange(315.0, -80.0, -10.0))
    levels = 2.6 + 0.015 * np.maximum(0.6 * (x - 330.0) + 0.8 * (y - 180.0), 0.0)
    header = (
        f"ncols {x.shape[1]}\nnrows {x.shape[0]}\nxllcorner {ORIGIN[0] - 80}\nyllcorner {ORIGIN[1] - 80}\ncellsize 10"
    )
    np.savetxt(folder / "dem.asc", levels, "%.3f", header=header, comments="")
    (folder / "dem.prj").write_text(UTM_54)


def write(folder: Path) -> None:
    """Write the soundings and the samples."""
    random = np.random.RandomState(2026)
    (folder / "soundings").mkdir(parents=True, exist_ok=True)
    samples = [
        SYNTHETIC,
        "cpt_id,top (m),bottom (m),fc (%),d50 (mm),ip,sand,silt,clay,e,emax,emin",
    ]
    for index in range(COLUMNS * ROWS):
        name = f"SYN{index + 1:02d}"
        x, y = np.array(divmod(index, COLUMNS)[::-1]) * SPACING + random.uniform(-14.0, 14.0, 2)
        gwt, readings = sounding(x, y, random)
        if index % 6 == 2:
            samples += laboratory(name, gwt, readings, random)
        if name == "SYN31":  # refusal on an obstruction, to show what low coverage looks like
            readings = readings[:90]
        header = [
            SYNTHETIC,
            f"CPT ID,{name}",
            f"Easting,{ORIGIN[0] + x:.1f}",
        ]
        header += [f"Northing,{ORIGIN[1] + y:.1f}", "CRS,EPSG:32654", f"Ground level (m),{gwt + 0.8:.2f}"]
        header += [f"Water depth (m),{gwt:.2f}", f"Area ratio,{AREA_RATIO}", "Depth (m),qc (MPa),fs (kPa),u2 (kPa)"]
        rows = [f"{z:.2f},{qc:.2f},{fs:.1f},{round(u2)}" for z, qc, fs, u2 in readings.tolist()]
        (folder / "soundings" / f"{name}.csv").write_text("\n".join((*header, *rows, "")), encoding="utf-8")
    terrain(folder)
    (folder / "boreholes").mkdir(exist_ok=True)
    for name, (x, y) in BOREHOLES.items():
        (folder / "boreholes" / f"{name}.csv").write_text(borehole(name, x, y, random), encoding="utf-8")
    (folder / "samples.csv").write_text("\n".join((*samples, "")), encoding="utf-8")


if __name__ == "__main__":
    write(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[1] / "sample")
