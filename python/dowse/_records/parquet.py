"""The rows of Parquet files: their survey, which reads only the footers, and their selection."""
import contextlib
from collections.abc import Iterator
from functools import partial
from itertools import accumulate, groupby
from typing import Any, NamedTuple
from urllib.parse import unquote

import dask
import numpy
import pyarrow
import pyarrow.compute
import pyarrow.parquet
from fsspec.implementations.memory import MemoryFileSystem

from .._parts import File
from .._secrets import hiding_secrets
from .exact import dtype_for
from .fields import Content, FieldsSeen, Selection, check_fields, first_keys
from .frames import dataframe

_NULL_FOLDER = "__HIVE_DEFAULT_PARTITION__"
_UNNAMED = (None, "__null_dask_index__")  # The names that pandas and Dask record for an index without one.
_VIEWS = {pyarrow.string_view(): pyarrow.large_string(), pyarrow.binary_view(): pyarrow.large_binary()}
_TEXT_TYPES = (pyarrow.string(), pyarrow.binary(), *_VIEWS, *_VIEWS.values())


class _RowGroups(NamedTuple):
    file: File
    indices: list[int]
    first_row: int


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


@contextlib.contextmanager
def _opened(file: File) -> Iterator[Any]:
    if file.is_member():
        raise OSError(f"{file.name}: Parquet cannot be read inside an archive; unpack it first")
    in_memory = isinstance(file.system, MemoryFileSystem)  # All readers of such a file share one position.
    with hiding_secrets(file.url, file.name), (pyarrow.BufferReader(file.system.cat_file(file.path))
                                               if in_memory else file.system.open(file.path, "rb")) as stream:
        try:
            yield pyarrow.parquet.ParquetFile(stream)
        except (pyarrow.ArrowInvalid, OSError) as error:
            raise OSError(f"{file.name}: the Parquet data cannot be read: {error}") from error


def _with_index(table: Any, first_row: int, file_rows: int) -> Any:
    """Makes columns of an index that pandas stored, as `reset_index` does, unless it only numbers rows."""
    metadata = table.schema.pandas_metadata or {}
    levels = metadata.get("index_columns", [])
    unnamed = [column.get("field_name") for column in metadata.get("columns", [])
               if column["name"] in _UNNAMED]
    for depth, level in enumerate(levels):
        if isinstance(level, dict):  # Of a `RangeIndex`, only the bounds are stored.
            numbers = range(level["start"], level["stop"], level["step"])
            if level["name"] not in (*_UNNAMED, *table.column_names) and len(numbers) == file_rows:
                table = table.append_column(str(level["name"]),
                                            pyarrow.array(numbers[first_row:][:len(table)], "int64"))
        elif level in unnamed and level in table.column_names:
            name = "index" if len(levels) == 1 else f"level_{depth}"
            if len(levels) == 1 and pyarrow.types.is_integer(table[level].type):
                table = table.drop_columns(level)
            elif name not in table.column_names:
                table = table.rename_columns({level: name})
    return table


def _table(reader: Any, part: _RowGroups) -> Any:
    """The part's rows, with the columns of its index and of folders such as id=007, which stay strings."""
    table = _with_index(reader.read_row_groups(part.indices, use_threads=False), part.first_row,
                        reader.metadata.num_rows)
    folders = (folder.partition("=") for folder in part.file.name.split("/")[:-1] if "=" in folder)
    for name, value in {unquote(name): value for name, _, value in folders}.items():
        if name not in table.column_names:
            text = pyarrow.scalar(None if value == _NULL_FOLDER else unquote(value), "string")
            table = table.append_column(name, pyarrow.repeat(text, len(table)))
    # Arrow cannot select rows of views.
    return pyarrow.table([column.cast(_VIEWS.get(column.type, column.type)) for column in table.columns],
                         table.column_names)


def _selected(part: _RowGroups, selection: Selection, schema: Any) -> Any:
    with _opened(part.file) as reader:
        table = _table(reader, part)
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


def _survey(file: File, range_size: int) -> tuple[Any, list[_RowGroups]]:
    """The file's schema and its parts. A part has the row groups that begin in one range of unpacked bytes.
    A file without rows has no parts."""
    with _opened(file) as reader:
        schema = _table(reader, _RowGroups(file, [], 0)).schema
        groups = [reader.metadata.row_group(index) for index in range(reader.num_row_groups)]
    offsets: list[int] = list(accumulate((group.total_byte_size for group in groups), initial=0))
    first_rows = list(accumulate((group.num_rows for group in groups), initial=0))
    with_rows = (index for index, group in enumerate(groups) if group.num_rows)
    runs = (list(run) for _, run in groupby(with_rows, lambda index: offsets[index] // range_size))
    return schema, [_RowGroups(file, run, first_rows[run[0]]) for run in runs]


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


def of_parquet(files: list[File], selection: Selection, range_size: int) -> Any:
    surveys = dask.compute(*(dask.delayed(partial(_survey, file, range_size))() for file in files))
    parts = [part for _, some in surveys for part in some] or [_RowGroups(files[0], [], 0)]
    schemas = {some[0].file.name: schema for schema, some in surveys if some}
    schemas = schemas or {files[0].name: surveys[0][0]}
    check_fields(selection.fields, [
        FieldsSeen(name, [_content(schema, field) for field in selection.fields], schema.names)
        for name, schema in schemas.items()])
    schema = _common_schema(schemas)
    meta = schema.empty_table().to_pandas(types_mapper=dtype_for)
    return dataframe(_selected, parts, selection, schema, meta)
