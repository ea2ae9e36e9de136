"""The public classes `Stream` and `EagerStream`, which search a text that arrives in chunks."""
from typing import Any

from . import _core
from ._finder import Finder
from ._match import Match
from ._options import Text


def _core_of(finder: Finder[Any]) -> _core.Finder:
    if not isinstance(finder, Finder):
        raise TypeError(f"a stream takes a Finder, not {type(finder).__name__}")
    return finder._core


class Stream:
    """Searches a text that arrives in chunks, and gives exactly the matches of the whole text.

    Offsets count from the text's start. Memory is bounded by the longest pattern.
    """

    __module__ = "dowse"

    def __init__(self, finder: Finder[Any]) -> None:
        self._core = _core.Stream(_core_of(finder))

    def feed(self, chunk: Text) -> list[Match]:
        """Adds a chunk, and returns the matches that later chunks cannot change."""
        return self._core.feed(chunk)

    def finish(self) -> list[Match]:
        """Ends the text, and returns the remaining matches. The stream is then ready for a new text."""
        return self._core.finish()

    def __reduce__(self) -> str:
        raise TypeError("a Stream cannot be pickled or copied")


class EagerStream:
    """Searches a text that arrives in chunks, and reports each occurrence as soon as it is certain.

    The finder's mode must be "overlapping". The stream keeps only the tail that may still begin a match, so
    a million can be open at once. Offsets count from the text's start.
    """

    __module__ = "dowse"
    __slots__ = ("_core", "__weakref__")

    def __init__(self, finder: Finder[Any]) -> None:
        core = _core_of(finder)
        if finder._options.mode != "overlapping":
            raise ValueError("an EagerStream needs a finder with mode='overlapping': "
                             "in the other modes, a later chunk may replace a match")
        self._core = _core.EagerStream(core)

    def feed(self, chunk: Text) -> list[Match]:
        """Adds a chunk, and returns the occurrences that end in it. Order holds within one call.

        Under a word rule or a normal form, an occurrence waits for the next character.
        """
        return self._core.feed(chunk)

    def finish(self) -> list[Match]:
        """Ends the text, and returns the occurrences that were waiting. The stream then starts afresh."""
        return self._core.finish()

    def __reduce__(self) -> str:
        raise TypeError("an EagerStream cannot be pickled or copied")
