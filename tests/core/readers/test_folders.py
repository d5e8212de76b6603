import numpy as np
import pytest

from liqscreen.core.readers.folders import FoundSounding, list_files, survey
from liqscreen.core.readers.options import ReadOptions
from liqscreen.core.readers.positions.locator import Locator
from support import real


def surveyed(folder):
    paths = list_files(str(real(folder)))
    locator = Locator(None, paths, ReadOptions(), lambda: None)
    items = list(survey(paths, ReadOptions(), lambda _: None, lambda _: locator))
    return [item for item in items if isinstance(item, FoundSounding)], [
        item.reason for item in items if not isinstance(item, FoundSounding)
    ]


@pytest.mark.parametrize(
    ("folder", "count", "reasons"),
    [
        ("alameda", 21, {}),
        ("tholen", 232, {"deregistered": 10}),
        ("bro-xml", 6, {"a borehole log": 1}),
        ("gef", 10, {"a borehole log": 1, "no sleeve friction": 2, "no tip": 1, "no depth": 1, "likely kPa": 6}),
        ("sgf", 11, {"HM: 777": 1, "no tip resistance": 1}),
        ("ags4", 11, {"laboratory data": 2, "empty": 1, "not a table": 1, "no sleeve friction": 9, "no tip": 2}),
    ],
)
def test_real_folders(folder, count, reasons):
    found, rejected = surveyed(folder)
    assert len({item.imported.cpt_id for item in found}) == count
    assert {text: sum(text in reason for reason in rejected) for text in reasons} == reasons
    assert len(rejected) == sum(reasons.values())


def test_gef_and_xml_agree():
    (first, second), _ = surveyed("gef-and-xml")
    for name in ("depth", "qc", "qt", "fs", "u2", "area_ratio", "elevation", "position"):
        np.testing.assert_array_equal(getattr(first.sounding, name), getattr(second.sounding, name))
    assert (second.imported.cpt_id, second.imported.dup_of) == ("CPT000000217393#2", "CPT000000217393")
