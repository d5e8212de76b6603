import os

from liqscreen.core.storage import files


def test_a_path_that_cannot_be_resolved(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise OSError(1, "Incorrect function")

    monkeypatch.setattr(os.path, "realpath", refuse)
    assert files.real_path(tmp_path / "a") == str(tmp_path / "a")
    assert files.same_file(tmp_path / "Points.gpkg", tmp_path / "points.gpkg")


def test_a_share_that_gives_every_file_the_inode_0(tmp_path, monkeypatch):
    stat = os.stat
    for name in "ab":
        (tmp_path / name).mkdir()
    monkeypatch.setattr(os, "stat", lambda *path, **how: os.stat_result((stat(*path, **how)[0], *[0] * 9)))
    assert not files.same_file(tmp_path / "a", tmp_path / "b")
    assert files.same_file(tmp_path / "a", tmp_path / "b/../a")
