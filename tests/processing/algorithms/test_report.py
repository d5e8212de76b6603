from pathlib import Path

import pytest

from harness import Log, make_layer, run
from liqscreen.core.readers.files.workbook import read_sheets
from liqscreen.processing.framework.wording import with_labels
from support import as_csv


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
    assert html.count("<img") == html.count('src="data:image/png')
    assert html.count('alt="The log of') == html.count('alt="The charts of') == 2
    assert "Only the 2 worst of 6" in html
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
