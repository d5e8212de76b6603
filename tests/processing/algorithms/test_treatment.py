import numpy as np
from pytest import approx

from harness import TEMP, Log, by_id, raster, rows, run
from liqscreen.gui.lookup import log_of


def test_treatment_from_the_table_to_the_map_and_the_log(site):
    result, log = run("treatment", INPUT=site, PGA=0.25, TARGET_DRS=80, PROFILE=TEMP), Log()
    found = by_id(result["OUTPUT"])
    assert all((row["z_treat"] > 0) == (row["lpi"] > 5) for row in found.values())
    worst = found["SYN32"]
    assert worst["spacing_m"] == approx(0.7 * (np.pi / 0.04 / worst["as_pct"]) ** 0.5)
    assert 5 < worst["z_treat"] < 10
    assert "lower bound" in found["SYN31"]["trt_note"]
    assert (
        np.nanmax(raster(run("interpolate", log, INPUT=result["OUTPUT"], FIELD="z_treat", CELL_SIZE=20)["OUTPUT"])[0])
        > 5
    )
    assert "coverage under 50 %" in log.text
    drawn = log_of(result["OUTPUT"], next(result["OUTPUT"].getFeatures("cpt_id = 'SYN32'")))
    line = [row["qt_needed"] for row in rows(result["PROFILE"]) if row["cpt_id"] == "SYN32"]
    assert drawn.extras.qt_needed == approx(np.array(line, dtype=float), nan_ok=True)
    assert not drawn.is_stale
