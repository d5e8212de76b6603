"""A rerun never shows one result under another's name, in a saved project or an open one."""

import re
import shutil

import numpy as np
import pytest
from qgis.core import (
    QgsLayoutItemLabel,
    QgsLayoutItemMap,
    QgsLayoutItemPage,
    QgsLayoutPoint,
    QgsRasterLayer,
    QgsVectorLayer,
)

from harness import QUICK_SITE, Log, add_table, layer_named, legend, raster, rows, run
from support import ROOT

SLS, ULS, MCE = ["SLS", 0.08], ["ULS", 0.4], ["MCE", 0.6]
POINTS = "Soundings by LPI class"


@pytest.fixture(params=["saved", "open"])
def rerun(request, few, tmp_path, project):
    """Screen a site, let a function edit its project, and screen it again with other settings."""
    site = {"FOLDER": str(few), "OUTPUT_FOLDER": str(tmp_path / "out"), **QUICK_SITE}

    def again(before, after, edit=lambda: None):
        if before is not None:
            project.read(run("screensite", **{**site, **before})["PROJECT"])
        project.setTitle("edited")
        edit()
        project.write()
        if request.param == "saved":
            project.clear()
        run("screensite", **{**site, **after})
        if request.param == "saved":
            project.read(str(tmp_path / "out/screening.qgz"))
        assert [layer.name() for layer in project.mapLayers().values() if not layer.isValid()] == []
        return project

    return again


def layout_of(project):
    (layout,) = project.layoutManager().printLayouts()
    return layout


def pga_of(layers):
    (points,) = (layer for layer in layers if "layername=points" in layer.source())
    return rows(points)[0]["pga_used"]


def pages(project):
    """Return the name and PGA in each scenario page's caption, once they are found to be what the page draws."""
    found = []
    collection = layout_of(project).pageCollection()
    for number in range(collection.pageCount()):
        items = {item.id().partition(" ")[0]: item for item in collection.itemsOnPage(number)}
        said = "scenario" in items and re.match(r"Scenario ?(.*)\n.*PGA (\S+) g", items["scenario"].text())
        if said:
            layers = items["map"].layersToRender()
            (surface,) = (layer for layer in layers if isinstance(layer, QgsRasterLayer))
            assert pga_of(layers) == float(said[2])
            assert (np.nanmax(raster(surface.source())[0]) > 15) == (float(said[2]) > 0.1)
            if not items["legend"].autoUpdateModel():
                listed = items["legend"].model().rootGroup().findLayers()
                assert surface in {node.layer() for node in listed} <= set(layers)
                assert [node.name() for node in listed] == [node.layer().name() for node in listed]
            found.append((said[1], float(said[2])))
    return found


def groups(project):
    scenarios = project.layerTreeRoot().findGroup("Scenarios")
    each = scenarios.children() if scenarios else ()
    return {group.name(): pga_of(node.layer() for node in group.findLayers()) for group in each}


def named(*scenarios):
    return {"SCENARIOS": list(scenarios)}


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        (named(SLS, ULS), named(ULS, SLS), [ULS, SLS]),
        (named(SLS, ULS), named(SLS, ULS, MCE), [MCE, ULS, SLS]),
        (named(SLS, ULS, MCE), named(ULS, MCE), [MCE, ULS]),
        (named(SLS, ULS), named(SLS, ["Design", 0.4]), [["Design", 0.4], SLS]),
        (named(SLS, ULS), named(["SLS", 0.5], ["ULS", 0.08]), [["SLS", 0.5], ["ULS", 0.08]]),
        (named(SLS), named(ULS), [ULS]),
        (named(SLS, ULS), {"PGA": 0.5}, [["", 0.5]]),
        ({"PGA": 0.08}, named(SLS, ULS), [ULS, SLS]),
        ({"PGA": 0.08}, {"PGA": 0.08, **named(ULS)}, [ULS, ["PGA 0.08 g", 0.08]]),
        ({"PGA": 0.08, **named(ULS)}, {"PGA": 0.5, **named(ULS)}, [["PGA 0.5 g", 0.5], ULS]),
    ],
    ids=["reordered", "added", "removed", "renamed", "swapped", "lone", "to-one", "to-two", "one-more", "new-pga"],
)
def test_every_page_and_group_shows_what_it_is_called(rerun, before, after, expected):
    project = rerun(before, after)
    assert pages(project) == [tuple(one) for one in expected]
    assert groups(project) == {name: pga for name, pga in expected if name}
    soil = layout_of(project).itemById("map fc_0_20")
    assert list(soil.layerStyleOverrides()) == [soil.layersToRender()[0].id()]
    shown = project.layerTreeRoot().checkedLayers()
    assert pga_of(shown) == expected[0][1]
    assert sum(isinstance(layer, QgsRasterLayer) for layer in shown) == 1
    for name, pga in expected:
        assert pga_of([layer_named(project, f"{POINTS}, {name}".rstrip(", "))]) == pga


def write_on(project, page, text):
    layout = layout_of(project)
    note = QgsLayoutItemLabel(layout)
    note.setId(text)
    note.setText(text)
    layout.addLayoutItem(note)
    note.attemptMove(QgsLayoutPoint(30, 40), page=page)


def test_edits_follow_their_scenario(rerun, project):
    def edit():
        layer_named(project, f"{POINTS}, SLS").setName("Service")
        layer_named(project, f"{POINTS}, ULS").setSubsetString("lpi > 1")
        layer_named(project, "LPI, ULS").renderer().setOpacity(0.3)
        layer_named(project, "LPI, ULS").setName("My ULS map")
        project.layerTreeRoot().findGroup("SLS").setName("Small one")
        write_on(project, 0, "On the strong page")
        cover = QgsLayoutItemPage(layout_of(project))
        cover.setPageSize("A3")
        layout_of(project).pageCollection().insertPage(cover, 0)
        write_on(project, 0, "Cover")

    rerun(named(SLS, ULS), named(["Design", 0.4], MCE, SLS), edit)
    assert pages(project) == [("MCE", 0.6), ("Design", 0.4), ("SLS", 0.08)]
    assert groups(project) == {"Small one": 0.08, "Design": 0.4, "MCE": 0.6}
    assert pga_of([layer_named(project, "Service")]) == 0.08
    assert layer_named(project, f"{POINTS}, Design").subsetString() == "lpi > 1"
    assert layer_named(project, "My ULS map (now Design)").renderer().opacity() == pytest.approx(0.3)
    notes = [layout_of(project).itemById(name) for name in ("Cover", "On the strong page")]
    assert [(note.page(), round(note.pagePos().y())) for note in notes] == [(0, 40), (2, 40)]


def test_a_page_with_a_note_outlives_its_scenario_and_shows_no_other(rerun, project):
    rerun(named(SLS, ULS), named(ULS, MCE), lambda: write_on(project, 1, "Mine"))
    layout = layout_of(project)
    items = layout.pageCollection().itemsOnPage(layout.itemById("Mine").page())
    assert [item.layersToRender() for item in items if isinstance(item, QgsLayoutItemMap)] == [[]]
    assert "Scenario SLS\nThese results are gone." in [item.text() for item in items if hasattr(item, "text")]
    assert pages(rerun(None, named(SLS, ULS))) == [("ULS", 0.4), ("SLS", 0.08)]


def test_breaks_give_way_to_strata(rerun):
    project = rerun({"PGA": 0.4}, {"PGA": 0.4, "FIND_STRATA": True})
    maps = [item for item in layout_of(project).items() if isinstance(item, QgsLayoutItemMap)]
    surfaces = [[one.name() for one in item.layersToRender() if isinstance(one, QgsRasterLayer)] for item in maps]
    assert {len(one) for one in surfaces} == {1}
    assert any("U1" in name for (name,) in surfaces)
    assert not any("0–20 m" in layer.name() for layer in project.mapLayers().values())
    assert layout_of(project).pageCollection().pageCount() == len(maps)


def test_classes_that_the_user_left_alone_follow_the_new_range(rerun, tmp_path):
    project = rerun({"PGA": 0.08}, {"PGA": 0.4})
    stored = QgsRasterLayer(str(tmp_path / "out/lpi_error.tif"))
    assert legend(layer_named(project, "Standard error of LPI")) == legend(stored)


def test_a_users_table_with_a_results_name_is_numbered_and_stays_on_their_map(rerun, project, tmp_path):
    def edit():
        project.addMapLayer(QgsVectorLayer(add_table(tmp_path / "out/screening.gpkg", "points_ULS"), "Mine"))

    rerun({"PGA": 0.08}, named(SLS, ULS), edit)
    assert layer_named(project, "Mine").source().endswith("points_ULS_2")
    assert rows(layer_named(project, "Mine"))[0]["remark"] == "mine"
    assert groups(project) == {"SLS": 0.08, "ULS": 0.4}


@pytest.mark.parametrize("release", ["format2", "format3"])
def test_a_released_project_is_reordered(rerun, project, tmp_path, release):
    shutil.copytree(ROOT / f"tests/released/{release}/scenario_site", tmp_path / "out")
    project.read(str(tmp_path / "out/screening.qgz"))
    rerun(None, named(ULS, SLS))
    assert sorted(pages(project)) == [("SLS", 0.08), ("ULS", 0.4)]
    assert groups(project) == {"SLS": 0.08, "ULS": 0.4}


def test_results_in_another_project_follow_their_scenario(few, tmp_path, project):
    site, log = {"FOLDER": str(few), "OUTPUT_FOLDER": str(tmp_path), **QUICK_SITE}, Log()
    points = run("screensite", **site, **named(SLS, ULS))["POINTS"]
    small, large = (project.addMapLayer(QgsVectorLayer(points + end, "Mine")) for end in ("", "_ULS"))
    run("screensite", **site, **named(ULS, SLS))
    assert (pga_of([small]), pga_of([large])) == (0.08, 0.4)
    run("screensite", log, **site, **named(MCE, SLS))
    assert (pga_of([small]), large.isValid()) == (0.08, False)
    assert "not among the new results" in log.text


def test_the_working_directory_does_not_matter(rerun, tmp_path, monkeypatch):
    project = rerun({"PGA": 0.08}, {"PGA": 0.4}, lambda: monkeypatch.chdir(tmp_path / "out"))
    assert pages(project) == [("", 0.4)]


def test_layers_of_one_name_stay_on_their_own_pages(rerun, project):
    def edit():
        for name in ("SLS", "ULS"):
            layer_named(project, f"LPI, {name}").setName("LPI")
        assert pages(project) == [("ULS", 0.4), ("SLS", 0.08)]

    assert pages(rerun(named(SLS, ULS), named(ULS, SLS), edit)) == [("ULS", 0.4), ("SLS", 0.08)]


def test_a_new_name_reaches_the_users_own_words(rerun, project):
    def edit():
        project.layerTreeRoot().findGroup("Scenarios").setName("Earthquakes")
        project.layerTreeRoot().findGroup("ULS").setName("ULS, 2475 years")
        layout_of(project).itemById("title lpi_ULS").setText("Figure 3: ULS")

    rerun(named(SLS, ULS), named(SLS, ["Design", 0.4], MCE), edit)
    assert {one.name() for one in project.layerTreeRoot().findGroup("Earthquakes").children()} == {
        "SLS",
        "ULS, 2475 years (now Design)",
        "MCE",
    }
    assert layout_of(project).itemById("title lpi_Design").text() == "Figure 3: ULS (now Design)"


def test_a_filter_on_a_column_that_is_gone_hides_no_point(rerun, project):
    def edit():
        assert layer_named(project, f"{POINTS}, SLS").setSubsetString("lpi_ULS > 1")

    assert len(rows(layer_named(rerun(named(SLS, ULS), named(ULS, SLS), edit), f"{POINTS}, SLS"))) == 10
