"""Synthetic soundings, the same as files of every format, and the folder of real files."""

import io
import os
import zipfile
from pathlib import Path

import numpy as np
import pytest

from liqscreen import SoilOptions, Sounding, interpret

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("LIQSCREEN_DATA", ROOT.parent / "shared" / "data"))
INPUTS = ROOT / "tests/synthetic_inputs"
SAND, CLAY, DENSE = (4.0, 25.0), (0.6, 25.0), (30.0, 150.0)
"""qc in MPa and fs in kPa."""


def real(name):
    """Return a path among the real files, or skip the test."""
    if not (DATA / name).exists():
        pytest.skip(f"the real soundings are not at {DATA}; set LIQSCREEN_DATA")
    return DATA / name


def close_to(row, rel=1e-9):
    """Return a row that equals any whose floats are this close and whose other values are the same."""
    return {name: pytest.approx(value, rel=rel) if isinstance(value, float) else value for name, value in row.items()}


def ground(*layers, step=0.05, start=None, **facts):
    """Return a sounding through layers given as (bottom, (qc, fs))."""
    depth = np.round(np.arange(step if start is None else start, layers[-1][0] + step / 2, step), 6)
    index = np.minimum(np.searchsorted([bottom for bottom, _ in layers], depth - 1e-9), len(layers) - 1)
    qc, fs = np.array([values for _, values in layers], dtype=float)[index].T
    return Sounding("S", depth, qc.copy(), fs.copy(), **facts)


def at_five_metres(qt, fs, u2=None, samples=(), **options):
    """Return the profile of the worked examples: one soil, water at 1 m, 18 kN/m³. Reading 1 lies at 5 m."""
    three = np.ones(3)
    sounding = Sounding(
        "S", np.array([4.9, 5.0, 5.1]), qt * three, fs * three, None if u2 is None else u2 * three, qt * three
    )
    return interpret(sounding, 1.0, SoilOptions(unit_weight=18.0, **options), samples)


ROWS = [(1.0, 2.5, 20.0, 5.0), (1.05, 3.25, 31.5, 12.0), (1.1, 12.125, 60.0, -8.0), (1.15, 8.0, 45.0, 140.0)]
"""depth (m), qc (MPa), fs (kPa), u2 (kPa)."""


def scaled(depth=1.0, qc=1.0, fs=1.0, u2=1.0):
    """Return ``ROWS`` with each column multiplied by a factor."""
    return (np.array(ROWS) * (depth, qc, fs, u2)).tolist()


def assert_rows(sounding, rows=ROWS, rel=1e-9):
    expected = np.array(rows, dtype=float).T
    for found, wanted in zip((sounding.depth, sounding.qc, sounding.fs, sounding.u2), expected):
        np.testing.assert_allclose(found, wanted, rtol=rel)


def as_csv(rows=ROWS, title=(), header="Depth (m),qc (MPa),fs (kPa),u2 (kPa)"):
    return "\n".join((*title, header, *(",".join(f"{value:.10g}" for value in row) for row in rows))) + "\n"


DEPTHS = [round(0.05 * step, 2) for step in range(1, 421)]
TITLE = ["x,0", "y,1", "Water depth,1"]
WORKED_ROWS = [(z, 4, 60, 0) for z in DEPTHS]
"""The second worked example's soil, down to 21 m."""


def uniform_csv(qc, fs, header="depth,qc,fs"):
    """Return the file of 21 m of one soil, with a position and water at 1 m."""
    return as_csv([(z, qc, fs) for z in DEPTHS], TITLE, header)


def as_gef(rows=ROWS, extra=""):
    header = (
        "#GEFID= 1, 1, 0\n#COLUMN= 4\n#COLUMNINFO= 1, m, length, 1\n#COLUMNINFO= 2, MPa, u, 6\n"
        "#COLUMNINFO = 3 , MPa , tip, measured , 2\n#COLUMNINFO= 4, MPa, sleeve, 3\n#COLUMNVOID= 4, 9.999\n"
        "#COLUMNSEPARATOR= ;\n#RECORDSEPARATOR= !\n#TESTID= S1\n#XYID= 31000, 80000.5, 440000.25\n#ZID= 31000, 2.0\n"
        f"#MEASUREMENTVAR= 3, 0.7, -, ratio\n#REPORTCODE= GEF-CPT-Report, 1, 1, 2\n{extra}#EOH=\n"
    )
    return header + "".join(f"{z};{u / 1000};{qc};{fs / 1000};!\n" for z, qc, fs, u in rows)


def as_bro(rows=ROWS, prefix="c"):
    def record(z, qc, fs, u):
        cells = ["-999999"] * 25
        cells[0], cells[3], cells[18], cells[22] = map(str, (z, qc, fs / 1000, u / 1000))
        return ",".join(cells) + ";"

    values = "".join(record(*row) for row in rows)
    return (
        (
            '<?xml version="1.0" encoding="UTF-8"?>\n<response xmlns:c="urn:synthetic"><CPT_O><c:broId>S1</c:broId>'
            '<deliveredLocation><c:location srsName="urn:ogc:def:crs:EPSG::28992"><c:pos>80000.5 440000.25</c:pos>'
            "</c:location></deliveredLocation><c:offset>2.0</c:offset><conePenetrometerSurvey>"
            "<c:coneSurfaceQuotient>0.7</c:coneSurfaceQuotient><c:dissipationTest><c:disResult><c:values>1,2,3,4,5;"
            f"</c:values></c:disResult></c:dissipationTest><c:cptResult><c:values>{values}"
            "</c:values></c:cptResult></conePenetrometerSurvey></CPT_O></response>"
        )
        .replace("c:", f"{prefix}:")
        .replace("xmlns:c=", f"xmlns:{prefix}=")
        .replace(f"og{prefix}:", "ogc:")
    )


def quoted(*cells):
    return ",".join(f'"{cell}"' for cell in cells) + "\r\n"


def ags_group(name, headings, units, *rows):
    lines = (("GROUP", name), ("HEADING", *headings.split()), ("UNIT", *units), *(("DATA", *row) for row in rows))
    return "".join(quoted(*line) for line in lines)


def as_ags4(rows=ROWS, names=("S1",)):
    text = quoted("GROUP", "LOCA") + quoted("HEADING", "LOCA_ID", "LOCA_REM", "LOCA_NATE", "LOCA_NATN", "LOCA_GREF")
    text += "".join(
        quoted("DATA", name, "two\r\nlines, one field", 400000 + i, 300000, "OSGB") for i, name in enumerate(names)
    )
    text += quoted("GROUP", "SCPT")
    text += quoted("HEADING", "LOCA_ID", "SCPG_TESN", "SCPT_DPTH", "SCPT_RES", "SCPT_FRES", "SCPT_PWP2")
    text += quoted("UNIT", "", "", "m", "MN/m2", "MPa", "kPa") + quoted("TYPE", "ID", "X", "2DP", "3DP", "3DP", "1DP")
    return text + "".join(quoted("DATA", name, 1, z, qc, fs / 1000, u) for name in names for z, qc, fs, u in rows)


def as_ags3(rows=ROWS):
    text = quoted("**HOLE") + quoted("*HOLE_ID", "*HOLE_NATE", "*HOLE_NATN") + quoted("S1", 400000, 300000) + "\r\n"
    text += quoted("**STCN") + '"*HOLE_ID","*STCN_DPTH","*STCN_RES",\r\n' + quoted("*STCN_FRES", "*STCN_PWP2")
    text += '"<UNITS>","m","MN/m2",\r\n' + quoted("kN/m2", "kN/m2")
    return text + "".join(quoted("S1", *row) + quoted("<CONT>", "", "", "", "") for row in rows)


def as_sgf(rows=ROWS):
    header = "$\nHA=1,HM=107A,HK=S1,HO=1.00,HG=0.8,HX=6580000,HY=150000\n£\nIE=0.7\n#\n"
    return header + "".join(f"D={z},QC={qc},FS={fs},U={u},F=13\n" for z, qc, fs, u in rows) + "#$\n"


WRITERS = {"csv": as_csv, "gef": as_gef, "bro": as_bro, "ags4": as_ags4, "ags3": as_ags3, "sgf": as_sgf}
SHEETS = {
    "Cover": [["Water depth", 0.7]],
    "Data": [["Site A"], ["Depth", "qc", "fs", "u2"], ["m", "MPa", "kPa", "kPa"], *ROWS],
}
"""The same sounding, as the cells of a workbook."""


def packed(members, method=zipfile.ZIP_DEFLATED):
    """Return a zip archive of some contents, by their names."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def write_xlsx(path, sheets):
    """Write the least workbook that a spreadsheet opens."""
    main, package = (
        "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        "http://schemas.openxmlformats.org/package/2006",
    )
    office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    numbered = list(enumerate(sheets, 1))

    def cell(value, place):
        if isinstance(value, str):
            return f'<c r="{place}" t="inlineStr"><is><t>{value}</t></is></c>'
        return f'<c r="{place}"><v>{value}</v></c>'

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
        parts = "".join(f'<Override PartName="/xl/worksheets/sheet{i}.xml" ContentType="{kind}"/>' for i, _ in numbered)
        book.writestr("[Content_Types].xml", f'<Types xmlns="{package}/content-types">{parts}</Types>')
        listed = "".join(f'<sheet name="{name}" sheetId="{i}" r:id="r{i}"/>' for i, name in numbered)
        book.writestr(
            "xl/workbook.xml", f'<workbook xmlns="{main}" xmlns:r="{office}"><sheets>{listed}</sheets></workbook>'
        )
        links = "".join(
            f'<Relationship Id="r{i}" Type="{office}/worksheet" Target="worksheets/sheet{i}.xml"/>' for i, _ in numbered
        )
        book.writestr(
            "xl/_rels/workbook.xml.rels", f'<Relationships xmlns="{package}/relationships">{links}</Relationships>'
        )
        for i, name in numbered:
            rows = "".join(
                f'<row r="{r}">' + "".join(cell(value, f"{chr(65 + c)}{r}") for c, value in enumerate(row)) + "</row>"
                for r, row in enumerate(sheets[name], 1)
            )
            book.writestr(
                f"xl/worksheets/sheet{i}.xml", f'<worksheet xmlns="{main}"><sheetData>{rows}</sheetData></worksheet>'
            )
    return path


def random_field(seed, count, nugget=0.0, reach=350.0):
    """Return points in a 1 km square, and a Gaussian field with an exponential covariance at them."""
    random = np.random.RandomState(seed)
    points = random.uniform(0, 1000, (count, 2))
    lags = np.hypot(*(points[:, None] - points).transpose(2, 0, 1))
    covariance = np.exp(-3 * lags / reach) + (nugget + 1e-9) * np.eye(count)
    return points, np.linalg.cholesky(covariance) @ random.randn(count)
