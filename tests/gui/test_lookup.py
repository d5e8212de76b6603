import numpy as np
from pytest import approx

from harness import make_layer, opened, run
from liqscreen import plot_log
from liqscreen.gui.lookup import log_of
from support import uniform_csv


def test_the_dock_sees_a_changed_file_under_any_unit_name(save):
    points = run("importsoundings", FOLDER=str(save(uniform_csv(4, 25), "a.csv")))["OUTPUT"]
    strata = make_layer([{"cpt_id": "a", "top": 0, "bottom": 10, "unit": "Fill"}])
    layer = opened(run("characterize", INPUT=points, STRATA=strata)["OUTPUT"])
    assert not log_of(layer, next(layer.getFeatures())).is_stale
    save(uniform_csv(9, 25), "a.csv")
    assert log_of(layer, next(layer.getFeatures())).is_stale


def test_the_log_of_a_pair_goes_by_level(slope):
    before, after = (run("characterize", INPUT=make_layer([{**slope[i], "xy": (0, 0)}]))["OUTPUT"] for i in (0, 6))
    pair = run("compare", BEFORE=before, AFTER=after)["OUTPUT"]
    drawn = log_of(pair, next(pair.getFeatures()))
    figure = plot_log(drawn.result, extras=drawn.extras)
    earlier, later = [line for line in figure.axes[0].get_children() if hasattr(line, "get_xydata")][:2]
    to_data = earlier.get_transform() - figure.axes[0].transData
    tops_of_sand = [to_data.transform(line.get_xydata()[np.argmax(line.get_xdata())])[1] for line in (earlier, later)]
    assert tops_of_sand == approx([5, 5], abs=0.11)
    assert "Before" in [text.get_text() for text in figure.texts]
