"""The public classes `Finder` and `Stream`, which check their arguments and call the extension module."""
from collections.abc import Iterable, Iterator, Sequence
from operator import index
from typing import Any, Generic, Protocol, TypeVar, Union, cast, overload

from . import _core
from ._columns import Operation, Search, search_each
from ._match import Match
from ._options import Bytes, Case, Mode, Normalize, Options, Text, Words, as_tuple, in_order_of, is_text

_Kind = TypeVar("_Kind", str, bytes)


class _NumpyArray(Protocol):
    def __array__(self) -> Any: ...


class _ArrowArray(Protocol):
    def __arrow_c_array__(self) -> Any: ...


class _ArrowStream(Protocol):
    def __arrow_c_stream__(self) -> Any: ...


# The kinds of column whose results come in a column of the same kind.
Column = Union[_NumpyArray, _ArrowArray, _ArrowStream]


class Finder(Generic[_Kind]):
    """Patterns prepared for searching. A finder never changes, so threads may share one.

    mode: "leftmost_longest" and "leftmost_first" give matches that do not overlap; "overlapping" gives all.
    ignore_case: True for Unicode's simple case folding (of UTF-8, in bytes), or "ascii" for A to Z alone.
    whole_words: keep only matches with no word character directly before or after them.
    words: which characters are word characters: "unicode", "ascii", or "spaced". Under "spaced", letters of
        scripts without spaces, such as Han, kana and Thai, separate words.
    normalize: "canonical" matches composed and decomposed accents alike, "compatible" also ligatures and
        no-break spaces, and "ignore_accents" also letters with other accents or none.
    """

    __module__ = "dowse"

    @overload
    def __init__(self: "Finder[str]", pattern: str, *, mode: Mode = ...,
                 ignore_case: bool | Case = ..., whole_words: bool = ..., words: Words = ...,
                 normalize: Normalize = ...) -> None: ...

    @overload
    def __init__(self: "Finder[bytes]", pattern: Bytes, *, mode: Mode = ...,
                 ignore_case: bool | Case = ..., whole_words: bool = ..., words: Words = ...,
                 normalize: Normalize = ...) -> None: ...

    def __init__(self, pattern: Text, *, mode: Mode = "leftmost_longest", ignore_case: bool | Case = False,
                 whole_words: bool = False, words: Words = "unicode", normalize: Normalize = "none") -> None:
        if isinstance(pattern, (list, tuple, set)) or (
                hasattr(pattern, "__array__") and not is_text(pattern)):
            raise TypeError("Finder takes one pattern; for several, use Finder.any_of")
        self._prepare((pattern,), Options(mode, ignore_case, whole_words, words, normalize))

    @overload
    @classmethod
    def any_of(cls, patterns: Iterable[str], *, mode: Mode = ...,
               ignore_case: bool | Case = ..., whole_words: bool = ..., words: Words = ...,
               normalize: Normalize = ...) -> "Finder[str]": ...

    @overload
    @classmethod
    def any_of(cls, patterns: Iterable[Bytes], *, mode: Mode = ...,
               ignore_case: bool | Case = ..., whole_words: bool = ..., words: Words = ...,
               normalize: Normalize = ...) -> "Finder[bytes]": ...

    @classmethod
    def any_of(cls, patterns: Iterable[Text], *, mode: Mode = "leftmost_longest",
               ignore_case: bool | Case = False, whole_words: bool = False,
               words: Words = "unicode", normalize: Normalize = "none") -> "Finder[Any]":
        """A finder for any number of patterns, all `str` or all bytes-like."""
        if is_text(patterns):
            raise TypeError("Finder.any_of takes a list of patterns; for one, use Finder")
        finder = cls.__new__(cls)
        finder._prepare(as_tuple(patterns, "patterns"),
                        Options(mode, ignore_case, whole_words, words, normalize))
        return finder

    def _prepare(self, patterns: tuple[Text, ...], options: Options) -> None:
        self._core = _core.Finder(patterns, *options.for_core())
        self._options = options
        if not set(map(type, patterns)) <= {str, bytes}:
            patterns = tuple(each if isinstance(each, str) else bytes(cast(bytes, each)) for each in patterns)
        self._patterns = cast("tuple[Any, ...]", patterns)

    @property
    def patterns(self) -> tuple[_Kind, ...]:
        """The patterns, which `Match.pattern` indexes."""
        return self._patterns

    @overload
    def find(self: "Finder[str]", text: str, start: int = ...) -> Match | None: ...
    @overload
    def find(self: "Finder[bytes]", text: Bytes, start: int = ...) -> Match | None: ...

    def find(self, text: Text, start: int = 0) -> Match | None:
        """The first match that begins at or after `start`. Earlier text still counts for whole words."""
        return self._core.find(text, start)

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
    def replace(self: "Finder[str]", text: str, replacements: str | Iterable[str]) -> str: ...
    @overload
    def replace(self: "Finder[bytes]", text: Bytes, replacements: Bytes | Iterable[Bytes]) -> bytes: ...

    def replace(self, text: Text, replacements: Text | Iterable[Text]) -> str | bytes:
        """The text with every match replaced in one pass, by one replacement or by one for each pattern."""
        return self._core.replace(text, self._listed(replacements))

    def _listed(self, replacements: Any) -> Sequence[Any]:
        if self._options.mode == "overlapping":
            raise ValueError("overlapping matches cannot be replaced")
        # A list is not copied, so that the core can take only the items that it needs.
        kind = type(replacements)
        if kind is not list and kind is not tuple:
            if is_text(replacements):
                return (replacements,)
            replacements = in_order_of(self._patterns, replacements)
        if len(replacements) != len(self._patterns):
            raise ValueError(f"{len(replacements)} replacements for {len(self._patterns)} patterns")
        return cast("Sequence[Any]", replacements)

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
        return self._each(Operation.CONTAINS, texts, threads)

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
        return self._each(Operation.COUNT, texts, threads)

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
        return self._each(Operation.MATCHES, texts, threads)

    @overload
    def replace_each(self, texts: Column, replacements: Text | Iterable[Text], *,
                     threads: int | None = ...) -> Any: ...

    @overload
    def replace_each(self: "Finder[str]", texts: Iterable[str | None],
                     replacements: str | Iterable[str], *, threads: int | None = ...
                     ) -> list[str | None]: ...

    @overload
    def replace_each(self: "Finder[bytes]", texts: Iterable[Bytes | None],
                     replacements: Bytes | Iterable[Bytes], *, threads: int | None = ...
                     ) -> list[bytes | None]: ...

    def replace_each(self, texts: Any, replacements: Any, *, threads: int | None = None) -> Any:
        """Each text as `replace` gives it. The other arguments are those of `contains_each`."""
        return self._each(Operation.REPLACE, texts, threads, self._listed(replacements))

    def _each(self, operation: Operation, texts: Any, threads: int | None,
              replacements: Sequence[Any] = ()) -> Any:
        if threads is not None and index(threads) < 1:
            raise ValueError(f"threads must be at least 1, not {threads}")
        return search_each(Search(self._core, operation, replacements, min(threads or 0, 1024)), texts)

    # Users store pickles, so every release must read this state: the patterns, and the options by name.
    # Version 1 has no "normalize".
    def __getstate__(self) -> dict[str, Any]:
        return {"patterns": self._patterns, **self._options._asdict()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        options = {name: state[name] for name in Options._fields if name in state}
        self._prepare(state["patterns"], Options(**options))

    def __repr__(self) -> str:
        what = repr(self._patterns[0]) if len(self._patterns) == 1 else f"{len(self._patterns)} patterns"
        options = ", ".join(f"{name}={value!r}" for name, value in self._options._asdict().items())
        return f"<dowse.Finder for {what}, {options}>"


class Stream:
    """Searches a text that arrives in chunks, and gives exactly the matches of the whole text.

    Offsets count from the text's start. Memory is bounded by the longest pattern and the largest chunk.
    """

    __module__ = "dowse"

    def __init__(self, finder: Finder[Any]) -> None:
        if not isinstance(finder, Finder):
            raise TypeError(f"a Stream takes a Finder, not {type(finder).__name__}")
        self._core = _core.Stream(finder._core)

    def feed(self, chunk: Text) -> list[Match]:
        """Adds a chunk, and returns the matches that later chunks cannot change."""
        return self._core.feed(chunk)

    def finish(self) -> list[Match]:
        """Ends the text, and returns the remaining matches. The stream is then ready for a new text."""
        return self._core.finish()

    def __reduce__(self) -> str:
        raise TypeError("a Stream cannot be pickled or copied")
