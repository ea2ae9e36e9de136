"""--by-student."""
from pathlib import Path

import pytest

from documents import OWLS, TIDES, names, reasons, report, shares, unique, write
from office import docx, paragraph, run_of, warnings
from support.packing import zipped

LAYOUTS = {
    "folders": (["ann/draft.txt", "ann/old/final.txt", "bob/x.txt", "eve.txt"], ("ann", "bob")),
    "Moodle": (["Ann Lee_11_assignsubmission_file/draft.txt",
                "Ann Lee_11_assignsubmission_onlinetext_/final.txt",
                "Bob_Roy_12_assignsubmission_file/x.txt", "Eve_13_assignsubmission_file/x.txt"],
               ("Ann Lee", "Bob_Roy")),
    "flat Moodle": (["Ann_11_assignsubmission_file_draft.txt", "Ann_11_assignsubmission_file_final.txt",
                     "Bob_12_assignsubmission_file_x.txt", "Eve_13_assignsubmission_file_x.txt"],
                    ("Ann", "Bob")),
    "Canvas": (["leeann_11_501_draft.txt", "leeann_LATE_11_507_my_final.txt", "roybob_12_502_x.txt",
                "eve_13_503_x.txt"], ("leeann", "roybob")),
    "older Canvas": (["lee_ann_11_501_draft.txt", "lee_ann_late_11_507_final.txt", "roy_bob_12_502_x.txt",
                      "eve_13_503_x.txt"], ("lee_ann", "roy_bob")),
    "namesakes": (["Ann_11_assignsubmission_file/draft.txt", "Ann_11_assignsubmission_file/final.txt",
                   "Ann_12_assignsubmission_file/x.txt", "Eve_13_assignsubmission_file/x.txt"],
                  ("Ann_11", "Ann_12")),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("packing", ["folder", "wrapped folder", "zip", "wrapped zip", "zip in a folder"])
def test_each_students_files_are_one_document(layout, packing):
    paths, pair = LAYOUTS[layout]
    wrapper = "essay 1/" if "wrapped" in packing else ""
    files = dict(zip([wrapper + path for path in paths], [OWLS, OWLS, OWLS, TIDES]))
    if "zip" in packing:
        write({"c/class.zip" if "folder" in packing else "c": zipped(files)})
    else:
        write({f"c/{name}": text for name, text in files.items()})
    found = report("--by-student", "c/" if "folder" in packing else "c")
    assert (names(found), shares(found), reasons(found)) == ([pair], [(1, 1)], {})


def test_a_students_own_archive_is_a_folder():
    write({"c/ann.zip": zipped({"1": OWLS, "2": OWLS}), "c/bob/all.zip": zipped({"1": OWLS, "2": OWLS})})
    assert names(report("--by-student", "c")) == [("ann.zip", "bob")]


def test_an_export_may_be_named_file_by_file():
    files = write({"ann_1_5_a.txt": OWLS, "bob_2_6_a.txt": OWLS, "ann_1_7_b.txt": OWLS})
    assert names(report("--by-student", *files)) == [("ann", "bob")]


def test_dated_names_are_not_one_student():
    write({"c/essay_2024_11_ann.txt": OWLS, "c/essay_2024_12_bob.txt": OWLS})
    assert names(report("--by-student", "c")) == [("essay_2024_11_ann.txt", "essay_2024_12_bob.txt")]


def test_dated_names_of_two_kinds_are_not_canvas():
    write({"c/essay_2024_11_ann.txt": OWLS, "c/essay_2024_11_bob.txt": OWLS, "c/log_2025_11_ann.txt": TIDES})
    assert names(report("--by-student", "c")) == [("essay_2024_11_ann.txt", "essay_2024_11_bob.txt")]


@pytest.mark.parametrize("files", [["ann/a", "ann/b", "bob/a"],
                                   ["ann_1011_501_a", "ann_1011_502_b", "bob_1012_503_a"]])
def test_a_file_beside_the_class_does_not_make_it_one_student(files):
    write({"c/marks.csv": TIDES, **{f"c/handed in/{name}": OWLS for name in files}})
    assert names(report("--by-student", "c")) == [("ann", "bob")]


def test_a_students_numbered_files_are_not_a_class():
    write({"c/ann/scan_20240101_1200_a": OWLS, "c/ann/scan_20240102_1300_a": OWLS, "c/bob/x": OWLS})
    assert names(report("--by-student", "c")) == [("ann", "bob")]


def test_students_of_two_classes_are_told_apart():
    write({"one/ann/x": OWLS, "two/ann/x": OWLS, "two/ann/y": OWLS})
    assert names(report("--by-student", "one", "two")) == [("one/ann", "two/ann")]


def test_a_skipped_student_still_shows_which_folder_is_the_class():
    write({"c/ann/draft/x": OWLS, "c/ann/final/x": OWLS, "c/bob/x": "", "source": OWLS})
    found = report("--by-student", "c", "--against=source")
    assert (names(found), reasons(found)) == ([("ann", "source")], {"c/bob/x": "empty"})


def test_a_passage_names_its_files_and_stays_within_them():
    write({"c/ann/1": f"{unique('a', 9)} {OWLS}", "c/ann/2": f"\ufeffÉ {TIDES}", "c/ann/3": "hi",
           "c/bob/x": f"{OWLS} é {TIDES}"})
    [pair] = report("--by-student", "--min-words=5", "c")["pairs"]
    assert (pair["a_covered"], pair["b_covered"]) == (25 / 35, 1)
    quoted = [[(passage[f"{side}_file"], Path(passage[f"{side}_file"]).read_bytes()[
        passage[f"{side}_begin"]:passage[f"{side}_end"]].decode()) for side in "ab"]
              for passage in pair["passages"]]
    assert quoted == [[("c/ann/1", OWLS[:-1]), ("c/bob/x", OWLS[:-1])],
                      [("c/ann/2", f"É {TIDES[:-1]}"), ("c/bob/x", f"é {TIDES[:-1]}")]]


def test_warnings_name_the_file_and_a_short_student_is_skipped():
    write({"c/ann/x.docx": docx(f"{paragraph(OWLS)}<w:p>{run_of('x', '<w:vanish/>')}</w:p>"), "c/bob/x": OWLS,
           "c/eve/1": "hi", "c/eve/2": "there"})
    found = report("--by-student", "c")
    assert [file for file, _ in warnings(found)] == ["c/ann/x.docx"]
    assert reasons(found) == {"eve": "too short: 2 words, and a passage takes 3"}
