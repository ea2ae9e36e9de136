"""Status 0 means that no match is left. If a file is refused, no file is touched."""
import os

import pytest

from replacing import load, replace, save, sh, tree
from support.packing import gzipped, zipped

COMMIT = "git -c user.name=t -c user.email=t@t commit -q --allow-empty -m one"


HIDDEN = {
    "NUL": (b"key=secret\n\0\0\0", "a NUL byte"),
    "late NUL": (b"secret\n" + b"text\n" * 200_000 + b"\0", "a NUL byte"),
    "gzip": (gzipped(b"a secret " * 9), "compressed with gzip, and holds a match"),
    "cut gzip": (gzipped(b"other text")[:-3], "could not be searched"),
    "zip": (zipped({"word/document.xml": "a secret " * 9}), "holds a match"),
    "nested": (zipped({"a.gz": gzipped(zipped({"b": "a secret " * 9}))}), "holds a match"),
    "member's name": (zipped({"secret.txt": "other"}), "holds a match"),
    "UTF-16LE": ("a secret".encode("utf-16-le"), "UTF-16"),
    "UTF-16BE": ("a secret".encode("utf-16-be"), "UTF-16"),
    "UTF-32": ("a secret".encode("utf-32-le"), "UTF-32"),
    "UTF-16 after UTF-8": (b"a line\n" + "a secret\n".encode("utf-16-le"), "UTF-16"),
}


@pytest.mark.parametrize("kind", HIDDEN)
def test_a_match_that_cannot_be_replaced_stops_the_run(kind):
    content, message = HIDDEN[kind]
    before = {"d/a": b"secret", "d/m": content, "d/z": b"secret"}
    for name in before:
        save(name, before[name])
    command = ["-r", "--in-place", "secret", "SECRET", "d"]
    result = replace(*command)
    result.expect("", 2, message)
    assert tree() == before
    assert result.errors.endswith("no file was changed; --keep-going rewrites the others\n")
    assert replace("-r", "--diff", "secret", "SECRET", "d").status == 2
    assert replace("-r", "secret", "SECRET", "d").status == 2

    after = {**before, "d/a": b"SECRET", "d/z": b"SECRET"}
    replace("--keep-going", *command).expect("", 2, "2 files were rewritten")
    assert tree() == after
    replace("-I", "-r", "--in-place", "SECRET", "secret", "d").expect()
    replace("-I", *command).expect()
    assert tree() == after


def test_packed_and_binary_files_without_a_match_stop_nothing():
    for name, content in {"a.gz": gzipped(b"other"), "b.zip": zipped({"c": "other"}),
                          "d.png": b"\x89PNG\r\n\x1a\n\xff\0", "e.bin": b"\xe9\0\xfe", "t": "Müller"}.items():
        save(name, content)
    replace("--in-place", "Müller", "Möller", *os.listdir()).expect()
    assert load("t") == "Möller".encode()


def test_a_swap_is_made_once_after_a_refusal_and_its_cure():
    os.link(save("s/b", "left right"), "twin")
    save("s/a", "left right")
    swap = ["-r", "--in-place", "--pairs", save("p", "left\tright\nright\tleft\n"), "s"]
    replace(*swap).expect("", 2, "s/b: it has 2 hard links")
    os.remove("twin")
    replace(*swap, "missing").expect("", 2, "missing: No such file")
    replace(*swap).expect()
    assert load("s/a") == load("s/b") == b"right left"


def test_a_named_binary_file_keeps_its_length_unless_it_is_called_text():
    save("model", b"\x80\x04\0\0\x06colour")
    replace("--in-place", "colour", "color", "model").expect("", 2, "another length")
    replace("--in-place", "-I", "colour", "color", "model").expect()
    replace("--in-place", "colour", "COLOUR", "model").expect()
    replace("--in-place", "-ra", "COLOUR", "color").expect()
    assert load("model") == b"\x80\x04\0\0\x06color"
    replace("a", "bb", stdin="data\0a\0").expect("dbbtbb\0bb\0")


@pytest.mark.parametrize("mode", [[], ["--diff"], ["--in-place"]])
@pytest.mark.parametrize("content, arguments, message", [
    (b"M\xfcller\n", ["Müller", "ANON"], "a match that is not ASCII would be missed"),
    (b"\xef\xbb\xbfM\xfcller\n", ["Müller", "ANON"], "would be missed"),
    (b"caf\xe9 cat\n", ["cat", "chât"], "a NEW that is not ASCII would not fit"),
    (b"\x81\xa6colour", ["colour", "color"], "cut a letter in two"),
    ("a secret\n".encode("utf-16-le"), ["secret", "X"], "UTF-16"),
    ("café cat\n".encode() + b"caf\xe9\n", ["--fallback-encoding=latin1", "cat", "chât"], "two encodings"),
    (b"M\xfcller\n" + "Möller".encode(), ["--fallback-encoding=latin1", "Möller", "X"], "two encodings"),
    ("one\r\n".encode("utf-16") + b"the secret row\r\n", ["secret", "X"], "two encodings"),
    (b"Gr\xf6\xdfe\n", ["-w", "Gr", "X"], "or a word"),
    (b"\xef\xbb\xbfM\xfcller\n", ["--encoding=latin1", "Müller", "X"], "marked as UTF-8"),
    ("Müller\n\0".encode(), ["-a", "--encoding=latin1", "Müller", "X"], "it is UTF-8"),
], ids=range(11))
def test_a_text_in_the_wrong_encoding_is_refused_wherever_its_result_goes(mode, content, arguments, message):
    result = replace(*mode, *arguments, save("t", content))
    assert result.status == 2 and message in result.errors and load("t") == content
    # A pipe is read only once, so an encoding that is named for it, or by its mark, is taken on trust.
    if "--in-place" not in mode and "-a" not in arguments and not content.startswith(b"\xff\xfe"):
        result = replace(*mode, *arguments, stdin=content)
        assert result.status == 2 and message in result.errors


def test_utf8_with_stray_bytes_is_rewritten_once_it_is_named():
    replace("-s", "--encoding=utf-8", "Müller", "ANON", stdin=b"\xff M\xc3\xbcller").expect(b"\xff ANON")


@pytest.mark.parametrize("folder, operands", [
    (".", [".git/HEAD"]), (".", ["-r", ".git"]), (".", ["-r", ".git/"]), (".", ["link"]),
    (".", ["-r", "inside"]), (".", ["--raw", "src/../.git/HEAD"]), (".git", ["-r", "."]),
    (".git/refs", ["../HEAD"]), (".", ["copy/HEAD"]), (".", ["-r", "copy"]), ("copy", ["HEAD"]),
    (".", [".hg/branch"]), (".", ["src/.git"])])
def test_version_control_is_refused_however_it_is_reached(folder, operands):
    sh(f"git init -qb main; {COMMIT}; git clone -q --bare . copy").expect()
    sh("ln -s .git/HEAD link; ln -s .git inside").expect()
    names = [save(name, "main") for name in ("src/a", "src/.git", ".hg/branch")]
    before = tree()
    result = replace("--in-place", "main", "root", os.path.abspath(names[0]), *operands, cwd=folder)
    result.expect("", 2, "it belongs to version control")
    assert tree() == before


def test_a_walk_leaves_out_bare_repositories():
    sh(f"git init -qb main; {COMMIT}; git clone -q --bare . copy").expect()
    for name in "svn/format", "svn/db/fs-type", "HEAD", "lookalike/HEAD", "lookalike/refs/a":
        save(name, "main")
    before = tree()
    replace("-r", "--in-place", "main", "root").expect()
    assert tree() == {**before, **dict.fromkeys(["HEAD", "lookalike/HEAD", "lookalike/refs/a"], b"root")}


def test_a_work_tree_inside_a_bare_repository_is_rewritten():
    sh(f"git init -qb main w; cd w; {COMMIT}; git clone -q --bare . ../p").expect()
    sh("git -C p worktree add -q main main").expect()
    replace("--in-place", "main", "trunk", save("p/main/a", "main")).expect()
    save("p/main/b", "main")
    before = tree()
    replace("-r", "--in-place", "main", "trunk").expect()
    assert tree() == {**before, "p/main/a": b"trunk", "p/main/b": b"trunk"}
