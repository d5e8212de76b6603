from pytest import approx
from qgis.core import QgsRenderContext

from harness import Log, legend, make_layer, rows, run
from liqscreen import plot_log
from liqscreen.gui.lookup import log_of
from rough_site import LOOSE, sounding_text
from support import DEPTHS, as_csv, uniform_csv


def test_the_water_comes_from_the_field_then_the_file_then_the_constant(save):
    stated, bare = str(save(uniform_csv(4, 25), "a.csv")), str(save(as_csv([(z, 4, 25, 0) for z in DEPTHS]), "b.csv"))
    records = [{"file": stated, "gwt": 2.0}, {"file": stated}, {"file": bare}]
    points = make_layer([{"xy": (0, 0), **record} for record in records])
    assert [row["gwt_used"] for row in rows(run("liquefaction", INPUT=points, PGA=0.3, GWT=3)["OUTPUT"])] == [2, 1, 3]


def test_water_as_a_level(save):
    def path(name, *title):
        return str(save(sounding_text((21, LOOSE), title=title, step=0.2), name))

    records = [
        {"file": path("a.csv", "Ground level,3"), "elev": 5.0},
        {"file": path("b.csv", "Ground level,3")},
        {"file": path("c.csv", "Ground level,3", "Water depth,2.5")},
        {"file": path("d.csv")},
    ]
    points = make_layer([{"xy": (0, 0), **record} for record in records])
    log = Log()
    layer = run("liquefaction", log, INPUT=points, PGA=0.3, GWT_LEVEL=1)["OUTPUT"]
    found = rows(layer)
    assert [(row["gwt_used"], row["gwt_src"]) for row in found] == [
        (4, "assumed"),
        (2, "assumed"),
        (2.5, "file"),
        (None, None),
    ]
    assert "nor the ground level" in found[3]["liq_note"]
    assert "At 2 of 3 soundings the water depth of 2 to 4 m is assumed" in log.text
    header = plot_log(log_of(layer, next(layer.getFeatures())).result).texts[1].get_text()
    assert header.startswith("Water assumed at 4 m")
    found = rows(run("liquefaction", INPUT=points, PGA=0.3, GWT=4, GWT_EQ_LEVEL=2)["OUTPUT"])
    assert [row["gwt_used"] for row in found] == [3, 1, 1, None]


def test_a_firm_base_for_each_point(save):
    path = str(save(sounding_text((8, LOOSE)), "a.csv"))
    points = make_layer([{"xy": (0, 0), "file": path, "rock": rock} for rock in (8.0, None)])
    found = rows(run("liquefaction", INPUT=points, PGA=0.3, GWT=0, BASE_DEPTH_FIELD="rock", BASE_DEPTH=10)["OUTPUT"])
    assert [row["lpi_cover"] for row in found] == approx([100, 100 - (20 - (100 - 64) / 4)])


def test_a_bad_point_fails_alone(worked_points, save):
    voids = str(save(as_csv([(z, -9999, -9999, 0) for z in (1, 2, 3)]), "voids.csv"))
    records = [
        {"pga": 0.3, "gwt": "1,5"},
        {"file": "gone.gef"},
        {"file": None},
        {"file": voids},
        {"pga": 300.0},
        {"pga": None},
        {"gwt": "dry"},
    ]
    found = rows(
        run(
            "liquefaction", INPUT=worked_points(*({"pga": 0.3, **record} for record in records)), PGA_FIELD="pga", GWT=1
        )["OUTPUT"]
    )
    assert (found[0]["liq_stat"], found[0]["gwt_used"]) == ("ok", 1.5)
    for row, cause in zip(
        found[1:],
        ("gone.gef: file not found", "no file", "voids.csv: no tip", "gal", "PGA_FIELD is empty", "'dry' is not"),
    ):
        assert (row["liq_stat"], row["lpi"]) == ("failed", None)
        assert cause in row["liq_note"]


def test_points_that_are_not_safe_look_different(site):
    layer = run("liquefaction", INPUT=site, PGA=0.25)["OUTPUT"]
    assert legend(layer)[-2:] == ["at least very low: proves nothing", "failed or unknown"]
    renderer, context = layer.renderer().clone(), QgsRenderContext()
    renderer.startRender(context, layer.fields())
    shapes = {}
    for feature in layer.getFeatures():
        if feature["cpt_id"] == "SYN02":
            feature["lpi_class"] = feature["lpi_cover"] = None
        context.expressionContext().setFeature(feature)
        (symbol,) = renderer.symbolsForFeature(feature, context)
        shapes[feature["cpt_id"]] = symbol.symbolLayer(1).properties()["name"]
    renderer.stopRender(context)
    assert [shapes[name] for name in ("SYN01", "SYN02", "SYN31")] == ["circle", "cross_fill", "triangle"]
