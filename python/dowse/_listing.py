"""Lists the files that a path, a folder or a glob names.

fsspec's own walk and glob pass over folders that are links or cannot be read, and so would give a short list.
"""
import contextlib
import os
import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from typing import Any

from fsspec.implementations.local import LocalFileSystem

_Info = dict[str, Any]


def is_web(system: Any) -> bool:
    return type(system).__name__ == "HTTPFileSystem"  # Importing it would need aiohttp.


def _local_details(system: LocalFileSystem, folder: str) -> list[_Info]:
    """As `system.ls`, which in Debian 12's fsspec fails if any file is removed while the folder is read."""
    details = []
    with os.scandir(folder) as entries:
        for entry in entries:
            with contextlib.suppress(FileNotFoundError):
                details.append(system.info(entry))
    return details


def _entries(system: Any, folder: str) -> Iterator[tuple[str, _Info]]:
    """Yields each entry's name and details. Some file systems list the folder itself, which is skipped."""
    is_local = isinstance(system, LocalFileSystem)
    for info in _local_details(system, folder) if is_local else system.ls(folder, detail=True):
        if name := info["name"].removeprefix(folder.rstrip("/")).strip("/"):
            yield name, info


def _under(system: Any, folder: str) -> Iterator[_Info]:
    for _, info in _entries(system, folder):
        if info["type"] == "directory":
            yield from _under(system, info["name"])
        elif info["type"] == "file":
            yield info


def _glob(system: Any, folder: str, parts: list[str], ancestors: frozenset[str]) -> Iterator[_Info]:
    """Yields what `parts` match below the folder, following links. `ancestors` keeps ** out of a loop."""
    part, *rest = parts
    if part == "**":
        real = os.path.realpath(folder) if getattr(system, "local_file", False) else folder
        if real in ancestors:
            return
        ancestors |= {real}
        yield from _glob(system, folder, rest or ["*"], ancestors)
    for name, info in _entries(system, folder):
        if "/" in name or not (name == part or fnmatchcase(name, part)):
            continue
        if info.get("islink") or info["type"] == "link":
            try:
                info = {**system.info(info["name"]), "name": info["name"]}
            except FileNotFoundError:
                continue
        if part != "**" and not rest:
            yield info
        elif info["type"] in ("directory", "link"):
            yield from _glob(system, info["name"], parts if part == "**" else rest, ancestors)


def _matches(system: Any, glob: str) -> list[_Info]:
    wildcard = re.search(r"[*[]" if is_web(system) else r"[*?[]", glob)
    if not wildcard:
        return []
    if system.async_impl and not is_web(system):  # An object store has only keys, and lists them by prefix.
        return list(system.glob(glob, detail=True).values())
    begin = glob.rfind("/", 0, wildcard.start()) + 1
    parts = re.sub(r"(?<![^/])\*\*(?=[^/])", "**/*", glob[begin:]).split("/")  # **.log is **/*.log.
    if any("**" in part and part != "**" for part in parts):
        raise ValueError("in a glob, ** must stand alone between slashes, as in logs/**/*.log")
    return list(_glob(system, glob[:begin], [part for part in parts if part], frozenset()))


def sizes_of_files(system: Any, path: str, only_folders: bool) -> list[tuple[str, int | None]]:
    """The paths and sizes of a file, of the files under a folder, or of those that a glob names.

    only_folders: whether the glob ended in a slash, which fsspec has removed.
    """
    try:
        found = [{**system.info(path), "name": path}]
    except FileNotFoundError:
        found = [info for info in _matches(system, path) if info["type"] == "directory" or not only_folders]
        if not found:
            raise
    files = (file for info in found
             for file in (_under(system, info["name"]) if info["type"] == "directory" else [info]))
    return sorted({file["name"]: file.get("size") for file in files}.items())
