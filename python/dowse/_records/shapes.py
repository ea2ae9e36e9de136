"""Finds the Arrow types that hold JSON values exactly.

Arrow's own inference sees one batch at a time, and would round a large integer that stands beside a float.
So the survey describes each batch by a *shape*, and unifies the shapes of all batches:

    only nulls   None
    scalars      the set of the names of the types that hold them all; it is empty if no type does
    arrays       a list of one shape, that of their items
    objects      a dict of the shape at each key
"""
from collections.abc import Iterable
from itertools import chain
from typing import Any, Union

Shape = Union[None, set[str], list["Shape"], dict[str, "Shape"]]

# The types of numbers, the preferred one first, each with the integers that it holds.
NUMBER_TYPES = {"int64": range(-2**63, 2**63), "uint64": range(2**64), "double": range(-2**53, 2**53 + 1)}
_MAX_DEPTH = 32  # Arrow's formats refuse types that nest more than about twice as deep.
_MAX_FIELDS = 1000  # Every row has room for each field of a struct, so keys that are data must stay in dicts.


def _is_unicode(texts: Iterable[str]) -> bool:
    """JSON can spell a lone surrogate, which an Arrow string cannot hold."""
    try:
        "".join(text for text in texts if not text.isascii()).encode()
    except UnicodeEncodeError:
        return False
    return True


def _shape(values: list[Any], depth: int) -> Shape:
    kinds = set(map(type, values)) - {type(None)}
    if not kinds:
        return None
    if kinds == {str} and _is_unicode(filter(None, values)):
        return {"string"}
    if kinds == {bool}:
        return {"bool"}
    if kinds <= {int, float}:
        integers = [value for value in values if isinstance(value, int)] or [0]
        least, most = min(integers), max(integers)
        types = {name for name, held in NUMBER_TYPES.items() if least in held and most in held}
        return types & {"double"} if float in kinds else types
    if kinds == {list} and depth < _MAX_DEPTH:
        return [_shape(list(chain.from_iterable(filter(None, values))), depth + 1)]
    if kinds == {dict} and depth < _MAX_DEPTH:
        members = shapes_by_key(filter(None, values), depth + 1)
        return members if _is_unicode(members) else set()
    return set()


def shapes_by_key(objects: Iterable[dict[str, Any]], depth: int = 0) -> dict[str, Shape]:
    columns: dict[str, list[Any]] = {}
    for each in objects:
        for key, value in each.items():
            columns.setdefault(key, []).append(value)
    return {key: _shape(values, depth) for key, values in columns.items()}


def _field_count(shape: Shape) -> int:
    if isinstance(shape, dict):
        return sum(map(_field_count, shape.values()))
    return _field_count(shape[0]) if isinstance(shape, list) else 1


def unified(one: Shape, other: Shape) -> Shape:
    """The shape of the values of both."""
    if isinstance(one, dict) and isinstance(other, dict):
        both: Shape = {key: unified(one.get(key), other.get(key)) for key in one | other}
    elif isinstance(one, list) and isinstance(other, list):
        both = [unified(one[0], other[0])]
    elif isinstance(one, set) and isinstance(other, set):
        both = one & other
    else:
        both = other if one is None else one if other is None else set()
    return both if _field_count(both) <= _MAX_FIELDS else set()
