"""A contractor's own headings."""

import pytest

from support import ROWS, ags_group

READINGS = ags_group(
    "SCPT",
    "LOCA_ID SCPG_TESN SCPT_DPTH SCPT_RES SCPT_FRES",
    ["", "", "m", "MPa", "kPa"],
    *(("A", 1, *row[:3]) for row in ROWS),
)


def with_heading(heading, value, description="", unit="m"):
    own = {"LOCA": ("", [], []), "SCPG": ("", [], []), heading[:4]: (heading, [unit], [value])}
    text = ags_group("DICT", "DICT_HDNG DICT_DESC", ["", ""], (heading, description)) if description else ""
    for name, keys, cells in (("LOCA", "LOCA_ID LOCA_NATE", ["A", 5]), ("SCPG", "LOCA_ID SCPG_TESN", ["A", 1])):
        text += ags_group(name, f"{keys} {own[name][0]}", ["", "", *own[name][1]], (*cells, *own[name][2]))
    return text + READINGS


@pytest.mark.parametrize(
    ("heading", "description", "fact"),
    [
        ("SCPG_XA", "Predrill depth", "predrill"),
        ("LOCA_XA", "Depth of pre-boring", "predrill"),
        ("SCPG_XA", "Depth hand dug before test", "predrill"),
        ("SCPG_PRED", "", "predrill"),
        ("SCPG_PDRL", "", "predrill"),
        ("SCPG_XA", "Measured groundwater depth", "gwt"),
        ("LOCA_GWL", "", "gwt"),
        ("SCPG_WTBL", "", "gwt"),
        ("LOCA_XA", "Surveyed ground level", "elevation"),
        ("SCPG_ELEV", "", "elevation"),
        ("LOCA_RL", "", "elevation"),
    ],
)
def test_a_fact_is_taken_and_a_guess_is_a_warning(read, heading, description, fact):
    sounding = read(with_heading(heading, 1.05, description))
    assert getattr(sounding, fact) == 1.05
    assert any(heading in text for text in sounding.warnings) == (not description)


@pytest.mark.parametrize(
    ("heading", "description"),
    [("SCPG_PRED", "Pre-drill diameter"), ("SCPG_GWP", "Water pressure at start"), ("SCPG_PRES", "")],
)
def test_other_numbers_are_no_such_facts(read, heading, description):
    sounding = read(with_heading(heading, 1.05, description))
    assert (sounding.predrill, sounding.gwt, sounding.elevation) == (None, None, None)


def test_a_water_level_needs_the_ground(read):
    sounding = read(with_heading("SCPG_XA", 3.0, "Groundwater elevation"))
    assert sounding.gwt is None
    assert "may hold the water depth" in sounding.warnings[0]


@pytest.mark.parametrize(
    "description", ["Pre-determined penetration depth", "Elevation of base of hole", "Rockhead elevation"]
)
def test_a_description_that_only_shares_a_word_gives_no_fact(read, description):
    sounding = read(with_heading("LOCA_XA", 1.05, description))
    assert (sounding.predrill, sounding.gwt, sounding.elevation) == (None, None, None)


@pytest.mark.parametrize(
    "description", ["Water depth above seabed", "Water depth to river bed", "Water level above ground"]
)
def test_open_water_is_no_water_table(read, description):
    assert read(with_heading("SCPG_XA", 4.0, description)).gwt == 0


@pytest.mark.parametrize(
    ("description", "need"),
    [
        ("Groundwater level at end of test", "water depth"),
        ("Water table used for pore pressure calculation", "water depth"),
        ("Groundwater level above Ordnance Datum", "water depth"),
        ("Depth of inspection pit", "pre-drilled depth"),
        ("Drill out depth", "pre-drilled depth"),
    ],
)
def test_what_is_unsure_is_named(read, description, need):
    assert f"may hold the {need}" in read(with_heading("SCPG_XA", 1.05, description)).warnings[0]
