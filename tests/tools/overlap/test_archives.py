"""An archive is read as a folder."""
import random
import tarfile
import zipfile
from pathlib import Path

import pytest

from documents import OWLS, TIDES, names, overlap, prose, reasons, report, write
from office import docx, paragraph
from support.packing import gzipped, tarred, zipped
from support.programs import shell


def gzipped_tar(files):
    return gzipped(tarred(files, tarfile.PAX_FORMAT))


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("pack", [zipped, gzipped_tar, lambda files: zipped(files, zipfile.ZIP_STORED)])
def test_an_archive_gives_what_its_folder_does(pack, threads):
    files = {f"{folder}{n}.txt": f"{prose(n, 40)} {prose(n % 4, 30)}".encode()
             for n, folder in enumerate(["a/", "a b/", "a/é/", "", "b/"] * 4)}
    files |= {"x.docx": docx(paragraph(prose(1, 30))), "renamed": docx(paragraph(prose(2, 30))), "empty": b"",
              "y.gz": gzipped(prose(3, 30).encode("utf-16")), "__MACOSX/._x": OWLS.encode(),
              "a/desktop.ini": OWLS.encode(), "a/.git/HEAD": OWLS.encode()}
    write({f"c/{name}": content for name, content in files.items()})
    write({"d": pack(dict(random.Random(1).sample(list(files.items()), len(files))))})
    expected = overlap("--json", "c").text
    assert '"c/renamed"' in expected and '"c/y.gz"' in expected and "desktop" not in expected
    assert overlap("--json", f"--threads={threads}", "d").text == expected.replace('"c/', '"d!')


def test_nested_archives_anywhere():
    inner = zipped({"in.tgz": gzipped_tar({"./deep/b.txt": OWLS.encode()})})
    write({"c/class.zip": zipped({"a.txt": OWLS, "bob.zip": inner}), "c/other.zip": zipped({"z": TIDES})})
    assert names(report("c")) == [("c/class.zip!a.txt", "c/class.zip!bob.zip!in.tgz!deep/b.txt")]
    assert names(report("-", stdin=zipped({"a": OWLS, "b": OWLS}))) == [("(standard input)!a",
                                                                         "(standard input)!b")]


def test_the_names_in_an_old_zip_file_give_valid_csv():
    """Without the flag for UTF-8, a zip file's names are in code page 437."""
    write({"x.zip": zipped({"MXller/e.txt": OWLS, "Roy/e.txt": OWLS}).replace(b"MXller", b"M\x81ller")})
    assert overlap("--csv", "--by-student", "x.zip").stdout.decode().split("\n")[1].startswith("Müller,Roy,")


def test_an_archive_without_files_is_listed():
    empty = zipped({".DS_Store": "x"})
    write({"c/a": OWLS, "c/b": OWLS, "c/none.zip": empty, "c/outer.zip": zipped({"inner.zip": empty})})
    assert reasons(report("c")) == dict.fromkeys(["c/none.zip", "c/outer.zip!inner.zip"],
                                                 "an archive with no files to compare")


@pytest.mark.parametrize("before, after", [(b"", b"\r\n"), (b"", bytes(99)), (b"#!/bin/sh\n", b"")])
def test_padding_does_not_list_its_archive_as_skipped(before, after):
    padded = before + zipped({"a": OWLS, "b": OWLS}) + after
    found = report("--min-words=5", *write({"c.zip": padded}))
    assert (names(found), reasons(found)) == ([("c.zip!a", "c.zip!b")], {})


def test_sources_and_templates_may_be_archives():
    write({"a": f"{OWLS} {TIDES}", "s.zip": zipped({"1": OWLS, "2": TIDES}), "t.zip": zipped({"task": TIDES}),
           "bad.zip": zipped({"task.gdoc": "{}"})})
    assert names(report("a", "--against=s.zip", "--template=t.zip")) == [("a", "s.zip!1")]
    overlap("a", "--against=s.zip", "--template=bad.zip").expect("", 2, "bad.zip!task.gdoc: only a link")


def test_a_bad_member_is_named_and_the_others_are_compared():
    write({"a": OWLS, "b": OWLS, "secret": OWLS, "cut.zip": zipped({"x": prose(1, 500)})[:99],
           "none.zip": zipped({".DS_Store": "x"})})
    shell("zip -q c.zip a cut.zip none.zip && zip -q -P owl c.zip secret && zip -q c.zip b", Path()).expect()
    found = report("c.zip", status=2)
    assert names(found) == [("c.zip!a", "c.zip!b")]
    skipped = reasons(found)
    assert "password" in skipped["c.zip!secret"] and "no files" in skipped["c.zip!none.zip"]
    assert "get it again" in skipped["c.zip!cut.zip!x"]


def test_an_archive_that_is_cut_short_says_so_and_keeps_its_first_files():
    whole = tarred({"a": OWLS.encode(), "b": OWLS.encode(), "c": prose(1, 90_000).encode(), "d": b"x"})
    found = report(*write({"c.tar": whole[:200_000]}), status=2)
    assert names(found) == [("c.tar!a", "c.tar!b")] and "c.tar!c" in reasons(found)


def test_nesting_has_a_limit():
    archive = zipped({"a": OWLS})
    for _ in range(9):
        archive = zipped({"z": archive})
    found = report(*write({"a": OWLS, "b": OWLS, "z": archive}), status=2)
    assert reasons(found) == {"z" + "!z" * 8: "it lies within 8 archives, which is the limit"}


def test_a_student_whose_files_expand_hugely_does_not_stop_the_class():
    text = gzipped(b"a " * 2**20)
    write({"c.zip": zipped({"a": OWLS, "b.gz": text * 2000,
                            "c.zip": zipped({str(n): text for n in range(900)}),
                            "d": OWLS, "video": random.Random(1).randbytes(3 << 20)})})
    found = report("c.zip", status=2)
    assert names(found) == [("c.zip!a", "c.zip!d")]
    assert [name for name, reason in reasons(found).items() if "over 64 MB" in reason] == ["c.zip!b.gz",
                                                                                           "c.zip!c.zip"]


def test_compressed_files_in_a_students_archive_count_once_against_its_limit():
    files = {**{f"{n}.gz": gzipped(b" " * 2**23) for n in range(6)}, "essay": OWLS}
    found = report(*write({"c.zip": zipped({"a": OWLS, "b.zip": zipped(files)})}))
    assert names(found) == [("c.zip!a", "c.zip!b.zip!essay")]


@pytest.mark.parametrize("name, content", [("x", b" " * 2**23), (".hidden", bytes(2**23))],
                         ids=["text", "unread"])
def test_an_archive_that_expands_hugely_is_refused(name, content):
    inner = gzipped_tar({name: content})
    files = {"a": OWLS.encode(), "b": OWLS.encode(), **{str(n): inner for n in range(900)}}
    found = report(*write({"c.tgz": gzipped_tar(files)}), status=2)
    assert names(found) == [("c.tgz!a", "c.tgz!b")] and "over 256 MB" in reasons(found)["c.tgz"]
    assert len(reasons(found)) < 40


def test_compressed_members_that_together_expand_hugely_are_refused():
    member = gzipped(b" " * 2**24)
    files = {"a": OWLS, "b": OWLS, **{f"{n}.gz": member for n in range(40)}}
    found = report(*write({"c.zip": zipped(files)}), status=2)
    assert names(found) == [("c.zip!a", "c.zip!b")] and "over 256 MB" in reasons(found)["c.zip"]


def test_documents_that_together_expand_hugely_are_refused():
    document = zipped({"content.xml": bytes(2**23)})
    found = report(*write({"c.tgz": gzipped_tar({f"{n:02}.odt": document for n in range(60)})}), status=2)
    assert "over 256 MB" in reasons(found)["c.tgz!59.odt"]
