"""Run algorithms by id in real QGIS, and read what they write."""

import numpy as np

import headless

headless.start()

import processing  # noqa: E402  (QGIS must be started first)
from osgeo import gdal  # noqa: E402
from qgis.core import NULL, QgsFeature, QgsGeometry, QgsPointXY, QgsProcessingFeedback, QgsVectorLayer  # noqa: E402

TEMP = "TEMPORARY_OUTPUT"
WORKED = {"UNIT_WEIGHT": 18, "GWT": 1}
"""The parameters of the worked examples."""
QUICK_SITE = {"MAX_LOGS": 0, "CELL_SIZE": 20, "BREAKS": "0,20"}
"""The parameters that make a screening quick."""


class Log(QgsProcessingFeedback):
    """Keeps the log, and can cancel once the progress passes a mark."""

    def __init__(self, cancel_at=None):
        super().__init__()
        self.text = ""
        if cancel_at is not None:
            self.progressChanged.connect(lambda value: value >= cancel_at and self.cancel())

    def pushInfo(self, text):
        self.text += text + "\n"

    pushWarning = pushInfo

    def reportError(self, text, fatal=False):
        self.pushInfo(text)


def run(name, log=None, **parameters):
    if name != "screensite":
        parameters.setdefault("OUTPUT", TEMP)
    return processing.run(f"liqscreen:{name}", parameters, feedback=log or Log())


def opened(layer):
    return layer if isinstance(layer, QgsVectorLayer) else QgsVectorLayer(str(layer), "", "ogr")


def rows(layer):
    layer = opened(layer)
    names = layer.fields().names()
    return [
        {name: None if value == NULL else value for name, value in zip(names, feature.attributes())}
        for feature in layer.getFeatures()
    ]


def by_id(layer, key="cpt_id"):
    return {row[key]: row for row in rows(layer)}


def make_layer(records, crs="EPSG:32654"):
    """Return a memory layer. A record's ``xy`` is its position; without any, the layer is a table."""
    kinds = {}
    for record in records:
        for name, value in record.items():
            if name != "xy" and value is not None:
                kinds.setdefault(name, "string(9999)" if isinstance(value, str) else "double")
    shape = f"Point?crs={crs}" if any("xy" in record for record in records) else "None?"
    layer = QgsVectorLayer(shape + "".join(f"&field={name}:{kind}" for name, kind in kinds.items()), "layer", "memory")
    features = []
    for record in records:
        features.append(QgsFeature(layer.fields()))
        features[-1].setAttributes([record.get(name) for name in kinds])
        if record.get("xy") is not None:
            features[-1].setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*map(float, record["xy"]))))
    assert layer.dataProvider().addFeatures(features)[0]
    return layer


def raster(path, band=1):
    """Return a raster's values, NaN for no data, and its geotransform."""
    dataset = gdal.Open(str(path))
    band = dataset.GetRasterBand(band)
    values = np.frombuffer(band.ReadRaster(), np.float32).reshape(dataset.RasterYSize, -1)
    return np.where(values == band.GetNoDataValue(), np.nan, values), dataset.GetGeoTransform()


def cell_at(path, x, y, band=1):
    """Return a raster's value at a position; NaN outside it."""
    values, (west, width, _, north, _, height) = raster(path, band)
    row, column = int((y - north) // height), int((x - west) // width)
    return values[row, column] if 0 <= row < values.shape[0] and 0 <= column < values.shape[1] else np.nan


def title(path):
    """Return what a raster says that it holds."""
    dataset = gdal.Open(str(path))
    return dataset.GetRasterBand(1).GetDescription()


def legend(layer):
    if isinstance(layer, QgsVectorLayer):
        return [item.label() for item in layer.renderer().legendSymbolItems()]
    return [label for label, _ in layer.renderer().legendSymbologyItems()]


def line_layer(*lines, crs="EPSG:32654"):
    """Return a memory layer with a line through each list of points."""
    layer, features = QgsVectorLayer(f"LineString?crs={crs}", "lines", "memory"), [QgsFeature() for _ in lines]
    for feature, line in zip(features, lines):
        feature.setGeometry(QgsGeometry.fromPolylineXY([QgsPointXY(*map(float, xy)) for xy in line]))
    assert layer.dataProvider().addFeatures(features)[0]
    return layer


def layer_named(project, name):
    (layer,) = project.mapLayersByName(name)
    return layer


def add_table(path, name):
    """Put a user's own table into a GeoPackage, and return its address."""
    layer = make_layer([{"xy": (398100, 3930100), "remark": "mine"}])
    processing.run(
        "native:buffer", {"INPUT": layer, "DISTANCE": 90, "OUTPUT": f"ogr:dbname='{path}' table=\"{name}\" (geom)"}
    )
    return f"{path}|layername={name}"
