from pathlib import Path

import pytest
from pytest import approx
from qgis.core import QgsProcessingException

from harness import TEMP, Log, make_layer, processing, rows, run
from liqscreen.core.readers.formats.ags.groups import read_groups
from support import ROOT, real


def test_the_sample_sites_law_is_recovered(site):
    result = run(
        "calibratefines", INPUT=site, SAMPLES_FILE=str(ROOT / "sample/samples.csv"), UNIT_WEIGHT=18, REPORT=TEMP
    )
    assert (result["FC_A"], result["FC_B"]) == approx((2.2, 3.2), rel=0.15)
    assert result["FC_SE"] == approx(3, abs=1)
    assert result["COUNT"] == 28
    assert result["R"] > 0.9
    assert "site law" in result["ADVICE"]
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
    assert (far["used"], result["FC_A"], result["COUNT"]) == (0, None, 1)
    assert "3.5 m away" in far["note"]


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
