from liqscreen.core.readers import open_file
from liqscreen.core.readers.options import ReadOptions
from support import ROWS, as_bro, as_csv, assert_rows


def test_repairs_are_counted(read):
    sounding = read(as_bro([ROWS[2], ROWS[0], ROWS[1], ROWS[1], ROWS[3]], "ns14"))
    assert_rows(sounding)
    assert "1 row out of order" in sounding.notes[0]
    assert "1 repeated depth" in sounding.notes[1]


def test_the_net_names_what_is_left_and_a_choice_takes_it(save):
    rows = [(*row[:3], 20, row[3], 0) for row in ROWS]
    title = ["Job,4711", "Design water line,1.4", "Weather,fine", "Rig 7 on tracks"]
    path = save(as_csv(rows, title=title, header="Depth (m),qc (MPa),fs (kPa),Temp,Kanal 4 (kPa),Spare"))
    sounding = open_file(path).pick()
    assert ["Kanal 4" in sounding.warnings[0], "Design water line" in sounding.warnings[1]] == [True, True]
    assert sounding.notes == ("columns not used: 'Temp', 'Spare'", "title lines not used: 'Job', 'Rig 7 on tracks'")
    chosen = open_file(path, ReadOptions(columns={"u2": "5", "gwt": "design water line"})).pick()
    assert_rows(chosen)
    assert (chosen.gwt, chosen.warnings) == (1.4, ())
    assert "no column or title line" in open_file(path, ReadOptions(columns={"gwt": "GW"})).pick().warnings[0]
