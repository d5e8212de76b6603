"""Check the built zip against the rules of the QGIS plugin repository. Run by ``make publishable``."""

from __future__ import annotations

import ast
import configparser
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from package import DEFAULT, ROOT

REQUIRED = ("name", "version", "qgisMinimumVersion", "description", "about", "author")
FOR_THE_PUBLISHER = ("email", "homepage", "repository", "tracker")
ALLOWED = (".py", ".txt", ".md", ".svg", ".png", ".csv", ".model3", ".geojson", ".asc", ".prj", "")
NOT_IN_EVERY_NUMPY = re.compile(r"\bnp\.(trapz|trapezoid|float|float_|int|bool|NaN|Inf|in1d|row_stack)\b")


def layout_problems(folder: Path) -> Iterator[str]:
    """Yield what is wrong with the unpacked zip."""
    plugin = folder / "liqscreen"
    if DEFAULT.stat().st_size > 25_000_000:
        yield "the zip is over 25 MB"
    if list(folder.iterdir()) != [plugin]:
        yield "the zip must hold one top folder, liqscreen"
    yield from (
        f"{name} is missing" for name in ("__init__.py", "metadata.txt", "LICENSE") if not (plugin / name).is_file()
    )
    for path in plugin.rglob("*"):
        if path.suffix not in ALLOWED or path.name.startswith((".", "__pycache__")):
            yield f"{path.relative_to(folder)} does not belong in the zip"


def metadata_problems(plugin: Path) -> Iterator[str]:
    """Yield what is wrong with metadata.txt. Reading every value refuses a bare %."""
    parser = configparser.ConfigParser()
    parser.read(plugin / "metadata.txt", encoding="utf-8")
    values = {key.lower(): value for key, value in parser["general"].items()}
    yield from (f"metadata.txt has no {key}" for key in REQUIRED if not values.get(key.lower()))
    expected = {"qgismaximumversion": "4.99", "hasprocessingprovider": "yes", "supportsqt6": None}
    yield from (f"metadata.txt: {key} must be {value}" for key, value in expected.items() if values.get(key) != value)
    if not (plugin / values.get("icon", "")).is_file():
        yield "metadata.txt names no icon that exists"
    if f'\nversion = "{values.get("version")}"' not in (ROOT / "pyproject.toml").read_text(encoding="utf-8"):
        yield "the versions of metadata.txt and pyproject.toml differ"
    empty = [key for key in FOR_THE_PUBLISHER if not values.get(key)]
    if empty:
        print(f"Before an upload, the publisher fills in: {', '.join(empty)}.")


def source_problems(plugin: Path) -> Iterator[str]:
    """Yield what would fail on Python 3.9, on another numpy, on Qt6, or in the repository's security scan."""
    for path in plugin.rglob("*.py"):
        source, name = path.read_text(encoding="utf-8"), path.relative_to(plugin)
        try:
            ast.parse(source, feature_version=(3, 9))
        except SyntaxError as error:
            yield f"{name}: not Python 3.9: {error}"
        yield from (f"{name}: {match.group()} is not in every numpy" for match in NOT_IN_EVERY_NUMPY.finditer(source))
        if name.parts[0] == "core" and re.search(
            r"^\s*(from|import) (qgis|PyQt|\.+(processing|gui))", source, re.MULTILINE
        ):
            yield f"{name}: the core must not import QGIS"
    # Not about Qt6 or QGIS 4: QGS105 (iface passed as an argument) and the experimental QGS2xx (unread return values).
    for tool in (
        ["bandit", "-q", "-r", "."],
        ["flake8", "--isolated", "--select=QGS", "--extend-ignore=QGS105,QGS2", "."],
    ):
        if subprocess.run([Path(sys.executable).with_name(tool[0]), *tool[1:]], cwd=plugin).returncode:
            yield f"{tool[0]} has findings"


def main() -> int:
    """Print the problems; fail if there is any."""
    with tempfile.TemporaryDirectory() as name, zipfile.ZipFile(DEFAULT) as archive:
        archive.extractall(name)
        plugin = Path(name) / "liqscreen"
        problems = [*layout_problems(Path(name)), *metadata_problems(plugin), *source_problems(plugin)]
    print("\n".join(problems) or "The zip meets the repository's rules on layout, metadata and code.")
    return bool(problems)


if __name__ == "__main__":
    sys.exit(main())
