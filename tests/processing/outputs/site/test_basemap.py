import pytest
from qgis.core import QgsCoordinateTransformContext, QgsFeature, QgsGeometry, QgsVectorLayer

from liqscreen.processing.outputs.site.basemap import Basemap


@pytest.mark.parametrize(
    ("name", "kind", "value"), [("fid", "integer", 7), ("fid", "string", "x"), ("geom", "double", 0.5)]
)
def test_a_temporary_base_map_is_saved_whole_whatever_its_fields(tmp_path, name, kind, value):
    layer = QgsVectorLayer(f"Point?crs=EPSG:32654&field=lot:string&field={name}:{kind}", "lots", "memory")
    for lot in "AB":
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt("POINT(1 2)"))
        feature.setAttributes([lot, value])
        layer.dataProvider().addFeatures([feature])
    saved = Basemap(layer, QgsCoordinateTransformContext()).copy(str(tmp_path / "base.gpkg"))
    assert [(one["lot"], one[name]) for one in saved.getFeatures()] == [("A", value), ("B", value)]
