import pytest
from pytest import approx
from qgis.core import QgsProcessingException

from harness import TEMP, WORKED, Log, by_id, make_layer, rows, run
from support import DEPTHS, as_csv


def test_alameda_needs_a_water_depth(alameda):
    log = Log()
    found = by_id(run("characterize", log, INPUT=alameda["OUTPUT"])["OUTPUT"])
    failed = {name: row for name, row in found.items() if row["soil_stat"] == "failed"}
    assert list(failed) == ["ALC009", "ALC010", "ALC011"]
    assert "3 failed" in log.text
    for name, row in failed.items():
        assert row["fc_2_5"] is None
        assert f"{name}.txt: no water depth" in row["soil_note"]
    layer = run("characterize", log, INPUT=alameda["OUTPUT"], GWT=1.5)["OUTPUT"]
    assert [0 < row["fc_2_5"] <= 100 for row in rows(layer)] == [True] * 21
    assert layer.crs().authid() == "EPSG:26710"
    assert "18 from the field, 0 from the file, 3 from GWT" in log.text


def test_worked_values_reach_the_tables(worked_points):
    soil = run(
        "characterize",
        INPUT=worked_points({"grain": 0.1}),
        D50_FIELD="grain",
        D50=1,
        BREAKS="4.975,5.025",
        PROFILE=TEMP,
        LAYERS=TEMP,
        **WORKED,
    )
    for row, suffix in (
        (rows(soil["OUTPUT"])[0], "_4p975_5p025"),
        (rows(soil["LAYERS"])[0], ""),
        (by_id(soil["PROFILE"], "depth")[5], ""),
    ):
        assert [row[name + suffix] for name in ("fc", "fzm", "dr", "drs", "sbt")] == approx(
            [28.12, 66.3, 72.9, 65.2, 5], abs=0.06
        )
        assert (row["cls" + suffix], row["sbq" + suffix]) == ("intermediate", None)
    result = run("liquefaction", INPUT=soil["OUTPUT"], PGA=0.3, MW=7, PROFILE=TEMP, **WORKED)
    profile = by_id(result["PROFILE"], "depth")
    assert (profile[5]["fos"], profile[0.5]["fos"], profile[0.5]["reason"]) == (approx(0.536, abs=0.0006), None, "dry")
    assert rows(result["OUTPUT"])[0]["lpi"] == approx(sum(row["d_lpi"] or 0 for row in profile.values()))


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("characterize", {"BREAKS": "0,5,2"}, "must rise"),
        ("characterize", {"FC_METHOD": 1}, "one of these words"),
        ("characterize", {"FC_METHOD": "site"}, "FC_A and FC_B"),
        ("characterize", {"GWT_FIELD": "nope"}, "no field 'nope'"),
        ("characterize", {}, "Every point failed.*GWT"),
        ("liquefaction", {}, "Give PGA"),
        ("liquefaction", {"PGA": 200}, "gal"),
        ("liquefaction", {"PGA": 0.2, "MW": 12}, "magnitude"),
    ],
)
def test_refusals(worked_points, name, parameters, message):
    with pytest.raises(QgsProcessingException, match=message):
        run(name, INPUT=worked_points(), **parameters)


def test_detected_layers_go_to_the_table(site):
    result = run("characterize", INPUT=site, AUTO_LAYERS=True, LAYERS=TEMP)
    layers = [row for row in rows(result["LAYERS"]) if row["cpt_id"] == "SYN01"]
    assert "fc_2_5" in result["OUTPUT"].fields().names()
    assert (layers[0]["top"], layers[-1]["bottom"], layers[-1]["cls"]) == (0, 21, "sand")
    assert 4 <= len(layers) <= 8


def test_cancelling_gives_no_results(site):
    log = Log(cancel_at=20)
    assert run("characterize", log, INPUT=site) == {}
    assert log.progress() < 25
    assert "Cancelled" in log.text


def test_the_area_ratio_and_samples_reach_the_layers(save):
    points = make_layer([{"xy": (0, 0), "file": str(save(as_csv([(z, 4, 25, 500) for z in DEPTHS]), "a.csv"))}])
    samples = make_layer([{"cpt_id": "a", "top": 0, "bottom": 21, "fc": 33}])
    result = run("characterize", INPUT=points, GWT=1, AREA_RATIO=0.6, SAMPLES=samples, BREAKS="2,5", LAYERS=TEMP)
    (layer,) = rows(result["LAYERS"])
    assert (layer["qt"], layer["fc"]) == approx((4 + 0.4 * 0.5, 33))
