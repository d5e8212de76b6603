"""Sections, the ground model and treatment."""

import runpy

import numpy as np
import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import QgsProcessingException, QgsRasterLayer

from harness import TEMP, Log, by_id, line_layer, make_layer, raster, rows, run
from liqscreen import plot_log
from liqscreen.gui.lookup import log_of
from support import CLAY, ROOT, SAND, as_csv, real

GENERATOR = runpy.run_path(str(ROOT / "scripts/make_sample.py"))
EAST, NORTH = GENERATOR["ORIGIN"]


def bands(path):
    """Return each band's values by its level."""
    dataset, found = gdal.Open(str(path)), {}
    for band in map(dataset.GetRasterBand, range(1, dataset.RasterCount + 1)):
        values = np.frombuffer(band.ReadRaster(), np.float32).reshape(dataset.RasterYSize, -1)
        found[float(band.GetMetadataItem("level"))] = np.where(values == band.GetNoDataValue(), np.nan, values)
    return found


def test_the_section_finds_the_buried_channel(site, tmp_path):
    """The sand ends where Ic passes 2.45, halfway from that of the channel's sand to that of the silt."""
    line = line_layer([(EAST + 180, NORTH), (EAST + 180, NORTH + 240)])
    table = rows(run("section", INPUT=site, LINE=line, OUTPUT=str(tmp_path / "s.png"), TABLE=TEMP)["TABLE"])
    found, truth = [], []
    for y in range(10, 240, 10):
        column = [row for row in table if row["chainage"] == approx(y)]
        channel = GENERATOR["channel_at"](180, y)
        ground = 2.9 - channel + 0.3 * np.sin(180 / 140)
        found.append(0.25 + next(row["level"] for row in column if row["level"] < ground - 3 and row["value"] > 2.45))
        truth.append(ground - 4.6 - 5.2 * channel)
    print(
        np.sqrt(np.mean((np.array(found) - truth) ** 2)), np.corrcoef(found, truth)[0, 1], np.ptp(found), np.ptp(truth)
    )
    assert np.sqrt(np.mean((np.array(found) - truth) ** 2)) < 1.1 and np.corrcoef(found, truth)[0, 1] > 0.9
    assert found[np.argmin(truth)] == min(found)


def test_the_model_goes_by_level_and_knows_its_limits(slope, tmp_path, gdal_exceptions):
    result = run(
        "groundmodel", INPUT=make_layer(slope), QUANTITY="qt", CELL_SIZE=5, ERROR=TEMP, OUTPUT=str(tmp_path / "m.tif")
    )
    slices, (_, (west, *_)) = bands(result["OUTPUT"]), raster(result["OUTPUT"])
    assert list(slices) == approx(np.arange(4.75, -16, -0.5)) == list(bands(result["ERROR"]))
    at = {x: (slices[4.75].shape[0] // 2, int((x - west) // 5)) for x in (2, 127, 248)}
    assert [slices[-2.25][cell] for cell in at.values()] == approx([CLAY[0]] * 3)
    assert [slices[-3.75][cell] for cell in at.values()] == approx([SAND[0]] * 3)
    assert np.isnan([slices[1.25][at[2]], slices[-8.25][at[248]]]).all()
    assert not np.isnan([slices[4.25][at[248]], slices[-8.25][at[2]]]).any()
    assert QgsRasterLayer(result["OUTPUT"]).renderer().type() == "singlebandpseudocolor"
    assert not list(tmp_path.glob("*.part"))
    density = bands(run("groundmodel", INPUT=make_layer(slope), QUANTITY="drs", CELL_SIZE=10)["OUTPUT"])
    assert np.isnan(density[-2.25]).all() and np.nanmin(density[-3.75]) > 20
    wet = bands(run("groundmodel", INPUT=make_layer(slope), QUANTITY="liquefied", PGA=0.4, CELL_SIZE=10)["OUTPUT"])
    assert (np.nanmax(wet[-2.25]), np.nanmin(wet[-3.75])) == approx((0, 1))


def test_one_estimator_serves_both(site):
    model = run("groundmodel", INPUT=site, CELL_SIZE=10)["OUTPUT"]
    _, (west, _, _, north, _, _) = raster(model)
    line = line_layer([(west + 205, north - 105), (west + 305, north - 105)])
    first = [row for row in rows(run("section", INPUT=site, LINE=line, TABLE=TEMP)["TABLE"]) if row["chainage"] == 0]
    slices = bands(model)
    assert len(first) > 30 and [row["value"] for row in first] == approx(
        [slices[row["level"]][10, 20] for row in first]
    )


def test_missing_levels(slope):
    log = Log()
    run("groundmodel", log, INPUT=make_layer([{**slope[0], "elev": None}, *slope[1:]]), CELL_SIZE=20)
    assert "for want of a ground level: 0-0" in log.text and "by depth" not in log.text
    flat = run("groundmodel", log, INPUT=make_layer([{**one, "elev": None} for one in slope]), CELL_SIZE=20)
    assert "by depth" in log.text and next(iter(bands(flat["OUTPUT"]))) == -0.25


def test_noise_is_called_no_better_than_the_mean(save):
    random, log = np.random.RandomState(0), Log()
    files = [save(as_csv([(z / 10, random.uniform(3, 9), 40, 0) for z in range(1, 80)]), f"{i}.csv") for i in range(25)]
    points = [{"xy": random.uniform(0, 300, 2), "cpt_id": file.stem, "file": str(file)} for file in files]
    result = run("groundmodel", log, INPUT=make_layer([*points, *points]), GWT=1, QUANTITY="qt", CELL_SIZE=30)
    assert "no better than the site's mean profile" in log.text
    assert result["CV_RMSE"] > 0.6  # a twin at the same place would give it away


@pytest.mark.parametrize(("folder", "gwt", "draft"), [("tholen", 1.0, 0.42), ("alameda", 1.5, 0.48)])
def test_real_sites(folder, gwt, draft):
    points = run("importsoundings", FOLDER=str(real(folder)))["OUTPUT"]
    points.dataProvider().deleteAttributes([points.fields().lookupField("gwt")])
    points.updateFields()
    result = run("groundmodel", INPUT=points, GWT=gwt, CELL_SIZE=200)
    assert result["CV_RMSE"] <= draft + 0.02 < result["CV_NEAREST"] and 90 <= result["CV_COVERAGE"] <= 98


def test_a_page_or_a_file_for_each_line(slope, tmp_path):
    lines, points = line_layer([(0, 20), (250, 20)], [(0, 0), (100, 40), (900, 40)]), make_layer(slope)
    (tmp_path / "s_2.svg").write_text("mine")
    for kind in ("svg", "pdf"):
        table = run("section", INPUT=points, LINE=lines, PGA=0.3, OUTPUT=str(tmp_path / f"s.{kind}"), TABLE=TEMP)[
            "TABLE"
        ]
    assert (tmp_path / "s_2.svg").read_text() == "mine" and "Section 2" in (tmp_path / "s_2_2.svg").read_text()
    assert b"/Count 2" in (tmp_path / "s.pdf").read_bytes()
    assert 250 < max(row["chainage"] for row in rows(table) if row["line"] == "2") < 300


def test_refusals(slope, site):
    for name, parameters, message in (
        ("groundmodel", {"QUANTITY": "liquefied"}, "PGA"),
        ("groundmodel", {"CELL_SIZE": 0.1, "STEP": 0.1}, "the limit is 200,000,000"),
        ("groundmodel", {"INPUT": make_layer(slope[:1])}, "Too few"),
        ("section", {"LINE": line_layer([(0, 0), (9, 9)])}, "crosses the site"),
        ("treatment", {"PGA": 0.2, "TARGET_FS": 0.5}, "TARGET_FS.*Target factor of safety"),
    ):
        with pytest.raises(QgsProcessingException, match=message):
            run(name, **{"INPUT": site, **parameters})


def test_treatment_from_the_table_to_the_map_and_the_log(site):
    result, log = run("treatment", INPUT=site, PGA=0.25, TARGET_DRS=80, PROFILE=TEMP), Log()
    found = by_id(result["OUTPUT"])
    assert all((row["z_treat"] > 0) == (row["lpi"] > 5) for row in found.values())
    worst = found["SYN32"]
    assert worst["spacing_m"] == approx(0.7 * (np.pi / 0.04 / worst["as_pct"]) ** 0.5) and 5 < worst["z_treat"] < 10
    assert "lower bound" in found["SYN31"]["trt_note"]
    assert (
        np.nanmax(raster(run("interpolate", log, INPUT=result["OUTPUT"], FIELD="z_treat", CELL_SIZE=20)["OUTPUT"])[0])
        > 5
    )
    assert "coverage under 50 %" in log.text
    drawn = log_of(result["OUTPUT"], next(result["OUTPUT"].getFeatures("cpt_id = 'SYN32'")))
    line = [row["qt_needed"] for row in rows(result["PROFILE"]) if row["cpt_id"] == "SYN32"]
    assert drawn.extras.qt_needed == approx(np.array(line, dtype=float), nan_ok=True) and not drawn.is_stale


def test_the_log_of_a_pair_goes_by_level(slope):
    before, after = (run("characterize", INPUT=make_layer([{**slope[i], "xy": (0, 0)}]))["OUTPUT"] for i in (0, 6))
    pair = run("compare", BEFORE=before, AFTER=after)["OUTPUT"]
    drawn = log_of(pair, next(pair.getFeatures()))
    figure = plot_log(drawn.result, extras=drawn.extras)
    earlier, later = [line for line in figure.axes[0].get_children() if hasattr(line, "get_xydata")][:2]
    tops_of_sand = [line.get_ydata()[np.argmax(line.get_xdata())] for line in (earlier, later)]
    assert tops_of_sand == approx([5, 5], abs=0.11) and "Before" in [
        text.get_text() for text in figure.legends[0].texts
    ]
