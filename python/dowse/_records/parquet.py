"""The rows of Parquet files, on Dask's reader.

Given files that differ, that reader takes the columns of the first and drops the others. So each run of files
with one schema is read by itself, and its rows then get the columns of all files. The reader would also guess
the types of folders such as id=007, so their columns are added here, as strings.
"""
import glob
from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple
from urllib.parse import unquote

import dask
import dask.dataframe
import numpy
import pyarrow
import pyarrow.compute
import pyarrow.parquet

from .._listing import is_web
from .._parts import File
from .._secrets import hiding_secrets
from .exact import dtype_for
from .fields import Content, FieldsSeen, Selection, check_fields, first_keys
from .frames import dataframe

_NULL_FOLDER = "__HIVE_DEFAULT_PARTITION__"
_UNNAMED_INDEX = ("__index_level_0__", "__null_dask_index__")  # The names that pandas and Dask give it.
_VIEWS = {pyarrow.string_view(): pyarrow.large_string(), pyarrow.binary_view(): pyarrow.large_binary()}
_TEXT_TYPES = (pyarrow.string(), pyarrow.binary(), *_VIEWS, *_VIEWS.values())

# The columns that a file does not store: those of its folders, and a named `pandas.RangeIndex`.
AddedColumns = dict[str, str | range | None]


class _Layout(NamedTuple):
    """Files whose layouts are equal can be read together."""
    schema: Any
    added: AddedColumns
    has_unnamed_index: bool  # Whether pandas stored an index that has no name, and is not just row numbers.


def _values(values: Any, rows: Any, name: str | None) -> Iterator[tuple[Any, Any]]:
    """Yields each array at the field `name` of `values`, with the row that each of its items belongs to."""
    kind = values.type
    if isinstance(kind, pyarrow.BaseExtensionType):
        yield from _values(values.storage, rows, name)
    elif pyarrow.types.is_dictionary(kind):
        yield from _values(values.dictionary_decode(), rows, name)
    elif pyarrow.types.is_map(kind):  # A map is a list of structs with the keys `key` and `value`.
        entry = pyarrow.struct([kind.key_field.with_name("key"), kind.item_field.with_name("value")])
        yield from _values(values.cast(pyarrow.list_(entry)), rows, name)
    elif hasattr(kind, "value_type"):  # Every other type that has this attribute is a kind of list.
        lengths = pyarrow.compute.list_value_length(values).fill_null(0).to_numpy()
        yield from _values(values.flatten(), numpy.repeat(rows, lengths), name)
    elif name is None:
        yield values, rows
    elif pyarrow.types.is_struct(kind):
        children = dict(zip((field.name for field in kind), values.flatten()))
        for key, rest in first_keys(name):
            if key in children:
                yield from _values(children[key], rows, rest)


def _content(schema: Any, name: str) -> Content:
    arrays = _values(pyarrow.nulls(0, pyarrow.struct(schema)), numpy.arange(0), name)
    return max((Content.TEXT if values.type in _TEXT_TYPES else
                Content.EMPTY if pyarrow.types.is_null(values.type) else Content.OTHER
                for values, _ in arrays), default=Content.ABSENT)


def _table(frame: Any, layout: _Layout) -> Any:
    """The columns of a partition that Dask has read, and then the added ones."""
    frame = frame if frame.index.dtype.kind == "i" else frame.reset_index()
    table = pyarrow.Table.from_pandas(frame, preserve_index=False, nthreads=1)
    # Arrow cannot select rows of views.
    columns = {name: column.cast(_VIEWS.get(column.type, column.type))
               for name, column in zip(table.column_names, table.columns)}
    # Dask gives only the storage of a type such as UUID.
    columns |= {field.name: columns[field.name].cast(field.type) for field in layout.schema
                if isinstance(field.type, pyarrow.BaseExtensionType) and field.name in columns}
    for name, value in layout.added.items():
        columns.setdefault(name, pyarrow.array(value[:len(table)], "int64") if isinstance(value, range)
                           else pyarrow.repeat(pyarrow.scalar(value, "string"), len(table)))
    return pyarrow.table(columns)


def _selected(layout: _Layout, frame: Any, selection: Selection, schema: Any) -> Any:
    table = _table(frame, layout)
    matched = numpy.zeros(len(table), bool)
    begin = 0
    for batch in table.to_batches():
        records, rows = batch.to_struct_array(), numpy.arange(begin, begin + len(batch))
        begin += len(batch)
        for values, owners in (each for name in selection.fields for each in _values(records, rows, name)):
            if values.type in _TEXT_TYPES:
                found = selection.has_match(values.cast(pyarrow.large_binary())).fill_null(False)
                matched[owners[found.to_numpy(zero_copy_only=False)]] = True
    table = table.filter(matched != selection.invert)
    columns = [table[field.name].cast(field.type) if field.name in table.column_names
               else pyarrow.nulls(len(table), field.type) for field in schema]
    return pyarrow.table(columns, schema.names).to_pandas(types_mapper=dtype_for)


def _footer(file: File) -> Any:
    if file.is_member():
        raise OSError(f"{file.name}: Parquet cannot be read inside an archive; unpack it first")
    with hiding_secrets(file.url, file.name), file.system.open(file.path, "rb") as stream:
        try:
            return pyarrow.parquet.ParquetFile(stream)
        except (pyarrow.ArrowInvalid, OSError) as error:
            raise OSError(f"{file.name}: the Parquet data cannot be read: {error}") from error


def _layout(file: File) -> tuple[_Layout, int]:
    """The file's layout, and its number of rows."""
    footer = _footer(file)
    schema, size = footer.schema_arrow, footer.metadata.num_rows
    folders = (folder.partition("=") for folder in file.name.split("/")[:-1] if "=" in folder)
    added: AddedColumns = {unquote(name): None if value == _NULL_FOLDER else unquote(value)
                           for name, _, value in folders}
    levels = (schema.pandas_metadata or {}).get("index_columns", [])
    if len(levels) > 1 and any(str(level).startswith("__index_level_") for level in levels):
        raise ValueError(f"{file.name}: Dask reads a MultiIndex only if each level has its own name; "
                         "write the file again after reset_index()")
    for index in levels:
        if isinstance(index, dict) and index["name"] is not None:
            if len(numbers := range(index["start"], index["stop"], index["step"])) == size:
                added[str(index["name"])] = numbers
    has_unnamed_index = any(field.name in _UNNAMED_INDEX and not pyarrow.types.is_integer(field.type)
                            for field in schema)
    return _Layout(schema, added, has_unnamed_index), size


def _read(files: list[File], layout: _Layout, range_size: int | None) -> Any:
    """Dask's dataframe of files with one layout, on one file system. A named index becomes a column."""
    system = files[0].system
    # Dask takes every path for a glob, and would pass over a file called a[1].parquet.
    paths = [file.path if is_web(system) else glob.escape(file.path) for file in files]
    may_cut = range_size and not any(isinstance(value, range) for value in layout.added.values())
    with hiding_secrets(files[0].url, files[0].name):
        return dask.dataframe.read_parquet(
            paths, filesystem=system, dtype_backend="pyarrow", dataset={"partitioning": None},
            index=None if layout.has_unnamed_index else False, ignore_metadata_file=True,
            parquet_file_extension=None, blocksize=range_size,
            split_row_groups="adaptive" if may_cut else False)


def _common_schema(schemas: dict[str, Any]) -> Any:
    """The columns of all files, which `schemas` has by name, in types that hold the values of each."""
    def is_categorical(field: Any) -> bool:
        return bool(pyarrow.types.is_dictionary(field.type))

    # Arrow does not unify a categorical column with a plain one.
    plain = {field.name for schema in schemas.values() for field in schema if not is_categorical(field)}
    common = pyarrow.schema([])
    for name, schema in schemas.items():
        fields = [field.with_type(field.type.value_type) if is_categorical(field) and field.name in plain
                  else field for field in schema]
        try:
            common = pyarrow.unify_schemas([common, pyarrow.schema(fields)], promote_options="permissive")
        except (pyarrow.ArrowInvalid, pyarrow.ArrowTypeError) as error:
            raise ValueError(f"{name}: its columns do not fit those of earlier files: {error}") from None
    return common


def of_parquet(files: list[File], selection: Selection, range_size: int | None) -> Any:
    surveys = list(zip(files, dask.compute(*(dask.delayed(partial(_layout, file))() for file in files))))
    with_rows = [(file, layout) for file, (layout, size) in surveys if size] or [(files[0], surveys[0][1][0])]
    frames = []
    for (_, layout), pairs in groupby(with_rows, lambda pair: (pair[0].url, pair[1])):
        run = [file for file, _ in pairs]
        frames.append((run[0].name, _read(run, layout, range_size), layout))
    schemas = {name: _table(frame._meta, layout).schema for name, frame, layout in frames}
    check_fields(selection.fields, [
        FieldsSeen(name, [_content(schema, field) for field in selection.fields], schema.names)
        for name, schema in schemas.items()])
    schema = _common_schema(schemas)
    shared = [dask.delayed(each, traverse=False) for each in (selection, schema)]
    partitions = [dask.delayed(partial(_selected, layout))(partition, *shared)
                  for _, frame, layout in frames for partition in frame.to_delayed()]
    return dataframe(partitions, schema.empty_table().to_pandas(types_mapper=dtype_for))
