"""Searches files on any fsspec file system with Dask: on a cluster if there is a client, or else on threads.

The results are those of one process that reads each file from its start.
"""
import os
import pickle
import sys
import uuid
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import Any, Union

from ._decoding import codec_name
from ._options import (Case, Duplicates, Mode, Normalize, Options, Text, Words, as_bytes, checked_flag,
                       duplicates_for, is_text)
from ._patterns import Pattern, pattern_list, read_patterns

try:
    import dask.bag
    import dask.threaded
    import dask.utils

    from ._parts import File, Range, Reading, WholeFile, files_of, parts_of
    from ._records import csv_rows, json_lines
    from ._records.fields import Selection, field_names
    from ._records.files import Format, format_of, record_files
    from ._records.lines import Part
    from ._tasks import (FileMatch, LabelledFileMatch, Query, check, search_range, search_whole, summary,
                         totals, verified_matches)
except ImportError as error:
    raise ImportError(f"dowse.dask needs Dask and fsspec (on Debian, python3-dask): {error}") from error

__all__ = ["FileMatch", "LabelledFileMatch", "count", "filter", "search"]

_Path = Union[str, "os.PathLike[str]"]
_Patterns = Union[Text, Pattern[Any], Iterable[Union[Text, Pattern[Any]]]]
_RANGE_SIZE = "16 MiB"
_RANGES_PER_CHECK = 64  # Checks run one after another, so each adds a network round trip.


class _ThreadedBag(dask.bag.Bag):  # type: ignore[misc]
    """Searches release the GIL, so a bag's usual processes would only add copies and a slow start."""
    __dask_scheduler__ = staticmethod(dask.threaded.get)


class _LineBag(_ThreadedBag):
    def to_textfiles(self, *arguments: Any, last_endline: bool = True, **options: Any) -> Any:
        """As a bag's, but every line ends in a line feed, and a partition without lines gives an empty file.
        Dask's own `last_endline` would write a blank line there, which is not JSON."""
        ended = self.map_partitions(lambda lines: [*lines, ""]) if last_endline else self
        return dask.bag.to_textfiles(ended, *arguments, **options)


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


def _range_size(blocksize: int | str | None) -> int:
    range_size: int = sys.maxsize if blocksize is None else dask.utils.parse_bytes(blocksize)
    if range_size < 1:
        raise ValueError(f"blocksize must be at least 1, not {blocksize!r}")
    return range_size


def _listed(paths: _Path | Iterable[_Path], storage_options: dict[str, Any] | None) -> Iterable[File]:
    locations = [paths] if isinstance(paths, (str, bytes, os.PathLike)) else list(paths)
    return files_of(locations, storage_options or {})


def _files(paths: _Path | Iterable[_Path], blocksize: int | str | None, reading: Reading,
           storage_options: dict[str, Any] | None) -> list[WholeFile | list[Range]]:
    range_size = _range_size(blocksize)
    return [parts_of(file, range_size, reading) for file in _listed(paths, storage_options)]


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
           words: Words = "unicode", normalize: Normalize = "none", ignore_spacing: bool = False,
           duplicates: Duplicates | None = None, blocksize: int | str | None = _RANGE_SIZE, raw: bool = False,
           encoding: str | None = None, fallback_encoding: str | None = None, hints: bool = True,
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
    options = Options(mode, ignore_case, whole_words, words, normalize, ignore_spacing=ignore_spacing)
    query = _query(patterns, options, duplicates, listed=True)
    reading = _reading(raw, encoding, fallback_encoding)
    return _bag(query, _files(paths, blocksize, reading, storage_options), mode)


def count(paths: _Path | Iterable[_Path], patterns: _Patterns, *, mode: Mode = "leftmost_longest",
          ignore_case: bool | Case = False, whole_words: bool = False, words: Words = "unicode",
          normalize: Normalize = "none", ignore_spacing: bool = False, duplicates: Duplicates | None = None,
          blocksize: int | str | None = _RANGE_SIZE, raw: bool = False, encoding: str | None = None,
          fallback_encoding: str | None = None, hints: bool = True,
          storage_options: dict[str, Any] | None = None) -> int:
    """The number of matches that `search` would give, computed at once and without listing them."""
    options = Options(mode, ignore_case, whole_words, words, normalize, ignore_spacing=ignore_spacing)
    query = _query(patterns, options, duplicates, listed=False)
    reading = _reading(raw, encoding, fallback_encoding)
    return sum(_bag(query, _files(paths, blocksize, reading, storage_options), mode).compute())


def _frames() -> Any:
    try:
        from ._records import frames
    except ImportError as error:
        raise ImportError(f"dowse.dask.filter needs dask[dataframe], pandas and pyarrow: {error}") from error
    return frames


def _filter_json_lines(files: list[File], selection: Selection, range_size: int, reading: Reading,
                       as_lines: bool) -> Any:
    frames = None if as_lines else _frames()
    cut = (parts_of(file, range_size, reading) for file in files)
    by_file: list[list[Part]] = [[*parts] if isinstance(parts, list) else [parts] for parts in cut]
    shapes = json_lines.survey_files(by_file, selection.fields, needs_shapes=not as_lines)
    parts = [part for each in by_file for part in each]
    if frames:
        return frames.of_json_lines(parts, selection, shapes)
    shared = dask.delayed(selection, traverse=False)
    bag = dask.bag.from_delayed([dask.delayed(partial(json_lines.selected_lines, part))(shared)
                                 for part in parts])
    return _LineBag(bag.dask, bag.name, bag.npartitions)


def _filter_csv(files: list[File], selection: Selection, range_size: int, reading: Reading,
                csv_options: Mapping[str, Any]) -> Any:
    frames = _frames()
    sizes = [range_size if isinstance(parts_of(file, range_size, reading), list) else None for file in files]
    wholes = [WholeFile(file, reading) for file in files]
    parts = csv_rows.survey_files(list(zip(wholes, sizes)), selection.fields, csv_options)
    return frames.of_csv(parts, selection)


def filter(paths: _Path | Iterable[_Path], patterns: _Patterns, field: str | Iterable[str],
           invert: bool = False, *, mode: Mode = "leftmost_longest", ignore_case: bool | Case = False,
           whole_words: bool = False, words: Words = "unicode", normalize: Normalize = "none",
           ignore_spacing: bool = False, duplicates: Duplicates | None = None, format: Format | None = None,
           as_lines: bool = False, csv_options: Mapping[str, Any] | None = None,
           blocksize: int | str | None = _RANGE_SIZE, encoding: str | None = None,
           storage_options: dict[str, Any] | None = None) -> Any:
    """A lazy Dask dataframe of the records of JSON Lines, CSV or Parquet files that have a match in `field`.

    The call itself reads the files to learn their columns. A damaged record, a field that no record has, and
    a file that has none of the fields raise `ValueError`.

    field: a name, or several. `a.b` is nested, and an array stands for its items. Only strings are searched,
        so a missing value contains nothing. A key that a JSON object repeats has a list of its values.
    invert: keep the records without a match instead.
    format: "jsonl", "csv" or "parquet". By default the files' names tell.
    as_lines: for JSON Lines, give a bag of the records' lines as they are stored, without their line feeds.
    csv_options: the keywords of `csv.reader`, such as `delimiter` and `quoting`.

    The other arguments are those of `search`.
    """
    options = Options(mode, ignore_case, whole_words, words, normalize, ignore_spacing=ignore_spacing)
    selection = Selection(_query(patterns, options, duplicates, listed=False), field_names(field),
                          checked_flag("invert", invert))
    range_size, reading = _range_size(blocksize), replace(_reading(False, encoding, None), errors="strict")
    files = record_files(_listed(paths, storage_options))
    format = format_of(files, format)
    for name, is_misplaced in (("as_lines", as_lines and format != "jsonl"),
                               ("csv_options", csv_options and format != "csv"),
                               ("encoding", encoding and format == "parquet")):
        if is_misplaced:
            raise ValueError(f"{name} does not apply to the format {format!r}")
    if format == "jsonl":
        return _filter_json_lines(files, selection, range_size, reading, as_lines)
    if format == "csv":
        return _filter_csv(files, selection, range_size, reading, csv_options or {})
    _frames()
    from ._records.parquet import of_parquet
    return of_parquet(files, selection, None if blocksize is None else range_size)
