"""What Dask's workers run.

Where matches may not overlap, a range's matches depend on its entry: the offset at which a search of all
earlier bytes would resume. The entry is the previous range's exit. To run in parallel, a task guesses its
entry by searching a short lead-in. A later task checks the guess, and searches the range again if it was
wrong.
"""
import pickle
import threading
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple

from ._finder import Finder
from ._match import Match
from ._parts import File, Range, WholeFile
from ._streams import Stream

_LEAD_IN = 1 << 16  # A guess can be wrong only where occurrences overlap throughout this many bytes.
# The first and last bytes that are read may be part of a character, which makes the one next to it look
# different too. So a context is whole only if this many bytes lie beyond it.
_EDGE_BYTES = 8
_FEED_BYTES = 1 << 16  # A stream is fed so much at a time, which bounds the matches that a count holds.
_MAX_CACHED_FINDERS = 4  # Each process keeps the finders of its latest searches.


class FileMatch(NamedTuple):
    """One occurrence: the bytes [begin, end) of a file's text, and the pattern's index."""
    path: str
    begin: int
    end: int
    pattern: int


class LabelledFileMatch(NamedTuple):
    """As `FileMatch`, for patterns that have labels."""
    path: str
    begin: int
    end: int
    pattern: int
    label: Any


FileMatch.__module__ = LabelledFileMatch.__module__ = "dowse.dask"
FileMatches = list[FileMatch | LabelledFileMatch]


@dataclass(frozen=True)
class Query:
    token: str
    state: bytes  # The pickled patterns and options. Only the workers build the finder.
    listed: bool  # Whether the matches are wanted, or only their number.


class PartResult(NamedTuple):
    total: int
    matches: FileMatches
    entry: int = 0
    exit: int = 0


_finders: dict[str, Finder[bytes]] = {}  # By the query's token, with the latest to be used last.
_building = threading.Lock()


def finder_of(query: Query) -> Finder[bytes]:
    """The query's finder, which is built once in each process."""
    with _building:
        finder = _finders.pop(query.token, None) or Finder._of(*pickle.loads(query.state))
        _finders[query.token] = finder
        if len(_finders) > _MAX_CACHED_FINDERS:
            del _finders[next(iter(_finders))]
        return finder


def _in_file(finder: Finder[bytes], path: str, offset: int, found: list[Match]) -> FileMatches:
    """The matches of a text that begins at `offset` in a file."""
    if not finder._labels:
        return [FileMatch(path, offset + begin, offset + end, index) for begin, end, index in found]
    labels = finder.labels
    return [LabelledFileMatch(path, offset + begin, offset + end, index, labels[index])
            for begin, end, index in found]


def search_whole(query: Query, whole: WholeFile) -> PartResult:
    finder = finder_of(query)
    stream = Stream(finder)
    total, matches = 0, []
    slices = (memoryview(chunk)[at:at + _FEED_BYTES]
              for chunk in whole.text() for at in range(0, len(chunk), _FEED_BYTES))
    for chunk in chain(slices, [None]):
        found = stream.finish() if chunk is None else stream.feed(chunk)
        total += len(found)
        if query.listed:
            matches += _in_file(finder, whole.file.name, 0, found)
    return PartResult(total, matches)


def _with_context(finder: Finder[bytes], file: File, begin: int, end: int) -> tuple[int, bytes]:
    """The offset and the bytes of [begin, end) with the margins that decide its matches.

    The first reading has enough, unless spacing is ignored and the margins are mostly spacing.
    """
    margin = 2 * finder._core.lookahead() + 4 * _EDGE_BYTES
    offset = max(0, begin - margin)
    text = file.read(offset, end + margin)
    while True:
        first, last = finder._core.context(text, begin - offset, end - offset)
        margin *= 4
        read_end = offset + len(text)
        if first < _EDGE_BYTES and offset > 0:
            earlier = file.read(max(0, offset - margin), offset)
            offset, text = offset - len(earlier), earlier + text
        elif last > len(text) - _EDGE_BYTES and read_end < (file.size or 0):
            text += file.read(read_end, read_end + margin)
        else:
            return offset, text


def search_range(query: Query, part: Range, entry: int | None) -> PartResult:
    """Searches one range from `entry`, or from a guessed entry if that is None."""
    finder = finder_of(query)
    core = finder._core
    start = part.begin if entry is not None else max(0, part.begin - _LEAD_IN - 2 * core.lookahead())
    offset, text = _with_context(finder, part.file, start, part.end)
    if entry is None:
        entry = offset + core.search_range(text, start - offset, part.begin - offset, False)[2]
    total, found, resume = core.search_range(text, entry - offset, part.end - offset, query.listed)
    return PartResult(total, _in_file(finder, part.file.name, offset, found), entry, offset + resume)


def summary(found: PartResult) -> PartResult:
    """The result without its matches, which is small enough to send to another worker."""
    return found._replace(matches=[])


def check(query: Query, parts: list[Range], guesses: list[PartResult],
          earlier: list[PartResult]) -> list[PartResult]:
    """The verified summaries of adjoining ranges. `earlier` ends with that of the range before, if any."""
    counting = replace(query, listed=False)
    verified = earlier[-1:] or [PartResult(0, [])]
    for part, guess in zip(parts, guesses):
        entry = verified[-1].exit
        verified.append(guess if guess.entry == entry else search_range(counting, part, entry))
    return verified[1:]


def verified_matches(query: Query, part: Range, guess: PartResult, verified: list[PartResult],
                     index: int) -> FileMatches:
    """The matches of a range, which is searched again if its guessed entry was wrong."""
    entry = verified[index].entry
    return (guess if guess.entry == entry else search_range(query, part, entry)).matches


def totals(found: list[PartResult]) -> list[int]:
    return [each.total for each in found]
