"""The named tuples for matches. The extension module fills those of `Match` without calling Python."""
from functools import wraps
from typing import Any, NamedTuple


class Match(NamedTuple):
    """One occurrence, text[begin:end], and its pattern's index."""
    begin: int
    end: int
    pattern: int

    def __repr__(self) -> str:
        return f"dowse.Match(begin={self.begin!r}, end={self.end!r}, pattern={self.pattern!r})"


_from_fields = Match.__new__


@wraps(_from_fields)
def _new(cls: type[Match], *fields: Any, **named: Any) -> Match:
    # A match that version 1 pickled loads as Match((begin, end, pattern), {}).
    return _from_fields(cls, *(fields[0] if fields[1:] == ({},) else fields), **named)


Match.__new__ = staticmethod(_new)  # type: ignore[assignment]


class MatchWithText(Match):
    """What a replacing function is given: a `Match` that also has its `text`, and its pattern's `label`."""
    text: Any
    label: Any


class ExtractedMatch(NamedTuple):
    """A row of `Finder.extract`: `text` is texts[row][begin:end], and `pattern` is the pattern's index."""
    row: int
    begin: int
    end: int
    text: Any
    pattern: int


class LabelledMatch(NamedTuple):
    """As `ExtractedMatch`, for a finder that has labels."""
    row: int
    begin: int
    end: int
    text: Any
    pattern: int
    label: Any


Match.__module__ = MatchWithText.__module__ = ExtractedMatch.__module__ = LabelledMatch.__module__ = "dowse"
