"""Searches files on any fsspec file system with Dask: on a cluster if there is a client, or else on threads.

The results are those of one process that reads each file from its start.
"""
import os
import pickle
import sys
import uuid
from collections.abc import Iterable
from dataclasses import replace
from operator import attrgetter
from typing import Any, Union

from ._decoding import codec_name
from ._options import (Case, Duplicates, Mode, Normalize, Options, Text, Words, as_bytes, duplicates_for,
                       is_text)
from ._patterns import Pattern, pattern_list, read_patterns

try:
    import dask.bag
    import dask.threaded
    import dask.utils

    from ._parts import Range, Reading, WholeFile, files_of, parts_of
    from ._tasks import (FileMatch, LabelledFileMatch, Query, check, search_range, search_whole, summary,
                         totals, verified_matches)
except ImportError as error:
    raise ImportError(f"dowse.dask needs Dask and fsspec (on Debian, python3-dask): {error}") from error

__all__ = ["FileMatch", "LabelledFileMatch", "count", "search"]

_Path = Union[str, "os.PathLike[str]"]
_Patterns = Union[Text, Pattern[Any], Iterable[Union[Text, Pattern[Any]]]]
_RANGE_SIZE = "16 MiB"
_RANGES_PER_CHECK = 64  # Checks run one after another, so each adds a network round trip.


class _ThreadedBag(dask.bag.Bag):  # type: ignore[misc]
    """Searches release the GIL, so a bag's usual processes would only add copies and a slow start."""
    __dask_scheduler__ = staticmethod(dask.threaded.get)


def _encoded(entry: Any) -> Any:
    """A text or a `Pattern` in bytes. A `Pattern` loses its label, which the list holds too."""
    if isinstance(entry, str):
        return entry.encode(errors="surrogateescape")
    if isinstance(entry, Pattern):
        return replace(entry, text=_encoded(entry.text), label=None)
    return entry if isinstance(entry, bytes) else as_bytes(entry)


def _query(patterns: Any, options: Options, duplicates: Duplicates | None, listed: bool) -> Query:
    given = read_patterns([patterns] if is_text(patterns) or isinstance(patterns, Pattern) else patterns)
    options = options._replace(duplicates=duplicates_for(duplicates, given.labels is not None))
    options.for_core()  # A wrong option is reported here, not by a worker.
    encoded = pattern_list(tuple(map(_encoded, given.entries)), given.labels if listed else None)
    return Query(uuid.uuid4().hex, pickle.dumps((encoded, options)), listed)


def _reading(raw: bool, encoding: str | None, fallback: str | None) -> Reading:
    if raw + (encoding is not None) + (fallback is not None) > 1:
        raise ValueError("give only one of raw, encoding and fallback_encoding")
    # A line of ASCII is UTF-8, and so is never decoded. That rules out UTF-16, EBCDIC, ISO-2022 and UTF-7.
    probe = "\n\x1b$B\x1b$)C+-"
    if fallback and probe.encode().decode(codec_name(fallback), "replace") != probe:
        raise ValueError(f"fallback_encoding needs an encoding that extends ASCII, which {fallback} "
                         "does not; use encoding")
    name = encoding or fallback
    return Reading(raw, codec_name(name) if name else None, fallback is not None)


def _files(paths: _Path | Iterable[_Path], blocksize: int | str | None, reading: Reading,
           storage_options: dict[str, Any] | None) -> list[WholeFile | list[Range]]:
    range_size = sys.maxsize if blocksize is None else dask.utils.parse_bytes(blocksize)
    if range_size < 1:
        raise ValueError(f"blocksize must be at least 1, not {blocksize!r}")
    locations = [paths] if isinstance(paths, (str, bytes, os.PathLike)) else list(paths)
    return [parts_of(file, range_size, reading) for file in files_of(locations, storage_options or {})]


class _Graph:
    """Collects the tasks of a bag, whose items are matches, or numbers of matches."""

    def __init__(self, query: Query) -> None:
        self.query = query
        self.tasks: dict[Any, Any] = {}
        self.partitions: list[Any] = []
        self.shared = self.add("query", query)

    def add(self, step: str, task: Any) -> Any:
        key = f"dowse-{step}-{self.query.token}", len(self.tasks)
        self.tasks[key] = task
        return key

    def add_independent(self, search: Any, *arguments: Any) -> None:
        """Adds a search whose matches do not depend on those of any other."""
        found = (search, self.shared, *arguments)
        self.partitions.append((attrgetter("matches"), found) if self.query.listed else (totals, [found]))

    def add_dependent(self, ranges: list[Range]) -> None:
        """Adds the searches of one file's ranges, and the checks of their guessed entries (see `_tasks`)."""
        verified: Any = []
        for start in range(0, len(ranges), _RANGES_PER_CHECK):
            parts = ranges[start:start + _RANGES_PER_CHECK]
            guesses = [self.add("search", (search_range, self.shared, part, None)) for part in parts]
            sent = [self.add("summary", (summary, key)) for key in guesses] if self.query.listed else guesses
            verified = self.add("check", (check, self.shared, parts, sent, verified))
            if self.query.listed:
                self.partitions += [(verified_matches, self.shared, part, guess, verified, index)
                                    for index, (part, guess) in enumerate(zip(parts, guesses))]
            else:
                self.partitions.append((totals, verified))


def _bag(query: Query, files: list[WholeFile | list[Range]], mode: Mode) -> Any:
    graph = _Graph(query)
    for file in files:
        if isinstance(file, WholeFile):
            graph.add_independent(search_whole, file)
        elif mode == "overlapping":
            for part in file:
                graph.add_independent(search_range, part, part.begin)
        else:
            graph.add_dependent(file)
    name = f"dowse-results-{query.token}"
    partitions = {(name, index): task for index, task in enumerate(graph.partitions or [[]])}
    return _ThreadedBag(graph.tasks | partitions, name, len(partitions))


def search(paths: _Path | Iterable[_Path], patterns: _Patterns, *,
           mode: Mode = "leftmost_longest", ignore_case: bool | Case = False, whole_words: bool = False,
           words: Words = "unicode", normalize: Normalize = "none", duplicates: Duplicates | None = None,
           blocksize: int | str | None = _RANGE_SIZE, raw: bool = False, encoding: str | None = None,
           fallback_encoding: str | None = None, hints: bool = True,
           storage_options: dict[str, Any] | None = None) -> "dask.bag.Bag":
    """A lazy bag of `FileMatch`, or of `LabelledFileMatch` if there are labels, by file and then offset.

    paths: files, folders or globs, as paths or fsspec URLs. `storage_options` go to their file system.
    patterns: one, or what `Finder.any_of` takes; a `str` stands for its UTF-8. The options are a finder's.
    blocksize: plain files are cut into ranges of this many bytes, unless None. Compressed files are not.
    raw: take bytes as they are, without decompressing them or decoding UTF-16 and UTF-32. Otherwise a
        file whose bytes are not its text, such as Parquet or zip, raises `OSError`.
    encoding: the encoding of the files that have no byte-order mark.
    fallback_encoding: in such files, the encoding of each line that is not UTF-8.
    hints: has no effect. Only the programs give hints.
    """
    options = Options(mode, ignore_case, whole_words, words, normalize)
    query = _query(patterns, options, duplicates, listed=True)
    reading = _reading(raw, encoding, fallback_encoding)
    return _bag(query, _files(paths, blocksize, reading, storage_options), mode)


def count(paths: _Path | Iterable[_Path], patterns: _Patterns, *, mode: Mode = "leftmost_longest",
          ignore_case: bool | Case = False, whole_words: bool = False, words: Words = "unicode",
          normalize: Normalize = "none", duplicates: Duplicates | None = None,
          blocksize: int | str | None = _RANGE_SIZE, raw: bool = False, encoding: str | None = None,
          fallback_encoding: str | None = None, hints: bool = True,
          storage_options: dict[str, Any] | None = None) -> int:
    """The number of matches that `search` would give, computed at once and without listing them."""
    options = Options(mode, ignore_case, whole_words, words, normalize)
    query = _query(patterns, options, duplicates, listed=False)
    reading = _reading(raw, encoding, fallback_encoding)
    return sum(_bag(query, _files(paths, blocksize, reading, storage_options), mode).compute())
