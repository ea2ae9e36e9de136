"""`Pattern`, and the reading of a list of patterns, which may have labels and rules of their own."""
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from ._options import Case, Words, as_bytes, as_tuple, rules_for_core

Kind = TypeVar("Kind", str, bytes)

_NO_RULES = rules_for_core(None, None, None)


@dataclass(frozen=True)
class Pattern(Generic[Kind]):
    """A pattern with a label, or with rules of its own. `Finder.any_of` takes these among plain texts.

    label: any object, which `Finder.labels` and `Finder.extract` give back.
    ignore_case, whole_words, words: as for a `Finder`. A rule that is None follows the finder's option.
    """

    __module__ = "dowse"

    # Users store pickles, which hold these fields by name.
    text: Kind
    label: Any = field(default=None, hash=False)
    _: KW_ONLY
    ignore_case: bool | Case | None = None
    whole_words: bool | None = None
    words: Words | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.text, (str, bytes)):
            object.__setattr__(self, "text", as_bytes(self.text))
        rules_for_core(self.ignore_case, self.whole_words, self.words)  # This raises for a wrong rule.


class PatternList(NamedTuple):
    """A finder's list."""
    entries: tuple[Any, ...]  # Each is a text or a `Pattern`, as the caller gave it.
    labels: tuple[Any, ...] | None
    texts: tuple[Any, ...]
    rules: bytes  # See `rules_for_core`. This is empty if every entry is a plain `str` or `bytes`.


def pattern_list(entries: tuple[Any, ...], labels: tuple[Any, ...] | None) -> PatternList:
    if set(map(type, entries)) <= {str, bytes}:
        return PatternList(entries, labels, entries, b"")
    rules = [rules_for_core(each.ignore_case, each.whole_words, each.words) if isinstance(each, Pattern)
             else _NO_RULES for each in entries]
    return PatternList(entries, labels, tuple(map(text_of, entries)), b"".join(rules))


def with_buffers_copied(entries: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple([each if isinstance(each, (str, bytes, Pattern)) else bytes(each) for each in entries])


def text_of(entry: Any) -> Any:
    return entry.text if isinstance(entry, Pattern) else entry


def _label_of(entry: Any, value: Any) -> Any:
    """The label of an entry, for which a mapping may have a `value`."""
    if not isinstance(entry, Pattern) or entry.label is None:
        return value
    if value is not None:
        raise ValueError(f"the pattern {entry.text!r} has two labels: "
                         f"{entry.label!r} of its own, and {value!r} in the mapping")
    return entry.label


def read_patterns(patterns: Any) -> PatternList:
    """Reads a list of texts and `Pattern`s, or a mapping from those to labels."""
    is_mapping = isinstance(patterns, Mapping)
    listed = pattern_list(as_tuple(patterns, "patterns"), None)
    labels = tuple(patterns.values()) if is_mapping else ()
    if listed.rules:
        labels = tuple(map(_label_of, listed.entries, labels or (None,) * len(listed.entries)))
    # An empty mapping counts as labelled, so that `extract` gives the columns that its caller expects.
    is_labelled = any(label is not None for label in labels) if labels else is_mapping
    return listed._replace(labels=labels) if is_labelled else listed
