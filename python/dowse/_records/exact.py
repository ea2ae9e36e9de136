"""Column types and a dataframe that keep values exact when they are written back.

Left to itself, pandas rounds floats in JSON, turns nested integers into floats wherever one is missing, and
cannot read its own Parquet files of nested Arrow types.
"""
import datetime
import json
from typing import Any

import dask.dataframe
import numpy
import pandas
import pyarrow
from dask.dataframe.extensions import make_array_nonempty
from pandas.api.extensions import no_default


class _ObjectsDtype(pandas.ArrowDtype):  # type: ignore[misc]
    """An Arrow type that NumPy lacks, such as a struct."""

    def __str__(self) -> str:
        """A Parquet file records this, and pandas cannot parse the name of such a type."""
        return "object"

    @classmethod
    def construct_array_type(cls) -> type:
        return _ObjectsArray


class _ObjectsArray(pandas.arrays.ArrowExtensionArray):  # type: ignore[misc]
    @property
    def dtype(self) -> Any:
        """An operation such as `==` gives an array of this class, but of a plain type."""
        arrow_type = super().dtype.pyarrow_dtype
        return (pandas.ArrowDtype if pyarrow.types.is_primitive(arrow_type) else _ObjectsDtype)(arrow_type)

    def to_numpy(self, dtype: Any = None, copy: bool = False, na_value: Any = no_default) -> Any:
        """Gives Python's own lists, dicts and integers to `to_json`, `to_csv` and `map`."""
        if not pyarrow.types.is_nested(self.dtype.pyarrow_dtype):
            return super().to_numpy(dtype, copy, na_value)
        values = numpy.fromiter(self, object, len(self))
        if na_value is not no_default:
            values[self.isna()] = na_value
        return numpy.asarray(values, dtype)


make_array_nonempty.register(_ObjectsDtype, make_array_nonempty.dispatch(pandas.ArrowDtype))


def dtype_for(arrow_type: Any) -> Any:
    """NumPy's types would turn integers into floats wherever one is missing. Strings get Dask's own type."""
    if arrow_type in (pyarrow.string(), pyarrow.large_string()):
        return pandas.StringDtype("pyarrow")
    return (pandas.ArrowDtype if pyarrow.types.is_primitive(arrow_type) else _ObjectsDtype)(arrow_type)


def _as_text(value: Any) -> str:
    """A value of a type that JSON lacks, such as a date, a decimal or a UUID."""
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return value.decode() if isinstance(value, bytes) else str(value)


class _JsonPartition(pandas.DataFrame):  # type: ignore[misc]
    def to_json(self, file: Any, force_ascii: bool = True, **options: Any) -> None:
        """pandas would also write a blank line for a partition without rows."""
        if options != {"orient": "records", "lines": True}:
            super().to_json(file, force_ascii=force_ascii, **options)
        else:
            encoder = json.JSONEncoder(ensure_ascii=force_ascii, separators=(",", ":"), default=_as_text)
            file.writelines(encoder.encode(record) + "\n" for record in self.to_dict("records"))


class Records(dask.dataframe.DataFrame):  # type: ignore[misc]
    """The result of `filter`. Operations on it give Dask's plain dataframes."""

    def to_json(self, filename: Any, *arguments: Any, **options: Any) -> Any:
        partitions = self.map_partitions(_JsonPartition, meta=self._meta, enforce_metadata=False)
        return dask.dataframe.to_json(partitions, filename, *arguments, **options)

    def to_parquet(self, path: Any, **options: Any) -> Any:
        """Dask's own error names no column, and `schema=None` would give each partition its own types."""
        objects = [name for name, dtype in self.dtypes.items() if dtype == numpy.dtype(object)]
        if objects and isinstance(options.get("schema"), str | None):
            raise ValueError(f"no Parquet type holds the values of the columns {objects}: they have mixed "
                             "types, huge integers, lone surrogates, only empty objects, or too many keys or "
                             "levels; drop or convert those columns, or use to_json")
        return super().to_parquet(path, **options)
