import pytest

from liqscreen import ReadError
from liqscreen.core.readers.files.decoding import decode
from liqscreen.core.readers.side_tables import laboratory
from liqscreen.core.readers.tables.tabular import read_tables


def samples(text, encoding="utf-8"):
    return laboratory.samples_in(read_tables(decode(text.encode(encoding))[0], laboratory.SAMPLES)[0], "lab.csv")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("cpt_id,top,bottom,fc,d50,ip\nA,1,1.5,12.5,0.25,0\n", "utf-8"),
        ("Results\n\nCPT;FROM;TO;Fines content;D50;PI\n;m;m;%;µm;\nA;1;1,5;12,5%;250;NP\nTotal;;;12,5\n", "utf-16"),
        ("地点名\t採取深度(m)\t細粒分含有率(%)\t平均粒径(mm)\t塑性指数\nA\t1.0～1.5\t12.5\t0.25\tＮＰ\n", "cp932"),
    ],
)
def test_samples(text, encoding):
    (sample,) = samples(text, encoding)
    assert (sample.cpt_id, sample.span, sample.fc, sample.d50, sample.ip, sample.problem) == (
        "A",
        (1, 1.5),
        12.5,
        0.25,
        0,
        "",
    )


def test_bad_samples():
    found = samples("cpt_id,top,bottom,fc\nA,1,2,150\nB,2,1,10\nC,1,2,<5\nD,,2,10\nE,1,2,10\n")
    assert [sample.problem.partition(":")[0] for sample in found] == [
        *(f"lab.csv, line {line}" for line in (2, 3, 4, 5)),
        "",
    ]
    with pytest.raises(ReadError, match="give Fc in %"):
        samples("cpt_id,top,fc\nA,1,0.15\nA,2,0.4\n")
    with pytest.raises(ReadError, match="levels"):
        samples("cpt_id,top (m NAP),bottom (m NAP),fc\nA,-3,-4,12\n")


def test_sample_ids_under_merged_cells():
    assert [sample.cpt_id for sample in samples("cpt_id,top,fc\nA,1,12\n,2,13\nB,,\n,3,20\n")] == ["A", "A", "B"]
    assert samples("cpt_id,E,N,top,fc\nA,155000,463000,1,12\n")[0].problem == ""


@pytest.mark.parametrize(
    "header", ["top (x10 m),bottom,d50", "top,bottom (kPa),d50", "top,bottom,d50 (0.01 mm)", "top,bottom,d50 (%)"]
)
def test_sample_lengths_in_no_known_unit(header):
    with pytest.raises(ReadError, match=r"'(top|bottom|d50) \(.*no length"):
        samples(f"cpt_id,{header}\nA,1,2,25\n")


def test_a_row_of_dashes_under_the_header_is_no_sample():
    tables = read_tables("cpt_id,top,bottom,fc\n-,-,-,-\nA,1,2,12\n", laboratory.SAMPLES)[0]
    assert [sample.fc for sample in laboratory.samples_in(tables, "")] == [12]
