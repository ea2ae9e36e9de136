"""Text files however they were saved, folders, and every reason to skip a file."""
import os

import pytest

from documents import OWLS, TIDES, names, overlap, reasons, report, shares, write
from support.packing import bgzf_block, gzipped

FRENCH = "L’œuvre déjà citée “coûte” très cher à l’élève."
RUSSIAN = "Совы охотятся на мышей ночью, в основном на слух."


@pytest.mark.parametrize("encoding, mark", [
    ("utf-8", ""), ("utf-16-le", "\ufeff"), ("utf-16-be", "\ufeff"),
    ("utf-32-le", "\ufeff"), ("cp1252", ""),
])
def test_an_encoding_changes_nothing(encoding, mark):
    clean = report(*write({"a": FRENCH, "b": FRENCH}))
    assert shares(clean) == [(1, 1)]
    assert report(*write({"a": (mark + FRENCH).encode(encoding), "b": FRENCH})) == clean
    assert report(*write({"a": gzipped((mark + FRENCH).encode(encoding)), "b": FRENCH})) == clean


def test_a_utf8_mark_counts_in_offsets():
    [pair] = report(*write({"a": "\ufeff" + OWLS, "b": OWLS}))["pairs"]
    assert pair["passages"] == [{"a_begin": 3, "a_end": 65, "b_begin": 0, "b_end": 62, "words": 12}]


def test_a_damaged_byte_does_not_spoil_utf8():
    assert shares(report(*write({"a": FRENCH.encode() + b" \xff", "b": FRENCH}))) == [(1, 1)]


@pytest.mark.parametrize("content", [f"{OWLS}\0{TIDES}", OWLS.encode("utf-16-le"), f"{OWLS * 999}\0"],
                         ids=["stray", "utf-16", "late"])
def test_a_text_file_with_a_nul_is_refused(content):
    assert "NUL" in reasons(report(*write({"a.txt": content, "b": OWLS, "c": OWLS}), status=2))["a.txt"]


@pytest.mark.parametrize("flag", ["--encoding", "--fallback-encoding"])
@pytest.mark.parametrize("encoding", ["windows-1251", "utf-16le", "iso-2022-jp"])
def test_a_named_encoding_applies_only_to_files_that_are_not_utf8(flag, encoding):
    files = write({"a": RUSSIAN.encode(encoding), "b": RUSSIAN, "c": RUSSIAN.encode("utf-16")})
    found = report("-s", f"{flag}={encoding}", *files)
    assert (shares(found), found["warnings"]) == ([(1, 1)] * 3, [])


@pytest.mark.parametrize("sign", "’‘“”„–—…•€™\xa0£§©«»®°")
def test_english_with_windows_punctuation_needs_no_guess(sign):
    text = f"{OWLS} it{sign}s so"
    found = report("--min-words=3", *write({"a": text.encode("cp1252"), "b": text}))
    assert (shares(found), found["warnings"]) == ([(1, 1)], [])


@pytest.mark.parametrize("escape", ["\x1b", "\x1b$"])
def test_an_escape_does_not_make_utf8_another_encoding(escape):
    files = write({"a": f"{escape} {RUSSIAN}", "b": RUSSIAN})
    assert shares(report("--encoding=windows-1251", *files)) == [(1, 1)]


def test_iso_2022_does_not_pass_for_ascii():
    text = "フクロウは夜にネズミを狩ります。主に耳で獲物を見つけます。"
    assert shares(report(*write({"a": text.encode("iso-2022-jp"), "b": text}))) == [(1, 1)]


def test_a_cut_bgzf_file_is_not_compared():
    result = overlap(*write({"a": bgzf_block(OWLS.encode()), "b": OWLS, "c": OWLS}))
    assert result.status == 2 and "a: the BGZF data is cut short" in result.errors


def test_standard_input():
    assert names(report(*write({"a": OWLS}), "-", stdin=OWLS)) == [("a", "(standard input)")]


def test_folders_are_read_in_order_of_names_without_hidden_files():
    write({f"class/{name}": OWLS
           for name in ["b.md", "a/z.txt", ".git/x", ".hidden", "~$lock.docx", "__MACOSX/x"]})
    os.symlink("b.md", "class/link")
    os.symlink("..", "class/a/loop")
    found = report("./class/")
    assert names(found) == [("./class/a/z.txt", "./class/b.md"), ("./class/a/z.txt", "./class/link"),
                            ("./class/b.md", "./class/link")]
    assert reasons(found) == {"./class/a/loop": "a link to a folder that it lies in"}


@pytest.mark.parametrize("arguments, pairs", [
    ("c/a c/b c/../c/a", [("c/a", "c/b")]),
    ("c/b c", [("c/b", "c/a")]),
    ("c --against ./c/a", [("c/b", "./c/a")]),
    ("c/b --against c", [("c/b", "c/a")]),
    ("c --template c/a", []),
])
def test_a_file_that_is_named_twice_is_not_its_own_copy(arguments, pairs):
    write({"c/a": OWLS, "c/b": OWLS, "c/other": TIDES, "c/third": "one more unrelated answer"})
    assert names(report(*arguments.split())) == pairs


def test_files_with_nothing_to_compare_are_listed():
    write({"c/a": OWLS, "c/b": TIDES, "c/empty": "", "c/blank": " --\n", "c/short": "hi there",
           "c/photo.png": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256))})
    os.mkfifo("c/pipe")
    expected = {"c/blank": "empty: it has no words", "c/empty": "empty",
                "c/photo.png": "not text, but a picture; if it shows text, it needs OCR first",
                "c/pipe": "not a regular file",
                "c/short": "too short: 2 words, and a passage takes 3"}
    assert reasons(report("c")) == expected
    for shown in overlap("c").text, overlap("--json", "c").errors:
        assert all(f"{name}: {reason}\n" in shown for name, reason in expected.items())


@pytest.mark.parametrize("name, reason", [
    ("missing", "No such file"), ("cut.gz", "gzip"), ("old.doc", "save it as .docx"),
    ("all.zip", "unpack it"),
    ("huge", "larger than 1 GB"),
])
def test_an_unreadable_file_is_an_error_and_the_rest_are_compared(name, reason):
    write({"a": OWLS, "b": OWLS, "cut.gz": gzipped(OWLS.encode())[:-9], "huge": OWLS * 9000,
           "old.doc": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(99), "all.zip": b"PK\3\4" + bytes(99)})
    os.truncate("huge", 2**30 + 1)
    found = report("a", name, "b", status=2)
    assert names(found) == [("a", "b")] and reason in reasons(found)[name]
    assert f"dowse-overlap: {name}: " in overlap("a", name, "b").errors


def test_too_short_is_reported_and_is_no_clean_result():
    files = write({"a": "hi there", "b": "hi there"})
    assert list(reasons(report("--min-words=3", *files, status=2))) == files
    assert overlap(*files).text.startswith("Nothing was compared")


def test_sources_alone_are_nothing_to_compare():
    write({"empty": "", "s/a": OWLS, "s/b": OWLS})
    assert names(report("empty", "--against=s", status=2)) == []


def test_a_template_must_be_readable():
    files = write({"a": OWLS, "b": OWLS, "t": ""})[:2]
    overlap("--template=missing", *files).expect("", 2, "missing: No such file")
    assert reasons(report("--template=t", *files)) == {"t": "a template, but empty"}
