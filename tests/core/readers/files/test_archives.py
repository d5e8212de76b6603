import zipfile

import pytest

import liqscreen
from liqscreen import ReadError
from liqscreen.core.readers import limits, open_file
from support import ROWS, as_csv, as_gef, assert_rows, packed


def test_an_archive_is_read_in_place(save, tmp_path):
    inner = packed({"deep.csv": as_csv(ROWS[:3])})
    members = {"../../a/one.gef": as_gef(), "more.zip": inner, "bad.gef": as_gef()[:60], "__MACOSX/._one.gef": "x"}
    path = save(packed(members), "site.zip")
    assert open_file(path).ids == ["S1", "deep"]
    assert_rows(liqscreen.read(path, "one"))
    assert_rows(liqscreen.read(f"{path}/a/one.gef"))
    assert_rows(liqscreen.read(f"{path}\\more.zip\\deep.csv"), ROWS[:3])
    with pytest.raises(ReadError, match="site.zip/bad.gef: .*#EOH"):
        liqscreen.read(path, "bad")
    with pytest.raises(ReadError, match="site.zip/none.gef: file not found"):
        liqscreen.read(f"{path}/none.gef")
    assert list(tmp_path.iterdir()) == [path]


def test_a_changed_archive_is_read_anew(save):
    for rows in (ROWS, ROWS[:2]):
        assert_rows(liqscreen.read(f"{save(packed({'a.csv': as_csv(rows)}), 'site.zip')}/a.csv"), rows)


def test_limits_of_an_archive(save, monkeypatch):
    nested = packed({"a.csv": as_csv()})
    for _ in range(limits.ARCHIVE_NESTING):
        nested = packed({"inner.zip": nested})
    monkeypatch.setattr(limits, "ARCHIVE_MEMBERS", 20)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    half = packed({"zeros": "0" * 600_000})
    for name, data, message in (
        ("nested", nested, "nested deeper"),
        ("many", packed(dict.fromkeys(map(str, range(21)), "")), "more files than the limit of 20"),
        ("large", packed({"a.zip": half, "b.zip": half}), "unpacks to more than"),
        ("bzip", packed({"a.csv": as_csv()}, zipfile.ZIP_BZIP2), "another method"),
        ("cut", nested[:-30], "damaged"),
        ("empty", packed({}), "it is empty"),
    ):
        with pytest.raises(ReadError, match=f"{name}.zip: .*{message}"):
            open_file(save(data, f"{name}.zip"))


def test_an_archive_inside_has_the_limit_of_an_archive_and_counts_once(save, monkeypatch):
    inner = packed({f"{number}.csv": as_csv() for number in range(20)}, zipfile.ZIP_STORED)
    monkeypatch.setattr("liqscreen.core.readers.limits.FILE_BYTES", len(inner) // 2)
    monkeypatch.setattr("liqscreen.core.readers.limits.UNPACKED_BYTES", len(inner) + 10)
    assert len(liqscreen.read_all(save(packed({"inner.zip": inner}), "outer.zip"))) == 20
