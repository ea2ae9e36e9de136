"""Turns each kind of replacement into what the extension module takes: a sequence, or a function of a row."""
from collections.abc import Callable, Iterable, KeysView, Mapping, Sequence, Set
from typing import Any

from ._match import Match, MatchWithText
from ._options import as_tuple, is_bytes_like, is_instance
from ._patterns import text_of

# A mapping of up to this many keys is checked against the patterns on every call.
_SHORT_MAPPING = 64


def in_order_of(patterns: tuple[Any, ...], replacements: Any) -> tuple[Any, ...]:
    """The replacements as a tuple. Raises `TypeError` if their order need not be that of the patterns."""
    listed = as_tuple(replacements, "replacements")
    advice = None
    if is_instance(replacements, "pandas", "Series"):
        labels = replacements.index
        if labels.dtype.kind in "OSU" and tuple(labels.tolist()) != patterns:
            advice = "give series.loc[list(finder.patterns)] to go by its labels, or series.tolist()"
    elif hasattr(replacements, "keys"):
        advice = "give dict(replacements)"
    elif isinstance(replacements, Set) and not isinstance(replacements, (KeysView, Sequence)):
        advice = "a set has no order"
    if advice:
        raise TypeError("the replacements must be a list in the order of the patterns, "
                        f"not a {type(replacements).__name__}: {advice}")
    return listed


class MappedReplacements:
    """A mapping from pattern to replacement, seen as a sequence in the order of the patterns.

    A pattern's key is the `Pattern` that the finder was given, or else its text. Checking the keys of a long
    mapping costs far more than replacing in a short text. So a finder keeps its last view, and reuses it for
    the same mapping. The view copies nothing, so it follows the caller's changes.
    """

    def __init__(self, entries: tuple[Any, ...], mapping: Mapping[Any, Any]) -> None:
        """Raises `ValueError` unless each pattern has a key, and each key belongs to a pattern."""
        self._mapping = mapping
        self._size = len(mapping)
        self._entries = entries
        used = set(map(self._key_of, entries))
        if len(used) != self._size:
            unknown = next(key for key in mapping if key not in used)
            raise ValueError(f"the replacements have the key {unknown!r}, which belongs to no pattern")

    def _key_of(self, entry: Any) -> Any:
        key = entry if entry in self._mapping else text_of(entry)
        if key not in self._mapping:
            raise ValueError(f"the replacements lack the pattern {key!r}")
        return key

    def is_view_of(self, mapping: Mapping[Any, Any]) -> bool:
        """Whether this view may be used again for `mapping`."""
        return mapping is self._mapping and len(mapping) == self._size > _SHORT_MAPPING

    def __len__(self) -> int:
        return len(self._entries)

    def __getitem__(self, index: int) -> Any:
        return self._mapping[self._key_of(self._entries[index])]


def replace_by_function(function: Callable[[Any], Any], labels: Sequence[Any], text: Any,
                        matches: Iterable[Match]) -> Any:
    """The text with each match replaced by what `function` returns for it."""
    is_str = isinstance(text, str)
    if not is_str and type(text) is not bytes:
        text = bytes(memoryview(text))  # Offsets count bytes, whatever the buffer's items are.
    pieces: list[Any] = []
    done, last_begin = 0, -1
    for begin, end, pattern in matches:
        if begin == last_begin:  # Of equal patterns, only the first is replaced.
            continue
        match = tuple.__new__(MatchWithText, (begin, end, pattern))
        match.text, match.label = text[begin:end], labels[pattern]
        new = function(match)
        if not (isinstance(new, str) if is_str else is_bytes_like(new)):
            raise TypeError(f"the function must return {'str' if is_str else 'bytes'}, like the text, "
                            f"but it gave {type(new).__name__} for {match.text!r}")
        pieces += text[done:begin], new
        done, last_begin = end, begin
    pieces.append(text[done:])
    return text[:0].join(pieces)
