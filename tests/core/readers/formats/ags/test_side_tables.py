from liqscreen.core.readers.side_tables import laboratory
from liqscreen.core.readers.side_tables.opening import read_side_tables
from support import ags_group, as_ags4, real


def test_ags_samples(save):
    key, units = "LOCA_ID SAMP_TOP SAMP_REF SPEC_DPTH", ("", "m", "", "m")
    curve = [("A", 4, 2, 4.2, size, passing) for size, passing in ((0.4, 80), (0.063, 18), (0.075, 20), (0.1, 20))]
    text = ags_group("GRAG", f"{key} GRAG_FINE", (*units, "%"), ("A", 2, 1, "", 12), ("A", 4, 2, 4.2, ""))
    text += ags_group("GRAT", f"{key} GRAT_SIZE GRAT_PERP", (*units, "mm", "%"), *curve)
    limits_of = (("A", "4.00", 2, "4.20", 38, 24), ("A", 6, 3, 6, "", "NP"))
    text += ags_group("LLPL", f"{key} LLPL_LL LLPL_PL", (*units, "%", "%"), *limits_of)
    text += ags_group("SAMP", "LOCA_ID SAMP_TOP SAMP_REF SAMP_BASE", units, ("A", 2, 1, 2.5))
    tables = read_side_tables(str(save(text + as_ags4())), laboratory.SAMPLES)
    samples = [(one.top, one.bottom, one.fc, one.d50, one.ip) for one in laboratory.samples_in(tables, "")]
    # Halfway from 20 % to 80 % lies sqrt(0.1 * 0.4) mm.
    assert samples == [(2, 2.5, 12, None, None), (4.2, 4.2, 20, 0.2, 14), (6, 6, None, None, 0)]
    assert "0.063 mm (GRAG_FINE) in 1 sample, 0.075 mm (GRAT) in 1 sample" in tables[0].messages[0]


def test_real_laboratory_files():
    strata = laboratory.strata_in(read_side_tables(str(next(real("ags4-laboratory").iterdir())), laboratory.STRATA), "")
    assert len(strata) == 8
    assert not any(stratum.problem for _, stratum in strata)
    tables = read_side_tables(str(real("ags4/N6016_BH-WFS1-2A_AGS4_150703.AGS")), laboratory.SAMPLES)
    assert "0.060 mm (GRAT)" in " ".join(tables[0].messages)
    assert not any(sample.problem for sample in laboratory.samples_in(tables, ""))
