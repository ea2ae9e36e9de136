from collections.abc import Iterator, Sequence
from typing import Any

from ._match import Match
from ._options import Text

version: str
max_lookbehind: int  # The most bytes before a position that decide what matches there.


def find(text: Text, pattern: Text, start: int | None = 0) -> int: ...
def instruction_set() -> str: ...


class Finder:
    def __init__(self, patterns: tuple[Text, ...], mode: int, case: int, whole: bool, words: int,
                 normalize: int) -> None: ...

    def find(self, text: Text, start: int) -> Match | None: ...
    def contains(self, text: Text) -> bool: ...
    def count(self, text: Text) -> int: ...
    def matches(self, text: Text) -> Iterator[Match]: ...
    def replace(self, text: Text, replacements: Sequence[Any]) -> str | bytes: ...

    def each(self, texts: Any, operation: int, replacements: Sequence[Any], threads: int,
             also_missing: object) -> Any:
        """Returns a list for a tuple of texts, and an Arrow array for an Arrow array or stream."""

    def search_range(self, text: bytes, start: int, limit: int, listed: bool) -> tuple[int, list[Match], int]:
        """The matches that begin in [start, limit): their number, their list, and where to resume."""

    def max_lookahead(self) -> int:
        """The most bytes, from a position on, that decide what matches there."""


class Stream:
    def __init__(self, finder: Finder) -> None: ...
    def feed(self, chunk: Text) -> list[Match]: ...
    def finish(self) -> list[Match]: ...
