"""Build the zip for "Install from ZIP". Needs nothing but Python: ``python scripts/package.py [zip]``."""

from __future__ import annotations

import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
DEFAULT = ROOT / "dist" / "liqscreen.zip"
CONTENTS = (
    *("__init__.py", "plugin.py", "metadata.txt", "LICENSE", "README.md"),
    *("core/**/*.py", "processing/**/*.py", "gui/**/*.py", "icons/*.svg", "models/*.model3"),
    *("sample/README.md", "sample/samples.csv", "sample/quay.geojson", "sample/dem.asc", "sample/dem.prj"),
    *("sample/*/*.csv", "docs/*.md", "docs/images/*.png"),
)


def build(target: Path = DEFAULT) -> Path:
    """Write the zip. The same sources give the same bytes."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(target, "w") as archive:
        for path in sorted(path for pattern in CONTENTS for path in ROOT.glob(pattern)):
            entry = zipfile.ZipInfo(f"liqscreen/{path.relative_to(ROOT).as_posix()}")
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return target


if __name__ == "__main__":
    print(build(Path(sys.argv[1]) if sys.argv[1:] else DEFAULT))
