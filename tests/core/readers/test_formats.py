"""What holds for every format alike."""

import contextlib
import random

import numpy as np
import pytest

import liqscreen
from liqscreen import LiqScreenError, ReadError
from liqscreen.core.readers import limits
from support import (
    WRITERS,
    ags_group,
    as_ags4,
    as_gef,
    assert_rows,
)


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_every_format_by_content(read, kind, encoding):
    assert_rows(read(WRITERS[kind](), encoding))


def test_limits(read, monkeypatch):
    monkeypatch.setattr(limits, "READINGS", 2)
    for write in WRITERS.values():
        with pytest.raises(ReadError, match="the limit is 2"):
            read(write())
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    with pytest.raises(ReadError, match="MB; the limit"):
        read(as_gef())


@pytest.mark.parametrize("kind", WRITERS)
def test_damage_gives_a_sounding_or_our_error(save, kind):
    chance, good, outcomes = random.Random(kind), WRITERS[kind]().encode(), set()
    pieces = [
        b"",
        b"\n",
        b",",
        b";",
        b'"',
        b"-",
        b"e999",
        b"nan",
        b"\x00",
        b"\xff",
        b" ",
        b"=",
        b"0",
        b"9999",
        b"<",
        b"#",
    ]
    for trial in range(400):
        data = bytearray(good[: chance.randrange(len(good))] if trial % 4 == 0 else good)
        for _ in range(chance.randrange(4)):
            start = chance.randrange(len(data) + 1)
            data[start : start + chance.choice((0, 1, 1, 3, 20))] = chance.choice(pieces)
        try:
            sounding = liqscreen.read(save(bytes(data)))
        except ReadError as error:
            outcomes.add("error")
            assert "file.dat" in str(error)
            continue
        outcomes.add("sounding")
        assert (np.diff(sounding.depth) > 0).all()
        assert sounding.depth.size == sounding.fs.size > 0
        with contextlib.suppress(LiqScreenError):
            assert (
                0
                <= liqscreen.assess(liqscreen.interpret(sounding, 0.5), liqscreen.Scenario(0.3)).summary.lpi_cover
                <= 100
            )
    assert outcomes == {"error", "sounding"}


def test_a_strange_unit_in_the_fixed_formats(read):
    for text in (as_gef().replace("MPa , tip", "ato , tip"), as_ags4().replace("MN/m2", "ato")):
        with pytest.raises(ReadError, match="'ato'.*QC_UNIT"):
            read(text)
    sounding = read(as_gef(extra="#MEASUREMENTVAR= 14, 2, el, depth\n"))
    assert sounding.gwt is None
    assert "'el'" in sounding.warnings[0]


def test_no_cone_test_is_called_something_else(read):
    for text in (
        "<?xml version='1.0'?><cpt><qc>1</qc></cpt>",
        ags_group("SCPX", "LOCA_ID SCPX_QC", ("", ""), ("A", 1)),
    ):
        with pytest.raises(ReadError) as refusal:
            read(text)
        assert "not a cone" not in str(refusal.value)
