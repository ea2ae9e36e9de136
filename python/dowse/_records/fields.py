"""The fields that are searched, and the check that the files have them.

A field's name is the keys that lead to it, joined by dots, so `a.b` names the string in both
{"a": {"b": "x"}} and {"a.b": "x"}. An array stands for its items at every level.
"""
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from .._tasks import Query, finder_of

_MAX_SHOWN_COLUMNS = 20


def field_names(field: str | Iterable[str]) -> tuple[str, ...]:
    names = tuple(field) if isinstance(field, Iterable) and not isinstance(field, str) else (field,)
    if not all(isinstance(name, str) for name in names):
        raise TypeError(f"field must be a name or a list of names, not {field!r}")
    if not names:
        raise ValueError("field must name at least one field")
    return tuple(dict.fromkeys(names))


def first_keys(name: str) -> list[tuple[str, str | None]]:
    """Each key that `name` may begin with, and the rest of the name after it. The whole name has no rest."""
    return [(name, None), *((name[:at], name[at + 1:]) for at, char in enumerate(name) if char == ".")]


@dataclass(frozen=True)
class Selection:
    """Which records are wanted. One task holds this, so the patterns travel to each worker once."""
    query: Query
    fields: tuple[str, ...]
    invert: bool

    def has_match(self, texts: Any) -> Any:
        """`Finder.contains_each` for a column of UTF-8. Dask has threads of its own."""
        return finder_of(self.query).contains_each(texts, threads=1)


class Content(IntEnum):
    """What a field holds. For several values the greatest counts."""
    ABSENT = 0
    EMPTY = 1  # Null, or an empty array.
    OTHER = 2  # A number, a truth value or an object.
    TEXT = 3


@dataclass(frozen=True)
class FieldsSeen:
    """What one file has at each field."""
    file: str
    contents: list[Content]
    columns: list[str]  # Some of the file's columns, to help with a misspelt name.


def greatest(several: Iterable[list[Content]]) -> list[Content]:
    return [max(contents) for contents in zip(*several)]


def _faults(fields: tuple[str, ...], contents: list[Content]) -> Iterator[str]:
    for name, content in zip(fields, contents):
        if content == Content.ABSENT:
            yield f"no record has the field {name!r}"
        elif content == Content.OTHER:
            yield f"the field {name!r} never holds a string"


def _listing(columns: list[str]) -> str:
    more = " and more" if len(columns) > _MAX_SHOWN_COLUMNS else ""
    return f"the columns are {columns[:_MAX_SHOWN_COLUMNS]}{more}"


def check_fields(fields: tuple[str, ...], files: list[FieldsSeen]) -> None:
    """Raises `ValueError` unless each field is in some file, and each file has some field.

    Otherwise a misspelt name, or a file that calls the field by another name, would pass for one without a
    match. `files` leaves out those without records.
    """
    for fault in _faults(fields, greatest(seen.contents for seen in files)):
        place = f"{files[0].file}: " if len(files) == 1 else ""
        columns = dict.fromkeys(name for seen in files for name in seen.columns)
        raise ValueError(f"{place}{fault}; {_listing(list(columns))}")
    for seen in files:
        if len(faults := list(_faults(fields, seen.contents))) == len(fields):
            raise ValueError(f"{seen.file}: {faults[0]}; {_listing(seen.columns)}; "
                             "add one of them to field, or leave the file out")
