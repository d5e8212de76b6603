import layered_site
import numpy as np
import pytest
from pytest import approx
from qgis.core import (
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelOutput,
    QgsProcessingParameterEnum,
    QgsVectorLayer,
)
from qgis.core import QgsProcessingModelChildParameterSource as Source
from qgis.core import QgsProcessingModelParameter as Component

from harness import TEMP, Log, by_id, cell_at, processing, raster, rows, run
from support import ROOT

QUAY = str(ROOT / "sample/quay.geojson")


def load(name):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(ROOT / "models" / name))
    assert model.validate()[0]
    return model


def test_files_to_lpi_map(few):
    outputs = dict.fromkeys(("assess:points", "map:lpi"), TEMP)
    result = processing.run(
        load("files_to_lpi_map.model3"), {"folder": str(few), "pga": 0.3, **outputs}, feedback=Log()
    )
    direct = run("liquefaction", INPUT=run("importsoundings", FOLDER=str(few))["OUTPUT"], PGA=0.3)["OUTPUT"]
    assert [row["lpi"] for row in rows(result["assess:points"])] == approx([row["lpi"] for row in rows(direct)])
    assert (raster(result["map:lpi"])[0] > 15).any()
    assert rows(result["assess:points"])[0]["fc_2_5"] > 0


def test_the_first_model_takes_a_crs(few):
    for path in few.iterdir():
        path.write_text(path.read_text().replace("CRS,EPSG:32654\n", ""))
    given = {"folder": str(few), "pga": 0.3, "crs": "EPSG:32654", "assess:points": TEMP, "map:lpi": TEMP}
    assert (
        processing.run(load("files_to_lpi_map.model3"), given, feedback=Log())["assess:points"].crs().authid()
        == "EPSG:32654"
    )


def test_scenario_from_rasters(few):
    def constant(value):
        area = {"EXTENT": "397900,398600,3929900,3930400", "TARGET_CRS": "EPSG:32654", "PIXEL_SIZE": 50}
        return processing.run("native:createconstantrasterlayer", {**area, "NUMBER": value, "OUTPUT": TEMP})["OUTPUT"]

    parameters = {"folder": str(few), "pga": constant(0.25), "water": constant(0.5), "assess:points": TEMP}
    found = rows(processing.run(load("scenario_from_rasters.model3"), parameters, feedback=Log())["assess:points"])
    assert [(row["pga_used"], row["gwt_used"]) for row in found] == [(0.25, 0.5)] * 10


def test_a_models_enum_index_is_refused(few):
    model, log = load("files_to_lpi_map.model3"), Log()
    model.addModelParameter(QgsProcessingParameterEnum("method", "Method", ["bi2014", "rw1998"]), Component("method"))
    model.childAlgorithm("assess").addParameterSources("METHOD", [Source.fromModelParameter("method")])
    with pytest.raises(QgsProcessingException) as refusal:
        processing.run(
            model,
            {"folder": str(few), "pga": 0.3, "method": 1, "assess:points": TEMP, "map:lpi": TEMP},
            feedback=log,
        )
    assert "METHOD is 1" in f"{log.text} {refusal.value}"


def test_a_calibration_chains(site):
    samples, model = str(ROOT / "sample/samples.csv"), QgsProcessingModelAlgorithm("chain", "tests")
    steps = {
        "fit": ("calibratefines", {"SAMPLES_FILE": Source.fromStaticValue(samples)}),
        "assess": (
            "liquefaction",
            {
                "PGA": Source.fromStaticValue(0.25),
                **{n: Source.fromChildOutput("fit", n) for n in ("FC_A", "FC_B", "FC_SE")},
            },
        ),
    }
    for name, (algorithm, sources) in steps.items():
        child = QgsProcessingModelChildAlgorithm(f"liqscreen:{algorithm}")
        child.setChildId(name)
        for parameter, source in {"INPUT": Source.fromStaticValue(site), **sources}.items():
            child.addParameterSources(parameter, [source])
        model.addChildAlgorithm(child)
    output = QgsProcessingModelOutput("points")
    output.setChildOutputName("OUTPUT")
    model.childAlgorithm("assess").setModelOutputs({"points": output})
    model.updateDestinationParameters()
    chained = by_id(processing.run(model, {"assess:points": TEMP}, feedback=Log())["assess:points"])["SYN10"]
    law = {
        name: value
        for name, value in run("calibratefines", INPUT=site, SAMPLES_FILE=samples).items()
        if name.startswith("FC_")
    }
    direct, default = (
        by_id(run("liquefaction", INPUT=site, PGA=0.25, **extra)["OUTPUT"])["SYN10"]
        for extra in ({"FC_METHOD": "site", **law}, {})
    )
    assert chained["lpi_hi"] == approx(direct["lpi_hi"])
    assert chained["lpi_hi"] != approx(default["lpi_hi"])


def test_lateral_spreading(few):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(ROOT / "models/lateral_spreading.model3"))
    outputs = dict.fromkeys(("spread:points", "spread:displacement", "spread:limits"), TEMP)
    result = processing.run(
        model,
        {"folder": str(few), "pga": 0.25, "mw": 7.5, "height": 4, "faces": QgsVectorLayer(QUAY), **outputs},
        feedback=Log(),
    )
    assert np.nanmax(raster(result["spread:displacement"])[0]) > 10
    assert rows(result["spread:points"])[0]["ld_model"] == "face"


def test_files_to_unit_density(tmp_path):
    outputs = dict.fromkeys(("find:strata", "find:units", "soil:points", "map:density"), TEMP)
    given = {"folder": layered_site.write(tmp_path / "cpts"), "unit": "U3", **outputs}
    result = processing.run(load("files_to_unit_density.model3"), given, feedback=Log())
    own = by_id(result["soil:points"])["B1"]["drs_U3"]
    assert cell_at(result["map:density"], 398040, 3930040) == approx(own, abs=0.5)
    assert np.isnan(cell_at(result["map:density"], 398160, 3930040))
