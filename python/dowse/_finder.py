"""`Finder` and `Stream`."""
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar, cast, overload

from . import _core
from ._core import Match
from ._options import Bytes, Case, Mode, Options, Text, Words, is_text

_Self = TypeVar("_Self", bound="Finder")


class Finder:
    """Patterns prepared for searching. A finder never changes, so threads may share one.

    mode: "leftmost_longest" and "leftmost_first" give matches that do not overlap; "overlapping" gives all.
    ignore_case: True for Unicode's simple case folding (of UTF-8, in bytes), or "ascii" for A to Z alone.
    whole_words: keep only matches with no word character directly before or after them.
    words: what words are made of, "unicode" or "ascii".
    """

    __module__ = "dowse"

    def __init__(self, pattern: Text, *, mode: Mode = "leftmost_longest", ignore_case: bool | Case = False,
                 whole_words: bool = False, words: Words = "unicode") -> None:
        if isinstance(pattern, (list, tuple, set)):
            raise TypeError("Finder takes one pattern; for several, use Finder.any_of")
        self._prepare((pattern,), Options(mode, ignore_case, whole_words, words))

    @classmethod
    def any_of(cls: type[_Self], patterns: Iterable[Text], *, mode: Mode = "leftmost_longest",
               ignore_case: bool | Case = False, whole_words: bool = False,
               words: Words = "unicode") -> _Self:
        """A finder for any number of patterns, all `str` or all bytes-like."""
        if is_text(patterns):
            raise TypeError("Finder.any_of takes a list of patterns; for one, use Finder")
        finder = cls.__new__(cls)
        finder._prepare(tuple(patterns), Options(mode, ignore_case, whole_words, words))
        return finder

    def _prepare(self, patterns: tuple[Text, ...], options: Options) -> None:
        self._core = _core.Finder(patterns, *options.for_core())
        self._options = options
        if not set(map(type, patterns)) <= {str, bytes}:
            patterns = tuple(each if isinstance(each, str) else bytes(each) for each in patterns)
        self._patterns = cast("tuple[str | bytes, ...]", patterns)

    @property
    def patterns(self) -> tuple[str | bytes, ...]:
        """The patterns, which `Match.pattern` indexes."""
        return self._patterns

    def find(self, text: Text, start: int = 0) -> Match | None:
        """The first match that begins at or after `start`. What lies before still counts for whole words."""
        return self._core.find(text, start)

    def count(self, text: Text) -> int:
        """The number of matches."""
        return self._core.count(text)

    def matches(self, text: Text) -> Iterator[Match]:
        """All matches, in order of `begin`, then `end`, found as they are asked for."""
        return self._core.matches(text)

    @overload
    def replace(self, text: str, replacements: str | Iterable[str]) -> str: ...
    @overload
    def replace(self, text: Bytes, replacements: Bytes | Iterable[Bytes]) -> bytes: ...

    def replace(self, text: Text, replacements: Text | Iterable[Text]) -> str | bytes:
        """The text with every match replaced in one pass, by one replacement or by one for each pattern."""
        if self._options.mode == "overlapping":
            raise ValueError("overlapping matches cannot be replaced")
        if is_text(replacements):
            return self._core.replace(text, (replacements,))
        if isinstance(replacements, (dict, set, frozenset)):
            raise TypeError("the replacements must be a list in the order of the patterns, "
                            f"not a {type(replacements).__name__}")
        listed = tuple(replacements)
        if len(listed) != len(self._patterns):
            raise ValueError(f"{len(listed)} replacements for {len(self._patterns)} patterns")
        return self._core.replace(text, listed)

    # Users store pickles, so every release must read this state: the patterns, and the options by name.
    def __getstate__(self) -> dict[str, Any]:
        return {"patterns": self._patterns, **self._options._asdict()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._prepare(state["patterns"], Options(*(state[name] for name in Options._fields)))

    def __repr__(self) -> str:
        what = repr(self._patterns[0]) if len(self._patterns) == 1 else f"{len(self._patterns)} patterns"
        options = ", ".join(f"{name}={value!r}" for name, value in self._options._asdict().items())
        return f"<dowse.Finder for {what}, {options}>"


class Stream:
    """Searches a text that arrives in chunks, and gives exactly the matches of the whole text.

    Offsets count from the text's start. Memory is bounded by the longest pattern and the largest chunk.
    """

    __module__ = "dowse"

    def __init__(self, finder: Finder) -> None:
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
