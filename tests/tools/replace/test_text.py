"""Replacing to standard output."""
import os
import subprocess
from random import Random

import pytest

from replacing import load, oracle, random_bytes, replace, save, save_pairs, sh
from support.packing import gzipped
from support.programs import on_terminal


@pytest.mark.parametrize("arguments, text, result", [
    (["a", r"$1 \n &"], "a\n", "$1 \\n &\n"),
    (["a.*", "x"], "abc a.*", "abc x"),
    (["a", "aa"], "aba", "aabaa"),
    (["aa", "b"], "aaaaa", "bba"),
    (["a", "b"], "", ""),
    (["absent", "b"], "text\0\n", "text\0\n"),
    (["one\ntwo", "1\n\n2"], "one\ntwo\none\n", "1\n\n2\none\n"),
    (["--", "-a", "-b"], "-a", "-b"),
    (["-i", "straße", "road"], "STRAẞE Straße", "road road"),
    (["-w", "caf", "X"], "caf café caf_ (caf)", "X café caf_ (X)"),
])
def test_both_strings_are_plain_text(arguments, text, result):
    replace(*arguments, stdin=text).expect(result)


def test_the_c_locale_has_ascii_case_and_words():
    replace("-i", "ж", "x", stdin="Ж ж", env={"LC_ALL": "C"}).expect("Ж x")
    replace("-w", "caf", "x", stdin="café", env={"LC_ALL": "C"}).expect("xé")


@pytest.mark.parametrize("arguments, message", [
    (["", "x"], "empty"),
    (["a"], "NEW is missing"),
    (["--in-place", "a", "b"], "needs files"),
    (["--pairs", "-"], "cannot be both"),
    (["--encoding", "klingon", "a", "b"], "unknown encoding 'klingon'"),
    (["--raw", "--encoding", "latin1", "a", "b"], "cannot be combined"),
])
def test_a_senseless_command_line_is_refused(arguments, message):
    replace(*arguments, stdin="a\n").expect("", 2, message)


def test_files_follow_each_other_and_a_bad_one_stops_nothing():
    os.mkdir("folder")
    result = replace("ab", "X", save("1", "ab a"), "missing", "folder", "-", save("2", "b ab"), stdin="b,")
    result.expect("X ab,b X", 2, "dowse-replace: missing: No such file or directory\n"
                                 "dowse-replace: folder: Is a directory\n")


def test_a_file_is_not_appended_to_itself():
    sh("echo a >t; dowse-replace a b t >>t").expect("", 2, "t: input file is also the output")
    assert load("t") == b"a\n"


def test_an_archive_is_decompressed_and_its_damage_reported():
    archive = gzipped(b"old\n")
    replace("old", "new", stdin=archive).expect("new\n")
    # No match may begin in the damaged file and end in the next.
    replace("old\nx", "new", save("cut", archive[:-1]), save("t", "x")).expect("x", 2, "cut short")
    replace("--raw", "absent", "new", stdin=archive).expect(archive)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_marked_text_keeps_its_mark_and_encoding(encoding):
    save("t", ("\ufeff" + "é😀 old\r\n" * 30_000).encode(encoding))
    replace("😀 old", "新", "t").expect(("\ufeff" + "é新\r\n" * 30_000).encode(encoding))


def test_a_terminal_gets_utf8():
    on_terminal("dowse-replace", "old", "né", save("t", "old\n".encode("utf-16"))).expect("né\n")


def test_a_line_break_in_a_pair_follows_the_texts_line_ends():
    replace("a\nb", "c\nd\n", stdin="a\r\nb\r\n").expect("c\r\nd\r\n\r\n")
    replace(",", "\n", save("dos", "a,b\r\n"), save("unix", "a,b\n")).expect("a\r\nb\r\na\nb\n")
    replace("-w", "\nb", ";", stdin="a\r\nb \r\nb").expect("a\r\nb ;")
    replace("\r\n", "\n", "dos").expect("a,b\n")
    replace("--raw", "\n", ";", "dos").expect("a,b\r;")


@pytest.mark.parametrize("first, second", [("\n", "\r\n"), ("\r\n", "\n")])
@pytest.mark.parametrize("gap", [0, 20_000])
def test_an_old_of_several_lines_is_found_under_mixed_line_ends(first, second, gap):
    def text(lines):
        return (lines + "x\n" * gap).replace("\n", first) + lines.replace("\n", second)
    save("t", text("a\nb\n"))
    replace("a\nb", "c\n\nd", "t").expect(text("c\n\nd\n"))
    replace("\nb", "", "t").expect(text("a\n"))
    replace("--in-place", "a\nb", "c", "t").expect()
    assert load("t") == text("c\n").encode()


def test_a_terminal_gets_no_control_codes():
    save("d/a\x1b[2J\u009b", "old \x1b]0;x\x07\t\u009b\r\n")
    shown = "\\x1b]0;x\\x07\t\\xc2\\x9b\r\n"
    on_terminal("dowse-replace", "-r", "old", "new").expect("new " + shown)
    on_terminal("dowse-replace", "--list-files").expect("d/a\\x1b[2J\\xc2\\x9b\n")
    diff = on_terminal("dowse-replace", "-r", "--diff", "--color=never", "old", "new").text
    assert diff.endswith(f"-old {shown}+new {shown}") and not {"\x1b", "\u009b"} & set(diff)
    replace("-r", "old", "new").expect("new \x1b]0;x\x07\t\u009b\r\n")


def test_a_live_pipe_is_answered_line_by_line():
    with subprocess.Popen(["dowse-replace", "a long old string", "new"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, bufsize=0) as process:
        for _ in range(5):
            process.stdin.write(b"a long old string\n")
            assert process.stdout.readline() == b"new\n"


def test_a_closed_pipe_is_quiet_and_a_failed_write_is_not():
    sh("yes | dowse-replace y n | head -1").expect("n\n")
    sh("trap '' PIPE; yes 2>/dev/null | dowse-replace y n | head -1").expect("n\n")
    sh("echo a | dowse-replace a b >/dev/full").expect("", 2, "No space left on device")


def test_random_pairs_agree_with_the_oracle():
    random = Random(1)
    for _ in range(100):
        fold, words = random.random() < 0.3, random.random() < 0.3
        pairs = {random_bytes(random, b"aab \n", 1, 4): random_bytes(random, b'abX\n\t"', 0, 5)
                 for _ in range(random.randint(1, 6))}
        text = random_bytes(random, b"aabbA \n", 0, 400)
        flags = ["-i"] * fold + ["-w"] * words + save_pairs(pairs)
        replace(*flags, stdin=text).expect(oracle(text, pairs, fold, words))
