"""A folder holds, or comes back to, one whole set of results, and nothing of the user's is lost."""

import json
import os
import subprocess
import sys

import pytest

from liqscreen import LiqScreenError
from liqscreen.core.storage import files
from liqscreen.core.storage.staging import Staging, recover


def write(folder, text, *names):
    staging = Staging(folder)
    for name in names:
        with open(staging.path(name), "w") as stream:
            stream.write(text)
    try:
        return [path.name for path in staging.commit({"run": text})]
    finally:
        staging.discard()


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.is_file() and path.name != "settings.json"}


@pytest.fixture
def no_waiting(monkeypatch):
    monkeypatch.setattr(files, "RETRY_DELAYS", (0, 0))


def test_only_unchanged_results_are_replaced(tmp_path):
    (tmp_path / "mine").write_text("mine")
    write(tmp_path, "old", "a", "b", "stale", "stale too")
    (tmp_path / "b").write_text("edited")
    (tmp_path / "stale too").write_text("edited too")
    assert sorted(write(tmp_path, "new", "a", "b", "mine")) == ["b.bak", "mine.bak", "stale too.bak"]
    kept = {"b.bak": "edited", "mine.bak": "mine", "stale too.bak": "edited too"}
    assert contents(tmp_path) == {"a": "new", "b": "new", "mine": "new", **kept}
    (tmp_path / "b").write_text("edited again")
    assert write(tmp_path, "newer", "a", "b") == ["b.bak.2"]
    assert contents(tmp_path) == {"a": "newer", "b": "newer", "b.bak.2": "edited again", **kept}


def test_results_without_checksums_may_have_been_changed(tmp_path):
    (tmp_path / "a").write_text("old")
    (tmp_path / "settings.json").write_text(json.dumps({"liqscreen_files": ["a", "settings.json"]}))
    assert sorted(write(tmp_path, "new", "a")) == ["a.bak", "settings.json.bak"]


def test_side_files(tmp_path):
    write(tmp_path, "old", "a.tif", "b.tif", "c.gpkg")
    metadata = '<Metadata><MDI key="STATISTICS_MEAN">1</MDI></Metadata>'
    statistics = f'<PAMDataset><PAMRasterBand band="1">{metadata}</PAMRasterBand></PAMDataset>'
    (tmp_path / "a.tif.aux.xml").write_text(statistics)
    (tmp_path / "b.tif.aux.xml").write_text(statistics.replace("STATISTICS_MEAN", "REMARK"))
    (tmp_path / "c.gpkg-wal").write_text("edits not yet in the file")
    write(tmp_path, "new", "a.tif", "b.tif", "c.gpkg")
    assert set(contents(tmp_path)) == {"a.tif", "b.tif", "c.gpkg", "b.tif.bak.aux.xml", "c.gpkg.bak", "c.gpkg.bak-wal"}


@pytest.mark.parametrize("step", range(9))
def test_a_failed_swap_is_undone(tmp_path, monkeypatch, step):
    write(tmp_path, "old", "a", "b", "stale")
    (tmp_path / "b").write_text("edited")
    before, move, calls = {path.name: path.read_bytes() for path in tmp_path.iterdir()}, os.replace, iter(range(99))
    monkeypatch.setattr(os, "replace", lambda source, target: move(source, "/" if next(calls) == step else target))
    with pytest.raises((LiqScreenError, OSError)):
        write(tmp_path, "new", "a", "b", "c")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


def lose_the_disk(monkeypatch, moves):
    """Let so many moves through, and fail all later ones: those of the undo too."""
    move, calls = os.replace, iter(range(99))

    def replace(source, target):
        if next(calls) >= moves:
            raise OSError(5, "Input/output error", str(source))
        move(source, target)

    monkeypatch.setattr(os, "replace", replace)


def half_replace(folder, monkeypatch, moves):
    """A whole swap is nine moves: the new manifest is made ready, four files go out, and four come in."""
    write(folder, "old", "a", "b", "stale")
    (folder / "b").write_text("edited")
    with monkeypatch.context() as patch:
        lose_the_disk(patch, moves)
        with pytest.raises(LiqScreenError, match="half replaced"):
            write(folder, "new", "a", "b", "c")


@pytest.mark.parametrize("moves", range(2, 9))
def test_a_swap_that_cannot_be_undone_is_finished_later(tmp_path, monkeypatch, moves):
    half_replace(tmp_path, monkeypatch, moves)
    recover(tmp_path)
    assert contents(tmp_path) == {"a": "new", "b": "new", "c": "new", "b.bak": "edited"}
    assert json.loads((tmp_path / "settings.json").read_text())["run"] == "new"
    assert not list(tmp_path.glob(".liqscreen*"))


def test_a_recovery_that_fails_can_be_tried_again(tmp_path, monkeypatch):
    half_replace(tmp_path, monkeypatch, 3)
    with monkeypatch.context() as patch:
        lose_the_disk(patch, 3)
        with pytest.raises((LiqScreenError, OSError)):
            recover(tmp_path)
    recover(tmp_path)
    assert contents(tmp_path) == {"a": "new", "b": "new", "c": "new", "b.bak": "edited"}


KILLED = """
import os, pathlib, sys
from liqscreen.core.storage.staging import Staging
staging, move, calls = Staging(pathlib.Path(sys.argv[1])), os.replace, iter(range(99))
for name in "abc":
    pathlib.Path(staging.path(name)).write_text("new")
os.replace = lambda source, target: os._exit(9) if next(calls) == int(sys.argv[2]) else move(source, target)
staging.commit({"run": "new"})
os._exit(9)
"""


@pytest.mark.parametrize("step", range(10))
def test_a_run_killed_at_any_step_comes_back_whole(tmp_path, step):
    write(tmp_path, "old", "a", "b", "stale")
    (tmp_path / "b").write_text("edited")
    assert subprocess.run([sys.executable, "-c", KILLED, str(tmp_path), str(step)], cwd=tmp_path).returncode == 9
    assert not {"old", "new"} <= set(contents(tmp_path).values())
    recover(tmp_path)
    run = json.loads((tmp_path / "settings.json").read_text())["run"]
    assert run == ("new" if step else "old")
    whole = (
        {"a": "new", "b": "new", "c": "new", "b.bak": "edited"} if step else {"a": "old", "b": "edited", "stale": "old"}
    )
    assert contents(tmp_path) == whole
    assert not list(tmp_path.glob(".liqscreen*"))


def test_a_live_run_is_left_alone(tmp_path):
    staging = Staging(tmp_path)
    recover(tmp_path)
    assert os.path.isdir(staging.path(""))


def test_a_brief_lock_is_waited_out(tmp_path, monkeypatch, no_waiting):
    move, calls = os.replace, iter(range(99))

    def scanned(source, target):
        if next(calls) % 3 < 2:
            raise PermissionError(13, "The file is being used by another process", str(source))
        move(source, target)

    monkeypatch.setattr(os, "replace", scanned)
    write(tmp_path, "new", "a")
    assert contents(tmp_path) == {"a": "new"}


def test_the_scratch_folder_has_ordinary_rights(tmp_path):
    """On Windows, mkdtemp's owner-only rights stay with the files that are moved out of it."""
    staging = Staging(tmp_path)
    (tmp_path / "plain").mkdir()
    assert os.stat(os.path.dirname(staging.scratch("x"))).st_mode == (tmp_path / "plain").stat().st_mode
