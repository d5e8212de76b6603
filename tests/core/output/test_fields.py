import reference


def test_field_names_fit_a_shapefile():
    assert [field.name for table in reference.TABLES.values() for field in table if len(field.name) > 10] == []
