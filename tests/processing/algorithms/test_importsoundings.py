import zipfile

import pytest
from pytest import approx
from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingException

from harness import TEMP, Log, by_id, rows, run
from liqscreen.core.readers.labels import systems
from liqscreen.processing.framework.layers import Address
from liqscreen.processing.inputs.results import Recall, row_of
from support import SHEETS, WRITERS, as_ags4, as_csv, as_gef, assert_rows, real, write_xlsx


def points(layer):
    return {f["cpt_id"]: tuple(f.geometry().asPoint()) if f.hasGeometry() else None for f in layer.getFeatures()}


def test_alameda(alameda):
    found = by_id(alameda["OUTPUT"])
    assert (len(found), alameda["OUTPUT"].crs().authid()) == (21, "EPSG:26710")
    assert [found["ALC008"][name] for name in ("gwt", "elev", "z_max", "n_read")] == [1, 1, 30.45, 609]
    assert [name for name, row in found.items() if row["gwt"] is None] == ["ALC009", "ALC010", "ALC011"]


def test_tholen():
    result = run("importsoundings", FOLDER=str(real("tholen")), REJECTED=TEMP)
    assert len(by_id(result["OUTPUT"])) == 232
    assert len(set(points(result["OUTPUT"]).values())) == 122
    assert (
        sum(
            "duplicate of" in (row["read_note"] or "") or "same position" in (row["read_note"] or "")
            for row in rows(result["OUTPUT"])
        )
        == 110
    )
    assert ["deregistered" in row["reason"] for row in rows(result["REJECTED"])] == [True] * 10


def test_a_mixed_folder(save, tmp_path):
    save(as_gef(), "a.txt")
    save(as_gef(), "sub/copy.gef")
    save(as_csv(title=["Latitude,52.15517", "Longitude,5.38721"]), "degrees.csv")
    save(as_csv(title=["x,1000", "y,2000"]), "no_crs.csv")
    save(as_csv(), "nowhere.csv")
    save(b"%PDF-1.4", "report.pdf")
    log = Log()
    result = run("importsoundings", log, FOLDER=str(tmp_path), REJECTED=TEMP)
    found = points(result["OUTPUT"])
    assert result["OUTPUT"].crs().authid() == "EPSG:28992"
    assert found["degrees"] == approx((155000, 463000), abs=2)  # Amersfoort, the origin of the Dutch grid
    assert (found["S1#2"], found["no_crs"], found["nowhere"]) == ((80000.5, 440000.25), None, None)
    assert by_id(result["OUTPUT"])["S1#2"]["dup_of"] == "S1"
    assert "PDF" in rows(result["REJECTED"])[0]["reason"]
    assert "report.pdf" in log.text
    assert "Set CRS" in log.text
    assert points(run("importsoundings", FOLDER=str(tmp_path), CRS="EPSG:28992")["OUTPUT"])["no_crs"] == (1000, 2000)
    moved = run("importsoundings", FOLDER=str(tmp_path), TARGET_CRS="EPSG:4326")["OUTPUT"]
    assert points(moved)["degrees"] == approx((5.38721, 52.15517))


def test_japanese_survey_axes(save, tmp_path):
    save(as_csv(title=["X座標,-38000", "Y座標,7000"]), "a.csv")
    assert points(run("importsoundings", FOLDER=str(tmp_path), CRS="EPSG:6677")["OUTPUT"]) == {"a": (7000, -38000)}


def test_every_format_works_as_an_attachment(save, tmp_path):
    for kind, write in WRITERS.items():
        save(write(), kind)
    save(as_ags4(names=("S2", "S1")), "two")
    write_xlsx(tmp_path / "workbook", SHEETS)
    imported = run("importsoundings", FOLDER=str(tmp_path))["OUTPUT"]
    found = rows(run("characterize", INPUT=imported, GWT=1, BREAKS="1,1.15")["OUTPUT"])
    assert [row["cov_1_1p15"] for row in found] == [100] * 9


def test_nothing_to_read(save, tmp_path):
    for folder, message in ((tmp_path / "missing", "does not exist"), (tmp_path, "holds no files")):
        with pytest.raises(QgsProcessingException, match=message):
            run("importsoundings", FOLDER=str(folder))
    save("hello", "a.txt")
    with pytest.raises(QgsProcessingException, match="No sounding.*a.txt"):
        run("importsoundings", FOLDER=str(tmp_path))


def test_an_archive_from_the_folder_to_the_dock(save, tmp_path):
    title = ["Easting (ft),1840000", "Northing (ft),13720000", "Water depth,0.5"]
    path = save(b"", "in/delivery.zip")
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("north/a.csv", as_csv(title=title))
        archive.writestr("readme.txt", "Hello")
    result = run("importsoundings", FOLDER=str(path.parent), CRS="EPSG:26910", REJECTED=TEMP)
    assert points(result["OUTPUT"]) == {"a": approx((560832, 4181856))}
    assert ["delivery.zip/readme.txt" in row["reason"] for row in rows(result["REJECTED"])] == [True]
    assessed = run("liquefaction", INPUT=result["OUTPUT"], PGA=0.3, MAGNITUDE=7)["OUTPUT"]
    assert rows(assessed)[0]["lpi"] > 0
    row = row_of(next(assessed.getFeatures()), assessed.fields().names())
    recall = Recall(Address(), str(tmp_path), lambda _: None)
    assert_rows(recall.sounding(row, row.hazard_settings))


def test_a_chosen_crs_names_the_grid_beside_the_degrees(save, tmp_path):
    save(as_csv(title=["Easting,500010", "Northing,5816650", "Lat,52.5", "Lon,3"]), "a.csv")
    assert points(run("importsoundings", FOLDER=str(tmp_path))["OUTPUT"]) == {"a": (3, 52.5)}
    assert points(run("importsoundings", FOLDER=str(tmp_path), CRS="EPSG:25831")["OUTPUT"]) == {"a": (500010, 5816650)}


def test_every_named_system_is_the_one_that_qgis_knows():
    codes = [*systems.GRIDS.values(), *(base + zones[2] for _, base, zones in systems.DATUMS.values() if zones)]
    for code in [*codes, *(code for code, _, _ in systems.DATUMS.values())]:
        crs = QgsCoordinateReferenceSystem(f"EPSG:{code}")
        assert systems.crs_named(crs.description()) == crs.authid(), crs.description()
