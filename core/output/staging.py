"""Replace a folder's results all at once, or not at all."""

from __future__ import annotations

import json
import os
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import Any

from ..errors import LiqScreenError
from ..text import Namer

MANIFEST = "settings.json"
PREFIX = ".liqscreen-"
_SIDECARS = ("", "-wal", "-shm", ".aux.xml", ".ovr")


def earlier_results(folder: Path) -> list[str]:
    """Return the names of the files that an earlier run wrote into a folder."""
    try:
        names = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))["liqscreen_files"]
        return [name for name in names if name == os.path.basename(name) and (folder / name).is_file()]
    except (OSError, ValueError, KeyError, TypeError):
        return []


def is_result(path: Path, folder: Path, earlier: list[str]) -> bool:
    """Tell whether a file is a result in the output folder, or is being written there."""
    if path.parent.parent == folder:
        return path.parent.name.startswith(PREFIX)
    return path.parent == folder and any(path.name == name + end for name in earlier for end in _SIDECARS)


class Staging:
    """A scratch folder inside the output folder. Files of other names in the output folder are left alone."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self._root = Path(tempfile.mkdtemp(prefix=PREFIX, dir=folder))
        except OSError as error:
            raise LiqScreenError(f"OUTPUT_FOLDER '{folder}' cannot be written ({error.strerror}).") from error
        self.discard = weakref.finalize(self, shutil.rmtree, self._root, True)
        """Removes the scratch folder. It also runs when this object goes: QGIS drops a cancelled task half done."""

    def path(self, name: str) -> str:
        """Return where to write a file."""
        return str(self._root / name)

    def commit(self, record: dict[str, Any]) -> None:
        """Write the manifest, and swap the new files for those of the earlier run. A user's own is kept as .bak."""
        names = sorted({MANIFEST, *(name for name in os.listdir(self._root) if not name.endswith(".aux.xml"))})
        text = json.dumps({**record, "liqscreen_files": names}, indent=1, ensure_ascii=False)
        Path(self.path(MANIFEST)).write_text(text, encoding="utf-8")
        ours = {name + end for name in earlier_results(self.folder) for end in _SIDECARS}
        in_the_way = ours | {name + end for name in names for end in _SIDECARS}
        backup = Namer(".")
        for name in os.listdir(self.folder):
            backup(name)
        moves = [
            (self.folder / name, self._root / f"old-{name}" if name in ours else self.folder / backup(f"{name}.bak"))
            for name in sorted(in_the_way)
            if (self.folder / name).is_file()
        ]
        moves += [(self._root / name, self.folder / name) for name in names]
        for done, (source, target) in enumerate(moves):
            try:
                os.replace(source, target)
            except OSError as error:
                for was, now in reversed(moves[:done]):
                    os.replace(now, was)
                raise LiqScreenError(
                    f"'{source.name}' in {self.folder} cannot be replaced ({error.strerror}). Close the project or "
                    "program that has it open, or choose another folder. The earlier results are unchanged."
                ) from error
