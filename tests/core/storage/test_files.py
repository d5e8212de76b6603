import os

from liqscreen.core.storage import files


def test_a_path_that_cannot_be_resolved(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise OSError(1, "Incorrect function")

    monkeypatch.setattr(os.path, "realpath", refuse)
    assert files.real_path(tmp_path / "a") == str(tmp_path / "a")
    assert files.same_file(tmp_path / "Points.gpkg", tmp_path / "points.gpkg")
