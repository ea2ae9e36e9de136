"""A report shows nothing from outside the class's folder: no path above it, and no file behind a link."""
import json
import os
import re
import tarfile
from glob import glob
from pathlib import Path

import pytest

from documents import OWLS, TIDES, names, overlap, reasons, report, write
from support.programs import shell

DISGUISED = OWLS.replace("o", "\u043e")
CLASS = {"hearing/c/ann/a.txt": OWLS, "hearing/c/bob/b.txt": DISGUISED, "hearing/c/bob/empty": "",
         "hearing/c/eve/cut.gz": b"\x1f\x8b\x08"}
IN_CLASS = {"ann/a.txt", "bob/b.txt", "bob/empty", "eve/cut.gz"}


def expanded(arguments):
    """As a shell would give them; {} is the working folder."""
    words = arguments.replace("{}", os.getcwd()).split()
    return [path for word in words for path in sorted(glob(word)) or [word]]


def page_data(arguments):
    page = overlap("--html=-", *expanded(arguments)).text
    assert "hearing" not in page and Path.cwd().name not in page
    return json.loads(re.search(r'<script id="data"[^>]*>(.*?)</script>', page, re.DOTALL)[1])


def files_in(data):
    entries = data["skipped"] + data["warnings"] + [
        entry for document in data["documents"] for entry in document["parts"] + document["warnings"]]
    return {entry["file"] for entry in entries} | {
        document["name"] for document in data["documents"] if not document["parts"]}


@pytest.mark.parametrize("arguments", [
    "hearing/c", "{}/hearing/c//", "./hearing/../hearing/c/.", "hearing/c/ann/..", "{}/hearing/c/*",
    "{}/hearing/c/*/*", "--by-student {}/hearing/c", "--by-student hearing/c/*/*"])
def test_files_are_named_from_the_class_folder_down(arguments):
    write(CLASS)
    data = page_data(arguments)
    assert files_in(data) == IN_CLASS and len(data["pairs"]) == 1 and data["warnings"]


def test_other_paths_are_shown_by_their_last_name():
    write({**CLASS, "hearing/old/books/owls.txt": OWLS, "hearing/x/y/book.txt": OWLS,
           "hearing/task/empty": "", "hearing/late.txt": OWLS})
    data = page_data("--against {}/hearing/old/books --against hearing/x/y/book.txt --against hearing/lost "
                     "--template {}/hearing/task --min-covered 0.1 hearing/c/*/* hearing/late.txt")
    assert files_in(data) == IN_CLASS | {"books/owls.txt", "book.txt", "lost", "task/empty", "late.txt"}
    assert data["command"] == "dowse-overlap --min-covered 0.1 --template … --against …"


def test_folders_and_students_of_one_name_are_told_apart():
    write({f"hearing/{year}/c/ann/a.txt": OWLS for year in (2025, 2026)} | {"hearing/2026/c/c/b.txt": OWLS})
    data = page_data("--by-student {}/hearing/2025/c/ann {}/hearing/2026/c/ann")
    assert [document["name"] for document in data["documents"]] == ["2025/c/ann/a.txt", "2026/c/ann/a.txt"]
    os.chdir("hearing/2026")
    assert [document["name"] for document in page_data("--by-student c")["documents"]] == ["ann", "c"]


@pytest.mark.parametrize("flags", ["", "--by-student"])
@pytest.mark.parametrize("stored_as, shown", [("/home/hearing/c", "c/"), ("../hearing/c", "c/"), (".", "")])
def test_an_archive_is_named_from_its_class_folder_down(stored_as, shown, flags):
    write(CLASS)
    with tarfile.open("hearing/all.tar", "w") as archive:
        archive.add("hearing/c", stored_as)
    data = page_data(flags + " {}/hearing/all.tar")
    assert files_in(data) == {f"all.tar!{shown}{name}" for name in IN_CLASS}


@pytest.mark.parametrize("target",
                         ["../../own", "../../own/notes.txt", "{}/own", "../../c2", "../..", "../.via",
                          "../../void"])
@pytest.mark.parametrize("arguments", ["c", "c/", "c/*", "c/*/*", "--by-student c", "c/bob --against c/ann"])
def test_a_link_out_of_the_class_is_listed_and_not_followed(arguments, target):
    write({"c/ann/a.txt": OWLS, "c/bob/b.txt": OWLS, "own/notes.txt": f"{OWLS} {TIDES}",
           "own/more.txt": TIDES, "c2/notes.txt": f"{OWLS} {TIDES}"})
    os.mkdir("void")
    os.symlink("../own", "c/.via")
    os.symlink(target.format(os.getcwd()), "c/ann/data")
    found = report(*expanded(arguments), status=2)
    assert len(found["pairs"]) == 1 and [entry["file"] for entry in found["skipped"]] == ["c/ann/data"]
    assert "leads out" in reasons(found)["c/ann/data"]
    assert not re.search("Tides|notes|own", json.dumps(page_data(arguments)))


@pytest.mark.parametrize("pack, links", [
    ("tar -cf all --sort=name c", ["c/bob/data", "c/bob/hard", "c/bob/notes"]),
    ("zip -qry all.zip c && mv all.zip all", ["c/bob/data", "c/bob/notes"])])
def test_a_link_in_an_archive_is_listed_and_not_followed(pack, links):
    write({"c/ann/a.txt": OWLS, "c/bob/b.txt": OWLS, "own/notes.txt": OWLS})
    os.symlink(Path("own/notes.txt").absolute(), "c/bob/notes")
    os.symlink("../../own", "c/bob/data")
    os.link("c/ann/a.txt", "c/bob/hard")
    shell(pack, Path()).expect()
    found = report("all", status=2)
    assert list(reasons(found)) == [f"all!{link}" for link in links]
    assert all("a link" in reason for reason in reasons(found).values())
    assert ("all!c/ann/a.txt", "all!c/bob/b.txt") in names(found)


def test_the_class_folder_may_itself_be_a_link():
    write({"disk/c/a": OWLS, "disk/c/deep/b": OWLS})
    os.mkdir("home")
    os.symlink("../disk/c", "home/class")
    os.symlink("deep", "disk/c/inner")
    for arguments in "home/class", "home/class/*":
        found = report(*expanded(arguments))
        assert ("home/class/a", "home/class/deep/b") in names(found) and not found["skipped"]
