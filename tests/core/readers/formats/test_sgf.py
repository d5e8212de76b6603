from support import as_sgf, assert_rows


def test_sgf_header(read):
    sounding = read(as_sgf() + "$\nHM=35,HK=S1\n#\nAD=1,AG=50\n")
    assert (sounding.gwt, sounding.area_ratio, sounding.position.x, sounding.position.y) == (0.8, 0.7, 150000, 6580000)
    assert_rows(read(as_sgf().replace("QC=", "Q=").replace(",F=13", "").replace("FS=", "F=")))
