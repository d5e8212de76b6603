"""The examples of the manual."""

import re
import subprocess

import pytest

import demo
from harness import rows
from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name)
def test_python_examples(page, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("HOME", str(tmp_path))
    for code in blocks(page, "python"):
        exec(code, {})
        assert re.search(r"\d", capsys.readouterr().out)
        assert code.count("savefig") == len(list(tmp_path.glob("*.p[nd][gf]")))


def test_the_command_line_example(few, tmp_path):
    (program,), environment = demo.install(tmp_path)
    (script,) = blocks(ROOT / "docs/tutorial.md", "sh")
    script = script.replace("qgis_process ", f"{program} ")
    subprocess.run(["bash", "-ec", script], env={**environment, "CPTS": str(few)}, cwd=tmp_path, check=True)
    assert [row["lpi"] is not None for row in rows(tmp_path / "jra.gpkg")] == [True] * 10
