import numpy as np
import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import QgsProcessingException, QgsRasterLayer

from harness import TEMP, Log, cell_at, line_layer, make_layer, raster, rows, run
from support import CLAY, SAND, as_csv, random_field, real


def bands(path):
    """Return each band's values by its level."""
    dataset, found = gdal.Open(str(path)), {}
    for band in map(dataset.GetRasterBand, range(1, dataset.RasterCount + 1)):
        values = np.frombuffer(band.ReadRaster(), np.float32).reshape(dataset.RasterYSize, -1)
        found[float(band.GetMetadataItem("level"))] = np.where(values == band.GetNoDataValue(), np.nan, values)
    return found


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
    assert np.isnan(density[-2.25]).all()
    assert np.nanmin(density[-3.75]) > 20
    wet = bands(run("groundmodel", INPUT=make_layer(slope), QUANTITY="liquefied", PGA=0.4, CELL_SIZE=10)["OUTPUT"])
    assert (np.nanmax(wet[-2.25]), np.nanmin(wet[-3.75])) == approx((0, 1))


def test_one_estimator_serves_both(site):
    model = run("groundmodel", INPUT=site, CELL_SIZE=10)["OUTPUT"]
    _, (west, _, _, north, _, _) = raster(model)
    line = line_layer([(west + 205, north - 105), (west + 305, north - 105)])
    first = [row for row in rows(run("section", INPUT=site, LINE=line, TABLE=TEMP)["TABLE"]) if row["chainage"] == 0]
    slices = bands(model)
    assert len(first) > 30
    assert [row["value"] for row in first] == approx([slices[row["level"]][10, 20] for row in first])


def test_missing_levels(slope):
    log = Log()
    run("groundmodel", log, INPUT=make_layer([{**slope[0], "elev": None}, *slope[1:]]), CELL_SIZE=20)
    assert "for want of a ground level: 0-0" in log.text
    assert "by depth" not in log.text
    flat = run("groundmodel", log, INPUT=make_layer([{**one, "elev": None} for one in slope]), CELL_SIZE=20)
    assert "by depth" in log.text
    assert next(iter(bands(flat["OUTPUT"]))) == -0.25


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
    assert result["CV_RMSE"] <= draft + 0.02 < result["CV_NEAREST"]
    assert 90 <= result["CV_COVERAGE"] <= 98


def test_refusals(slope, site):
    for name, parameters, message in (
        ("groundmodel", {"QUANTITY": "liquefied"}, "PGA"),
        ("groundmodel", {"CELL_SIZE": 0.1, "STEP": 0.1}, "200,000,000 cells in all.*0.5 m would do"),
        ("groundmodel", {"INPUT": make_layer(slope[:1])}, "Too few"),
        ("section", {"LINE": line_layer([(0, 0), (9, 9)])}, "crosses the site"),
        ("treatment", {"PGA": 0.2, "TARGET_FS": 0.5}, "TARGET_FS.*Target factor of safety"),
    ):
        with pytest.raises(QgsProcessingException, match=message):
            run(name, **{"INPUT": site, **parameters})


def test_the_error_raster_is_the_size_of_the_real_errors(save):
    """qt has a deviation of about 5 MPa. Errors over their true standard error have a root mean square of 1."""
    points, field = random_field(0, 400, nugget=0.2)
    tips = 25 + 5 * field
    records = [
        {"xy": xy, "file": str(save(as_csv([(z / 10, qt, 100, 0) for z in range(1, 11)]), f"{number}.csv"))}
        for number, (xy, qt) in enumerate(zip(points[:100], tips))
    ]
    result = run("groundmodel", INPUT=make_layer(records), GWT=1, QUANTITY="qt", STEP=1, CELL_SIZE=10, ERROR=TEMP)
    estimate, error = (np.array([cell_at(result[name], *xy) for xy in points[100:]]) for name in ("OUTPUT", "ERROR"))
    scores = (estimate - tips[100:]) / error
    assert np.isfinite(scores).sum() > 250  # the others lie outside the soundings
    assert np.sqrt(np.nanmean(scores**2)) == approx(1, abs=0.2)
