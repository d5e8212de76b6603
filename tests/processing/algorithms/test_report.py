from pathlib import Path

import pytest

from harness import QUICK_SITE, Log, make_layer, rows, run
from liqscreen.core.readers.files.workbook import read_sheets
from liqscreen.processing.framework.wording import with_labels
from support import ROOT, as_csv


def test_a_report_leaves_the_users_workbook_alone(few, tmp_path):
    def summary():
        return Path(
            run(
                "report",
                FOLDER=str(few),
                PGA=0.2,
                MAX_LOGS=0,
                BREAKS="0,5",
                CELL_SIZE=30,
                OUTPUT=str(tmp_path / "r.html"),
            )["SUMMARY"]
        )

    assert summary() == summary() == tmp_path / "summary.xlsx"
    assert "Soil" in read_sheets(summary().read_bytes())
    (tmp_path / "summary.xlsx").write_text("mine")
    assert summary().name == "summary_2.xlsx"
    assert (tmp_path / "summary.xlsx").read_text() == "mine"


def test_a_failure_is_told_once_with_the_label_of_its_remedy(save, tmp_path):
    log = Log()
    for name in "abcd":
        save(as_csv(title=["Water depth,0.5"] if name == "a" else []), f"in/{name}.csv")
    run("report", log, FOLDER=str(tmp_path / "in"), PGA=0.2, MAX_LOGS=0)
    assert log.text.count("no water depth is stated") == 1
    assert "Likewise c, d" in log.text
    assert "GWT_FIELD" not in log.text
    labels = {"QC_UNIT": "Unit of tip", "PGA": "Peak"}
    assert with_labels("a PGA of 2 in QC_UNIT.csv: set QC_UNIT", labels).endswith("QC_UNIT [QC_UNIT: Unit of tip]")


@pytest.mark.parametrize("kind", ["png", "pdf"])
def test_report_keeps_names_as_text(few, tmp_path, kind):
    names = ["<b>", "$x$", "=1+1", "../a", "地点１", "a", "gone"]
    records = [
        {"xy": (i, i * i), "cpt_id": name, "file": str(path)}
        for i, (name, path) in enumerate(zip(names, few.iterdir()))
    ]
    records[-1]["file"] = "<script>.gef"
    logs, page = tmp_path / "logs", tmp_path / "report.html"
    run("report", INPUT=make_layer(records), PGA=0.25, MAX_LOGS=2, OUTPUT=str(page), LOGS=str(logs), LOG_FORMAT=kind)
    html = page.read_text(encoding="utf-8")
    assert "&lt;b&gt;" in html
    assert "<b>" not in html
    assert "<script" not in html
    assert "地点１" in html
    assert html.count("<img") == html.count('src="data:image/')
    assert html.count('alt="The log of') == 2
    assert html.count('alt="The charts of') == 1
    assert "The 2 worst of 6" in html
    assert sorted(path.name for path in logs.iterdir()) == [
        f"{stem}.{kind}" for stem in ("1_1", "a", "a_2", "b", "x", "地点1")
    ]


def test_logs_leave_the_contractors_files_alone(few):
    (few / "SYN01.pdf").write_bytes(b"%PDF the contractor's")
    one, log = make_layer([{"xy": (0, 0), "file": str(few / "SYN01.csv")}]), Log()
    for _ in range(2):
        run("report", log, INPUT=one, PGA=0.2, MAX_LOGS=0, LOGS=str(few))
    assert sorted(path.name for path in few.glob("*.pdf")) == ["SYN01.pdf", "SYN01_2.pdf"]
    assert (few / "SYN01.pdf").read_bytes() == b"%PDF the contractor's"
    assert "left alone" in log.text
    signed = (few / "SYN01_2.pdf").read_bytes() + b"signed"
    (few / "SYN01_2.pdf").write_bytes(signed)
    run("report", INPUT=one, PGA=0.3, MAX_LOGS=0, LOGS=str(few))
    assert (few / "SYN01_2.pdf").read_bytes() == signed
    assert (few / "SYN01_3.pdf").exists()


@pytest.fixture
def treated(ten):
    points = run("treatment", INPUT=ten, PGA=0.3, TARGET_LPI=4)["OUTPUT"]
    return run("lateralspread", INPUT=points, FREE_FACE=str(ROOT / "sample/quay.geojson"), FACE_HEIGHT=4)["OUTPUT"]


def test_treatment_and_spreading_are_reported(treated, tmp_path):
    result = run("report", INPUT=treated, OUTPUT=str(tmp_path / "r.html"), **QUICK_SITE)
    html, points = (tmp_path / "r.html").read_text(encoding="utf-8"), rows(treated)
    assert f"to {max(row['z_treat'] for row in points):.1f} m deep" in html
    assert f"{max(row['ld_cm'] or 0 for row in points):.0f} cm." in html
    header, deepest, *_ = (cells for _, cells in read_sheets(Path(result["SUMMARY"]).read_bytes())["Treatment"])
    assert float(deepest[header.index("LPI left")]) == 4


@pytest.mark.parametrize("change", [{"PGA": 0.4}, {"GWT_EQ": 0.1}, {"UNIT_WEIGHT": 15}])
def test_those_of_another_design_case_are_left_out(treated, tmp_path, change):
    run("report", INPUT=treated, OUTPUT=str(tmp_path / "r.html"), **QUICK_SITE, **change)
    html = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert html.count("at 10 soundings was worked out for another design case") == 2
    assert "Treatment is needed" not in html
    assert "Lateral spreading reaches" not in html
    assert "Work out the lateral spreading again" in html
    assert "Lateral spreading: Zhang" not in html


def test_treatment_that_is_not_needed_keeps_its_doubts(tmp_path):
    """SYN31 stops at 4.5 m."""
    point = make_layer([{"xy": (0, 0), "file": str(next((ROOT / "sample").rglob("SYN31.*")))}])
    points = run("treatment", INPUT=point, PGA=0.3, TARGET_LPI=30)["OUTPUT"]
    run("report", INPUT=points, OUTPUT=str(tmp_path / "r.html"), **QUICK_SITE)
    html = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "meets the target that was set for treatment, with an LPI of up to" in html
    assert "At 1 sounding LPI is a lower bound or unknown, so more treatment may be needed" in html


def test_the_design_case_says_where_each_input_came_from(ten, tmp_path):
    points = run("liquefaction", INPUT=ten, PGA=0.3, MW=6.8)["OUTPUT"]

    def origins(**given):
        book = run("report", INPUT=points, OUTPUT=str(tmp_path / "r.html"), **QUICK_SITE, **given)["SUMMARY"]
        sheet = {cells[0]: cells[1:] for _, cells in read_sheets(Path(book).read_bytes())["Design case"]}
        return [
            (value, origin.split()[0]) for value, origin in (sheet["Peak ground acceleration"], sheet["Magnitude Mw"])
        ]

    assert origins(MW=7) == [("0.3 g", "stored"), ("7", "entered")]
    assert origins(PGA=0.2) == [("0.2 g", "entered"), ("7.5", "equal")]
