"""Cuts the files that paths name into parts, one for each task."""
import errno
import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import fsspec

from ._decoding import HEAD, decode, is_plain

_CHUNK = 1 << 20


@dataclass(frozen=True)
class Whole:
    """A file that is read from its start: a small, compressed or encoded one."""
    system: Any
    path: str
    raw: bool

    def text(self) -> Iterator[bytes]:
        with self.system.open(self.path, "rb") as file:
            chunks: Iterator[bytes] = iter(partial(file.read, _CHUNK), b"")
            yield from chunks if self.raw else decode(chunks, self.path)


@dataclass(frozen=True)
class Range:
    """The positions [begin, end) of a plain file. The last range has the one after the last byte too."""
    system: Any
    path: str
    size: int
    begin: int
    end: int

    def read(self, begin: int, end: int) -> bytes:
        end = min(end, self.size)
        data: bytes = self.system.cat_file(self.path, start=begin, end=end)
        if len(data) != end - begin:
            raise OSError(f"{self.path}: got {len(data)} bytes for {end - begin} at offset {begin}: "
                          "the file has shrunk, or its server cannot read ranges")
        return data


def _under(system: Any, folder: str) -> Iterator[tuple[str, int]]:
    # fsspec's own walk passes over a folder that cannot be read.
    for info in system.ls(folder, detail=True):
        if info["name"].rstrip("/") == folder.rstrip("/"):
            continue
        if info["type"] == "directory":
            yield from _under(system, info["name"])
        elif info["type"] == "file":
            yield info["name"], info.get("size") or 0


def _files(system: Any, path: str) -> list[tuple[str, int]]:
    """The paths and sizes of a file, of the files under a folder, or of those that a glob names."""
    try:
        found = {path: system.info(path)}
    except FileNotFoundError:
        found = system.glob(path, detail=True) if set(path) & set("*?[") else {}
    if not found:
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), path)
    files: dict[str, int] = {}
    for name, listed in found.items():
        info = system.info(name) if listed.get("islink") else listed
        files.update(_under(system, name) if info["type"] == "directory" else [(name, info.get("size") or 0)])
    return sorted(files.items())


def parts_of(url: str, block: int, raw: bool, options: dict[str, Any]) -> Iterator[Whole | list[Range]]:
    """For each file."""
    system, pattern = fsspec.core.url_to_fs(url, **options)
    for path, size in _files(system, pattern):
        if size <= block or not (raw or is_plain(system.cat_file(path, start=0, end=HEAD))):
            yield Whole(system, path, raw)
        else:
            cuts = [*range(0, size, block), size + 1]
            yield [Range(system, path, size, begin, end) for begin, end in pairwise(cuts)]
