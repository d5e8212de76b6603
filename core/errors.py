"""The errors that a user can act on. Their text is shown as it stands."""

from __future__ import annotations

import importlib
from collections.abc import Collection
from typing import Any


class LiqScreenError(ValueError):
    """Bad input, with the cause and where possible the remedy."""


class ReadError(LiqScreenError):
    """A file or table that cannot be read."""


class NoTestError(ReadError):
    """A file, or an entry of one, that shows no sign of a test that could be assessed. No repair would help."""


class MissingLibraryError(LiqScreenError):
    """An optional library that this installation lacks."""


class CancelledError(BaseException):
    """Raised by a progress callback to stop the work. No guard against a bad sounding catches it."""


_PACKAGES = {"osgeo": "gdal", "PIL": "pillow"}


def require(module: str, purpose: str) -> Any:
    """Import an optional library where it is used, or say what is wrong and how to get it."""
    try:
        return importlib.import_module(module)
    except Exception as error:  # a library built for another numpy raises all sorts
        top = module.split(".")[0]
        name = _PACKAGES.get(top, top)
        is_absent = isinstance(error, ModuleNotFoundError) and error.name == top
        state = "is not installed" if is_absent else "cannot be loaded"
        raise MissingLibraryError(
            f"{purpose} needs the Python library {name}, which {state} ({type(error).__name__}: {error}). "
            f"Windows: run OSGeo4W Setup and add python3-{name}. Debian or Ubuntu: sudo apt install python3-{name}. "
            "macOS: update QGIS, as some builds lack it and cannot add it. Then restart QGIS."
        ) from error


def check_range(name: str, value: float | None, low: float, high: float, unit: str = "") -> None:
    """Refuse a setting outside its range. None passes."""
    if value is not None and not low <= value <= high:
        raise LiqScreenError(f"{name} is {value:g}; it must lie between {low:g} and {high:g} {unit}".rstrip() + ".")


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    """Refuse a setting that is not one of its choices."""
    if not isinstance(value, str) or value not in choices:
        raise LiqScreenError(f"{name} is {value!r}; it must be one of these words: {', '.join(choices)}.")


def explain(error: Exception) -> str:
    """Return what to tell a user about any error. One that is not ours is a fault of the plugin."""
    if isinstance(error, LiqScreenError):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, OSError):
        return f"{error.filename or 'A file'}: {error.strerror or error}"
    return f"LiqScreen met a fault of its own ({type(error).__name__}: {error}); please report it with the input"
