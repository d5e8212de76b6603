"""A folder with its positions in a table."""

import pytest
from qgis.core import QgsProcessingException

from harness import TEMP, Log, by_id, cell_at, make_layer, opened, processing, rows, run
from rough_site import LOOSE, sounding_text
from support import real, write_xlsx

CRS = "EPSG:32654"


@pytest.fixture
def folder(save, tmp_path):
    """Three soundings without a position; the id of the last is not its file's name."""
    for name, title in (("CPT-01", ()), ("CPT-02", ()), ("raw_0003", ["CPT ID,K7"])):
        save(sounding_text((21, LOOSE), title=title, step=0.2), f"cpt/{name}.csv")
    return str(tmp_path / "cpt")


def places(layer):
    return {
        f["cpt_id"]: tuple(f.geometry().asPoint()) if not f.geometry().isEmpty() else None
        for f in opened(layer).getFeatures()
    }


@pytest.mark.parametrize(
    "names",
    [
        ("CPT-01", "CPT-02", "K7"),
        ("CPT-01.csv", "cpt-02.CSV", "raw_0003.csv"),
        ("C:\\job\\cpt\\CPT-01.csv", "cpt/CPT-02.csv", "raw_0003"),
        ("CPT1", "cpt 2", "K-07"),
    ],
)
def test_any_column_may_name_the_soundings(folder, save, names):
    text = "Name,Ref,E,N\n" + "".join(f"north,{name},{10 * i},5\n" for i, name in enumerate(names, 1))
    result = run("importsoundings", FOLDER=folder, LOCATIONS_FILE=str(save(text, "where.csv")), CRS=CRS)
    assert places(result["OUTPUT"]) == {"CPT-01": (10, 5), "CPT-02": (20, 5), "K7": (30, 5)}
    assert result["OUTPUT"].crs().authid() == CRS


def test_a_table_in_the_folder_is_used_unasked(folder, save):
    save(sounding_text((21, LOOSE), title=["x,1", "y,2"]), "cpt/own.csv")
    save("cpt_id,x,y,top,bottom,fc\nCPT-02,77,77,1,2,12\n", "cpt/a_samples.csv")
    save(
        "Sounding;X;Y;Ground level;Water depth\nCPT-01;10,5;5;3,25;1,5\nown;9;9;0;0\nK7;30;5;;\nCPT-09;0;1;;\n",
        "cpt/where.csv",
    )
    log = Log()
    result = run("importsoundings", log, FOLDER=folder, CRS=CRS, REJECTED=TEMP)
    assert places(result["OUTPUT"]) == {"CPT-01": (10.5, 5), "CPT-02": None, "own": (1, 2), "K7": (30, 5)}
    first = by_id(result["OUTPUT"])["CPT-01"]
    assert (first["elev"], first["gwt"]) == (3.25, 1.5)
    assert "from where.csv, line 2" in first["read_note"]
    assert "where.csv in FOLDER is used for 2 soundings" in log.text
    assert "no sounding for 1 row: CPT-09" in log.text
    assert "no single row for 1 sounding: CPT-02" in log.text
    assert ["samples" in row["file"] for row in rows(result["REJECTED"])] == [True]


def test_a_workbook_in_degrees(folder, tmp_path):
    write_xlsx(
        tmp_path / "cpt/list.xlsx", {"List": [["Job 12"], ["CPT", "Latitude", "Longitude"], ["K7", 35.5, 139.5]]}
    )
    layer = run("importsoundings", FOLDER=folder)["OUTPUT"]
    assert (places(layer)["K7"], layer.crs().authid()) == ((139.5, 35.5), "EPSG:4326")


def test_rows_that_disagree_place_nothing(folder, save):
    table = save("id,x,y\nK7,1,1\nK7,2,2\nCPT-01,3,3\nCPT-01,3,3\n", "where.csv")
    layer = run("importsoundings", FOLDER=folder, LOCATIONS_FILE=str(table))["OUTPUT"]
    assert (places(layer)["K7"], places(layer)["CPT-01"]) == (None, (3, 3))
    assert "rows that disagree (line 2, line 3)" in by_id(layer)["K7"]["read_note"]


def test_a_table_that_names_no_sounding_is_refused(folder, save):
    with pytest.raises(QgsProcessingException, match="no column holds the ids.*CPT-01"):
        run("importsoundings", FOLDER=folder, LOCATIONS_FILE=str(save("id,x,y\nB1,1,1\n", "where.csv")))


def test_columns_can_be_chosen(folder, save):
    table = save("a,b,c,d\nK7,1,2,3\n", "where.csv")
    layer = run(
        "importsoundings", FOLDER=folder, LOCATIONS_FILE=str(table), LOCATIONS_COLUMNS="id=a; x=b; y=c; ground=d"
    )["OUTPUT"]
    assert (places(layer)["K7"], by_id(layer)["K7"]["elev"]) == ((1, 2), 3)


@pytest.mark.parametrize("parameter", ["INPUT", "LOCATIONS"])
def test_a_layer_beside_a_folder(folder, tmp_path, parameter):
    records = [
        {"xy": (139.5, 35.5), "label": "CPT-01", "gwt": 0.0, "shaking": 0.2},
        {"xy": (139.6, 35.5), "label": "K7", "top": 4.0},
    ]
    given = {parameter: make_layer(records, "EPSG:4326"), "PGA_FIELD": "shaking", "ELEV_FIELD": "top"}
    points = run(
        "screensite",
        FOLDER=folder,
        PGA=0.3,
        GWT_LEVEL=2.5,
        GWT=3,
        MAX_LOGS=0,
        OUTPUT_FOLDER=str(tmp_path / "out"),
        **given,
    )["POINTS"]
    assert places(points) == {"CPT-01": (139.5, 35.5), "CPT-02": None, "K7": (139.6, 35.5)}
    found = [(row["pga_used"], row["gwt_used"], row["gwt_src"]) for row in rows(points)]
    assert found == [(0.2, 0, "field"), (0.3, 3, "assumed"), (0.3, 1.5, "assumed")]


def test_a_field_needs_a_layer(folder, tmp_path):
    with pytest.raises(QgsProcessingException, match="no field 'shaking'"):
        run("screensite", FOLDER=folder, PGA=0.3, PGA_FIELD="shaking", OUTPUT_FOLDER=str(tmp_path / "out"))


def test_a_doubt_about_the_water_reaches_later_steps_until_it_is_corrected(folder, save):
    table = save("CPT,x,y,ground level,water level (m)\nK7,1,2,10,8.5\n", "where.csv")
    first, second = Log(), Log()
    points = run("importsoundings", first, FOLDER=folder, LOCATIONS_FILE=str(table), CRS=CRS)["OUTPUT"]
    assert "Check K7: where.csv: 'water level (m) 8.5' is read as a depth" in first.text
    soil = run("characterize", INPUT=points, GWT=1)["OUTPUT"]
    found = by_id(run("liquefaction", second, INPUT=soil, PGA=0.3, GWT=1)["OUTPUT"])["K7"]
    assert found["liq_stat"] == "warning"
    assert "Check K7: the water depth of 8.5 m" in second.text
    mended = processing.run(
        "native:fieldcalculator", {"INPUT": soil, "FIELD_NAME": "gwt", "FORMULA": "1.5", "OUTPUT": TEMP}
    )
    assert by_id(run("liquefaction", INPUT=mended["OUTPUT"], PGA=0.3)["OUTPUT"])["K7"]["liq_stat"] == "ok"


@pytest.mark.parametrize("output", [TEMP, "points.gpkg", "points.shp"])
def test_positions_without_a_crs_are_not_called_degrees(folder, save, tmp_path, output):
    table = save("CPT,x,y\nK7,500100,200\nCPT-01,500150,200\nCPT-02,500100,260\n", "where.csv")
    output = output if output == TEMP else str(tmp_path / output)
    points = run("importsoundings", FOLDER=folder, LOCATIONS_FILE=str(table), OUTPUT=output)["OUTPUT"]
    assert opened(points).crs().authid() == ""
    assessed = run("liquefaction", INPUT=points, PGA=0.3, GWT=1)["OUTPUT"]
    assert not assessed.crs().isValid()
    assert cell_at(run("interpolate", INPUT=assessed, FIELD="lpi", METHOD="idw")["OUTPUT"], 500110, 210) > 5


def test_stored_settings_come_back_from_geojson(ten, tmp_path):
    assessed = run("liquefaction", INPUT=ten, PGA=0.3, OUTPUT=str(tmp_path / "points.geojson"))["OUTPUT"]
    assert {row["pga_used"] for row in rows(run("liquefaction", INPUT=assessed)["OUTPUT"])} == {0.3}


def test_each_norwegian_field_has_its_own_table():
    found = run("importsoundings", FOLDER=str(real("norway")), CRS="EPSG:25832")["OUTPUT"]
    assert sum(row["elev"] is not None for row in rows(found)) == sum(map(bool, places(found).values())) == 64
    (first,) = (one for one in found.getFeatures() if one["file"].endswith("OYSC05.cpt"))
    assert (*first.geometry().asPoint(), first["elev"]) == (562491.447, 7023026.888, 2.712)


def test_a_column_that_may_hold_the_water_is_remembered(folder, save):
    table = save("CPT,x,y,GWT 2023\nK7,1,2,0.5\n", "where.csv")
    points = run("importsoundings", FOLDER=folder, LOCATIONS_FILE=str(table), CRS=CRS)["OUTPUT"]
    assert (
        "may hold its water depth"
        in by_id(run("liquefaction", INPUT=points, PGA=0.3, GWT=3)["OUTPUT"])["K7"]["liq_note"]
    )


def test_a_chosen_field_of_water_levels_is_doubted(worked_points):
    points = worked_points({"ground": 10, "water level (m)": 8.5})
    found = run("liquefaction", INPUT=points, PGA=0.3, GWT_FIELD="water level (m)", ELEV_FIELD="ground")["OUTPUT"]
    assert "as a level it would be 1.5 m deep" in by_id(found)["A"]["liq_note"]
