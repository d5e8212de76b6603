import pytest

from liqscreen import ReadError
from support import as_bro, assert_rows


def test_xml_guards(read):
    body = as_bro().partition("\n")[2]
    assert_rows(read("<!DOCTYPE response>" + body))
    with pytest.raises(ReadError, match="entity"):
        read('<!DOCTYPE response [<!ENTITY a "b">]>' + body)
    with pytest.raises(ReadError, match="nested"):
        read("<a>" * 5000)
    with pytest.raises(ReadError, match="file.dat: line 2: damaged XML"):
        read(as_bro()[:-30])
