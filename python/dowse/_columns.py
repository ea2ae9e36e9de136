"""Passes any library's column to the extension module, and returns the results in a column of that kind.

This module imports none of those libraries. A caller who has one of their objects has imported it already.
"""
import sys
from collections.abc import Sequence
from enum import IntEnum
from typing import Any, NamedTuple

from . import _core
from ._options import is_instance, is_text, refuse_table


class Operation(IntEnum):
    CONTAINS = 0
    COUNT = 1
    MATCHES = 2
    REPLACE = 3
    EXTRACT = 4
    COUNT_BY_PATTERN = 5


class Search(NamedTuple):
    core: _core.Finder
    operation: Operation
    replacements: Any  # A sequence, or a function of a row and its matches.
    threads: int

    def on_objects(self, texts: Any) -> Any:
        """Searches an iterable of Python's own texts, and returns lists."""
        return self.on(tuple(texts))

    def on(self, source: Any, wants_arrow: bool = True) -> Any:
        """Searches what `as_source` gives. `_core.Finder.each` describes the result."""
        missing = getattr(sys.modules.get("pandas"), "NA", None)
        return self.core.each(source, self.operation, self.replacements, self.threads, missing, wants_arrow)


def as_source(texts: Any) -> Any:
    """A column's rows as the extension module reads them: as a tuple, or as an Arrow array or stream."""
    if isinstance(texts, (list, tuple)):
        return tuple(texts)
    if is_instance(texts, "numpy", "ndarray"):
        return tuple(texts.ravel().tolist())
    if is_instance(texts, "pandas", "Series", "Index"):
        is_arrow = is_instance(texts.dtype, "pandas", "ArrowDtype") or (
            is_instance(texts.dtype, "pandas", "StringDtype") and texts.dtype.storage != "python")
        return texts.array.__arrow_array__() if is_arrow else tuple(texts.tolist())
    if is_instance(texts, "polars", "Series"):
        is_objects = texts.dtype == sys.modules["polars"].Object  # Polars would export objects as pointers.
        return type(texts)(texts.name, texts.to_list()) if is_objects else texts
    refuse_table(texts, "texts")
    if hasattr(texts, "keys"):
        raise TypeError(f"the texts must be a list or a column, not a {type(texts).__name__}: "
                        "give its .values() or its .keys()")
    if hasattr(texts, "__arrow_c_array__") or hasattr(texts, "__arrow_c_stream__"):
        return texts
    if is_text(texts):
        raise TypeError(f"texts must be a list or a column of them, not one {type(texts).__name__}")
    return tuple(texts)


def object_array(results: Sequence[Any]) -> Any:
    """Unlike `numpy.array`, this leaves lists as they are."""
    return sys.modules["numpy"].fromiter(results, dtype=object, count=len(results))


def _search_numpy(search: Search, texts: Any) -> Any:
    numpy = sys.modules["numpy"]
    rows = as_source(texts)
    results = search.on(rows)
    if search.operation == Operation.REPLACE and texts.dtype.kind in "OT":
        results = [row if result is None else result for row, result in zip(rows, results)]
    if search.operation == Operation.REPLACE and texts.dtype.kind == "T":
        return numpy.array(results, texts.dtype).reshape(texts.shape)
    plain_type = (bool, numpy.int64, object, texts.dtype.kind)[search.operation]
    if plain_type in (object, "O") or None in results:
        return object_array(results).reshape(texts.shape)
    return numpy.array(results, plain_type if results or search.operation < Operation.MATCHES else texts.dtype
                       ).reshape(texts.shape)


def _search_pyarrow(search: Search, texts: Any) -> Any:
    pyarrow = sys.modules["pyarrow"]
    results = pyarrow.array(search.on(texts))
    if search.operation == Operation.REPLACE and str(texts.type).endswith("_view"):
        results = results.cast(texts.type)
    return pyarrow.chunked_array([results]) if isinstance(texts, pyarrow.ChunkedArray) else results


def _is_pandas_str(dtype: Any) -> bool:
    """Whether `dtype` is pandas' own `str`, or categories of it, where a missing row contains nothing."""
    if is_instance(dtype, "pandas", "CategoricalDtype"):
        dtype = dtype.categories.dtype
    return is_instance(dtype, "pandas", "StringDtype") and dtype.na_value is not sys.modules["pandas"].NA


def _pandas_values(search: Search, texts: Any) -> Any:
    pandas = sys.modules["pandas"]
    operation = search.operation
    if is_instance(texts.dtype, "pandas", "ArrowDtype"):
        return pandas.arrays.ArrowExtensionArray(_search_pyarrow(search, texts.array.__arrow_array__()))
    is_string = isinstance(texts.dtype, pandas.StringDtype)
    if is_string and texts.dtype.storage != "python" and operation != Operation.MATCHES:
        results = _search_pyarrow(search, texts.array.__arrow_array__())
        if operation == Operation.REPLACE:
            return texts.dtype.__from_arrow__(results)
        if results.null_count == 0:
            return results.to_numpy().copy()
        return (pandas.BooleanDtype(), pandas.Int64Dtype())[operation].__from_arrow__(results)
    results = search.on_objects(texts.tolist())
    if operation <= Operation.COUNT:
        if None in results:
            return pandas.array(results, ("boolean", "Int64")[operation])
        return sys.modules["numpy"].array(results, (bool, "int64")[operation])
    return pandas.array(
        results, texts.dtype) if is_string and operation == Operation.REPLACE else object_array(results)


def search_each(search: Search, texts: Any) -> Any:
    if isinstance(texts, (list, tuple)):
        return search.on_objects(texts)
    if is_instance(texts, "numpy", "ndarray"):
        return _search_numpy(search, texts)
    if is_instance(texts, "pandas", "Series", "Index"):
        values = _pandas_values(search, texts)
        if search.operation == Operation.CONTAINS and values.dtype != bool and _is_pandas_str(texts.dtype):
            values = values.to_numpy(bool, na_value=False)
        index = getattr(texts, "index", texts)
        return sys.modules["pandas"].Series(values, index=index, name=texts.name, dtype=values.dtype)
    if is_instance(texts, "polars", "Series"):
        return type(texts)(search.on(as_source(texts))).alias(texts.name)
    if is_instance(texts, "pyarrow", "Array", "ChunkedArray"):
        return _search_pyarrow(search, texts)
    return search.on(as_source(texts))
