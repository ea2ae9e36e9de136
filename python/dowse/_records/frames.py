"""Makes the Dask dataframe of the selected records. Only this module and `parquet` need pandas."""
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import dask
import dask.dataframe
import pandas
import pyarrow

from . import csv_rows, json_lines
from .fields import Selection
from .lines import Part

Types = Mapping[str, str | None]  # The name of each column's Arrow type, or None for Python's objects.


def dtype_for(arrow_type: Any) -> Any:
    """NumPy's types would turn integers into floats wherever one is missing. Strings get Dask's own type."""
    is_string = arrow_type in (pyarrow.string(), pyarrow.large_string())
    return pandas.StringDtype("pyarrow") if is_string else pandas.ArrowDtype(arrow_type)


def dataframe(partitions: list[Any], meta: Any) -> Any:
    # By default Dask would replace every object in a column, such as a list, by its `str`.
    with dask.config.set({"dataframe.convert-string": False}):
        return dask.dataframe.from_delayed(partitions, meta, prefix="dowse-filter", verify_meta=False)


def _column(values: list[Any], type_name: str | None) -> Any:
    if type_name is None:
        return pandas.Series(values, dtype=object)
    array = pyarrow.array(values, pyarrow.type_for_alias(type_name))
    return pandas.Series(dtype_for(array.type).__from_arrow__(array))


def _frame(batches: Iterable[list[json_lines.Record]], types: Types) -> Any:
    def frame_of(records: list[json_lines.Record]) -> Any:
        return pandas.DataFrame({key: _column([record.get(key) for record in records], type_name)
                                 for key, type_name in types.items()})

    return pandas.concat([frame_of(records) for records in batches if records] or [frame_of([])],
                         ignore_index=True)


def _json_frame(part: Part, selection: Selection, types: Types) -> Any:
    return _frame((batch.records for batch in json_lines.selected(selection, part)), types)


def _csv_frame(part: csv_rows.CsvPart, selection: Selection, types: Types) -> Any:
    batches = csv_rows.selected(selection, part)
    return _frame(([dict(zip(part.header, row)) for row in rows] for rows in batches), types)


def _of_parts(read: Callable[..., Any], parts: Iterable[Any], selection: Selection, types: Types) -> Any:
    shared = [dask.delayed(each, traverse=False) for each in (selection, types)]
    return dataframe([dask.delayed(partial(read, part))(*shared) for part in parts], _frame([], types))


def of_json_lines(parts: list[Part], selection: Selection, types: Types) -> Any:
    return _of_parts(_json_frame, parts, selection, types)


def of_csv(parts: list[csv_rows.CsvPart], selection: Selection) -> Any:
    return _of_parts(_csv_frame, parts, selection, {name: "string" for part in parts for name in part.header})
