import reference


def test_field_names_fit_a_shapefile():
    assert [field.name for table in reference.TABLES.values() for field in table if len(field.name) > 10] == []


def test_no_two_fields_of_a_table_share_an_alias():
    """With GDAL 3.7 on, such a table cannot be written."""
    for name, table in reference.TABLES.items():
        aliases = {field.name: field.alias.lower() for field in table}
        assert len(set(aliases.values())) == len(aliases), name
