"""What a client gets: the report, the workbook, the print layout and the attribute table."""

import datetime
import re
import shutil
import zipfile

import numpy as np
import pytest
from qgis.core import (
    QgsFeature,
    QgsFillSymbol,
    QgsGeometry,
    QgsLayoutExporter,
    QgsProject,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)

from harness import Log, by_id, raster, rows, run
from liqscreen.core.readers.files.workbook import read_sheets
from liqscreen.core.reports.tables import ReportTable
from liqscreen.core.reports.workbook import workbook
from support import ROOT

AUTHOR = '=A1 "</style>'


def square(colour):
    layer, feature = QgsVectorLayer("Polygon?crs=EPSG:32654", colour, "memory"), QgsFeature()
    feature.setGeometry(
        QgsGeometry.fromWkt("POLYGON((397000 3929000, 399000 3929000, 399000 3931000, 397000 3931000, 397000 3929000))")
    )
    layer.dataProvider().addFeatures([feature])
    layer.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple({"color": colour})))
    return layer


@pytest.fixture(scope="module")
def screened(tmp_path_factory):
    folder, log, base = tmp_path_factory.mktemp("site"), Log(), square("#00ff00")
    parameters = {"PGA": 0.25, "BREAKS": "2,5,10", "MAX_LOGS": 1, "CELL_SIZE": 4, "AUTHOR": AUTHOR, "PROJECT_NO": "007"}
    result = run(
        "screensite", log, FOLDER=str(ROOT / "sample/soundings"), OUTPUT_FOLDER=str(folder), BASEMAP=base, **parameters
    )
    return folder, result, log.text


def test_the_report_reads_from_the_findings_down(screened):
    folder, result, log = screened
    html = re.sub(r'src="[^"]*"', "", (folder / "report.html").read_text("utf-8"))
    order = [
        "007",
        "Findings",
        "Contents",
        "Where it came from",
        'alt="The plan',
        "The map of LPI",
        "The section",
        "The maps of Fines",
        "The maps of Corrected",
        "With the numbers",
        "UCD/CGM-14/01",
        "Fc (%), 2–5 m",
        "The log of",
    ]
    assert [html.index(text) for text in order] == sorted(html.index(text) for text in order)
    assert datetime.date.today().isoformat() in html
    assert "counter(page)" in html
    assert html.count("</style>") == 1
    assert str(ROOT) not in html
    assert "is missing" not in html
    assert "Ic cut-off" not in html
    above = sum(row["lpi"] > 5 for row in rows(result["POINTS"]))
    surface = raster(folder / "lpi.tif")[0]
    finding = (
        f"above 5 at {above} of 40 soundings, and on {100 * np.sum(surface > 5) / np.sum(surface == surface):.0f} %"
    )
    assert finding in html
    assert finding in [line for line in log.splitlines() if not line.startswith("Results")][-1]
    assert f">{np.sum(surface > 15) * 16 / 1e4:.2f}<" in html


def test_the_workbook(screened):
    folder, result, _ = screened
    sheets = {
        name: [cells for _, cells in found]
        for name, found in read_sheets((folder / "summary.xlsx").read_bytes()).items()
    }
    header, *body = sheets["Liquefaction"]
    stored = by_id(result["POINTS"])
    assert {row[0]: float(row[header.index("Settlement (cm)")]) for row in body} == {
        name: round(row["settle_cm"], 1) for name, row in stored.items()
    }
    assert ["Prepared by", AUTHOR] in sheets["Findings"]
    assert ["Project no.", "007"] in sheets["Findings"]
    assert "Variogram" in sheets["Maps"][1][-1]
    assert "IC_LIMIT" in [row[2] for row in sheets["Settings"]]
    with zipfile.ZipFile(folder / "summary.xlsx") as book:
        assert book.read("xl/workbook.xml").decode().count("!$1:$1</definedName>") == len(sheets)
        assert b'fitToPage="1"' in book.read("xl/worksheets/sheet1.xml")
    odd = read_sheets(
        workbook([ReportTable("a/b", [("x", ["=1+1", "1e5", "<&\x01"], 0)]), ReportTable("A?B", [("y", [1.26], 1)])])
    )
    assert {name: [cells[0] for _, cells in found] for name, found in odd.items()} == {
        "a b": ["x", "=1+1", "1e5", "<&\ufffd"],
        "A B 2": ["y", "1.3"],
    }


def test_the_layout_prints_the_users_layers_and_the_soil(screened, tmp_path):
    project = QgsProject()
    assert project.read(str(shutil.copytree(screened[0], tmp_path / "moved") / "screening.qgz"))
    (layout,), mine = project.layoutManager().printLayouts(), QgsVectorLayer(str(ROOT / "sample/quay.geojson"), "Quay")
    project.layerTreeRoot().insertLayer(0, project.addMapLayer(mine, False))
    assert layout.pageCollection().pageCount() == 5
    for page, surface in (("map", "LPI"), ("map drs_2_5", "Corrected density Dr*, 2–5 m (%)")):
        names = [layer.name() for layer in layout.itemById(page).layersToRender() if layer.isSpatial()]
        assert (names[0], names[1], *names[names.index(surface) :][:2]) == (
            "Quay",
            "Soundings by LPI class",
            surface,
            "#00ff00",
        )
    assert QgsLayoutExporter(layout).renderPageToImage(3, dpi=25.4).pixelColor(20, 26).name() == "#00ff00"
    points = project.mapLayersByName("Soundings by LPI class")[0]
    shown = [column.name for column in points.attributeTableConfig().columns() if not column.hidden]
    assert len(shown) == 12
    assert shown[:3] == ["cpt_id", "lpi", "lpi_class"]
    assert "fc_2_5" in shown
    assert points.editorWidgetSetup(points.fields().lookupField("lpi")).config()["Precision"] == 1
    project.clear()
