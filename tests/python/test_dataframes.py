"""Columns of NumPy, pandas, Polars and pyarrow give the results of a list, as their own kind."""
import gc

import dask.dataframe
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.feather
import pyarrow.orc
import pyarrow.parquet
import pytest

import dowse
import dowse.dask

ROWS = ["an owl", None, "", "ёж and a long-eared OWL, owl", "owls", "𝔸 ёж", None, "wren"] * 3
CALLS = {"contains_each": (), "count_each": (), "matches_each": (), "replace_each": ("Eule",)}
BYTES_TYPES = [pa.binary(), pa.large_binary(), pa.binary_view()]
ARROW_TYPES = [pa.string(), pa.large_string(), pa.string_view(), *BYTES_TYPES]


def encoded(values, as_bytes=True):
    return [value.encode() if as_bytes and value is not None else value for value in values]


def plain(value):
    """A result as a list would have it."""
    if isinstance(value, (list, np.ndarray)):
        return [plain(each) for each in value]
    if isinstance(value, dict):
        return value["begin"], value["end"], value["pattern"]
    return None if value is pd.NA or value != value else value


def results(column, rows, to_list, missing_contains=None):
    """Checks each call on the column, and gives its results."""
    as_bytes = any(isinstance(row, bytes) for row in rows)
    finder = dowse.Finder.any_of(encoded(["owl", "ёж"], as_bytes), ignore_case=True, whole_words=True)
    found = []
    for name, arguments in CALLS.items():
        call, arguments = getattr(finder, name), encoded(arguments, as_bytes)
        found.append(call(column, *arguments))
        assert isinstance(found[-1], pa.Array if isinstance(column, pa.Array) else type(column))
        missing = missing_contains if name == "contains_each" else None
        assert plain(to_list(found[-1])) == [missing if each is None else each
                                             for each in call(rows, *arguments)]
    return found


@pytest.mark.parametrize("kind", ARROW_TYPES, ids=str)
def test_pyarrow(kind):
    rows = encoded(ROWS, kind in BYTES_TYPES)
    whole = pa.array(rows, kind)
    for column in whole, whole[3:], whole[9:20], pa.chunked_array(
            [whole[:5], whole[:0], whole[13:], whole[1:2]]):
        found = results(column, column.to_pylist(), lambda result: result.to_pylist())
        assert [found[n].type for n in (0, 1, 3)] == [pa.bool_(), pa.int64(), kind]
        for result in found:
            result.validate(full=True)


@pytest.mark.parametrize("column", [
    *(pa.array(ROWS).dictionary_encode().cast(pa.dictionary(index, pa.string()))[2:]
      for index in (pa.int8(), pa.uint16(), pa.int32(), pa.int64())),
    pa.array(ROWS).dictionary_encode(null_encoding="encode"), pa.array([b"owl", None, b"jay"], pa.binary(3)),
    pa.chunked_array([pa.array(ROWS[:4]).dictionary_encode(), pa.array(ROWS[4:]).dictionary_encode()]),
    pa.array([], pa.string()), pa.chunked_array([], pa.string()), pa.array([None, None]), pa.array(["", ""]),
    pa.array(ROWS * 2000)], ids=lambda column: str(column.type))
def test_other_arrow_layouts(column):
    results(column, column.to_pylist(), lambda result: result.to_pylist())


@pytest.mark.parametrize("kind", [pl.String, pl.Binary, pl.Categorical,
                         pl.Enum(sorted(set(ROWS) - {None}))], ids=str)
def test_polars(kind):
    whole = pl.Series("text", encoded(ROWS, kind == pl.Binary), kind)
    for column in whole, whole[3:11], pl.concat([whole[5:], whole[:4]], rechunk=False):
        found = results(column, column.to_list(), pl.Series.to_list)
        assert [(result.name, result.dtype)
                for result in found[:2]] == [("text", pl.Boolean), ("text", pl.Int64)]


@pytest.mark.parametrize("kind", [object, "str", "string[python]", "string[pyarrow]", "category",
                                  pd.ArrowDtype(pa.string())], ids=str)
@pytest.mark.parametrize("rows", [ROWS, [row for row in ROWS if row], []],
                         ids=["some missing", "none missing", "empty"])
def test_pandas(kind, rows):
    column = pd.Series(rows, dtype=kind, name="text", index=range(2 * len(rows), 0, -2))
    found = results(column, rows, pd.Series.tolist, False if kind in ("str", "category") else None)
    assert all(result.index.equals(column.index) and result.name == "text" for result in found)
    assert len(column[found[0]]) == found[0].sum()
    assert kind == "category" or found[3].dtype == column.dtype


@pytest.mark.parametrize("kind, categories", [
    *((kind, categories) for categories in (False, True)
      for kind in ("str", pd.StringDtype("python", np.nan), "string[python]", "string[pyarrow]")),
    (pd.ArrowDtype(pa.string()), False)], ids=str)
def test_a_mask_selects_the_rows_that_str_contains_does(kind, categories):
    column = pd.Series(ROWS, dtype=kind).astype("category" if categories else kind)
    ours, theirs = dowse.Finder("owl").contains_each(column), column.str.contains("owl", regex=False)
    pd.testing.assert_series_equal(ours, theirs)
    pd.testing.assert_series_equal(column[~ours], column[~theirs])


@pytest.mark.parametrize("kind, rows", [
    (object, ROWS), (np.dtypes.StringDType(na_object=None), ROWS), (np.dtypes.StringDType(), ROWS[2:6]),
    ("U", ROWS[2:6]), ("S", encoded(ROWS[2:6])), ("U", [])], ids=lambda value: str(value)[:20])
def test_numpy(kind, rows):
    column = np.array(rows, kind)
    found = results(column, rows, np.ndarray.tolist)
    assert found[3].dtype.kind == column.dtype.kind
    assert None in rows or (found[0].dtype, found[1].dtype) == (bool, np.int64)
    finder = dowse.Finder(b"owl" if kind == "S" else "owl")
    square = column.reshape(2, len(rows) // 2)
    assert finder.count_each(square.T).tolist() == finder.count_each(square).T.tolist()


def test_any_arrow_producer_gets_a_result_that_outlives_it_and_can_be_read_twice():
    class Producer:
        def __arrow_c_stream__(self, requested_schema=None):
            return pa.chunked_array([["owl"], [None, "x"]]).__arrow_c_stream__()

    result = dowse.Finder("owl").matches_each(Producer())
    first, second = pa.array(result).flatten().field("end"), pl.Series(result)
    del result
    gc.collect()
    assert first.to_pylist() == [3] and second.list.len().to_list() == [1, None, 0]


def test_arrow_memory_is_neither_copied_nor_kept():
    column = pa.array(["owl"] * 100_000)
    before = pa.total_allocated_bytes()
    result = dowse.Finder("owl").count_each(column)
    assert pa.total_allocated_bytes() - before < 4096
    del column
    assert pa.total_allocated_bytes() < before - 300_000 and len(result) == 100_000


@pytest.mark.parametrize("column, message", [
    (pa.array([1]), "row 0"), (pa.array([b"a"]), "row 0 must be a string"), (pl.Series([1.5]), "row 0"),
    (pd.Series(["a", 2]), "row 1"), (np.array([1, 2]), "row 0"), (pd.DataFrame({"a": ["a"]}), "one column"),
    (pl.DataFrame({"a": ["a"]}), "one column"), (pa.table({"a": ["a"]}), "one column")],
        ids=lambda value: type(value).__name__)
def test_a_wrong_column_is_named(column, message):
    with pytest.raises(TypeError, match=message):
        dowse.Finder("a").contains_each(column)


@pytest.mark.parametrize("make", [np.array, lambda items: np.array(items,
                         object), pd.Series, pl.Series, pa.array])
@pytest.mark.parametrize("as_bytes", [False, True])
@pytest.mark.parametrize("words", [["a", "b"], ["owl", "wren"]], ids=["letters", "words"])
def test_an_array_of_patterns_or_replacements_is_a_list(make, as_bytes, words, tmp_path):
    (tmp_path / "text").write_text(" ".join(words))
    text, swapped, *patterns = encoded([" ".join(words), " ".join(words[::-1]), *words], as_bytes)
    assert dowse.Finder.any_of(make(patterns)).replace(text, make(patterns[::-1])) == swapped
    assert dowse.dask.count(tmp_path / "text", make(patterns)) == 2
    with pytest.raises(TypeError):
        dowse.Finder(make(patterns))


@pytest.mark.parametrize("table", [
    *(make({"owl": ["a"]}) for make in (pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table, pa.record_batch)),
    dask.dataframe.from_pandas(pd.DataFrame({"owl": ["a"]}), npartitions=1)],
    ids=lambda table: type(table).__name__)
def test_a_table_is_not_taken_for_its_headings(table):
    finder = dowse.Finder("a")
    for call in (dowse.Finder.any_of, finder.count_each, lambda values: finder.replace("a", values),
                 lambda values: dowse.dask.count([], values)):
        with pytest.raises(TypeError, match="one column, not a table"):
            call(table)


@pytest.mark.parametrize("values", [
    *(np.array([[b"a", b"b"], [b"c", b"d"]], kind) for kind in ("S", "U", object)),
    pd.DataFrame({"old": [b"a", b"b"]}).to_records(), pd.Series([1, 2], dtype="Int64"),
    [np.float64("nan")] * 2],
    ids=["S", "U", "object", "records", "numbers", "nan"])
def test_rows_and_numbers_are_not_taken_for_their_bytes(values):
    for call in (dowse.Finder.any_of, lambda values: dowse.Finder.any_of([b"a", b"b"]).replace(b"a", values),
                 lambda values: dowse.dask.count([], values)):
        with pytest.raises(TypeError):
            call(values)


@pytest.mark.parametrize("kind", [object, "str", "category", pd.ArrowDtype(pa.string())], ids=str)
def test_a_labelled_series_of_replacements_must_be_in_the_order_of_the_patterns(kind):
    finder = dowse.Finder.any_of(["cat", "owl"])
    series = pd.Series(["jay", "dog"], index=pd.Index(["owl", "cat"], dtype=kind))
    with pytest.raises(TypeError, match=r"series.loc\[list\(finder.patterns\)\]"):
        finder.replace("cat owl", series)
    assert finder.replace("cat owl", series.loc[list(finder.patterns)]) == "dog jay"
    assert finder.replace("cat owl", series.set_axis([7, 3])) == "jay dog"


@pytest.mark.parametrize("write, name", [
    (pa.parquet.write_table, "Parquet"), (pa.orc.write_table, "ORC"), (pa.feather.write_feather, "Feather"),
    (lambda table, path: pl.from_arrow(table).write_ipc_stream(path), "Arrow"),
    (lambda table, path: pl.from_arrow(table).write_avro(path), "Avro")])
@pytest.mark.parametrize("rows", [0, 1000])
def test_dask_refuses_a_file_of_columns(write, name, rows, tmp_path):
    write(pa.table({"bird": pa.array(["owl"] * rows, pa.string())}), str(tmp_path / "birds"))
    for blocksize in None, 20:
        with pytest.raises(OSError, match=f"birds: it is .*{name}.*count_each.*raw=True"):
            dowse.dask.count(tmp_path, "owl", blocksize=blocksize)


@pytest.mark.parametrize("kind", ["U", "S", object])
def test_an_array_of_texts_is_not_one_text(kind):
    with pytest.raises(TypeError, match="one text"):
        dowse.Finder(b"owl").count(np.array(["owl", "wren"], kind))
