"""The named tuple `Match`. The extension module fills its instances without calling Python."""
from functools import wraps
from typing import Any, NamedTuple


class Match(NamedTuple):
    """One occurrence, text[begin:end], and its pattern's index. Equal patterns report the first index."""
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
Match.__module__ = "dowse"
