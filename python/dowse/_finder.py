"""The public class `Finder`, which checks its arguments and calls the extension module."""
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property, partial
from operator import index
from typing import Any, Generic, Protocol, Union, overload

from . import _core, _tables
from ._columns import Operation, Search, search_each
from ._match import Match, MatchWithText
from ._options import Bytes, Case, Duplicates, Mode, Normalize, Options, Text, Words, duplicates_for, is_text
from ._patterns import Kind, Pattern, PatternList, pattern_list, read_patterns, with_buffers_copied
from ._replacements import MappedReplacements, in_order_of, replace_by_function

_StrReplacements = Union[str, Iterable[str], Mapping[Any, str], Callable[[MatchWithText], str]]
_BytesReplacements = Union[Bytes, Iterable[Bytes], Mapping[Any, Bytes], Callable[[MatchWithText], Bytes]]


class _NumpyArray(Protocol):
    def __array__(self) -> Any: ...


class _ArrowArray(Protocol):
    def __arrow_c_array__(self) -> Any: ...


class _ArrowStream(Protocol):
    def __arrow_c_stream__(self) -> Any: ...


# The kinds of column whose results come in a column of the same kind.
Column = Union[_NumpyArray, _ArrowArray, _ArrowStream]


class Finder(Generic[Kind]):
    """Patterns prepared for searching. A finder never changes, so threads may share one.

    mode: "leftmost_longest" and "leftmost_first" give matches that do not overlap; "overlapping" gives all.
    ignore_case: True for Unicode's simple case folding (of UTF-8, in bytes), or "ascii" for A to Z alone.
    whole_words: keep only matches with no word character directly before or after them.
    words: what `whole_words` takes for words: "unicode", "ascii", "spaced" or "host". Under "spaced", letters
        of scripts without spaces, such as Han, kana and Thai, separate words. Under "host", a match is a
        whole host name or address, or a parent domain; "host" implies `whole_words`.
    normalize: "canonical" matches composed and decomposed accents alike, "compatible" also ligatures and
        no-break spaces, and "ignore_accents" also letters with other accents or none.
    ignore_spacing: any run of white space, line breaks included, equals any other, and invisible characters
        such as the soft hyphen count as nothing. A match does not cross a run of more than 4 KB of UTF-8.
    duplicates: where several patterns match the very same text, "first" gives one match, and "all" gives one
        for each. The default is "all" if there are labels, and otherwise "first".
    """

    __module__ = "dowse"
    _last_mapping: MappedReplacements | None = None

    @overload
    def __init__(self: "Finder[str]", pattern: str | Pattern[str], *, mode: Mode = ...,
                 ignore_case: bool | Case = ..., whole_words: bool = ..., words: Words = ...,
                 normalize: Normalize = ..., ignore_spacing: bool = ...,
                 duplicates: Duplicates | None = ...) -> None: ...

    @overload
    def __init__(self: "Finder[bytes]", pattern: Bytes | Pattern[bytes], *, mode: Mode = ...,
                 ignore_case: bool | Case = ..., whole_words: bool = ..., words: Words = ...,
                 normalize: Normalize = ..., ignore_spacing: bool = ...,
                 duplicates: Duplicates | None = ...) -> None: ...

    def __init__(self, pattern: Text | Pattern[Any], *, mode: Mode = "leftmost_longest",
                 ignore_case: bool | Case = False, whole_words: bool = False, words: Words = "unicode",
                 normalize: Normalize = "none", ignore_spacing: bool = False,
                 duplicates: Duplicates | None = None) -> None:
        if isinstance(pattern, (list, tuple, set, dict)) or (
                hasattr(pattern, "__array__") and not is_text(pattern)):
            raise TypeError("Finder takes one pattern; for several, use Finder.any_of")
        listed = read_patterns((pattern,)) if isinstance(pattern, Pattern) else pattern_list((pattern,), None)
        self._prepare(listed, Options(mode, ignore_case, whole_words, words, normalize,
                                      duplicates_for(duplicates, listed.labels is not None), ignore_spacing))

    @overload
    @classmethod
    def any_of(cls, patterns: Iterable[str | Pattern[str]], *, mode: Mode = ...,
               ignore_case: bool | Case = ..., whole_words: bool = ..., words: Words = ...,
               normalize: Normalize = ..., ignore_spacing: bool = ...,
               duplicates: Duplicates | None = ...) -> "Finder[str]": ...

    @overload
    @classmethod
    def any_of(cls, patterns: Iterable[Bytes | Pattern[bytes]], *, mode: Mode = ...,
               ignore_case: bool | Case = ..., whole_words: bool = ..., words: Words = ...,
               normalize: Normalize = ..., ignore_spacing: bool = ...,
               duplicates: Duplicates | None = ...) -> "Finder[bytes]": ...

    @classmethod
    def any_of(cls, patterns: Iterable[Text | Pattern[Any]], *, mode: Mode = "leftmost_longest",
               ignore_case: bool | Case = False, whole_words: bool = False, words: Words = "unicode",
               normalize: Normalize = "none", ignore_spacing: bool = False,
               duplicates: Duplicates | None = None) -> "Finder[Any]":
        """A finder for any number of patterns, all `str` or all bytes-like.

        patterns: texts and `Pattern`s, or a mapping from those to their labels.
        """
        if is_text(patterns) or isinstance(patterns, Pattern):
            raise TypeError("Finder.any_of takes a list of patterns; for one, use Finder")
        listed = read_patterns(patterns)
        return cls._of(listed, Options(mode, ignore_case, whole_words, words, normalize,
                                       duplicates_for(duplicates, listed.labels is not None), ignore_spacing))

    @classmethod
    def _of(cls, listed: PatternList, options: Options) -> "Finder[Any]":
        finder = cls.__new__(cls)
        finder._prepare(listed, options)
        return finder

    def _prepare(self, listed: PatternList, options: Options) -> None:
        self._core = _core.Finder(listed.texts, listed.rules, *options.for_core())
        self._entries, self._patterns = listed.entries, listed.texts
        if listed.rules:
            self._entries, self._patterns = map(with_buffers_copied, (listed.entries, listed.texts))
        self._options = options
        self._labels = None if listed.labels is None else _tables.LabelColumns(listed.labels)

    @property
    def patterns(self) -> tuple[Kind, ...]:
        """The patterns' texts, which `Match.pattern` indexes."""
        return self._patterns

    @cached_property
    def _no_labels(self) -> tuple[None, ...]:
        return (None,) * len(self._patterns)

    @property
    def labels(self) -> tuple[Any, ...]:
        """The patterns' labels, which `Match.pattern` indexes. A pattern without a label has None."""
        return self._labels.labels if self._labels else self._no_labels

    def memory_usage(self) -> int:
        """The bytes of the finder's tables, without Python's objects for its patterns and labels."""
        return self._core.memory_usage()

    @overload
    def find(self: "Finder[str]", text: str, start: int = ...) -> Match | None: ...
    @overload
    def find(self: "Finder[bytes]", text: Bytes, start: int = ...) -> Match | None: ...

    def find(self, text: Text, start: int = 0) -> Match | None:
        """The first match that begins at or after `start`. Earlier text still counts for whole words."""
        return self._core.find(text, start)

    @overload
    def rfind(self: "Finder[str]", text: str, start: int | None = ...) -> Match | None: ...
    @overload
    def rfind(self: "Finder[bytes]", text: Bytes, start: int | None = ...) -> Match | None: ...

    def rfind(self, text: Text, start: int | None = None) -> Match | None:
        """What `match_at` gives at the last position, up to `start`, where it gives anything."""
        return self._core.rfind(text, start)

    @overload
    def match_at(self: "Finder[str]", text: str, at: int) -> Match | None: ...
    @overload
    def match_at(self: "Finder[bytes]", text: Bytes, at: int) -> Match | None: ...

    def match_at(self, text: Text, at: int) -> Match | None:
        """The match that begins exactly at `at`, by the mode; in the overlapping mode, the longest."""
        return self._core.match_at(text, at)

    @overload
    def match_whole(self: "Finder[str]", text: str) -> Match | None: ...
    @overload
    def match_whole(self: "Finder[bytes]", text: Bytes) -> Match | None: ...

    def match_whole(self, text: Text) -> Match | None:
        """The match of the first pattern that is the whole text, in any mode.

        Under `ignore_spacing`, invisible characters at the text's edges lie outside the match.
        """
        return self._core.match_whole(text)

    @overload
    def which(self: "Finder[str]", text: str) -> list[int]: ...
    @overload
    def which(self: "Finder[bytes]", text: Bytes) -> list[int]: ...

    def which(self, text: Text) -> list[int]:
        """The indices of all patterns that occur, ascending, whatever `mode` and `duplicates` hide."""
        return self._core.which(text)

    @overload
    def contains(self: "Finder[str]", text: str) -> bool: ...
    @overload
    def contains(self: "Finder[bytes]", text: Bytes) -> bool: ...

    def contains(self, text: Text) -> bool:
        """Whether there is any match. The search stops at the first occurrence that it meets."""
        return self._core.contains(text)

    @overload
    def count(self: "Finder[str]", text: str) -> int: ...
    @overload
    def count(self: "Finder[bytes]", text: Bytes) -> int: ...

    def count(self, text: Text) -> int:
        """The number of matches."""
        return self._core.count(text)

    @overload
    def matches(self: "Finder[str]", text: str) -> Iterator[Match]: ...
    @overload
    def matches(self: "Finder[bytes]", text: Bytes) -> Iterator[Match]: ...

    def matches(self, text: Text) -> Iterator[Match]:
        """All matches, in order of `begin`, then `end`, found as they are asked for."""
        return self._core.matches(text)

    @overload
    def replace(self: "Finder[str]", text: str, replacements: _StrReplacements) -> str: ...
    @overload
    def replace(self: "Finder[bytes]", text: Bytes, replacements: _BytesReplacements) -> bytes: ...

    def replace(self, text: Text, replacements: Any) -> Any:
        """The text with every match replaced in one pass. Of equal patterns, the first decides.

        replacements: one text; a list with one for each pattern; a mapping from each pattern to its
            replacement; or a function that takes a `MatchWithText` and returns its replacement.
        """
        prepared = self._for_core(replacements)
        if callable(prepared):
            return prepared(text, self._core.matches(text))
        return self._core.replace(text, prepared)

    def _for_core(self, replacements: Any) -> Any:
        """The replacements as a sequence, or as a function of a text and its matches."""
        if self._options.mode == "overlapping":
            raise ValueError("overlapping matches cannot be replaced")
        # A list is not copied, so that the core can take only the items that it needs.
        kind = type(replacements)
        if kind is not list and kind is not tuple:
            if kind is str or kind is bytes or is_text(replacements):
                return (replacements,)
            if isinstance(replacements, Mapping):
                view = self._last_mapping
                if view is None or not view.is_view_of(replacements):
                    view = self._last_mapping = MappedReplacements(self._entries, replacements)
                return view
            if callable(replacements):
                return partial(replace_by_function, replacements, self.labels)
            replacements = in_order_of(self._patterns, replacements)
        if len(replacements) != len(self._patterns):
            raise ValueError(f"{len(replacements)} replacements for {len(self._patterns)} patterns")
        return replacements

    @overload
    def contains_each(self, texts: Column, *,
                      threads: int | None = ...) -> Any: ...

    @overload
    def contains_each(self: "Finder[str]", texts: Iterable[str | None],
                      *, threads: int | None = ...
                      ) -> list[bool | None]: ...

    @overload
    def contains_each(self: "Finder[bytes]", texts: Iterable[Bytes | None],
                      *, threads: int | None = ...
                      ) -> list[bool | None]: ...

    def contains_each(self, texts: Any, *, threads: int | None = None) -> Any:
        """Whether each text has a match.

        texts: any iterable, a NumPy array, a pandas or Polars series, or an Arrow array or stream. The result
            is of the same kind, or a list for an iterable. A missing text stays missing, except that
            under pandas' own `str` type it contains nothing, as in `str.contains`.
        threads: the most threads to use. The default is one for each CPU.
        """
        return search_each(self._search(Operation.CONTAINS, threads), texts)

    @overload
    def count_each(self, texts: Column, *,
                   threads: int | None = ...) -> Any: ...

    @overload
    def count_each(self: "Finder[str]", texts: Iterable[str | None],
                   *, threads: int | None = ...
                   ) -> list[int | None]: ...

    @overload
    def count_each(self: "Finder[bytes]", texts: Iterable[Bytes | None],
                   *, threads: int | None = ...
                   ) -> list[int | None]: ...

    def count_each(self, texts: Any, *, threads: int | None = None) -> Any:
        """Each text's number of matches. The arguments are those of `contains_each`."""
        return search_each(self._search(Operation.COUNT, threads), texts)

    @overload
    def matches_each(self, texts: Column, *,
                     threads: int | None = ...) -> Any: ...

    @overload
    def matches_each(self: "Finder[str]", texts: Iterable[str | None],
                     *, threads: int | None = ...
                     ) -> list[list[Match] | None]: ...

    @overload
    def matches_each(self: "Finder[bytes]", texts: Iterable[Bytes | None],
                     *, threads: int | None = ...
                     ) -> list[list[Match] | None]: ...

    def matches_each(self, texts: Any, *, threads: int | None = None) -> Any:
        """Each text's list of matches, which are structs in Arrow. See `contains_each` for the arguments."""
        return search_each(self._search(Operation.MATCHES, threads), texts)

    @overload
    def replace_each(self, texts: Column, replacements: _StrReplacements | _BytesReplacements, *,
                     threads: int | None = ...) -> Any: ...

    @overload
    def replace_each(self: "Finder[str]", texts: Iterable[str | None],
                     replacements: _StrReplacements, *, threads: int | None = ...
                     ) -> list[str | None]: ...

    @overload
    def replace_each(self: "Finder[bytes]", texts: Iterable[Bytes | None],
                     replacements: _BytesReplacements, *, threads: int | None = ...
                     ) -> list[bytes | None]: ...

    def replace_each(self, texts: Any, replacements: Any, *, threads: int | None = None) -> Any:
        """Each text as `replace` gives it. The other arguments are those of `contains_each`."""
        return search_each(self._search(Operation.REPLACE, threads, self._for_core(replacements)), texts)

    @overload
    def extract(self, texts: Column, *, threads: int | None = ...) -> Any: ...

    @overload
    def extract(self: "Finder[str]", texts: Iterable[str | None], *,
                threads: int | None = ...) -> list[Any]: ...

    @overload
    def extract(self: "Finder[bytes]", texts: Iterable[Bytes | None], *,
                threads: int | None = ...) -> list[Any]: ...

    def extract(self, texts: Any, *, threads: int | None = None) -> Any:
        """One table with a row for each match: `row`, `begin`, `end`, `text`, `pattern`, and any `label`.

        The table is a pandas frame that is indexed as the texts were, a Polars frame or a pyarrow table. For
        other texts it is a list of `ExtractedMatch` or `LabelledMatch`. `row` is the text's position, and a
        missing text has no matches. The arguments are those of `contains_each`.
        """
        return _tables.extract(self._search(Operation.EXTRACT, threads), texts, self._labels)

    @overload
    def count_by_pattern(self, texts: Column, *, threads: int | None = ...) -> Any: ...

    @overload
    def count_by_pattern(self: "Finder[str]", texts: Iterable[str | None], *,
                         threads: int | None = ...) -> list[int]: ...

    @overload
    def count_by_pattern(self: "Finder[bytes]", texts: Iterable[Bytes | None], *,
                         threads: int | None = ...) -> list[int]: ...

    def count_by_pattern(self, texts: Any, *, threads: int | None = None) -> Any:
        """Each pattern's number of matches in all the texts together, in the order of `patterns`.

        The result is a column of the texts' library, or else a list. A pandas series is indexed by the
        patterns. The arguments are those of `contains_each`.
        """
        search = self._search(Operation.COUNT_BY_PATTERN, threads)
        return _tables.count_by_pattern(search, texts, self._patterns)

    def _search(self, operation: Operation, threads: int | None, replacements: Any = ()) -> Search:
        if threads is not None and index(threads) < 1:
            raise ValueError(f"threads must be at least 1, not {threads}")
        return Search(self._core, operation, replacements, min(threads or 0, 1024))

    # Users store pickles, so every release must read this state: the patterns, and the options by name.
    # Version 2 added "normalize". Version 3 added "duplicates", "ignore_spacing", "labels", and `Pattern`s
    # among the patterns.
    def __getstate__(self) -> dict[str, Any]:
        labels = self._labels.labels if self._labels else None
        return {"patterns": self._entries, "labels": labels, **self._options._asdict()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        options = {name: state[name] for name in Options._fields if name in state}
        self._prepare(pattern_list(state["patterns"], state.get("labels")), Options(**options))

    def __repr__(self) -> str:
        what = repr(self._entries[0]) if len(self._patterns) == 1 else f"{len(self._patterns)} patterns"
        options = ", ".join(f"{name}={value!r}" for name, value in self._options._asdict().items())
        return f"<dowse.Finder for {what}, {options}>"
