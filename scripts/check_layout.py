"""Check that a folder imports only from those below it, and the core never from QGIS. Run by ``make layout``."""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

from package import ROOT

ORDER = (
    "gui",
    "processing",
    "processing/algorithms",
    "processing/outputs",
    "processing/inputs",
    "processing/framework",
    "core/reports",
    "core/figures",
    "core/site",
    "core/improvement core/spreading core/ground",
    "core/output",
    "core/workflow",
    "core/liquefaction",
    "core/soil",
    "core/readers",
    "core/spatial",
    "core/storage",
    "core",
)
"""From the top. Folders on one line do not import each other."""
LEVELS = {folder: level for level, line in enumerate(ORDER) for folder in line.split()}
NOT_IN_CORE = ("qgis", "PyQt5", "PyQt6")


def folder_of(module: tuple[str, ...], root: Path) -> str:
    """Return the listed folder that holds a module, or the folder that should be listed."""
    is_divided = module[0] != "gui" and root.joinpath(*module[:2]).is_dir()
    return "/".join(module[:2]) if is_divided else module[0]


def imports(node: ast.AST, package: tuple[str, ...]) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Yield the line and the full name of all that is imported, but for type checking."""
    if isinstance(node, ast.Import):
        yield from ((node.lineno, tuple(alias.name.split("."))) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        start = ("liqscreen", *package[: len(package) - node.level + 1]) if node.level else ()
        module = (*start, *filter(None, (node.module or "").split(".")))
        yield from ((node.lineno, (*module, alias.name)) for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imports(child, package)


def faults(root: Path) -> Iterator[str]:
    """Yield a line for each import that goes the wrong way."""
    for path in sorted(path for top in ("core", "processing", "gui") for path in (root / top).rglob("*.py")):
        file = path.relative_to(root)
        own = folder_of(file.parts, root)
        if own not in LEVELS:
            yield f"{file.as_posix()}: {own} has no place in the order"
            continue
        for line, name in imports(ast.parse(path.read_text(encoding="utf-8")), file.parts[:-1]):
            other = folder_of(name[1:] or ("",), root) if name[0] == "liqscreen" else own
            if other != own and LEVELS.get(other, -1) <= LEVELS[own]:
                yield f"{file.as_posix()}:{line}: {own} imports {other}"
            if file.parts[0] == "core" and name[0] in NOT_IN_CORE:
                yield f"{file.as_posix()}:{line}: {own} imports {name[0]}"


if __name__ == "__main__":
    found = list(dict.fromkeys(faults(ROOT)))
    print("\n".join(found) or "Every folder imports only from those below it.")
    sys.exit(bool(found))
