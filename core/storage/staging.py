"""Replace a folder's results by a new set, and lose nothing of the user's on the way.

All is written to a scratch folder inside the output folder. Once its manifest is there, the set is whole, and the
swap begins: first every earlier file goes out, then every new one comes in, so that two runs are never mixed. A swap
that fails is undone. One that is killed is finished by the next run.
"""

from __future__ import annotations

import os
import re
import shutil
import sqlite3
import uuid
import weakref
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..errors import LiqScreenError
from .files import backup_path, rename, same_file
from .manifest import MANIFEST, SIDECARS, Manifest

PREFIX = ".liqscreen-"
_LOCK = "lock"
_NEW = "new"
_OLD = "old"
_EARLIER = "earlier.json"
_LEFT = "left_alone"
_STATISTICS = re.compile(
    r"</?(PAMDataset|PAMRasterBand|Metadata|Histograms|Hist\w+|BucketCount|IncludeOutOfRange|Approximate)\b[^>]*>"
    r"|<Description>[^<]*</Description>"
    r'|<MDI key="STATISTICS_\w+">|</MDI>'
)


class Staging:
    """A scratch folder for one run. Files of other names in the output folder are left alone."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._left: set[str] = set()
        # Not mkdtemp: on Windows, files moved out of one keep rights that shut colleagues out.
        self._root = folder / f"{PREFIX}{uuid.uuid4().hex[:8]}"
        try:
            (self._root / _NEW).mkdir(parents=True)
        except OSError as error:
            shutil.rmtree(self._root, ignore_errors=True)
            raise LiqScreenError(f"OUTPUT_FOLDER '{folder}' cannot be written ({error.strerror}).") from error
        lock = _lock(self._root)
        self.discard = weakref.finalize(self, _discard, self._root, lock)
        """Removes the scratch folder. It also runs when this object goes: QGIS drops a cancelled task half done."""

    def path(self, name: str) -> str:
        """Return where to write a file."""
        return str(self._root / _NEW / name)

    def scratch(self, name: str) -> str:
        """Return where to write a file that is no result."""
        return str(self._root / name)

    def earlier(self) -> Manifest:
        """Return the manifest of the results that are in the folder now."""
        return Manifest.read(self.folder / MANIFEST)

    def leave(self, name: str) -> None:
        """Let an earlier result stay where it is. It is the user's from now on."""
        self._left.add(name)

    def commit(self, record: Mapping[str, Any]) -> list[Path]:
        """Swap the new files in, with a manifest that holds the record. Return the backups that were made."""
        files = [path for path in (self._root / _NEW).iterdir() if not path.name.endswith(SIDECARS)]
        for path in files:
            _to_disk(path)
        (self._root / _OLD).mkdir()
        left = {_LEFT: sorted(self._left)} if self._left else {}
        for name, manifest in ((_EARLIER, self.earlier()), ("draft.json", Manifest.of(files, {**record, **left}))):
            (self._root / name).write_text(manifest.to_text(), encoding="utf-8")
            _to_disk(self._root / name)
        rename(self._root / "draft.json", self._root / MANIFEST)
        swap = _Swap(self._root)
        try:
            return swap.run()
        except OSError as error:
            swap.undo()
            raise self._in_use(error) from error

    def check_free(self, names: Iterable[str]) -> None:
        """Refuse at once if another program holds one of some files: Windows then cannot even rename it to itself."""
        for path in (self.folder / name for name in names):
            try:
                if path.is_file():
                    rename(path, path)
            except PermissionError as error:
                raise self._in_use(error) from error
            except OSError:  # some shares refuse such a rename of any file
                continue

    def _in_use(self, error: OSError) -> LiqScreenError:
        name = Path(error.filename).name if error.filename else "A file"
        return LiqScreenError(
            f"'{name}' in {self.folder} cannot be replaced ({error.strerror}). Close the project or "
            "program that has it open, or choose another folder. The earlier results are unchanged."
        )


class _Swap:
    """It goes by what is on the disk, so it can be run again from wherever it stopped."""

    def __init__(self, root: Path) -> None:
        self._root, self._folder = root, root.parent
        self._earlier, self._new = Manifest.read(root / _EARLIER), Manifest.read(root / MANIFEST)
        self._moves: list[tuple[Path, Path]] = []

    def run(self) -> list[Path]:
        waiting = [name for name in self._new.files if (self._root / _NEW / name).exists()]
        placed = {name.casefold() for name in self._new.files if name not in (*waiting, MANIFEST)}
        staying = placed | set(self._new.contents.get(_LEFT, ()))
        leaving = dict.fromkeys(
            name for name in (MANIFEST, *self._earlier.files, *waiting) if name.casefold() not in staying
        )
        backups = [backup for name in leaving for backup in self._take_out(self._folder / name)]
        for name in waiting:
            self._move(self._root / _NEW / name, self._folder / name)
        self._move(self._root / MANIFEST, self._folder / MANIFEST)
        return backups

    def _take_out(self, path: Path) -> list[Path]:
        """Move a file and its side files out of the way, and return the backup if one was needed."""
        is_ours = not os.path.lexists(path) or (path.is_file() and self._earlier.is_unchanged(path))
        backup = Path(backup_path(path))
        for ending in (*SIDECARS, ""):
            part = Path(f"{path}{ending}")
            if os.path.lexists(part):
                is_spare = is_ours and (not ending or _is_made_again(part))
                kept = Path(f"{backup}{ending}")
                self._move(part, self._root / _OLD / part.name if is_spare else _free(kept))
        return [] if is_ours else [backup]

    def _move(self, source: Path, target: Path) -> None:
        rename(source, target)
        self._moves.append((source, target))

    def undo(self) -> None:
        try:
            for source, target in reversed(self._moves):
                rename(target, source)
            (self._root / MANIFEST).unlink()
        except OSError as error:
            raise LiqScreenError(
                f"The results in {self._folder} are half replaced ({error.strerror}). Nothing is lost: close whatever "
                "has them open, and run again."
            ) from error


def _free(path: Path) -> Path:
    return Path(backup_path(path)) if os.path.lexists(path) else path


def _is_made_again(sidecar: Path) -> bool:
    """Tell whether a side file holds only what QGIS or SQLite works out for itself."""
    if sidecar.name.endswith(".aux.xml"):
        return "<" not in _STATISTICS.sub("", sidecar.read_text(encoding="utf-8", errors="replace"))
    return sidecar.name.endswith("-shm") or not sidecar.stat().st_size


def _to_disk(path: Path) -> None:
    """A full disk may only show now, and a power cut must not leave a renamed file empty."""
    with open(path, "rb+") as stream:
        os.fsync(stream.fileno())


def _lock(root: Path) -> sqlite3.Connection | None:
    """Take a lock that ends with the process; None if a live run has it. SQLite's works alike on every system."""
    try:
        connection = sqlite3.connect(root / _LOCK, timeout=0, isolation_level=None, check_same_thread=False)
        connection.execute("PRAGMA journal_mode = OFF")
        connection.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error:
        return None
    return connection


def _discard(root: Path, lock: sqlite3.Connection | None) -> None:
    if lock is not None:
        lock.close()
    if not (root / MANIFEST).exists():  # else the swap is half done, and the next run needs what is here
        shutil.rmtree(root, ignore_errors=True)


def recover(folder: Path) -> list[Path]:
    """Finish the swap of any run that was killed, and clear its scratch folder. Return the backups that were made."""
    backups = []
    for root in sorted(folder.glob(f"{PREFIX}*")):
        lock = _lock(root) if (root / _LOCK).exists() else None
        if lock is not None:
            try:
                if (root / MANIFEST).exists():
                    backups += _Swap(root).run()
            finally:
                _discard(root, lock)
    return backups


def is_result(path: Path, folder: Path, earlier: Manifest) -> bool:
    """Tell whether a file is a result in the output folder, or is being written there."""
    if any(part.startswith(PREFIX) for part in path.parts[-3:-1]):
        return True
    return earlier.accounts_for(path.name) and same_file(path.parent, folder)
