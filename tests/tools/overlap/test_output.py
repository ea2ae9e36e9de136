"""The table, the JSON's form, the report's file, and the command line."""
import csv
import os
import re
from pathlib import Path

import pytest

from documents import OWLS, TIDES, names, overlap, reasons, report, unique, write
from support.programs import on_terminal


def test_the_table():
    write({"ann": f"{OWLS} {unique('a', 12)}", "猫": f"{OWLS} {TIDES}",
           "eve": f"hunt mice at {unique('e', 400)}",
           "book": TIDES, "empty": ""})
    overlap("ann", "猫", "eve", "empty", "--against=book").expect("""\
Compared 3 documents and 1 source; skipped 1 file. 4 pairs share 5% or more of a document.

#  Document  Shared  With           Shared  Longest passage
1  猫           50%  book (source)    100%         12 words
2  ann          50%  猫                50%         12 words
3  ann          13%  eve               <1%          3 words  may be chance
4  猫           13%  eve               <1%          3 words  may be chance

Overlap is evidence for a person to judge: --html FILE shows the passages side by side.

Skipped, and so not checked:
  empty: empty
""")


def test_no_overlap():
    files = write({"a": OWLS, "b": TIDES})
    overlap(*files).expect("Compared 2 documents. No pair shares 5% or more of a document.\n")
    assert report(*files) == {"pairs": [], "skipped": [], "warnings": []}


def test_the_json_has_just_its_fixed_keys_and_a_is_named_first():
    write({"z": "Well: owls hunt mice.", "y": "Owls hunt mice"})
    assert report("z", "y") == {"skipped": [], "warnings": [], "pairs": [{
        "a": "z", "b": "y", "a_covered": 0.75, "b_covered": 1,
        "passages": [{"a_begin": 6, "a_end": 20, "b_begin": 0, "b_end": 14, "words": 3}]}]}


def test_the_csv():
    write({"ann": f"{OWLS} {unique('a', 12)} {TIDES}", "bob": f"{TIDES} {OWLS}", "empty": ""})
    overlap("--csv", "ann", "bob", "empty").expect("""\
a,b,a_covered,b_covered,score,passages,longest_passage,a_file,b_file,explained_by,warnings
ann,bob,0.6667,1.0000,1.0000,2,12,ann,bob,,
""", 0, "empty: empty")


@pytest.mark.parametrize("name, cell", [('Lee, "Al"\n猫', 'Lee, "Al"\n猫'), ("=1+1", "'=1+1"), ("+x", "'+x"),
                                        (" @x", " '@x"), ("\t=x", "'\t'=x"), ("a;=1;b-c", "a;'=1;b-c")])
def test_a_name_in_the_csv_stays_text(name, cell):
    rows = csv.DictReader(overlap("--csv", *write({name: OWLS, "b": OWLS})).text.splitlines(keepends=True))
    assert [(row["a"], row["a_file"], row["b"]) for row in rows] == [(cell, cell, "b")]


def test_every_output_has_the_warnings_and_a_students_files():
    write({"c/ann/draft.txt": TIDES, "c/ann/final.txt": f"\ufeffSo: {OWLS}",
           "c/bob/b.txt": OWLS.replace("o", "\u043e")})
    found = report("--by-student", "c")
    [warning] = found["warnings"]
    assert warning["file"] == "c/bob/b.txt" and "look-alike" in warning["reason"]
    [passage] = found["pairs"][0]["passages"]
    assert (passage["a_file"], passage["a_begin"], passage["b_file"]) == ("c/ann/final.txt", 7, "c/bob/b.txt")
    table = overlap("--by-student", "c").text
    assert "12 words  in final.txt and b.txt; see the warnings\n" in table
    assert table.endswith(f"Compared, with a warning:\n  c/bob/b.txt: {warning['reason']}\n")
    done = overlap("--by-student", "--csv", "c")
    [row] = csv.DictReader(done.text.splitlines())
    assert (row["a_file"], row["warnings"]) == ("c/ann/final.txt", f"c/bob/b.txt: {warning['reason']}")
    assert warning["reason"] in done.errors


def test_a_list_that_is_cut_short_says_so():
    files = write({f"d{n}": OWLS for n in range(11)})
    table = overlap(*files).text
    assert "More than 50 pairs share" in table and "stops after 50 pairs" in table
    assert table.count("100%") == 100
    assert "stops" not in overlap("--max-pairs=55", *files).text
    assert "stops after 54 pairs" in overlap("--json", "--max-pairs=54", *files).errors


def test_names_stay_text():
    odd = os.fsdecode(b'"\x1b[2J\n\xff')
    files = write({odd: OWLS, "b": OWLS, odd + "e": ""})
    assert names(report(*files)) == [(odd, "b")] and list(reasons(report(*files))) == [odd + "e"]
    assert overlap(*files).text.count(r'"\x1b[2J\x0a\xff') == 2


@pytest.mark.parametrize("flags", [[], ["--csv"], ["--json"], ["--by-student"]])
def test_no_name_sends_a_control_code_to_a_terminal(flags):
    write({"c/\x1b[2Jann/\aa": OWLS, "c/bob/b": OWLS, "c/\x1b[2Jempty": ""})
    shown = on_terminal("dowse-overlap", *flags, "c")
    assert "[2Jann" in shown.text and not re.search("[\x1b\a]", shown.text + shown.errors)


def test_the_report_does_not_depend_on_its_name_or_the_threads():
    write({"a": OWLS, "b": OWLS})
    assert overlap("--html", "r.html", "--threads=3", "a", "b").status == 0
    undated = [re.sub(r'"date":"[0-9-]+"', "", page)
               for page in (overlap("--html=-", "--thr", 1, "a", "b").text, Path("r.html").read_text())]
    assert undated[0] == undated[1]


def test_the_report_may_be_written_again_among_the_documents():
    write({"c/a": OWLS, "c/b": OWLS})
    assert "read the passages in c/report.html" in overlap("--html=c/report.html", "c").text
    again = report("--html=c/report.html", "c")
    assert reasons(again) == {"c/report.html": "an earlier report of dowse-overlap"}


@pytest.mark.parametrize("arguments", ["--html c/a c/b c/d",
                         "--html c/essay.html c", "--html c/essay.html c/a c/b"])
def test_the_report_overwrites_a_document_only_by_force(arguments):
    write({"c/a": OWLS, "c/b": OWLS, "c/d": OWLS, "c/essay.html": f"<!doctype html><p>{OWLS}"})
    target = Path(arguments.split()[1])
    before = target.read_text()
    overlap(*arguments.split()).expect("", 2, "--force")
    assert target.read_text() == before
    assert overlap("--force", *arguments.split()).status == 0
    assert "<title>Shared passages" in target.read_text()


@pytest.mark.parametrize("arguments", ["mistyped", "a b mistyped", "a b --against=mistyped", "a"])
def test_a_failed_run_keeps_the_earlier_report(arguments):
    assert overlap("--html=r.html", *write({"a": OWLS, "b": OWLS, "c": OWLS})).status == 0
    before = Path("r.html").read_bytes()
    done = overlap("--html=r.html", *arguments.split())
    assert done.status == 2 and "r.html: the earlier file is kept" in done.errors
    assert Path("r.html").read_bytes() == before and "r.html" not in done.text


def test_one_damaged_document_does_not_hold_the_report_back():
    assert overlap("--html=r.html", *write({"a": OWLS, "b": OWLS})).status == 0
    assert overlap("--html=r.html", "a", "b", *write({"cut.gz": b"\x1f\x8b\x08"})).status == 2
    assert "cut.gz" in Path("r.html").read_text()


def test_a_failed_write_is_reported():
    files = write({"a": OWLS, "b": OWLS})
    overlap("--html=/dev/full", *files).expect("", 2, "/dev/full: No space left")
    overlap("--html=nowhere/r.html", *files).expect("", 2, "nowhere/r.html: No such file")
    with open("/dev/full", "wb") as full:
        overlap("--json", *files, stdout=full).expect("", 2, "No space left")


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    assert overlap("--json", *write({f"d{n}": OWLS for n in range(60)}), stdout=writer).errors == ""
    os.close(writer)


@pytest.mark.parametrize("arguments, message", [
    ("", "name a folder"), ("--min-words=0 a", "--min-words"), ("--min-words=1001 a", "1000"),
    ("--min-covered=20 a", "such as 0.2"), ("--min-covered=nan a", "not a share"),
    ("--min-covered=0,2 a", "not a share"),
    ("--encoding=klingon a", "klingon"), ("--json --html=- a", "cannot share"),
    ("--json --csv a", "cannot share"), ("--blocks --code a b", "does not go with"),
])
def test_bad_command_lines(arguments, message):
    overlap(*arguments.split()).expect("", 2, message)
