"""The first failure names all that is missing."""

import pytest
from qgis.core import QgsProcessingException

from harness import processing, run
from support import as_csv, real


@pytest.mark.parametrize(
    ("name", "missing"),
    [
        ("screensite", ["Give FOLDER", "Give PGA"]),
        ("report", ["Give FOLDER", "Give PGA", "Give OUTPUT"]),
        ("liquefaction", ["layer INPUT", "Give PGA", "Give OUTPUT"]),
        ("treatment", ["layer INPUT", "Give PGA"]),
        ("scenarios", ["layer INPUT", "SCENARIOS has no row"]),
        ("compare", ["layer BEFORE", "layer AFTER"]),
        ("section", ["layer INPUT", "layer LINE"]),
        ("interpolate", ["layer INPUT", "Give FIELD"]),
        ("lateralspread", ["layer INPUT", "Give FREE_FACE"]),
        ("calibratefines", ["layer INPUT", "laboratory samples"]),
        ("importsoundings", ["Give FOLDER", "Give OUTPUT"]),
    ],
)
def test_an_empty_dialog(name, missing):
    with pytest.raises(QgsProcessingException) as refused:
        processing.run(f"liqscreen:{name}", {})
    assert [one for one in missing if one not in str(refused.value)] == []


@pytest.mark.parametrize(("title", "needed"), [([], "give LOCATIONS"), (["x,500100", "y,200"], "give CRS")])
@pytest.mark.parametrize("pga", [None, 0.3])
def test_what_the_files_leave_open_is_named_with_the_rest(save, tmp_path, title, needed, pga):
    save(as_csv(title=title), "cpt/a.csv")
    with pytest.raises(QgsProcessingException) as refused:
        run("screensite", FOLDER=str(tmp_path / "cpt"), PGA=pga, OUTPUT_FOLDER=str(tmp_path / "out"))
    assert all(one in str(refused.value) for one in ("GWT", needed, "" if pga else "Give PGA"))


def test_what_the_files_state_is_not_asked_for(site):
    with pytest.raises(QgsProcessingException) as refused:
        run("liquefaction", INPUT=site, MW="strong", GWT_EQ="wet")
    assert all(one in str(refused.value) for one in ("MW is", "GWT_EQ is"))
    assert "GWT_LEVEL" not in str(refused.value)


def test_norway_without_anything(tmp_path):
    with pytest.raises(QgsProcessingException) as refused:
        run("screensite", FOLDER=str(real("norway")), OUTPUT_FOLDER=str(tmp_path))
    assert all(one in str(refused.value) for one in ("Give PGA", "give GWT", "give CRS"))


def test_spreading_from_points_that_are_not_assessed(site):
    with pytest.raises(QgsProcessingException, match="(?s)FREE_FACE.*no earthquake"):
        run("lateralspread", INPUT=site)
