"""calibratefines, labdensity and compare."""

from pathlib import Path

import pytest
from pytest import approx
from qgis.core import QgsProcessingException

from harness import TEMP, Log, by_id, make_layer, processing, rows, run
from liqscreen.core.readers.formats.agsgroups import read_groups
from support import ROOT, real


def test_the_sample_sites_law_is_recovered(site):
    result = run(
        "calibratefines", INPUT=site, SAMPLES_FILE=str(ROOT / "sample/samples.csv"), UNIT_WEIGHT=18, REPORT=TEMP
    )
    assert (result["FC_A"], result["FC_B"]) == approx((2.2, 3.2), rel=0.15) and result["FC_SE"] == approx(3, abs=1)
    assert result["COUNT"] == 28 and result["R"] > 0.9 and "site law" in result["ADVICE"]
    assert "Fuzzy memberships" in Path(result["REPORT"]).read_text()


def test_pairing_by_distance_in_another_crs(site):
    x, y = next(site.getFeatures()).geometry().asPoint()
    records = [{"xy": (x + east, y), "name": "BH", "top": 3.0, "bottom": 3.3, "fc": 10.0} for east in (2.5, 3.5)]
    samples = processing.run(
        "native:reprojectlayer", {"INPUT": make_layer(records), "TARGET_CRS": "EPSG:4326", "OUTPUT": TEMP}
    )
    result = run("calibratefines", INPUT=site, SAMPLES=samples["OUTPUT"])
    near, far = rows(result["OUTPUT"])
    assert (near["cpt_id"], near["distance"], near["used"]) == ("SYN01", approx(2.5, abs=0.01), 1)
    assert (far["used"], result["FC_A"], result["COUNT"]) == (0, None, 1) and "3.5 m away" in far["note"]


def test_borssele_samples_lie_between_the_pushes():
    grading = read_groups(real("ags4/N6016_BH-WFS1-2A_AGS4_150703.AGS").read_text("cp1252"), {"GRAT"})["GRAT"]
    fines = [row for row in range(len(grading.rows)) if float(grading.cell("SIZE", row)) == 0.06]
    records = [
        {"cpt_id": grading.cell("ID", row), "depth": grading.cell("SPEC_DPTH", row), "fc": grading.cell("PERP", row)}
        for row in fines
    ]
    point = make_layer(
        [{"xy": (0, 0), "cpt_id": "BH-WFS1-2A", "file": str(real("ags4/N6016_BH_WFS1-2A_AGS4_150909.ags"))}]
    )
    with pytest.raises(
        QgsProcessingException, match=r"None of the 9 samples meets a reading: the nearest comes within 0\.\d\d m"
    ):
        run("calibratefines", INPUT=point, SAMPLES=make_layer(records), GWT=0)
    log = Log()
    assert 0 < run("calibratefines", log, INPUT=point, SAMPLES=make_layer(records), GWT=0, Z_TOLERANCE=0.5)["COUNT"] < 9
    assert "too few" in log.text


def test_labdensity(save):
    records = [
        {"label": "a", "e": 0.8, "emax": 1.2, "emin": 0.7, "fc": 20.0},
        {"label": "b", "fc": 10.0},
        {"label": "c"},
        {"label": "d", "e": 0.8, "emax": 1.2, "emin": 0.7, "fc": 120.0},
    ]
    full, partial, empty, bad = rows(run("labdensity", INPUT=make_layer(records))["OUTPUT"])
    assert (full["label"], full["dr"], full["drs"], full["de_eq3"]) == ("a", approx(80), approx(200 / 3), None)
    assert (partial["dr"], partial["de_eq1"], empty["de_eq1"]) == (None, approx(0.5167), None) and "impossible" in bad[
        "lab_note"
    ]
    assert (bad["dr"], bad["drs"]) == (approx(80), None)
    path = save("間隙比;最大間隙比;最小間隙比\n0,8;1,2;0,7\n", encoding="utf-16")
    assert rows(run("labdensity", INPUT_FILE=str(path))["OUTPUT"])[0]["dr"] == approx(80)


def test_compare():
    def results(*records):
        names = ("cpt_id", "xy", "lpi", "drs_2_5")
        return make_layer([{**dict(zip(names, record)), "lpi_cover": 100.0, "cov_2_5": 100.0} for record in records])

    before = results(
        ("b1", (0, 0), 20.0, 45.0),
        ("b2", (50, 0), 18.0, 50.0),
        ("b3", (100, 0), 9.0, 60.0),
        ("b4", (150, 0), 9.0, 60.0),
    )
    after = results(
        ("a1", (1.5, 2), 3.0, 80.0),
        ("a2", (50, 1), 4.0, 60.0),
        ("a3", (100, 0), None, None),
        ("a5", (300, 0), 1.0, 90.0),
    )
    result = run("compare", BEFORE=before, AFTER=after, TARGET_DRS=70, TARGET_LPI=5, CHANGES=TEMP)
    found = by_id(result["OUTPUT"])
    assert [found["a1"][name] for name in ("before_id", "d_lpi", "dd_2_5", "distance", "passed")] == [
        "b1",
        -17,
        35,
        2.5,
        1,
    ]
    assert (found["a2"]["passed"], found["a3"]["passed"], found["a3"]["d_lpi"]) == (0, None, None)
    assert (found["a5"]["pairing"], found["b4"]["pairing"]) == ("after only", "before only")
    assert {"cpt_id": "a2", "before_id": "b2", "result": "drs_2_5", "before": 50, "after": 60, "change": 10} in rows(
        result["CHANGES"]
    )
    with pytest.raises(QgsProcessingException, match="share no result"):
        run("compare", BEFORE=make_layer([{"xy": (0, 0), "v": 1.0}]), AFTER=after)
