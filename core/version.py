"""The plugin's version, which metadata.txt states, and that of the stored format."""

from __future__ import annotations

from configparser import ConfigParser
from pathlib import Path

ROOT = Path(__file__).parents[1]
"""The plugin's folder."""

_metadata = ConfigParser()
_metadata.read(ROOT / "metadata.txt", encoding="utf-8")
VERSION = _metadata["general"]["version"]
FORMAT = 5
"""The version of all that is stored: the settings in a row, and the manifest of a site."""
