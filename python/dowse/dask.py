"""Searches files on any fsspec file system with Dask: on a cluster if there is a client, or else on threads.

The results are those of one process that reads each file from its start.
"""
import os
import pickle
import uuid
from collections.abc import Iterable
from operator import attrgetter
from typing import Any, Union

from ._options import Case, Mode, Options, Text, Words, is_text

try:
    import dask.bag
    import dask.threaded
    import dask.utils

    from ._parts import Range, Whole, parts_of
    from ._tasks import FileMatch, Query, search_range, search_whole, settle
except ImportError as error:
    raise ImportError(f"dowse.dask needs Dask and fsspec (on Debian, python3-dask): {error}") from error

__all__ = ["FileMatch", "count", "search"]

_Path = Union[str, "os.PathLike[str]"]
_BLOCK = "16 MiB"


class _ThreadedBag(dask.bag.Bag):  # type: ignore[misc]
    """Searches release the GIL, so a bag's usual processes would only add copies and a slow start."""
    __dask_scheduler__ = staticmethod(dask.threaded.get)


def _as_bytes(pattern: Text) -> bytes:
    if not is_text(pattern):
        raise TypeError(f"a pattern must be str or bytes-like, not {type(pattern).__name__}")
    return pattern.encode(errors="surrogateescape") if isinstance(pattern, str) else bytes(pattern)


def _query(patterns: Any, options: Options, listed: bool) -> Query:
    options.for_core()  # A wrong option is reported here, not by a worker.
    encoded = list(map(_as_bytes, [patterns] if is_text(patterns) else patterns))
    return Query(uuid.uuid4().hex, pickle.dumps({"patterns": encoded, **options._asdict()}), listed)


def _parts(paths: _Path | Iterable[_Path], blocksize: int | str, raw: bool,
           storage_options: dict[str, Any] | None) -> list[Whole | Range]:
    block = dask.utils.parse_bytes(blocksize)
    if block < 1:
        raise ValueError(f"blocksize must be at least 1, not {blocksize!r}")
    urls = map(os.fsdecode, [paths] if isinstance(paths, (str, bytes, os.PathLike)) else paths)
    return [part for url in urls for part in parts_of(url, block, raw, storage_options or {})]


def _graph(query: Query, parts: list[Whole | Range], mode: Mode) -> tuple[dict[Any, Any], list[Any]]:
    """The tasks, and for each part the key of its `Found`."""
    def key(step: str, index: int) -> tuple[str, int]:
        return f"dowse-{step}-{query.token}", index

    shared = key("query", 0)
    graph: dict[Any, Any] = {shared: query}
    results: list[Any] = []
    for index, part in enumerate(parts):
        result = key("search", index)
        if isinstance(part, Whole):
            graph[result] = (search_whole, shared, part)
        elif part.begin == 0 or mode == "overlapping":
            graph[result] = (search_range, shared, part, part.begin)
        else:
            guess, entry, result = result, key("entry", index), key("settle", index)
            graph[guess] = (search_range, shared, part, None)
            graph[entry] = (attrgetter("exit"), results[-1])
            graph[result] = (settle, shared, part, guess, entry)
        results.append(result)
    return graph, results


def _bag(query: Query, parts: list[Whole | Range], mode: Mode) -> Any:
    """A partition for each part: its matches, or their number."""
    graph, results = _graph(query, parts, mode)
    name = f"dowse-{'matches' if query.listed else 'count'}-{query.token}"
    graph[name, 0] = []  # A bag needs a partition, also for no files.
    for index, result in enumerate(results):
        graph[name, index] = (attrgetter("matches"), result) if query.listed else [(attrgetter("total"), result)]
    return _ThreadedBag(graph, name, max(1, len(results)))


def search(paths: _Path | Iterable[_Path], patterns: Text | Iterable[Text], *, mode: Mode = "leftmost_longest",
           ignore_case: bool | Case = False, whole_words: bool = False, words: Words = "unicode",
           blocksize: int | str = _BLOCK, raw: bool = False,
           storage_options: dict[str, Any] | None = None) -> "dask.bag.Bag":
    """A lazy bag of `FileMatch`, in order of file, then offset.

    paths: files, folders or globs, as paths or fsspec URLs. `storage_options` go to their file system.
    patterns: one or several; a `str` stands for its UTF-8. The options are those of `dowse.Finder`.
    blocksize: plain files are cut into ranges of this many bytes. Compressed files go whole.
    raw: take bytes as they are, without decompressing them or decoding UTF-16 and UTF-32.
    """
    query = _query(patterns, Options(mode, ignore_case, whole_words, words), listed=True)
    return _bag(query, _parts(paths, blocksize, raw, storage_options), mode)


def count(paths: _Path | Iterable[_Path], patterns: Text | Iterable[Text], *, mode: Mode = "leftmost_longest",
          ignore_case: bool | Case = False, whole_words: bool = False, words: Words = "unicode",
          blocksize: int | str = _BLOCK, raw: bool = False, storage_options: dict[str, Any] | None = None) -> int:
    """The number of matches that `search` would give, computed at once and without listing them."""
    query = _query(patterns, Options(mode, ignore_case, whole_words, words), listed=False)
    return sum(_bag(query, _parts(paths, blocksize, raw, storage_options), mode).compute())
