"""The records of JSON Lines: their survey, and their selection."""
import json
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from itertools import chain, compress
from typing import Any, NamedTuple

import dask

from .fields import Content, FieldsSeen, Selection, check_fields, first_keys, greatest
from .lines import NOT_UTF8, Part, line_error, lines_of

_BATCH_BYTES = 1 << 20  # Records are parsed so many bytes at a time, which bounds the objects that exist.

# The Arrow types that a column may have, the preferred one first, each with the integers that it holds.
_TYPES = {"string": range(0), "bool": range(0), "int64": range(-2**63, 2**63), "uint64": range(2**64),
          "double": range(-2**53, 2**53 + 1)}

Record = dict[str, Any]
_first_keys = lru_cache(maxsize=256)(first_keys)


class Batch(NamedTuple):
    lines: list[str]  # Each is without its line feed.
    records: list[Record]


def _parse(line: str) -> Record:
    """Raises `ValueError` with a phrase to follow "line 7"."""
    try:
        record = json.loads(line)
    except RecursionError:
        raise ValueError("is nested too deeply") from None
    except json.JSONDecodeError as error:
        raise ValueError(f"is not JSON: {error.msg}: column {error.pos + 1}") from None
    except ValueError as error:  # Python limits the digits of an integer.
        raise ValueError(f"cannot be read: {error}") from None
    if not isinstance(record, dict):
        raise ValueError("is not a JSON object; JSON Lines has one object on each line")
    return record


def _batches(part: Part) -> Iterator[Batch]:
    batch, size = Batch([], []), 0
    for number, (offset, data) in enumerate(lines_of(part), 1):
        if not data or data.isspace():
            continue
        try:
            line = data.removesuffix(b"\n").decode()
            batch.records.append(_parse(line))
        except ValueError as error:
            fault = NOT_UTF8 if isinstance(error, UnicodeError) else str(error)
            raise line_error(part, number, offset, fault) from None
        batch.lines.append(line)
        size += len(data)
        if size >= _BATCH_BYTES:
            yield batch
            batch, size = Batch([], []), 0
    if batch.records:
        yield batch


def _values(record: Record, name: str) -> Iterator[Any]:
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


def selected(selection: Selection, part: Part) -> Iterator[Batch]:
    for lines, records in _batches(part):
        rows, texts = [], []
        for row, record in enumerate(records):
            for name in selection.fields:
                for value in _values(record, name):
                    if isinstance(value, str):
                        rows.append(row)
                        texts.append(value.encode(errors="surrogatepass"))
        matched = set(compress(rows, selection.has_match(texts)))
        wanted = [(row in matched) != selection.invert for row in range(len(records))]
        yield Batch(list(compress(lines, wanted)), list(compress(records, wanted)))


def selected_lines(part: Part, selection: Selection) -> list[str]:
    return [line for batch in selected(selection, part) for line in batch.lines]


def _content(records: list[Record], name: str) -> Content:
    content = Content.ABSENT
    for value in chain.from_iterable(_values(record, name) for record in records):
        if isinstance(value, str):
            return Content.TEXT
        content = max(content, Content.EMPTY if value is None else Content.OTHER)
    return content


def _is_unicode(texts: Iterable[str]) -> bool:
    """JSON can spell a lone surrogate, which an Arrow string cannot hold."""
    try:
        "".join(text for text in texts if not text.isascii()).encode()
    except UnicodeEncodeError:
        return False
    return True


def _exact_types(values: list[Any]) -> set[str]:
    """Those of `_TYPES` that hold every one of the values exactly."""
    kinds = set(map(type, values)) - {type(None)}
    if not kinds:
        return set(_TYPES)
    if kinds == {str}:
        return {"string"} if _is_unicode(filter(None, values)) else set()
    if kinds == {bool}:
        return {"bool"}
    if not kinds <= {int, float}:
        return set()
    integers = [value for value in values if isinstance(value, int)] or [0]
    least, most = min(integers), max(integers)
    types = {name for name, held in _TYPES.items() if least in held and most in held}
    return types & {"double"} if float in kinds else types


class _Survey(NamedTuple):
    contents: list[Content]
    types: dict[str, set[str]]  # For each key, the types that hold all of its values.


def _merged(surveys: list[_Survey]) -> _Survey:
    types: dict[str, set[str]] = {}
    for survey in surveys:
        for key, possible in survey.types.items():
            types[key] = types.get(key, possible) & possible
    return _Survey(greatest(survey.contents for survey in surveys if survey.contents), types)


def _survey(parts: list[Part], fields: tuple[str, ...], needs_types: bool) -> _Survey:
    """Without records the `contents` are empty. Unless it `needs_types`, the survey ends once it has seen
    a string in every field."""
    survey = _Survey([], {})
    for _, records in chain.from_iterable(map(_batches, parts)):
        columns: dict[str, list[Any]] = {}
        for record in records:
            for key, value in record.items():
                columns.setdefault(key, []).append(value)
        survey = _merged([survey, _Survey([_content(records, name) for name in fields],
                                          {key: _exact_types(values) for key, values in columns.items()})])
        if not needs_types and min(survey.contents) == Content.TEXT:
            break
    return survey


def survey_files(files: list[list[Part]], fields: tuple[str, ...],
                 needs_types: bool) -> dict[str, str | None]:
    """Checks the fields. If it `needs_types`, it returns each column's Arrow type, or None for objects."""
    tasks = [[dask.delayed(partial(_survey, some, fields, needs_types))()
              for some in ([[part] for part in parts] if needs_types else [parts])] for parts in files]
    surveys = list(map(_merged, dask.compute(*tasks)))
    check_fields(fields, [FieldsSeen(parts[0].file.name, survey.contents, list(survey.types))
                          for parts, survey in zip(files, surveys) if survey.contents])
    return {key: next((name for name in _TYPES if name in possible), None)
            for key, possible in _merged(surveys).types.items()}
