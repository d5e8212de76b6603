import pytest

from support import ROWS, as_csv, assert_rows

TSF = 95.7605
IN_TSF = [(z, qc * 1000 / TSF, fs / TSF, u / TSF) for z, qc, fs, u in ROWS]


@pytest.mark.parametrize(
    ("above", "below"),
    [
        (["Units:,tsf"], ""),
        (["All pressures in tsf"], ""),
        (["Pressure units,tsf", "Cone capacity (MPa),100"], ""),
        (["Tip unit,tsf,Sleeve unit,tsf,Pore pressure unit,tsf"], ""),
        ([], "Note: qc, fs and u2 are in tsf\n"),
        ([], '"qc [tsf]; fs [tsf]; u2 [tsf]; 1 tsf = 95.76 kPa"\n'),
        (["単位：tsf"], ""),
    ],
)
def test_units_outside_the_labels(read, above, below):
    assert_rows(read(as_csv(IN_TSF, title=above, header="Depth (m),qc,fs,u2") + below))


@pytest.mark.parametrize("line", ["Max tip,50 bar", "Cone capacity (bar),1000", "Water depth (ft),3", "Tested in May"])
def test_the_unit_of_a_value_is_not_a_columns(read, line):
    assert_rows(read(as_csv(title=[line], header="Depth,qc,fs,u2")))
