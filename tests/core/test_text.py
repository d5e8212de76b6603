from liqscreen.core.text import file_stem, id_key, spreadsheet_text


def test_text_stays_text():
    assert {id_key(value) for value in (7, 7.0, " 7 ", "7.0", "７")} == {"7"}
    assert [spreadsheet_text(text) for text in ("=1+1", "-1.5", "a")] == ["'=1+1", "-1.5", "a"]
    assert id_key("'=1+1") == "=1+1"
    assert [file_stem(name) for name in ("../a", "NUL", "<b>", "地点")] == ["a", "NUL_", "b", "地点"]
