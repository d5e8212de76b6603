"""Where outputs go, and the guard that keeps them off the inputs and off each other."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from qgis.core import QgsDataSourceUri

from ...core.errors import LiqScreenError
from ...core.storage.files import real_path, same_file


@dataclass(frozen=True)
class FileUse:
    """A parameter's file, by its real path, and its table if it has only one of the file's."""

    parameter: str
    path: str
    table: str = ""

    @classmethod
    def of(cls, parameter: str, path: str, table: str = "") -> FileUse:
        """Return the use of a file, however its path is spelt."""
        return cls(parameter, real_path(path), table.casefold())

    def overlaps(self, other: FileUse) -> bool:
        """Tell whether writing the one would overwrite the other."""
        return (self.table == other.table or not self.table or not other.table) and same_file(self.path, other.path)


@dataclass(frozen=True)
class Destination:
    """An output parameter that is asked for."""

    name: str
    text: str
    """As it was given: a path, a database address or ``TEMPORARY_OUTPUT``."""
    default_extension: str = ""
    """Without its dot."""

    @property
    def implied_path(self) -> str:
        """The file that QGIS writes for a path without an extension; empty for any other destination."""
        is_path = self.text != "TEMPORARY_OUTPUT" and not re.match(r"\w{2,}:", self.text)
        if self.default_extension and self.text and is_path and not os.path.splitext(self.text)[1]:
            return f"{self.text}.{self.default_extension}"
        return ""

    @property
    def extension(self) -> str:
        """In lower case, with its dot."""
        return ".gpkg" if self.text.startswith("ogr:") else os.path.splitext(self.implied_path or self.text)[1].lower()

    @property
    def file(self) -> FileUse | None:
        """Its file, unless it is temporary."""
        if self.text.startswith("ogr:"):
            uri = QgsDataSourceUri(self.text[len("ogr:") :])
            return FileUse.of(self.name, uri.database(), uri.table())
        path = self.implied_path or self.text
        return FileUse.of(self.name, path) if self.extension and not self.text.startswith("memory:") else None


@dataclass(frozen=True)
class OutputFiles:
    """The named files that a run is going to write."""

    files: Sequence[FileUse] = ()

    def check_against(self, inputs: Iterable[FileUse]) -> None:
        """Refuse an output that would overwrite an input or another output."""
        taken = list(inputs)
        for output in self.files:
            for other in taken:
                if output.overlaps(other):
                    raise LiqScreenError(
                        f"{output.parameter} would overwrite {other.parameter} ({output.path}); choose another name."
                    )
            taken.append(output)

    def overwriter_of(self, path: str) -> str:
        """Return the output that would overwrite a file, or nothing."""
        use = FileUse.of("", path) if self.files else None
        return next((output.parameter for output in self.files if use and output.overlaps(use)), "")

    def protect(self, soundings: Iterable[str]) -> None:
        """Refuse an output that would overwrite one of these sounding files."""
        if any(os.path.isfile(output.path) for output in self.files):
            for path in soundings:
                if output := self.overwriter_of(path):
                    raise LiqScreenError(f"{output} would overwrite the sounding {path}; choose another name.")
