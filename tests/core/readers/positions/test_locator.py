"""Which row of a table of positions each sounding of a folder gets."""

import pytest

from liqscreen import LiqScreenError
from liqscreen.core.readers.folders import FoundSounding, list_files, survey
from liqscreen.core.readers.options import ReadOptions
from liqscreen.core.readers.positions.locator import Locator
from liqscreen.core.readers.positions.table import read_locations
from support import as_csv, scaled


@pytest.fixture
def place(save, tmp_path):
    """Write different soundings under some names, and return each one's x and its warnings."""

    def located(names, table=None, alike=False, title=()):
        for number, name in enumerate(names):
            save(as_csv(scaled(qc=1 if alike else 1 + number), title), f"cpt/{name}.csv")
        paths = list_files(str(tmp_path / "cpt"))
        given = table and read_locations(str(save(table, "where.csv")), "where.csv", {})
        locator = Locator(given, paths, ReadOptions(), lambda: None)
        found = survey(paths, ReadOptions(), lambda _: None, lambda _: locator)
        by_file = {one.imported.file: one.sounding for one in found if isinstance(one, FoundSounding)}
        soundings = [by_file[str(tmp_path / f"cpt/{name}.csv")] for name in names]
        located.soundings = soundings
        return [one.position and one.position.x for one in soundings], [" ".join(one.warnings) for one in soundings]

    return located


@pytest.mark.parametrize("header", ["fid,cpt_id", "No,CPT", "id,Name", "OBJECTID,Label", "Nr,Ref", ",Punkt"])
def test_a_row_counter_never_beats_the_names(place, header):
    table = f"{header},x,y\n1,3,30,5\n2,1,10,5\n3,4A,40,5\n4,2,20,5\n"
    assert place("1234", table) == ([10, 20, 30, None], [""] * 4)


def test_a_name_finds_the_sounding_of_its_number(place):
    assert place("123", "No,CPT,x,y\n1,CPT-3,30,5\n2,CPT-1,10,5\n3,CPT-2,20,5\n") == ([10, 20, 30], [""] * 3)


def test_names_that_fit_nothing_do_not_leave_it_to_the_counter(place):
    with pytest.raises(LiqScreenError, match="no column holds the ids"):
        place("12", "No,CPT,x,y\n1,K-7,70,5\n2,K-1,10,5\n")


@pytest.mark.parametrize(("label", "is_doubtful"), [("CPT", False), ("id", False), ("fid", True), ("No", True)])
def test_numbers_alone(place, label, is_doubtful):
    xs, warnings = place("12", f"{label},x,y\n1,10,5\n2,20,5\n")
    assert xs == [10, 20]
    assert ("may only count the rows" in warnings[0]) == is_doubtful


def test_two_columns_of_names_that_disagree(place):
    xs, warnings = place("ABC", "Old name,CPT,x,y\nB,A,10,5\nA,B,20,5\nC,C,30,5\n")
    assert xs == [10, 20, 30]
    assert ["'Old name' gives another row" in one for one in warnings] == [True, True, False]


@pytest.mark.parametrize("cell", ["north/CPT1.csv", "north/CPT1", "D:\\job\\north\\CPT1.csv", "./north/cpt1.CSV"])
def test_a_row_with_a_folder_places_only_that_folders_file(place, cell):
    assert place(["north/CPT1", "south/CPT1"], f"file,x,y\n{cell},10,5\n")[0] == [10, None]


def test_a_row_for_a_file_that_is_not_there(place):
    assert place(["north/CPT2", "south/CPT1"], "file,x,y\nnorth/CPT1.csv,10,5\nnorth/CPT2.csv,20,5\n")[0] == [20, None]


def test_one_row_for_different_soundings_is_not_used(place):
    xs, warnings = place(["2019/CPT1", "2024/CPT1", "2024/CPT2"], "CPT,x,y\nCPT1,10,5\nCPT2,20,5\n")
    assert xs == [None, None, 20]
    assert "fits different soundings (2019/CPT1.csv, 2024/CPT1.csv)" in warnings[0]


def test_one_row_places_both_copies_of_a_sounding(place):
    assert place(["raw/CPT1", "checked/CPT1"], "CPT,x,y\nCPT-01,10,5\n", alike=True) == ([10, 10], ["", ""])


def test_an_id_that_every_file_repeats_gives_way_to_the_file_names(place):
    assert place("123", "CPT,x,y\n1,10,5\n2,20,5\n3,30,5\n", title=["CPT ID,1"])[0] == [10, 20, 30]


def test_each_folders_own_table_serves_it(place, save):
    save("ID,x,y\nCPT1,10,5\nCPT2,11,5\n", "cpt/north/coords.csv")
    save("ID,x,y\nCPT1,20,5\nCPT2,21,5\n", "cpt/south/coords.csv")
    assert place(["north/CPT1", "south/CPT1", "south/CPT2"]) == ([10, 20, 21], [""] * 3)


@pytest.mark.parametrize(
    "labels",
    [
        *("UTM33-E,UTM33-N,NN2000-Z", "E_UTM32,N_UTM32,Z_NN2000", "UTM 33N East,UTM 33N North,Høyde NN2000"),
        *("X (EUREF89),Y (EUREF89),Z (NN1954)", "SWEREF99 TM E,SWEREF99 TM N,RH2000 Z", "MGA55_E,MGA55_N,RL AHD"),
        *("E_UTM33N,N_UTM33N,Z", "X_L72,Y_L72,Z_TAW"),
        *("UTM33E,UTM33N,Z", "EPSG:25832 X,EPSG:25832 Y,Z DVR90", "RD-X,RD-Y,NAP-Z", "E LV95,N LV95,Elevation"),
    ],
)
def test_a_grids_name_in_a_label(place, labels):
    assert place(["A"], f"Name,{labels}\nA,262410.5,6649820,4.1\n")[0] == [262410.5]
    assert place.soundings[0].elevation == 4.1


def test_x_is_the_northing_where_no_easting_is_so_large(place):
    assert place(["A"], "Name,UTM33-X,UTM33-Y\nA,6649820,262410.5\n")[0] == [262410.5]


@pytest.mark.parametrize(
    ("labels", "gwt", "doubt"),
    [
        ("Z,Mean GWT", 8.5, "as a level it would be 1.5 m deep"),
        ("Z,Water table (m)", 8.5, "as a level it would be 1.5 m deep"),
        ("GL,WL", 8.5, "as a level it would be 1.5 m deep"),
        ("Z,GWT (m a.s.l.)", 1.5, ""),
        ("Z,Water table (m O.D.)", 1.5, ""),
        ("Z,Mean GWT (m N.A.P.)", 1.5, ""),
        ("Z,Water level (moh)", 1.5, ""),
        ("Mean GWT,Highest GWT", 10, "'Highest GWT' is not used"),
        ("Z,water depth (m)", 8.5, ""),
        ("Z,water level (m)", 8.5, "as a level it would be 1.5 m deep"),
        ("Ground level,GWL", 8.5, "as a level it would be 1.5 m deep"),
        ("Z,Highest GWT", None, "may hold the water depth"),
    ],
)
def test_the_water(place, labels, gwt, doubt):
    (warnings,) = place(["A"], f"Name,x,y,{labels}\nA,1,5,10,8.5\n")[1]
    assert place.soundings[0].gwt == gwt
    assert doubt in warnings
    assert bool(warnings) == bool(doubt)


@pytest.mark.parametrize(
    ("header", "others"),
    [("Name,Lot", "3456"), ("Name,Depth", "3489"), ("Name,No", "3142"), ("ID,Cone", "2179"), ("Point,CPT", "uuuu")],
)
def test_names_that_run_with_the_rows_beat_other_numbers(place, header, others):
    table = "".join(f"{name},{other},{name}0,5\n" for name, other in zip("1234", others))
    assert place("1234", f"{header},x,y\n{table}") == ([10, 20, 30, 40], [""] * 4)


@pytest.mark.parametrize(("header", "counter"), [("id,Name", "123"), ("ID,Bezeichnung", "123"), ("No,CPT", "231")])
def test_a_counter_is_refused_beside_names_of_other_numbers(place, header, counter):
    table = "".join(f"{number},DKM{name},{name}0,5\n" for number, name in zip(counter, "312"))
    with pytest.raises(LiqScreenError, match="no column holds the ids"):
        place("123", f"{header},x,y\n{table}")


@pytest.mark.parametrize(("header", "last"), [("CPT No,Name", ""), ("No,Name", "BM,Benchmark,90,5\n")])
def test_names_beat_a_counter_however_it_is_labelled(place, header, last):
    assert place("123", f"{header},x,y\n1,CPT-3,30,5\n2,CPT-1,10,5\n3,CPT-2,20,5\n{last}")[0] == [10, 20, 30]


def test_a_path_in_another_column_counts_too(place):
    table = "CPT,file,x,y\nCPT1,north/CPT1.csv,10,5\nCPT2,south/CPT2.csv,20,5\n"
    assert place(["south/CPT1", "south/CPT2"], table)[0] == [None, 20]
    assert place(["north/CPT1", "south/CPT1", "south/CPT2"], table)[0] == [10, None, 20]


def test_a_row_of_another_folder_than_the_only_one_is_in_doubt(place):
    assert "it names the folder 'north'" in place(["south/CPT1"], "file,x,y\nnorth/CPT1.csv,10,5\n")[1][0]


def test_an_id_comes_before_another_soundings_file_name(place, save):
    save(as_csv(scaled(qc=3), ["CPT ID,CPT3"]), "cpt/CPT2.csv")
    assert place(["CPT1"], "CPT,x,y\nCPT2,20,5\nCPT3,30,5\n", title=["CPT ID,CPT2"])[0] == [20]
