"""Cuts the files that paths name into parts, one for each task."""
import errno
import os
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import Any

import fsspec
from fsspec.archive import AbstractArchiveFileSystem
from fsspec.implementations.local import LocalFileSystem
from fsspec.implementations.memory import MemoryFileSystem

from ._compression import HEAD_BYTES, decompress, is_packed
from ._decoding import decode, mark_of
from ._listing import is_web, sizes_of_files
from ._secrets import hiding_secrets, without_secrets

_CHUNK_BYTES = 1 << 20
_MAX_PAGE_BYTES = 1 << 16


class _Archive:
    """Stands for an archive's file system, which each task opens anew.

    The members of one file system share one open file. Besides, a pickled file system would be opened
    wherever Dask unpickles a task, outside `hiding_secrets`.
    """

    def __init__(self, system: Any) -> None:
        self.open = partial(type(system), *system.storage_args,
                            **{**system.storage_options, "skip_instance_cache": True})


@dataclass(frozen=True)
class File:
    # Dask logs the arguments of a task that fails, so fields that may hold a password are not shown.
    system: Any = field(repr=False)
    url: str = field(repr=False)  # The caller's URL, which may name a folder or a glob.
    path: str = field(repr=False)
    name: str  # What the user sees: a local path, or a URL without its secrets.
    size: int | None  # The size in the listing, or None if it is known only after reading.
    relative: str = field(repr=False)  # The path below the caller's folder or glob; empty for a named file.

    def is_member(self) -> bool:
        """Whether the file is in an archive."""
        return isinstance(self.system, _Archive)

    def serves_ranges(self) -> bool:
        """A web server may ignore a range and send the whole file, so the test reads only a few bytes."""
        if not is_web(self.system):
            return True
        with hiding_secrets(self.url, self.name), self.system.open(
                self.path, "rb", block_size=0, headers=self._headers(Range="bytes=1-1")) as file:
            return len(file.read(2) + file.read(2)) == 1

    def _headers(self, **more: str) -> dict[str, str]:
        return {**self.system.kwargs.get("headers", {}), **more}

    def read(self, begin: int, end: int) -> bytes:
        end = min(end, self.size or 0)
        with hiding_secrets(self.url, self.name):
            data: bytes = self.system.cat_file(self.path, start=begin, end=end)
        if len(data) != end - begin:
            raise OSError(f"{self.name}: got {len(data)} bytes for {end - begin} at offset {begin}: "
                          "the file has shrunk, or its server cannot read ranges")
        return data

    def chunks(self) -> Iterator[bytes]:
        with hiding_secrets(self.url, self.name):
            yield from self._chunks()

    def _chunks(self) -> Iterator[bytes]:
        system = self.system
        if isinstance(system, MemoryFileSystem):  # All readers of a file in memory share one position.
            for at in range(0, self.size or 0, _CHUNK_BYTES):
                yield self.read(at, at + _CHUNK_BYTES)
            return
        if self.is_member():
            system = system.open()
        left = sys.maxsize if self.size is None else self.size  # A tar member can be read past its end.
        # A block size of 0 reads a file from the web in one request.
        options: dict[str, Any] = {"block_size": 0} if is_web(system) else {}
        # fsspec seeks to the end of a local file, which a file in /proc does not allow.
        opener = open if isinstance(system, LocalFileSystem) else system.open
        with opener(self.path, "rb", **options) as file:
            while left and (chunk := file.read(min(left, _CHUNK_BYTES))):
                left -= len(chunk)
                yield chunk
        if left and self.size is not None:
            raise OSError(f"{self.name}: the file has shrunk")


@dataclass(frozen=True)
class Reading:
    """How files' bytes become text."""
    raw: bool
    encoding: str | None
    is_fallback: bool  # Whether the encoding is only for the lines that are not UTF-8.
    errors: str = "replace"  # What becomes of bytes that are invalid in the encoding, as in `codecs`.


@dataclass(frozen=True)
class WholeFile:
    """A file that is read from its start: a small, compressed or encoded one, or a member of an archive."""
    file: File
    reading: Reading

    def text(self) -> Iterator[bytes]:
        if self.reading.raw:
            return self.file.chunks()
        content = decompress(self.file.chunks(), self.file.name)
        return decode(content, self.reading.encoding, self.reading.is_fallback, self.reading.errors)


@dataclass(frozen=True)
class Range:
    """The offsets [begin, end) of a plain file. The last range includes the end, for empty patterns."""
    file: File
    begin: int
    end: int


def _is_local(location: "str | os.PathLike[str]") -> bool:
    """Whether the location is a local path, such as Foo::Bar, that fsspec would take for a chain of URLs."""
    if isinstance(location, os.PathLike):
        return True
    url = os.fsdecode(location)
    first, chained, _ = url.partition("::")
    if not chained or "://" in url:
        return False
    return first not in fsspec.available_protocols() or os.path.exists(url)


def _true_size(path: str, size: int | None) -> int | None:
    """A pipe and a file in /proc state no size, and a file in /sys states a page. Such files take no
    space on a disk, and their size is None."""
    return size if size and (size > _MAX_PAGE_BYTES or os.stat(path).st_blocks > 0) else None


def _files_at(location: "str | os.PathLike[str]", storage_options: dict[str, Any],
              suffix: str) -> Iterator[File]:
    url = os.fsdecode(location)
    if not url:
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), url)
    shown = without_secrets(url)
    with hiding_secrets(url, shown):
        if _is_local(location):
            system, pattern = LocalFileSystem(), os.path.abspath(url)
        else:
            system, pattern = fsspec.core.url_to_fs(url, **storage_options)
        sizes = sizes_of_files(system, pattern, url.partition("::")[0].endswith("/"))
    for path, size in sizes:
        folder = os.path.commonprefix([pattern + "/", path]).rpartition("/")[0]
        relative = "" if path == pattern else path[len(folder):].lstrip("/")
        if isinstance(system, LocalFileSystem):
            yield File(system, url, path, path, _true_size(path, size), relative)
        elif isinstance(system, AbstractArchiveFileSystem):
            member, chained, archive = url.partition("::")
            name = f"{member.partition('://')[0]}://{path}{chained}{without_secrets(archive)}"
            yield File(_Archive(system), url, path, name + suffix, size, relative)
        else:
            name = system.unstrip_protocol(path)
            name = name if shown == url else without_secrets(name)
            yield File(system, url, path, name + suffix, size or None, relative)


def files_of(locations: "list[str | os.PathLike[str]]", storage_options: dict[str, Any]) -> Iterator[File]:
    """URLs that differ only in their secrets are told apart by their place in the list, as in URL#0."""
    namesakes = Counter(map(without_secrets, set(map(os.fsdecode, locations))))
    for index, location in enumerate(locations):
        is_alike = namesakes[without_secrets(os.fsdecode(location))] > 1
        yield from _files_at(location, storage_options, f"#{index}" if is_alike else "")


def parts_of(file: File, range_size: int, reading: Reading) -> WholeFile | list[Range]:
    """Cuts a file into ranges if it is large, is its own text, and can be read from any offset."""
    if (not file.size or file.size <= range_size or reading.encoding
            or file.is_member() or not file.serves_ranges()):
        return WholeFile(file, reading)
    head = b"" if reading.raw else file.read(0, HEAD_BYTES)
    if is_packed(head) or mark_of(head):
        return WholeFile(file, reading)
    cuts = [*range(0, file.size, range_size), file.size + 1]
    return [Range(file, begin, end) for begin, end in pairwise(cuts)]
