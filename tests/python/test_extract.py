"""`extract`, `count_by_pattern` and replacing functions give a list's results in each library's own types."""
import datetime
import enum

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from dowse import Finder, Pattern

ROWS = ["an owl", None, "", "ёж and a LONG-EARED OWL, owl", "owls", "𝔸 Ёж", None, "twelve bytes"] * 3
PATTERNS = [Pattern("owl", "bird"), Pattern("ёж", "mammal"), Pattern("OWL", "loud", ignore_case=False),
            "long-eared owl", Pattern("twelve bytes", ""), Pattern("none", "bird")]
FINDER = Finder.any_of(PATTERNS, mode="overlapping", ignore_case=True, whole_words=True)
FIELDS = ["row", "begin", "end", "text", "pattern", "label"]
SOME_ROWS = pytest.mark.parametrize("rows", [ROWS, ROWS * 3000, ["jay", None], []], ids=len)


def rows_of(table):
    if isinstance(table, pd.DataFrame):
        table = table.astype(object)
        return list(table.where(table.notna(), None).itertuples(index=False))
    return table.rows() if isinstance(table, pl.DataFrame) else list(zip(*table.to_pydict().values()))


@SOME_ROWS
@pytest.mark.parametrize("kind", [pl.String, pl.Categorical, pl.Object], ids=str)
def test_polars(kind, rows):
    column = pl.Series("note", rows, kind)
    table = FINDER.extract(column)
    assert table.rows() == FINDER.extract(rows)
    assert list(table.schema.items()) == [(name, pl.String if name in ("text", "label") else pl.Int64)
                                          for name in FIELDS]
    # Polars compares short views whole, so this holds only if their padding is clear.
    assert (table["text"] == pl.Series([match.text for match in FINDER.extract(rows)], dtype=pl.String)).all()
    counts = FINDER.count_by_pattern(column)
    assert (counts.to_list(), counts.dtype) == (FINDER.count_by_pattern(rows), pl.Int64)


@SOME_ROWS
@pytest.mark.parametrize("kind", [pa.string(), pa.large_string(), pa.string_view()], ids=str)
def test_pyarrow(kind, rows):
    whole = pa.array(rows, kind)
    for column in whole, pa.chunked_array([whole[9:], whole[:0], whole[1:4]]):
        table = FINDER.extract(column)
        table.validate(full=True)
        assert rows_of(table) == FINDER.extract(column.to_pylist())
        assert table.schema == pa.schema(zip(FIELDS, [*[pa.int64()] * 3, kind, pa.int64(), pa.string()]))
        assert FINDER.count_by_pattern(column) == pa.array(FINDER.count_by_pattern(column.to_pylist()))


@pytest.mark.parametrize("rows", [ROWS, ["jay", None], []], ids=len)
@pytest.mark.parametrize("kind", [object, "str", "string[python]", "string[pyarrow]", "category",
                                  pd.ArrowDtype(pa.string())], ids=str)
@pytest.mark.parametrize("index", [
    lambda size: [f"n{n % 2}" for n in range(size)],
    lambda size: pd.MultiIndex.from_arrays([[1] * size] * 2, names=["a", "b"])], ids=["duplicates", "levels"])
def test_pandas(kind, rows, index):
    column = pd.Series(rows, dtype=kind, index=index(len(rows)))
    table, wanted = FINDER.extract(column), FINDER.extract(rows)
    assert list(table.columns) == FIELDS and rows_of(table) == wanted
    pd.testing.assert_index_equal(table.index, column.index[[match.row for match in wanted]])
    assert table["text"].dtype == (column.dtype.categories if kind == "category" else column).dtype
    assert table["end"].dtype == ("int64[pyarrow]" if isinstance(kind, pd.ArrowDtype) else "int64")
    assert table["label"].dtype == pd.Series(["a"]).dtype
    table.iloc[:, 1] = 0  # The frame is the caller's to change.
    counts = FINDER.count_by_pattern(column)
    assert list(counts.items()) == list(zip(FINDER.patterns, FINDER.count_by_pattern(rows)))


def test_a_pandas_index_is_its_own_index():
    assert FINDER.extract(pd.Index(["jay", "an owl"])).index.tolist() == ["an owl"]


def test_numpy_and_other_arrow_producers_give_named_tuples():
    class Producer:
        def __arrow_c_stream__(self, requested_schema=None):
            return pa.chunked_array([ROWS], pa.string_view()).__arrow_c_stream__()

    square = np.array(ROWS, object).reshape(4, -1)
    assert repr(FINDER.extract(square)) == repr(FINDER.extract(Producer())) == repr(FINDER.extract(ROWS))
    assert FINDER.count_by_pattern(square).tolist() == FINDER.count_by_pattern(Producer())


@pytest.mark.parametrize("make", [pd.Series, pl.Series, pa.array])
def test_bytes_without_labels(make):
    table = Finder.any_of([b"\xff", b"\0" * 13]).extract(make([None, b"\xc3\xa9\xff" + b"\0" * 14]))
    assert rows_of(table) == [(1, 2, 3, b"\xff", 0), (1, 3, 16, b"\0" * 13, 1)]


class Kind(enum.Enum):
    BIRD = 1


PLAIN_LABELS = [[2**60 + 1, None], [1, 0.5], [True, None], [b"a", b"b"], [datetime.date(2000, 1, 1), None],
                [["a"], ["b", "c"]], [{"id": 1}, {"id": 2}], [np.int64(1), np.int64(2)],
                [np.int64(2**60 + 1), None], [np.bool_(True), np.bool_(False)]]
OTHER_LABELS = [[1, "a"], [(1, "a"), (2, "b")], [Kind.BIRD, None], [{"a": 1}, {"b": 2}], [2**200, 1],
                [2**60 + 1, 0.5], [len, object()], [[1], ["a"]], [Kind.BIRD] * 2, [Pattern("a")] * 2,
                list(enum.IntEnum("Rank", "LOW HIGH"))]


@pytest.mark.parametrize("labels", PLAIN_LABELS + OTHER_LABELS, ids=lambda labels: str(labels)[:12])
@pytest.mark.parametrize("make", [pd.Series, pl.Series, pa.array])
def test_labels_of_any_type_come_back_unchanged(make, labels):
    finder = Finder.any_of(dict(zip("ab", labels)))
    is_plain = any(labels is each for each in PLAIN_LABELS)
    if make is pa.array and not is_plain:
        with pytest.raises(TypeError, match="no Arrow type holds these labels"):
            finder.extract(make(["a"]))
        return
    table = finder.extract(make(["ba", "b"]))
    assert [row[-1] for row in rows_of(table)] == [labels[1], labels[0], labels[1]]
    assert not isinstance(rows_of(table)[1][-1], float) or isinstance(labels[-1], float)
    assert make is not pl.Series or (table["label"].dtype != pl.Object) == is_plain
    assert len(finder.extract(make(["x"]))) == 0


@pytest.mark.parametrize("missing", [None, float("nan"), pd.NA], ids=str)
@pytest.mark.parametrize("make", [pd.Series, pl.Series, pa.array])
def test_a_label_from_an_empty_cell_is_missing(make, missing):
    table = Finder.any_of({"a": "x", "b": missing}).extract(make(["ba"]))
    assert [row[-1] for row in rows_of(table)] == [None, "x"]


@pytest.mark.parametrize("make", [pd.Series, pl.Series, pa.array])
def test_an_empty_mapping_gives_the_same_columns(make):
    table = Finder.any_of({}).extract(make(["a"]))
    assert len(table) == 0 and list(table.column_names if make is pa.array else table.columns) == FIELDS


@pytest.mark.parametrize("make", [pd.Series, pl.Series, pa.array, lambda rows: np.array(rows, object)])
def test_a_function_or_a_mapping_replaces_as_a_list_does(make):
    finder = Finder.any_of(["owl", "ёж"])
    wanted = finder.replace_each(make(ROWS), ["OWL", "ЁЖ"])
    for given in {"ёж": "ЁЖ", "owl": "OWL"}, lambda match: match.text.upper():
        found = finder.replace_each(make(ROWS), given)
        assert type(found) is type(wanted) and repr(list(found)) == repr(list(wanted))


def test_a_function_cannot_put_a_lone_surrogate_into_an_arrow_string():
    with pytest.raises(ValueError, match="lone surrogate"):
        Finder("a").replace_each(pl.Series(["a"]), lambda match: "\ud800")
