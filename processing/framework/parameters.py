"""Standard Processing parameters, each declared in one call with its help."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterString,
)

POINTS = QgsProcessing.SourceType.TypeVectorPoint
LINES = QgsProcessing.SourceType.TypeVectorLine
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
TABLE = QgsProcessing.SourceType.TypeVector

Parameter = Any
"""A ``QgsProcessingParameterDefinition``."""


def helped(parameter: Parameter, tip: str) -> Parameter:
    """Give a parameter its help."""
    parameter.setHelp(tip)
    return parameter


def advanced(*parameters: Parameter) -> list[Parameter]:
    """Put parameters under Advanced."""
    for parameter in parameters:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return list(parameters)


def optional(parameter: Parameter) -> Parameter:
    """Mark a parameter that has a default as optional. Any added after a release must be, or older models break."""
    parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagOptional)
    return parameter


def number(name: str, label: str, tip: str, default: float | None = None) -> Parameter:
    """A number; optional if it has no default. Ranges are checked by the core, which says what is wrong."""
    return helped(
        QgsProcessingParameterNumber(name, label, QgsProcessingParameterNumber.Type.Double, default, default is None),
        tip,
    )


def integer(name: str, label: str, tip: str, default: int | None, least: int) -> Parameter:
    """A whole number; optional if it has no default."""
    kind = QgsProcessingParameterNumber.Type.Integer
    return helped(QgsProcessingParameterNumber(name, label, kind, default, default is None, minValue=least), tip)


def choice(name: str, label: str, tip: str, options: Iterable[str]) -> Parameter:
    """One of some words; the first is the default."""
    words = list(options)
    return helped(QgsProcessingParameterEnum(name, label, words, defaultValue=words[0], usesStaticStrings=True), tip)


def flag(name: str, label: str, tip: str, default: bool = False) -> Parameter:
    """A check box."""
    return helped(QgsProcessingParameterBoolean(name, label, default), tip)


def text(name: str, label: str, tip: str, default: str | None = None) -> Parameter:
    """A line of text; optional if it has no default."""
    return helped(QgsProcessingParameterString(name, label, default, optional=default is None), tip)


def layer(name: str, label: str, tip: str, kind: Any, optional: bool = True) -> Parameter:
    """An input layer or table."""
    return helped(QgsProcessingParameterFeatureSource(name, label, [kind], optional=optional), tip)


def field(name: str, label: str, tip: str, default: str | None = None, optional: bool = True) -> Parameter:
    """A field of ``INPUT``."""
    return helped(QgsProcessingParameterField(name, label, default, "INPUT", optional=optional), tip)


def file(name: str, label: str, tip: str) -> Parameter:
    """An optional input file."""
    return helped(QgsProcessingParameterFile(name, label, optional=True), tip)


def folder(name: str, label: str, tip: str, optional: bool = True) -> Parameter:
    """An input folder."""
    return helped(
        QgsProcessingParameterFile(name, label, QgsProcessingParameterFile.Behavior.Folder, optional=optional), tip
    )


def crs(name: str, label: str, tip: str) -> Parameter:
    """An optional coordinate system."""
    return helped(QgsProcessingParameterCrs(name, label, optional=True), tip)


def sink(name: str, label: str, tip: str, kind: Any) -> Parameter:
    """An output layer or table. All but ``OUTPUT`` are optional, and off by default."""
    extra = name != "OUTPUT"
    return helped(QgsProcessingParameterFeatureSink(name, label, kind, optional=extra, createByDefault=not extra), tip)


def raster(name: str, label: str, tip: str) -> Parameter:
    """An output raster, optional like ``sink``."""
    extra = name != "OUTPUT"
    return helped(QgsProcessingParameterRasterDestination(name, label, optional=extra, createByDefault=not extra), tip)


def html(name: str, label: str, tip: str) -> Parameter:
    """An output HTML file. All but ``OUTPUT`` are optional."""
    return helped(
        QgsProcessingParameterFileDestination(name, label, "HTML files (*.html)", optional=name != "OUTPUT"), tip
    )
