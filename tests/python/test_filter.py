"""dowse.dask.filter: the selected records are those that one process selects, and they are unchanged."""
import bz2
import csv
import datetime
import decimal
import io
import json
import lzma
import os
import random
import uuid
from pathlib import Path

import dask
import dask.dataframe
import pandas
import pyarrow
import pyarrow.parquet
import pytest

import dowse
import dowse.dask
from support.packing import gzipped, zipped
from support.programs import run

PATTERNS = ["owl", "\u0451\u0436", 'say "hi"']
OPTIONS = {"ignore_case": True, "whole_words": True, "ignore_spacing": True}
WORDS = ["Owl", "bowl", "\u0401\u0436", 'say\n "hi"', "a,b", "\n", "\r\n", "\u2028", "NA", "007", "",
         *"xyzxy"]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def as_jsonl(records):
    return "".join(json.dumps(record, ensure_ascii=index % 2 == 0) + "\n"
                   for index, record in enumerate(records)).encode()


def as_csv(records, **options):
    text = io.StringIO()
    writer = csv.DictWriter(text, records[0], **options)
    writer.writeheader()
    writer.writerows(records)
    return text.getvalue().encode()


def as_parquet(table):
    data = io.BytesIO()
    table = pyarrow.Table.from_pylist(table) if isinstance(table, list) else table
    pyarrow.parquet.write_table(table, data, row_group_size=40)
    return data.getvalue()


WRITERS = {"jsonl": as_jsonl, "csv": as_csv, "parquet": as_parquet}


def write(path, content):
    os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
    with open(path, "wb") as file:
        file.write(content if isinstance(content, bytes) else WRITERS[path.rpartition(".")[2]](content))
    return path


def rows(frame):
    computed = frame.compute()
    assert computed.dtypes.to_dict() == frame.dtypes.to_dict()
    return computed.to_dict("records")


def ids(paths, field="text", patterns="owl", **options):
    return [int(row["id"]) for row in rows(dowse.dask.filter(paths, patterns, field=field, **options))]


def written_json(frame):
    paths = frame.to_json("json")
    return [json.loads(line) for path in paths for line in Path(path).read_text().splitlines()]


def corpus(seed, count=120):
    dice = random.Random(seed)
    return [{"id": f"{seed}{index:03}", "title": dice.choice(WORDS),
             "text": " ".join(dice.choices(WORDS, k=dice.choice([0, 2, 2, 2, 200])))}
            for index in range(count)]


def alone(records, fields, invert):
    finder = dowse.Finder.any_of(PATTERNS, **OPTIONS)
    chosen = [record for record in records if any(finder.contains(record[name]) for name in fields) != invert]
    assert 0 < len(chosen) < len(records)
    return chosen


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("fields, invert, blocksize",
                         [(["text"], False, None), (["text", "title"], True, 450)])
def test_records_are_those_of_one_process(kind, fields, invert, blocksize):
    frame = dowse.dask.filter(write(f"a.{kind}", corpus(0)), PATTERNS, field=fields, invert=invert,
                              blocksize=blocksize, **OPTIONS)
    assert rows(frame) == alone(corpus(0), fields, invert)
    assert (frame.npartitions > 2) == bool(blocksize)


def test_lines_come_as_they_are_stored_wherever_the_ranges_are_cut(monkeypatch):
    monkeypatch.setattr("dowse._records.lines._TAIL_BYTES", 4)
    lines = ['{"t":1.10, "text" :"\\u0061"}\r', '{"text":"owl"}', "", ' {"text":"\u2028\\/"}', "{}"]
    write("a.jsonl", ("\ufeff" + "\n".join(lines)).encode())
    with dask.config.set(scheduler="sync"):
        for blocksize in 1, 2, 3, 7, 16, 33, 34, 35, None:
            kept = dowse.dask.filter("a.jsonl", "owl", "text", True, as_lines=True, blocksize=blocksize)
            assert kept.compute() == [lines[0], *lines[3:]]


def test_lines_are_written_back_without_blank_ones():
    write("a.jsonl", b'{"text":"owl"}\n{"text":"wren"}')
    kept = dowse.dask.filter("a.jsonl", "owl", "text", True, as_lines=True, blocksize=15)
    for options in {}, {"last_endline": True}:
        written = kept.to_textfiles("out/*.jsonl", **options)
        assert [Path(path).read_bytes() for path in written] == [b"", b'{"text":"wren"}\n']


def test_records_are_selected_as_dowse_selects_them():
    hits = ['{"text":"owl","text":"x"}', '{"a":{"b":"owl"},"a":1}', '\ufeff{"text":"owl"}',
            '{"text":"\\ud83d"}']
    others = ["null", '{"text":"x"}']
    write("a.jsonl", "\n".join(hits + others).encode())
    write("b.jsonl", "\n".join([*hits, *others, '"owl"', "12", '[{"text":"owl"}]']).encode())

    def selected(path, invert, **options):
        return dowse.dask.filter(path, ["owl", "\ufffd"], ["text", "a.b"], invert, **options)

    for invert in False, True:
        wanted = run("dowse", "--field=text", "--field=a.b", *["-v"] * invert, "-eowl", "-e\ufffd", "b.jsonl")
        assert selected("b.jsonl", invert, as_lines=True).compute() == wanted.text.splitlines() != []
    assert rows(selected("a.jsonl", False))[0] == {"text": ["owl", "x"], "a": None}
    assert rows(selected("a.jsonl", True)) == [{"text": None, "a": None}, {"text": "x", "a": None}]
    with pytest.raises(ValueError, match="""b.jsonl: the record '"owl"' is not a JSON object.*as_lines"""):
        selected("b.jsonl", True).compute()


def test_nested_values_are_written_back_whatever_each_partition_holds():
    big = 2**60 + 1
    write("a.jsonl", [{"text": "no", "m": {"a": 1}, "list": []}, {"text": "owl", "m": {"a": big}},
                      {"text": "owl", "m": {"b": "x"}, "list": [{"c": [big, None]}, None]},
                      {"text": "owl", "m": {}, "list": [{"d": 1}, {"d": 0.5}]}, {"text": "owl", "list": []}])
    wanted = [{"text": "owl", "m": m, "list": items} for m, items in [
        ({"a": big, "b": None}, None), ({"a": None, "b": "x"}, [{"c": [big, None], "d": None}, None]),
        ({"a": None, "b": None}, [{"c": None, "d": 1.0}, {"c": None, "d": 0.5}]), (None, [])]]
    frame = dowse.dask.filter("a.jsonl", "owl", "text", blocksize=32)
    assert rows(frame) == wanted
    assert frame["m"].compute().struct.field("a").iloc[0] == big
    frame.to_parquet("out")
    assert pyarrow.parquet.read_table("out", columns=list(wanted[0])).to_pylist() == wanted
    assert len(pandas.read_parquet("out")) == len(dask.dataframe.read_parquet("out").compute()) == len(wanted)
    assert written_json(frame) == written_json(dowse.dask.filter("out", "owl", "text")) == wanted
    assert json.loads(frame.compute().to_json(orient="records")) == wanted


@pytest.mark.parametrize("values", [
    [{"a": 1}, {"a": "1"}], [[2**60 + 1], [0.5]], [[1], [True]], [{"a": 1}, [1]], [{}, None], [2**70, 1],
    [{"\ud83d": 1}], [{str(key): 1 for key in range(at, at + 600)} for at in (0, 600)],
    [json.loads("[" * 100 + "]" * 100)]], ids=lambda values: ascii(values)[:20])
def test_values_that_arrow_cannot_hold_stay_objects_and_are_not_written_as_parquet(values):
    write("a.jsonl", "\n".join(json.dumps({"text": "owl", "odd": value}) for value in values).encode())
    for blocksize in None, os.path.getsize("a.jsonl") // 3:
        frame = dowse.dask.filter("a.jsonl", "owl", "text", blocksize=blocksize)
        assert repr(frame["odd"].compute().tolist()) == repr(values)
    for options in {}, {"schema": None}:
        with pytest.raises(ValueError, match=r"no Parquet type holds the values of the columns \['odd'\]"):
            frame.to_parquet("out", **options)
    assert [record["odd"] for record in written_json(frame)] == values


def test_json_values_are_unchanged_and_partitions_may_differ():
    first = {"text": "007", "date": "2020-01-02", "created_at": 1600000000, "id": 2**60 + 1,
             "hash": 2**64 - 1, "huge": 2**70, "score": 0.1234567890123456, "flag": True, "mixed": "1",
             "odd": "\ud83d", "doc": {"a": [2**60 + 1, None]}, "near": 2**60 + 1, "truth": True}
    second = {"text": "NA", "id": None, "score": 1, "mixed": 1, "doc": {"a": "b"}, "near": 0.5, "truth": 1,
              "late": "", "never": None}
    write("d/a.jsonl", json.dumps(first).encode())
    write("d/b.jsonl", [second, {}])
    frame = dowse.dask.filter("d", "owl", field="text", invert=True, blocksize=100)
    blank = dict.fromkeys(first | second)
    assert repr(rows(frame)) == repr([blank | first, blank | second | {"score": 1.0}, blank])
    assert [str(frame.dtypes[name]) for name in ("text", "id", "hash", "score", "flag", "doc")] == [
        "string", "int64[pyarrow]", "uint64[pyarrow]", "double[pyarrow]", "bool[pyarrow]", "object"]
    assert written_json(frame) == rows(frame)
    frame[["text", "id"]].to_parquet("out", write_index=False)
    assert pyarrow.parquet.read_table("out")["id"].to_pylist() == [2**60 + 1, None, None]


def test_csv_cells_stay_strings_and_files_may_differ():
    first = {"text": "NA", "zip": "007", "big": "1152921504606846977", "": "", "long": "a\0b\r" * 50_000}
    write("d/a.csv", [first])
    write("d/b.csv", b"\nday,text\r1.0,null\r\r")
    write("d/c.csv", b"")
    assert rows(dowse.dask.filter("d", "owl", field="text", invert=True)) == [
        first | {"day": None}, dict.fromkeys(first) | {"day": "1.0", "text": "null"}]


def test_columns_without_headings_get_names():
    assert rows(dowse.dask.filter(write("a.csv", b"id,text,,\n1,owl,,x\n"), "owl", "text")) == [
        {"id": "1", "text": "owl", "Unnamed: 2": "", "Unnamed: 3": "x"}]


@pytest.mark.parametrize("separator", [b"\t", b"|"])
@pytest.mark.parametrize("blocksize", [None, 1])
def test_quotes_that_may_be_text_are_refused_until_an_option_settles_it(separator, blocksize):
    write("a.tsv", b'id,text\n1,owl\n2,"hoot\n3,plain\n\n4,owl said"\n'.replace(b",", separator))
    with pytest.raises(ValueError, match="a.tsv: line 3 begins a quoted cell.*csv.QUOTE_NONE"):
        ids("a.tsv", blocksize=blocksize)
    assert ids("a.tsv", blocksize=blocksize, csv_options={"quoting": csv.QUOTE_NONE}) == [1, 4]
    assert ids("a.tsv", blocksize=blocksize, csv_options={"quoting": csv.QUOTE_MINIMAL}) == [1, 2]


def test_parquet_values_are_unchanged_and_files_may_differ():
    first = [{"text": "007", "id": 2**60 + 1, "list": [2**60 + 1, None], "price": decimal.Decimal("1.10"),
              "day": datetime.date(1, 1, 1), "raw": b"\xff", "doc": {"a": 1}}]
    first.append(dict.fromkeys(first[0]))
    write("d/shop=007/a[1].parquet", first)
    write("d/shop=a%2Fb/b.parquet", pyarrow.table({"more": [1.5], "id": pyarrow.array([1], "int8"),
                                                   "text": pyarrow.array(["NA"], "large_string")}))
    write("d/shop=__HIVE_DEFAULT_PARTITION__/c.parquet", [{"text": None}])
    write("d/empty.parquet", pyarrow.table({"other": []}))
    blank = first[1] | {"more": None, "shop": None}
    wanted = [*(blank | row | {"shop": "007"} for row in first), blank,
              blank | {"more": 1.5, "id": 1, "text": "NA", "shop": "a/b"}]
    frame = dowse.dask.filter("d", "owl", field="text", invert=True)
    assert rows(frame) == wanted
    assert frame["price"].astype(float).sum().compute() == 1.1
    frame.to_parquet("out", write_index=False)
    assert pyarrow.parquet.read_table("out").to_pylist() == wanted
    assert len(pandas.read_parquet("out")) == len(wanted)
    write("d/z.parquet", [{"text": "", "id": "one"}])
    with pytest.raises(ValueError, match="z.parquet: its columns do not fit.* id "):
        ids("d")


def test_folders_give_columns_however_the_files_are_named():
    for shop in "12":
        write(f"d/_year=2020/shop={shop}/a.parquet", [{"text": "owl"}])
    for paths in "d", "d/_year=2020/*/*", sorted(Path("d").rglob("*.parquet")), sorted(Path("d").glob("*/*")):
        assert rows(dowse.dask.filter(paths, "owl", "text")) == [
            {"text": "owl", "_year": "2020", "shop": shop} for shop in "12"]


def test_uuids_and_json_keep_their_types():
    table = pyarrow.table({"key": pyarrow.array([uuid.UUID(int=255).bytes, None], pyarrow.uuid()),
                           "text": pyarrow.array(['{"a":"owl"}', "{}"], pyarrow.json_())})
    frame = dowse.dask.filter(write("a.parquet", table), "owl", "text")
    frame.to_parquet("out", write_index=False)
    assert pyarrow.parquet.read_table("out").equals(table[:1])
    assert len(pandas.read_parquet("out")) == 1
    assert written_json(frame) == [{"key": str(uuid.UUID(int=255)), "text": '{"a":"owl"}'}]


@pytest.mark.parametrize("names", [["a", "b"], [None, None], ["a", None], ["text", "b"]])
def test_each_level_of_an_index_is_a_column_if_it_has_a_name_of_its_own(names):
    index = pandas.MultiIndex.from_tuples([("k", 7), ("l", 8)], names=names)
    pandas.DataFrame({"text": ["owl", "wren"]}, index).to_parquet("a.parquet")
    if names == ["a", "b"]:
        assert rows(dowse.dask.filter("a.parquet", "wren", "text")) == [{"text": "wren", "a": "l", "b": 8}]
    else:
        with pytest.raises(ValueError, match="a.parquet.*reset_index"):
            dowse.dask.filter("a.parquet", "wren", "text")


def test_an_index_that_pandas_stored_is_a_column_unless_it_numbers_the_rows():
    frame = pandas.DataFrame({"text": pandas.Categorical(["owl", "wren"])})
    os.mkdir("d")
    frame.set_axis(pandas.Index(["k", "l"], name="key")).to_parquet("d/a.parquet")
    frame.astype(str).set_axis([5, 3]).to_parquet("d/b.parquet")
    frame.set_axis(pandas.RangeIndex(7, 9, name="id")).to_parquet("d/c.parquet", row_group_size=1)
    frame.set_axis(["x", "y"]).to_parquet("d/d.parquet")
    blank = {"key": None, "text": "wren", "id": None, "index": None}
    assert rows(dowse.dask.filter("d", ["wren", "k"], field=["text", "key"], blocksize=1)) == [
        blank | {"key": "k", "text": "owl"}, blank | {"key": "l"}, blank, blank | {"id": 8},
        blank | {"index": "y"}]


@pytest.mark.parametrize("kind", ["jsonl", "parquet"])
def test_nested_fields_and_arrays(kind):
    blank = dict.fromkeys(["doc", "doc.title", "chat"])
    records = [{"doc": {"title": "owl", "parts": [["a"], None, ["o", "wl"]]}}, {"doc.title": "owl"},
               {"doc": {"title": None, "parts": [[], [None, "an owl"]]}}, {"chat": []}, {},
               {"chat": [None, {"say": "hi", "who": "owl"}]}, {"chat": [{"say": None}, {"say": "owl"}]}]
    path = write(f"a.{kind}", [{"id": index, **blank, **record} for index, record in enumerate(records)])
    assert ids(path, "doc.title") == [0, 1]
    assert ids(path, ["doc.parts", "chat.say"]) == [2, 6]
    assert ids(path, "chat.say", invert=True) == [0, 1, 2, 3, 4, 5]
    assert ids(path, "chat.say", "") == [5, 6]


def test_only_strings_are_searched():
    values = [12, "12", {"a": "12"}, [12, "x"], ["x", "12"], True, "\ud83d12"]
    write("a.jsonl", "\n".join(json.dumps({"id": i, "text": each}) for i, each in enumerate(values)).encode())
    assert ids("a.jsonl", patterns=["12", "true"]) == [1, 4, 6]


def test_every_layout_of_strings_in_parquet_is_searched():
    string = pyarrow.string()
    table = pyarrow.table({
        "id": [0, 1, 2], "bytes": [b"\xffowl", None, b""],
        "view": pyarrow.array(["", "owl", None], "string_view"),
        "pair": pyarrow.array([["a", "b"], ["c", None], ["d", "owl"]], pyarrow.list_(string, 2)),
        "large": pyarrow.array([None, ["owl"], []], pyarrow.large_list(string)),
        "map": pyarrow.array([[("owl", "a")], None, [("b", "owl")]], pyarrow.map_(string, string))})
    write("a.parquet", table)
    assert [ids("a.parquet", name) for name in ("bytes", "view", "pair", "large", "map.value")] == [
        [0], [1], [2], [1], [2]]


@pytest.mark.parametrize("name, content, options", [
    ("a.csv", '\ufeff"id";"text"\r\n1;"a;owl\n\xe9"\r\n2;a,b\r\n'.encode(), {}),
    ("a.tsv", "id\ttext\n1\t\"a;owl\n\xe9\"\n2\ta,b".encode("utf-16"), {}),
    ("a.csv", "sep=:\nid:text\n1:\"a;owl\n\xe9\"\n2:a,b\n".encode(), {"blocksize": 1}),
    ("a.csv.gz", gzipped(b'id|text\n1|"a;owl\n\xe9"\n2|a,b\n'), {"encoding": "latin1"}),
    ("a.txt", "id text\n1 a;owl\\\n\xe9\n2 a,b\n".encode(),
     {"format": "csv", "blocksize": 1, "csv_options": {"delimiter": " ", "escapechar": "\\"}})],
    ids=["semicolons", "utf-16", "stated", "latin1", "options"])
def test_separators_marks_and_encodings(name, content, options):
    frame = dowse.dask.filter(write(name, content), ["owl", "b"], field="text", **options)
    assert rows(frame) == [{"id": "1", "text": "a;owl\n\xe9"}, {"id": "2", "text": "a,b"}]


def test_folders_globs_archives_and_compression():
    def record(number):
        return as_jsonl([{"id": number, "text": "owl"}])

    for name, content in {"1.jsonl.gz": gzipped(record(1)) + gzipped(record(2)), "2.JSON": b"",
                          "3.ndjson.bz2": bz2.compress(record(3)), "_4.jsonl": lzma.compress(record(4)),
                          "day[1]/5.jsonl": record(5), "_SUCCESS": b"ok", ".1.jsonl.crc": b"\0",
                          ".cache/6.jsonl": record(6), "day[1]/_temporary/0/5.jsonl": record(5),
                          "e/_id=1/9.jsonl": record(9), "e/.id=2/9.jsonl": record(9)}.items():
        write(f".d/{name}", content)
    assert ids(".d") == ids(".d/**") == [1, 2, 3, 4, 5, 9, 9]
    assert ids([".d/*.bz2", ".d/.cache/6.jsonl", ".d/.cache/"]) == [3, 6, 6]
    assert ids(".d/2.JSON") == []
    write("a.zip", zipped({"a.jsonl": record(7), "b.parquet": as_parquet([{"id": 8, "text": "owl"}])}))
    assert ids("zip://*.jsonl::a.zip") == [7]
    with pytest.raises(OSError, match="b.parquet::a.zip: Parquet cannot be read inside an archive"):
        ids("zip://*.parquet::a.zip")
    write(".d/README.md", b"owl")
    with pytest.raises(ValueError, match="README.md: its name does not tell its format"):
        ids(".d")
    with pytest.raises(ValueError, match="different formats, as .*1.jsonl.gz and .*a.csv"):
        ids([".d/*.gz", write("a.csv", b"")])


@pytest.mark.parametrize("kind", WRITERS)
def test_a_field_that_is_missing_is_an_error(kind):
    write(f"d/a.{kind}", [{"id": 1, "text": "owl"}])
    for field in "Text", ["text", "Text"]:
        with pytest.raises(ValueError, match=r"no record has the field 'Text'; .* are \['id', 'text'\]"):
            dowse.dask.filter("d", "owl", field=field, invert=True)
    if kind != "csv":
        with pytest.raises(ValueError, match="the field 'id' never holds a string"):
            dowse.dask.filter("d", "1", field="id")
    write(f"d/b.{kind}", [{"id": 2, "body": "owl"}])
    with pytest.raises(ValueError, match=f"b.{kind}: no record has the field 'text'.*'body'"):
        dowse.dask.filter("d", "owl", field="text", invert=True, as_lines=kind == "jsonl")
    assert ids("d", ["text", "body"]) == [1, 2]


GOOD = b'{"text":"owl"}\n'


@pytest.mark.parametrize("name, content, cause", [
    ("a.jsonl", GOOD + b'\n{"text":"owl\n' + GOOD, "line 3 is not JSON: Unterminated string"),
    ("a.jsonl", GOOD * 100 + b"{}{}\n", "the line at offset 1500 is not JSON"),
    ("a.jsonl", GOOD + b'{"text":"\xff"}', "line 2 is not UTF-8"),
    ("a.json", b'[{"text":"owl"}]', "line 1 is a JSON array"),
    ("a.jsonl", gzipped(b'{"text":' + b"[" * 100_000), "line 1 is nested too deeply"),
    ("a.jsonl", gzipped(GOOD * 100)[:-5], "the gzip data is cut short"),
    ("a.jsonl", '{"text":"owl"}'.encode("utf-16")[:-1], "it is not valid utf-16"),
    ("a.csv", b'id,text\n1,"a\nb"\n2,owl,3\n', "line 4 has 3 cells, but the header has 2"),
    ("a.csv", b"id,text\n" + b"1,owl\n" * 300 + b"2\n", "line 302 has 1 cells"),
    ("a.csv", b'id,text\n1,"owl\n2,wren\n', "line 2 is not CSV: unexpected end of data"),
    ("a.csv", b"id,text\n1,caf\xe9\n", "line 2 is not UTF-8; give the file's encoding"),
    ("a.csv", b"text,text\na,owl\n", "the header has the column 'text' twice"),
    ("a.parquet", as_parquet([{"text": "owl"}])[:-5], "the Parquet data cannot be read")],
    ids=lambda value: value if isinstance(value, str) else "")
def test_damage_is_an_error_that_names_its_place(name, content, cause):
    with pytest.raises((ValueError, OSError), match=f"{name}: {cause}"):
        dowse.dask.filter(write(name, content), "owl", field="text", blocksize=1000).compute()


def test_wrong_arguments_are_refused():
    write("a.csv", b"id,text\n")
    assert ids("a.csv") == []
    for error, cause, options in [
            (TypeError, "field must be a name", {"field": 1}), (ValueError, "at least one", {"field": []}),
            (TypeError, "invert must", {"invert": "no"}), (ValueError, "format must", {"format": "xls"}),
            (ValueError, "as_lines does not apply", {"as_lines": True}), (ValueError, "mode", {"mode": "x"}),
            (TypeError, "sep", {"csv_options": {"sep": ";"}})]:
        with pytest.raises(error, match=cause):
            ids("a.csv", **options)
    os.mkfifo("pipe.csv")
    with pytest.raises(OSError, match="pipe.csv: it is a pipe"):
        ids("pipe.csv")
    write("d/_SUCCESS", b"")
    with pytest.raises(FileNotFoundError, match="no files"):
        ids("d")
