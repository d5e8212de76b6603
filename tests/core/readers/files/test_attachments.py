import pytest

from liqscreen import (
    LiqScreenError,
)
from liqscreen.core.readers.files.attachments import FileFinder
from support import (
    as_csv,
    packed,
)


def test_finding_files(save, tmp_path):
    north, south, alone = (str(save("x", name)) for name in ("north/a.gef", "south/a.gef", "deep/er/B.GEF"))
    finder = FileFinder(str(tmp_path), "", "")
    assert [finder.find(path) for path in ("north\\a.gef", "C:\\old\\south\\a.gef", "b.gef")] == [north, south, alone]
    assert FileFinder("", "", "").find("a.gef", south) == south
    assert FileFinder("", "", str(tmp_path)).find("north/a.gef", south) == north
    assert set(finder.by_name_only) == {south, alone}
    with pytest.raises(LiqScreenError, match="empty"):
        finder.find("", south)
    with pytest.raises(LiqScreenError, match="2 files"):
        finder.find("a.gef")


def test_a_member_is_found_after_a_move(save, tmp_path):
    path = save(packed({"north/a.csv": as_csv()}), "new/site.zip")
    finder = FileFinder(str(tmp_path), "", "")
    for written in (
        "D:\\old\\site.zip\\north\\a.csv",
        "new/site.zip/north/a.csv",
        "a.csv",
        f"/vsizip/{path}/north/a.csv",
    ):
        assert finder.find(written) == f"{path}/north/a.csv"
