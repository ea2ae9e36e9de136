"""Warns where a search of files is likely to have missed, as the programs' hints do."""
import codecs
import re
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

from ._finder import Finder

_SAMPLE_BYTES = 4096
# Eight ASCII characters in UTF-16, of either byte order, or in UTF-32.
_WIDE = re.compile(rb"(?:[\t-\r -~]\0){8}|(?:[\t-\r -~]\0\0\0){8}")


class Hint(UserWarning):
    """A search of files has likely missed a match. The message names the first such file, and the cure."""

    __module__ = "dowse.dask"


def _warn(message: str) -> None:
    """A cluster's worker has its client warn."""
    if distributed := sys.modules.get("distributed"):
        try:
            distributed.get_worker()
        except ValueError:
            pass
        else:
            distributed.warn(message, Hint)
            return
    warnings.warn(message, Hint, stacklevel=2)


def _is_utf8(text: bytes, final: bool) -> bool:
    """A character that the start cuts counts as valid, and so does one at the end, unless that is `final`."""
    start = next((at for at, byte in enumerate(text[:4]) if byte & 0xC0 != 0x80), 0)
    try:
        codecs.utf_8_decode(memoryview(text)[start:], "strict", final)
    except UnicodeDecodeError:
        return False
    return True


def _with_plain_i(text: bytes) -> bytes:
    return text.replace("\u0130".encode(), b"i").replace("\u0131".encode(), b"i")


class Hints:
    """The hints of one search in one process, which gives each cause once and then stops looking for it."""

    def __init__(self, finder: Finder[bytes]) -> None:
        self._finder = finder
        self._options = finder._options
        self._given: set[str] = set()
        self._lock = threading.Lock()
        joined = b"\n".join(finder.patterns)
        self._all_ascii = joined.isascii()
        self._seeks_utf8 = not self._all_ascii and _is_utf8(joined, True)
        self._seeks_turkish = _with_plain_i(joined) != joined
        # Another form of a pattern may be four times as long, and its next character matters.
        self.margin = 4 * max(map(len, finder.patterns), default=0) + 8

    def give(self, cause: str, name: str, message: str) -> None:
        with self._lock:
            if cause in self._given:
                return
            self._given.add(cause)
        _warn(f"{name}: {message}")

    def check(self, name: str, text: bytes, head: bytes, final: bool) -> None:
        """Looks at a stretch of a file's text, whose first bytes are `head`. A `final` one ends the text."""
        if "wide" not in self._given and self._has_wide_part(text, head):
            self.give("wide", name, "it holds UTF-16 or UTF-32 without a byte-order mark; "
                                    "try encoding='utf-16-le', or convert it")
        if b"\0" in head or (self._all_ascii and text.isascii()):
            return
        for cause, is_missed, message in self._checks(final):
            if cause not in self._given and is_missed(text):
                self.give(cause, name, message)

    def _has_wide_part(self, text: bytes, head: bytes) -> bool:
        """A binary file has strings of any kind, so the first NUL must be a wide character's."""
        at = text.find(b"\0")
        if at < 0 or (b"\0" in head and not text.startswith(head)):
            return False
        if _WIDE.search(text, max(0, at - 1), at + 40):
            return True
        sample = text[:_SAMPLE_BYTES]  # Other scripts have NUL bytes in their spaces and line ends alone.
        lanes = sample[0::2].count(0), sample[1::2].count(0)
        return (b"\0\0" not in sample and max(lanes) > 8 * min(lanes)
                and re.search(rb"[ \n]\0|\0[ \n]", sample) is not None)

    def _checks(self, final: bool) -> Iterator[tuple[str, Callable[[bytes], bool], str]]:
        options = self._options
        if self._seeks_utf8:
            yield ("encoding", lambda text: not _is_utf8(text, final),
                   "this text is not UTF-8; name its encoding with encoding=, "
                   "or with fallback_encoding= among UTF-8 files")
        if options.normalize in ("none", "canonical"):
            yield ("form", lambda text: self._finder._core.lacks_match_of(self._compatible._core, text),
                   "it has a pattern in another normal form, or with a no-break space or a ligature; "
                   "normalize='compatible' finds it")
        if options.whole_words and options.words == "unicode":
            yield ("script", lambda text: self._spaced.count(text) > self._finder.count(text),
                   "a match lies beside a letter of a script without spaces; words='spaced' finds it")
        if options.ignore_case in (True, "unicode"):
            yield ("turkish", self._differs_in_turkish_i,
                   "ignoring case does not equate Turkish \u0130 or \u0131 with i; give each spelling")

    def _differs_in_turkish_i(self, text: bytes) -> bool:
        plain = _with_plain_i(text)
        return (self._seeks_turkish or len(plain) < len(text)) and (
            self._respelled.count(plain) > self._finder.count(text))

    def _variant(self, patterns: Any, **changes: Any) -> Finder[bytes]:
        return Finder.any_of(patterns, **{**self._options._asdict(), **changes})

    @cached_property
    def _compatible(self) -> Finder[bytes]:
        return self._variant(self._finder.patterns, normalize="compatible")

    @cached_property
    def _spaced(self) -> Finder[bytes]:
        return self._variant(self._finder.patterns, words="spaced")

    @cached_property
    def _respelled(self) -> Finder[bytes]:
        return self._variant(map(_with_plain_i, self._finder.patterns))
