"""What survives --in-place, and what it refuses."""
import os
import shutil
import struct
import subprocess

import pytest

from replacing import load, replace, save, sh, tree, unprivileged
from support.packing import gzipped
from support.programs import POSIX_ONLY, on_terminal, run

as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can give files away")


def in_place(*arguments):
    return replace("--in-place", *arguments)


def refused(result, message):
    """Wraps a command that must fail, and leave every file as it was."""
    before = tree()
    result().expect("", 2, message)
    assert tree() == before


def set_attribute(path, name, value):
    try:
        os.setxattr(path, name, value)
    except OSError as error:
        pytest.skip(f"{name} cannot be set here: {error}")


@pytest.mark.parametrize("new", ["ox", "boulders", ""])
def test_the_file_takes_its_new_length(new):
    in_place("stone", new, save("t", "stone")).expect()
    assert tree() == {"t": new.encode()}


def test_mode_and_a_chain_of_links_survive():
    os.chmod(save("a/t", "old\n"), 0o751)
    os.mkdir("b")
    os.symlink("../a/t", "b/near")
    os.symlink(os.path.abspath("b/near"), "far")
    in_place("old", "new", "far").expect()
    assert (load("a/t"), os.stat("a/t").st_mode & 0o7777) == (b"new\n", 0o751)
    assert os.readlink("b/near") == "../a/t" and os.path.islink("far")


@as_root
def test_owner_and_set_id_bits_survive():
    os.chown(save("t", "old"), 1234, 5678)
    os.chmod("t", 0o6750)
    in_place("old", "new", "t").expect()
    status = os.stat("t")
    assert (load("t"), status.st_uid, status.st_gid, status.st_mode & 0o7777) == (b"new", 1234, 5678, 0o6750)


@as_root
def test_a_file_whose_owner_cannot_be_kept_is_refused():
    os.chown(save("t", "old"), 1234, 5678)
    os.chmod("t", 0o666)
    refused(lambda: run(*unprivileged(), "dowse-replace", "--in-place", "old", "new", "t"),
            "t: cannot keep its owner and group")


@pytest.mark.skipif(POSIX_ONLY, reason="POSIX has no extended attributes")
def test_extended_attributes_and_access_lists_survive_and_none_are_gained():
    def access_list(user):
        entries = [(0x01, 6, -1), (0x02, 4, user), (0x04, 4, -1), (0x10, 4, -1), (0x20, 0, -1)]
        return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)

    def attributes():
        return {path: ({name: os.getxattr(path, name) for name in os.listxattr(path)}, os.stat(path).st_mode)
                for path in ("rich", "bare")}

    set_attribute(save("rich", "old"), "user.origin", b"far\0away")
    set_attribute("rich", "user.empty", b"")
    set_attribute("rich", "system.posix_acl_access", access_list(os.getuid()))
    save("bare", "old")
    set_attribute(".", "system.posix_acl_default", access_list(os.getuid() + 1))
    before = attributes()
    in_place("old", "new", "rich", "bare").expect()
    assert attributes() == before and set(tree().values()) == {b"new"}


@pytest.mark.parametrize("old, new", [("absent", "new"), ("x", "x")])
def test_a_file_without_a_change_is_not_touched(old, new):
    os.utime(save("t", "x\n"), (10**9, 10**9))
    os.link("t", "twin")
    before = os.stat("t")
    in_place(old, new, "t").expect()
    after = os.stat("t")
    assert (after.st_ino, after.st_mtime, after.st_ctime_ns) == (before.st_ino, 10**9, before.st_ctime_ns)


@pytest.mark.parametrize("encoding, mark", [
    ("utf-8", "\ufeff"), ("utf-16-le", "\ufeff"), ("utf-16-be", "\ufeff"), ("utf-32-le", "\ufeff"),
    ("utf-16-be", ""), ("cp1251", ""), ("iso-2022-jp", "")])
def test_encoding_mark_and_line_ends_survive(encoding, mark):
    text = mark + "old да\r\nold\nold\rнет"
    flags = [] if mark else ["--encoding", encoding.replace("-be", "be")]
    in_place(*flags, "-r", "old", "мир", save("d/t", text.encode(encoding))[0]).expect()
    assert load("d/t") == text.replace("old", "мир").encode(encoding)


@pytest.mark.parametrize("content, arguments, message", [
    (b"caf\xe9 old", ["--encoding", "latin1", "old", "5 ₽"], "has '₽' (U+20BD), which latin1 cannot hold"),
    (b"old", ["--encoding", "CP932", "old", "¥"], "CP932 cannot hold"),
    (b"old", ["--encoding", "ASCII//TRANSLIT", "old", "€"], "cannot hold"),
    ("old".encode("utf-16"), ["old", b"\xe9"], "OLD or NEW is not UTF-8"),
    (b"old\n" + b"text\n" * 200_000 + b"caf\xe9\n", ["old", "né"], "a NEW that is not ASCII would not fit"),
    ("old".encode("utf-16-le"), ["old", "new"], "t: it holds a match in UTF-16"),
    (b"old \x81", ["--encoding", "cp1252", "old", "new"], "t: byte 4 is not valid cp1252"),
    (b"old \x87\x90", ["--encoding", "CP932", "old", "new"], "would not be written back the same"),
    ("old".encode("utf-16") + b"x", ["old", "new"], "t: byte 8 is not valid UTF-16LE"),
    (gzipped(b"old"), ["old", "new"], "t: it is compressed with gzip"),
], ids=range(10))
def test_what_cannot_be_written_back_exactly_is_refused(content, arguments, message):
    save("t", content)
    refused(lambda: in_place(*arguments, "t"), message)
    assert message in replace("--diff", *arguments, "t").errors


def test_bytes_that_are_not_utf8_are_kept_or_can_be_mended():
    in_place("--pairs", save("p", "absent\tné\nold\tnew\n"), save("t", b"caf\xe9 old")).expect()
    assert load("t") == b"caf\xe9 new"
    in_place("--raw", b"\xe9", "é", "t").expect()
    assert load("t") == "café new".encode()


def test_only_regular_files_are_rewritten():
    os.mkfifo("fifo")
    in_place("old", "new", "fifo").expect("", 2, "fifo: only a regular file")
    in_place("old", "new", ".").expect("", 2, "add -r")
    in_place("old", "new", "missing").expect("", 2, "missing: No such file or directory")


@pytest.mark.parametrize("locked, mode, message", [
    ("d/t", 0o444, "d/t: Permission denied"), ("d", 0o555, "d/t: cannot make a new file beside it")])
def test_what_is_read_only_is_refused(locked, mode, message):
    save("d/t", "old")
    os.chmod(locked, mode)
    refused(lambda: run(*unprivileged(), "dowse-replace", "--in-place", "old", "new", "d/t"), message)


def test_a_tree_is_done_but_for_version_control_links_and_the_list():
    spared = {"image": b"other\0", "z.gz": gzipped(b"other"), ".git/config": b"old", "a/.svn/x": b"old",
              "a/.git": b"old", "../outside": b"old", "pairs": b"old\tnew\n"}
    done = ["t", ".hidden", "a/b/" + "n" * 255]
    os.mkdir("top")
    os.chdir("top")
    for name, content in {**spared, **dict.fromkeys(done, b"old")}.items():
        save(name, content)
    os.symlink("../outside", "link")
    os.mkfifo("fifo")
    in_place("-r", "--pairs", "pairs").expect()
    in_place("--pairs", "pairs", "pairs", "t").expect()
    assert {name: load(name) for name in spared} == spared
    assert {load(name) for name in done} == {b"new"}


def test_names_can_be_included_and_excluded():
    for name in ["a.c", "b.h", "gen.c", "build/c.c"]:
        save(name, "old")
    in_place("-r", "--include=*.c", "--exclude=gen*", "--exclude-dir=build", "old", "new", ".").expect()
    assert tree() == {"a.c": b"new", "b.h": b"old", "gen.c": b"old", "build/c.c": b"old"}


def test_a_file_deeper_than_any_path_may_be_is_rewritten():
    down = "for i in $(seq 25); do mkdir -p $name; cd $name; done"
    script = f"({down}; echo old >t); dowse-replace -r --in-place old new; {down}; cat t"
    sh(script, env={"name": "d" * 200}).expect("new\n")


def test_a_terminal_is_told_the_totals():
    command = ["dowse-replace", "-r", "old", "new"]
    for name, content in {"a": "old old", "b": "old", "c": "x"}.items():
        save(name, content)
    totals = "dowse-replace: 3 replacements in 2 files"
    assert on_terminal(*command, "--diff", stream="stderr").errors == totals + " (not made)\n"
    on_terminal(*command, "--in-place", stream="stderr").expect("", 0, totals + "\n")


def test_what_git_ignores_or_a_glob_leaves_out_is_not_rewritten():
    sh("mkdir out; echo /out/ >.gitignore; echo old | tee a.c b.h out/c.c").expect("old\n")
    flags = ["--gitignore", "-g", "!*.h", "-g", "!.*"]
    replace(*flags, "--list-files").expect("a.c\n")
    replace(*flags, "--in-place", "old", "new").expect()
    sh("cat a.c b.h out/c.c").expect("new\nold\nold\n")


def test_a_glob_brings_back_nothing_that_is_ignored():
    sh("mkdir -p src/out; printf 'out/\\n.env\\n' >.gitignore; echo old | tee src/a src/.env >src/out/b")
    for glob in "src/**", "*", "**/.env":
        assert replace("--gitignore", "-g", glob, "--in-place", "old", "new").status == 0
    sh("cat src/a src/.env src/out/b").expect("new\nold\nold\n")


@pytest.mark.parametrize("flags", [["--gitignore"], ["-r", "--include=*.c"], ["-r", "-g", "*.c"]])
def test_a_filter_that_leaves_no_file_is_named(flags):
    sh("echo '*' >.gitignore; echo old >t")
    in_place(*flags, "old", "new").expect("", 0, "no file was read")
    replace(*flags, "--list-files").expect("", 0, "no file was read")


def test_a_running_program_is_rewritten():
    shutil.copy(shutil.which("sleep"), "nap")
    with subprocess.Popen(["./nap", "60"]) as nap:
        result = in_place("--raw", "NUMBER", "AMOUNT", "nap")
        nap.kill()
    result.expect()
    assert b"AMOUNT" in load("nap")
