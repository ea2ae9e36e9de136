"""`extract` and `count_by_pattern`, whose results have a row for each match or pattern, not for each text.

Like `_columns`, this module imports no library of dataframes.
"""
import sys
from collections.abc import Callable
from datetime import date, time, timedelta
from enum import Enum
from functools import partial
from math import isnan
from numbers import Number
from typing import Any

from ._columns import Search, as_source, object_array
from ._match import ExtractedMatch, LabelledMatch
from ._options import is_instance

# A library is asked to find a type only for labels of these kinds, or for labels that are all lists or dicts.
_SCALARS = (str, bytes, Number, date, time, timedelta)


def _is_missing(label: Any) -> bool:
    """Whether a label is what pandas gives for an empty cell."""
    if isinstance(label, float):
        return isnan(label)
    return label is getattr(sys.modules.get("pandas"), "NA", None)


def _plain(label: Any) -> Any:
    """Python's own form of a NumPy integer or bool, which compares exactly."""
    return label.item() if is_instance(label, "numpy", "integer", "bool_") else label


class LabelColumns:
    """A finder's labels as a column of each library, which is made when it is first needed.

    A column has the library's own type if that holds every label unchanged, and otherwise holds objects.
    """

    def __init__(self, labels: tuple[Any, ...]) -> None:
        self.labels = labels
        self._columns: dict[str, Any] = {}

    def column(self, library: str) -> Any:
        if library not in self._columns:
            make = {"pandas": self._for_pandas, "polars": self._for_polars, "pyarrow": self._for_pyarrow}
            self._columns[library] = make[library](sys.modules[library])
        return self._columns[library]

    def _typed(self, infer: Callable[[list[Any]], Any], to_list: Callable[[Any], Any]) -> Any:
        """The column that `infer` makes, or None if it would change a label, as from 1 to "1"."""
        labels = list(self.labels)
        # Testing each label takes longer than building the finder, and the commonest kinds need no test.
        if not set(map(type, labels)) <= {str, int, type(None)}:
            labels = [None if _is_missing(label) else _plain(label) for label in labels]
        kinds = set(map(type, labels)) - {type(None)}
        if any(issubclass(kind, Enum) for kind in kinds):
            return None
        if kinds not in ({list}, {dict}) and not all(issubclass(kind, _SCALARS) for kind in kinds):
            return None
        try:
            column = infer(labels)
            is_unchanged = kinds == {str} or all(
                old is None or old == new for old, new in zip(labels, to_list(column), strict=True))
        except Exception:  # Each library has its own errors for values that do not fit one type.
            return None
        return column if is_unchanged else None

    def _for_pandas(self, pandas: Any) -> Any:
        def infer(labels: list[Any]) -> Any:
            series = pandas.Series(labels)
            # A series would hold integers as floats if one is missing, where an array has a nullable type.
            has_gaps = series.dtype.kind in "fO" and any(label is None for label in labels)
            is_whole = has_gaps and all(label is None or isinstance(label, int) for label in labels)
            return pandas.Series(pandas.array(labels)) if is_whole else series

        typed = self._typed(infer, pandas.Series.tolist)
        return pandas.Series(object_array(self.labels), dtype=object) if typed is None else typed

    def _for_polars(self, polars: Any) -> Any:
        typed = self._typed(partial(polars.Series, "label", strict=False), polars.Series.to_list)
        # Polars goes by the first value even for objects, and would turn an enumeration into its values.
        return polars.Series("label", [object(), *self.labels], polars.Object)[1:] if typed is None else typed

    def _for_pyarrow(self, pyarrow: Any) -> Any:
        typed = self._typed(pyarrow.array, lambda array: array.to_pylist())
        if typed is None:
            kinds = ", ".join(sorted({type(label).__name__ for label in self.labels}))
            raise TypeError(f"no Arrow type holds these labels ({kinds}) unchanged: "
                            "give labels of one plain type, or extract from texts.to_pylist()")
        return typed


def _pandas_frame(search: Search, texts: Any, labels: LabelColumns | None) -> Any:
    pandas, numpy = sys.modules["pandas"], sys.modules["numpy"]
    source = as_source(texts)
    if isinstance(source, tuple):
        fields = dict(zip(ExtractedMatch._fields, search.on(source)))
        dtype = texts.dtype.categories.dtype if texts.dtype.name == "category" else texts.dtype
        found = pandas.Series(fields["text"], dtype=dtype if isinstance(dtype, pandas.StringDtype) else "O")
        columns = {name: found if name == "text" else numpy.array(values, "int64")
                   for name, values in fields.items()}
    else:
        table = sys.modules["pyarrow"].table(search.on(source))
        if isinstance(texts.dtype, pandas.StringDtype):
            columns = {name: texts.dtype.__from_arrow__(values) if name == "text" else values.to_numpy()
                       for name, values in zip(table.column_names, table.columns)}
        else:
            columns = dict(zip(table.column_names, map(pandas.arrays.ArrowExtensionArray, table.columns)))
    # The index comes last, since pandas cannot align columns on one that has duplicates.
    frame = pandas.DataFrame(columns)
    if labels:
        taken = labels.column("pandas").take(frame["pattern"].to_numpy("int64"))
        frame["label"] = taken.set_axis(frame.index)
    frame.index = getattr(texts, "index", texts).take(frame["row"].to_numpy("int64"))
    return frame


def extract(search: Search, texts: Any, labels: LabelColumns | None) -> Any:
    if is_instance(texts, "pandas", "Series", "Index"):
        return _pandas_frame(search, texts, labels)
    source = as_source(texts)
    if is_instance(texts, "polars", "Series"):
        frame = sys.modules["polars"].Series(search.on(source)).struct.unnest()
        return frame.hstack([labels.column("polars").gather(frame["pattern"])]) if labels else frame
    if is_instance(texts, "pyarrow", "Array", "ChunkedArray"):
        table = sys.modules["pyarrow"].table(search.on(source))
        if labels:
            return table.append_column("label", labels.column("pyarrow").take(table["pattern"]))
        return table
    fields = search.on(source, wants_arrow=False)
    if labels:
        fields += (map(labels.labels.__getitem__, fields[-1]),)
    return list(map(partial(tuple.__new__, LabelledMatch if labels else ExtractedMatch), zip(*fields)))


def count_by_pattern(search: Search, texts: Any, patterns: tuple[Any, ...]) -> Any:
    counts = search.on(as_source(texts))
    if is_instance(texts, "numpy", "ndarray"):
        return sys.modules["numpy"].array(counts, "int64")
    if is_instance(texts, "pandas", "Series", "Index"):
        pandas = sys.modules["pandas"]
        return pandas.Series(counts, pandas.Index(patterns, object, name="pattern"), "int64", "count")
    if is_instance(texts, "polars", "Series"):
        return sys.modules["polars"].Series("count", counts, sys.modules["polars"].Int64)
    if is_instance(texts, "pyarrow", "Array", "ChunkedArray"):
        return sys.modules["pyarrow"].array(counts, "int64")
    return counts
