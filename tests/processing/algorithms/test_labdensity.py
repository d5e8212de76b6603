from pytest import approx

from harness import make_layer, rows, run


def test_labdensity(save):
    records = [
        {"label": "a", "e": 0.8, "emax": 1.2, "emin": 0.7, "fc": 20.0},
        {"label": "b", "fc": 10.0},
        {"label": "c"},
        {"label": "d", "e": 0.8, "emax": 1.2, "emin": 0.7, "fc": 120.0},
    ]
    full, partial, empty, bad = rows(run("labdensity", INPUT=make_layer(records))["OUTPUT"])
    assert (full["label"], full["dr"], full["drs"], full["de_eq3"]) == ("a", approx(80), approx(200 / 3), None)
    assert (partial["dr"], partial["de_eq1"], empty["de_eq1"]) == (None, approx(0.5167), None)
    assert "impossible" in bad["lab_note"]
    assert (bad["dr"], bad["drs"]) == (approx(80), None)
    path = save("間隙比;最大間隙比;最小間隙比\n0,8;1,2;0,7\n", encoding="utf-16")
    assert rows(run("labdensity", INPUT_FILE=str(path))["OUTPUT"])[0]["dr"] == approx(80)
