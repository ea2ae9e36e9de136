"""Makes the Dask dataframe of the selected records. Lines of JSON need neither this module nor pandas."""
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import dask
import dask.dataframe
import pandas
import pyarrow

from . import csv_rows, json_lines
from .exact import Records, dtype_for
from .fields import Selection
from .lines import Part
from .shapes import NUMBER_TYPES, Shape

Types = Mapping[str, Any]  # Each column's Arrow type, or None for Python's objects.


def dataframe(partitions: list[Any], meta: Any) -> Any:
    # By default Dask would replace every object in a column, such as a list, by its `str`.
    with dask.config.set({"dataframe.convert-string": False}):
        frame = dask.dataframe.from_delayed(partitions, meta, prefix="dowse-filter", verify_meta=False)
        return Records(frame.expr)


def _arrow_type(shape: Shape) -> Any:
    """None if no type holds the values. Parquet has no struct without fields."""
    if isinstance(shape, list):
        item = _arrow_type(shape[0])
        return None if item is None else pyarrow.list_(item)
    if isinstance(shape, dict):
        fields = {key: _arrow_type(each) for key, each in shape.items()}
        return pyarrow.struct(fields) if fields and None not in fields.values() else None
    names = (name for name in ("string", "bool", *NUMBER_TYPES) if shape is None or name in shape)
    return next(map(pyarrow.type_for_alias, names), None)


def _column(values: list[Any], arrow_type: Any) -> Any:
    if arrow_type is None:
        return pandas.Series(values, dtype=object)
    return pandas.Series(dtype_for(arrow_type).__from_arrow__(pyarrow.array(values, arrow_type)))


def _frame(batches: Iterable[list[dict[str, Any]]], types: Types) -> Any:
    def frame_of(records: list[dict[str, Any]]) -> Any:
        return pandas.DataFrame({key: _column([record.get(key) for record in records], arrow_type)
                                 for key, arrow_type in types.items()})

    return pandas.concat([frame_of(records) for records in batches if records] or [frame_of([])],
                         ignore_index=True)


def _json_frame(part: Part, selection: Selection, types: Types) -> Any:
    return _frame(json_lines.selected_objects(part, selection), types)


def _csv_frame(part: csv_rows.CsvPart, selection: Selection, types: Types) -> Any:
    batches = csv_rows.selected(selection, part)
    return _frame(([dict(zip(part.header, row)) for row in rows] for rows in batches), types)


def _of_parts(read: Callable[..., Any], parts: Iterable[Any], selection: Selection, types: Types) -> Any:
    shared = [dask.delayed(each, traverse=False) for each in (selection, types)]
    return dataframe([dask.delayed(partial(read, part))(*shared) for part in parts], _frame([], types))


def of_json_lines(parts: list[Part], selection: Selection, shapes: Mapping[str, Shape]) -> Any:
    types = {key: _arrow_type(shape) for key, shape in shapes.items()}
    return _of_parts(_json_frame, parts, selection, types)


def of_csv(parts: list[csv_rows.CsvPart], selection: Selection) -> Any:
    types = {name: pyarrow.string() for part in parts for name in part.header}
    return _of_parts(_csv_frame, parts, selection, types)
