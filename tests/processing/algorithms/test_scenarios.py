"""Several earthquakes in one run."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsProcessingException, QgsProject

import worksheet
from harness import TEMP, Log, by_id, make_layer, raster, rows, run
from liqscreen.core.output import fields
from liqscreen.gui.lookup import log_of
from support import as_csv

TABLE = [
    "SLS",
    0.13,
    "",
    "",
    "",
    "class",
    "0.35",
    6.5,
    0.2,
    "moss2006",
    "レベル2",
    0.4,
    "",
    "",
    "jra",
    "sls",
    0.2,
    "",
    "",
    "",
]
SINGLE = {
    "SLS": {"PGA": 0.13},
    "class": {"PGA": 0.35, "MW": 6.5, "GWT_EQ": 0.2, "METHOD": "moss2006"},
    "レベル2": {"PGA": 0.4, "METHOD": "jra"},
    "sls": {"PGA": 0.2},
}
SUFFIXES = ("SLS", "class_2", "レベル2", "sls_2")


def test_each_scenario_equals_a_single_run(site):
    log = Log()
    result = run("scenarios", log, INPUT=site, SCENARIOS=TABLE, MW=7.0, RESULTS=TEMP)
    points, long = by_id(result["OUTPUT"]), rows(result["RESULTS"])
    for (name, own), suffix in zip(SINGLE.items(), SUFFIXES):
        single = by_id(run("liquefaction", INPUT=site, **{"MW": 7.0, **own})["OUTPUT"])
        for row in (row for row in long if row["scenario"] == name):
            alone, point = single.pop(row["cpt_id"]), points[row["cpt_id"]]
            assert {field.name: row[field.name] for field in fields.HAZARD}.items() <= alone.items()
            assert [point[f"{key}_{suffix}"] for key in ("lpi", "lsn", "set")] == [
                alone[key] for key in ("lpi", "lsn", "settle_cm")
            ]
        assert not single
    assert "lpi_class_2" in log.text
    assert "lpi_sls_2" in log.text
    one = points["SYN19"]
    assert one["lpi_worst"] == max(one[f"lpi_{suffix}"] for suffix in SUFFIXES)
    at_critical = by_id(run("liquefaction", INPUT=site, PGA=one["pga_lpi5"], MW=7.0)["OUTPUT"])
    assert at_critical["SYN19"]["lpi"] == approx(5)
    drawn = log_of(result["OUTPUT"], next(result["OUTPUT"].getFeatures()))
    assert len(drawn.extras.scenarios) == 3
    assert not drawn.is_stale
    run("interpolate", log, INPUT=result["OUTPUT"], FIELD="lpi_class_2", CELL_SIZE=20)
    assert "with coverage under 50 %" in log.text


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["b", "high", "", "", ""], "'high'"),
        (["b", 350, "", "", ""], "gal"),
        (["", 0.3, "", "", ""], "a name"),
        (["b", 0.3, "", "", "seed"], "seed"),
        (["b", 0.3], "2 of the 5"),
    ],
)
def test_a_bad_row_is_refused_by_its_number(site, row, message):
    with pytest.raises(QgsProcessingException, match=f"row 2: .*{message}"):
        run("scenarios", INPUT=site, SCENARIOS=[*TABLE[:5], *row])


def test_a_rows_own_water_comes_before_the_field(site):
    table = [["flood", 0.3, None, 0], ["usual", 0.3]]
    found = rows(run("scenarios", INPUT=site, SCENARIOS=table, GWT_EQ_FIELD="elev", RESULTS=TEMP)["RESULTS"])
    assert [row["gwt_used"] for row in found[:2]] == [0, found[1]["elev"]]


@pytest.mark.parametrize("beside", [{}, {"PGA": 0.25}])
def test_a_site_with_scenarios(few, tmp_path, beside):
    out = tmp_path / "out"
    result = run(
        "screensite",
        FOLDER=str(few),
        OUTPUT_FOLDER=str(out),
        SCENARIOS=TABLE[:15],
        BREAKS="0,5",
        CELL_SIZE=20,
        MAX_LOGS=1,
        **beside,
    )
    assert {"lpi_SLS.tif", "set_class_2.tif", "lpi_レベル2.tif"} <= {path.name for path in out.iterdir()}
    assert (out / "lpi.tif").exists() == bool(beside)
    assert np.nanmean(raster(out / "lpi_SLS.tif")[0]) < np.nanmean(raster(out / "lpi_class_2.tif")[0])
    project = QgsProject()
    assert project.read(result["PROJECT"])
    groups = project.layerTreeRoot().findGroup("Scenarios").children()
    names = ["SLS", "class", "レベル2"]
    if beside:
        names.insert(0, "PGA 0.25 g")
    assert [group.name() for group in groups] == names
    points, moss = rows(result["POINTS"]), rows(groups[-2].findLayers()[0].layer())
    assert [row["lpi"] for row in moss] == [row["lpi_class_2"] for row in points]
    assert "レベル2" in Path(result["REPORT"]).read_text("utf-8")
    project.clear()


def lpi_by_hand(pga):
    """Return the LPI of the worksheet's sounding by bi2014, whose FS falls as 1/PGA."""
    total = 0.0
    for row in worksheet.READINGS:
        reading = worksheet.Reading(*row)
        fos = worksheet.bi2014(reading, 0).fos
        if fos is not None and reading.tested > worksheet.WATER_IN_EARTHQUAKE:
            weight = (10 - (reading.top + reading.bottom) / 4) * (reading.bottom - reading.top)
            total += max(1 - fos * worksheet.PGA / pga, 0) * weight
    return total


@pytest.mark.parametrize(("field", "lpi"), [("pga_lpi5", 5), ("pga_lpi15", 15)])
def test_a_critical_pga_gives_the_lpi_in_its_name(save, field, lpi):
    path = save(as_csv(worksheet.READINGS, header="Depth (m),qc (MPa),fs (kPa)"), "a.csv")
    result = run(
        "scenarios",
        INPUT=make_layer([{"xy": (0, 0), "file": str(path)}]),
        SCENARIOS=[["design", 0.5, worksheet.MW, worksheet.WATER_IN_EARTHQUAKE, "bi2014"]],
        GWT=worksheet.WATER_TESTED,
        UNIT_WEIGHT=worksheet.UNIT_WEIGHT,
        FILL_HEIGHT=worksheet.FILL,
        FILL_WEIGHT=worksheet.FILL_WEIGHT,
    )
    (row,) = rows(result["OUTPUT"])
    assert lpi_by_hand(row[field]) == approx(lpi, abs=0.02)
