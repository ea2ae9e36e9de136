"""The records of JSON Lines: their survey, and their selection, which is that of `dowse --field`.

Any JSON value is a record, though only an object or null can be a row of a dataframe.
"""
import json
import re
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import chain, compress
from typing import Any, NamedTuple

import dask

from .fields import Content, FieldsSeen, Selection, check_fields, first_keys, greatest
from .lines import NOT_UTF8, Part, line_error, lines_of
from .shapes import Shape, shapes_by_key, unified

_BATCH_BYTES = 1 << 20  # Records are parsed so many bytes at a time, which bounds the objects that exist.
_SURROGATE = re.compile("[\ud800-\udfff]")

_first_keys = lru_cache(maxsize=256)(first_keys)


class Batch(NamedTuple):
    lines: list[str]  # Each is without its line feed.
    records: list[Any]


def _object(members: list[tuple[str, Any]]) -> dict[str, Any]:
    """A key that is repeated gets a list of its values, so that each is searched and none is lost."""
    if len(unique := dict(members)) == len(members):
        return unique
    lists: dict[str, list[Any]] = {}
    for key, value in members:
        lists.setdefault(key, []).append(value)
    return {key: values if len(values) > 1 else values[0] for key, values in lists.items()}


_decode = json.JSONDecoder(object_pairs_hook=_object).decode


def _fault(error: Exception) -> str:
    """Why a line cannot be parsed, as a phrase to follow "line 7"."""
    if isinstance(error, json.JSONDecodeError):
        return f"is not JSON: {error.msg}: column {error.pos + 1}"
    if isinstance(error, RecursionError):
        return "is nested too deeply"
    # Python also limits the digits of an integer.
    return NOT_UTF8 if isinstance(error, UnicodeError) else f"cannot be read: {error}"


def _batches(part: Part) -> Iterator[Batch]:
    batch, size = Batch([], []), 0
    for number, (offset, data) in enumerate(lines_of(part), 1):
        try:
            line = data.removesuffix(b"\n").decode()
            text = line.removeprefix("\ufeff")  # Where files have been joined, a later line has a mark.
            if not text.lstrip(" \t\r"):
                continue
            batch.records.append(_decode(text))
        except (ValueError, RecursionError) as error:
            raise line_error(part, number, offset, _fault(error)) from None
        if offset == 0 and text.lstrip().startswith("["):
            raise line_error(part, number, offset, "is a JSON array; JSON Lines has one record on each line")
        batch.lines.append(line)
        size += len(data)
        if size >= _BATCH_BYTES:
            yield batch
            batch, size = Batch([], []), 0
    if batch.records:
        yield batch


def _values(record: Any, name: str) -> Iterator[Any]:
    """The record's values at a field. An array there gives its items, or None if it is empty."""
    pending: list[tuple[Any, str | None]] = [(record, name)]
    while pending:
        value, rest = pending.pop()
        if isinstance(value, list):
            pending += [(item, rest) for item in value or [None]]
        elif rest is None:
            yield value
        elif isinstance(value, dict):
            pending += [(value[key], further) for key, further in _first_keys(rest) if key in value]


def _utf8(text: str) -> bytes:
    """The escape of a lone surrogate is searched as U+FFFD."""
    try:
        return text.encode()
    except UnicodeEncodeError:
        return _SURROGATE.sub("\ufffd", text).encode()


def _selected(part: Part, selection: Selection) -> Iterator[Batch]:
    for lines, records in _batches(part):
        rows, texts = [], []
        for row, record in enumerate(records):
            for name in selection.fields:
                for value in _values(record, name):
                    if isinstance(value, str):
                        rows.append(row)
                        texts.append(_utf8(value))
        matched = set(compress(rows, selection.has_match(texts)))
        wanted = [(row in matched) != selection.invert for row in range(len(records))]
        yield Batch(list(compress(lines, wanted)), list(compress(records, wanted)))


def selected_lines(part: Part, selection: Selection) -> list[str]:
    return [line for batch in _selected(part, selection) for line in batch.lines]


def selected_objects(part: Part, selection: Selection) -> Iterator[list[dict[str, Any]]]:
    for lines, records in _selected(part, selection):
        for line, record in zip(lines, records):
            if not isinstance(record, dict | None):
                raise ValueError(f"{part.file.name}: the record {line[:40]!r} is not a JSON object, "
                                 "so it cannot be a row; give as_lines=True")
        yield [record or {} for record in records]


def _content(records: list[Any], name: str) -> Content:
    content = Content.ABSENT
    for value in chain.from_iterable(_values(record, name) for record in records):
        if isinstance(value, str):
            return Content.TEXT
        content = max(content, Content.EMPTY if value is None else Content.OTHER)
    return content


class _Survey(NamedTuple):
    contents: list[Content]
    shapes: dict[str, Shape]


def _merged(surveys: list[_Survey]) -> _Survey:
    shapes: dict[str, Shape] = {}
    for survey in surveys:
        for key, shape in survey.shapes.items():
            shapes[key] = unified(shapes.get(key), shape)
    return _Survey(greatest(survey.contents for survey in surveys if survey.contents), shapes)


def _survey(parts: list[Part], fields: tuple[str, ...], needs_shapes: bool) -> _Survey:
    """Without records the `contents` are empty. Unless it `needs_shapes`, the survey ends once it has seen
    a string in every field."""
    survey = _Survey([], {})
    for _, records in chain.from_iterable(map(_batches, parts)):
        shapes = shapes_by_key(record for record in records if isinstance(record, dict))
        survey = _merged([survey, _Survey([_content(records, name) for name in fields], shapes)])
        if not needs_shapes and min(survey.contents) == Content.TEXT:
            break
    return survey


def survey_files(files: list[list[Part]], fields: tuple[str, ...], needs_shapes: bool) -> dict[str, Shape]:
    """Checks the fields. If it `needs_shapes`, it returns the shape of each column."""
    tasks = [[dask.delayed(partial(_survey, some, fields, needs_shapes))()
              for some in ([[part] for part in parts] if needs_shapes else [parts])] for parts in files]
    surveys = list(map(_merged, dask.compute(*tasks)))
    check_fields(fields, [FieldsSeen(parts[0].file.name, survey.contents, list(survey.shapes))
                          for parts, survey in zip(files, surveys) if survey.contents])
    return _merged(surveys).shapes
