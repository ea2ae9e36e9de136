"""A file is rewritten only if the result is as sound as it was."""
import codecs
import os
import random
import shutil
import zipfile

import pytest

from replacing import load, replace, save, tree, unprivileged
from support.packing import gzipped, tarred, zipped
from support.programs import POSIX_ONLY, run


def in_place(*arguments, **options):
    return replace("--in-place", *arguments, **options)


CONTAINERS = {"zip": zipped({"a.txt": "an old text"}, zipfile.ZIP_STORED), "tar": tarred({"old.txt": b""}),
              "lzip": b"LZIP\1\x0c\0 an old text",
              "PDF": b"%PDF-1.7\n(an old text)\nstartxref\n9\n",
              "picture": b"\x89PNG\r\n\x1a\ntEXt old"}


@pytest.mark.parametrize("kind", CONTAINERS)
@pytest.mark.parametrize("flags", [[], ["--encoding=latin1"]])
def test_a_container_with_a_match_is_refused_or_passed_over(kind, flags):
    save("d/packed", CONTAINERS[kind])
    for mode in ["--in-place"], ["--diff"], ["--in-place", "-a"], []:
        result = replace(*mode, *flags, "old", "new", "d/packed")
        result.expect("", 2, "-I" if mode else "--raw")
        assert kind in result.errors
    in_place(*flags, "-r", "old", "new", "d", save("plain", "old")).expect("", 2, "d/packed: it is")
    assert load("plain") == b"old"
    in_place(*flags, "-rI", "old", "new", "d", "plain").expect()
    assert tree() == {"d/packed": CONTAINERS[kind], "plain": b"new"}
    if kind != "lzip":  # That one is only a stump, which cannot be searched.
        in_place(*flags, "absent", "new", "d/packed").expect()
    in_place("--raw", "old", "new", "d/packed").expect()
    assert load("d/packed") == CONTAINERS[kind].replace(b"old", b"new")


@pytest.mark.parametrize("kind, pack", [("zip", lambda members: zipped(members, zipfile.ZIP_STORED)),
                                        ("tar", tarred)])
@pytest.mark.parametrize("encoding", ["latin1", "shift_jis", "utf-16"])
def test_an_archive_is_refused_as_one_though_its_bytes_are_invalid_in_the_encoding(kind, pack, encoding):
    content = pack({"a.txt": b"old \x81\x00\xdc\xdc\xdc"})
    flag = f"--encoding={encoding}"
    replace(flag, "old", "new", save("t", content)).expect("", 2, f"it is a {kind}")
    replace(flag, "old", "new", stdin=content).expect("", 2, f"it is a {kind}")
    for result in replace(flag, "--pairs=t", stdin="old"), run("dowse", flag, "-f", "t", stdin="old"):
        result.expect("", 2, f"it is a {kind}")


@pytest.mark.parametrize("kind, prefix", [("iso9660", b""), ("7zip", b"MZ" + bytes(163_838))],
                         ids=["disc image", "self-extractor"])
def test_a_match_in_any_kind_of_archive_is_refused(kind, prefix):
    run("bsdtar", "--format", kind, "-cf", "packed", save("a.txt", "an old text\n" * 99)).expect()
    save("t", prefix + load("packed") + bytes(300_000))
    in_place("old text", "new text", "t").expect("", 2, "archive")


@pytest.mark.parametrize("text", ["MZ is old", "RIFF: old", "ID3 is old", "070701 old", "a %PDF- old"])
def test_a_text_that_begins_like_a_container_is_rewritten(text):
    in_place("old", "newer", save("t", text)).expect()
    assert load("t") == text.replace("old", "newer").encode()


def test_a_program_takes_only_replacements_of_the_same_length():
    in_place("old", "newer", save("t", b"\x7fELF\0old")).expect("", 2, "another length")
    in_place("old", "new", "t").expect()
    assert load("t") == b"\x7fELF\0new"


def test_a_named_encoding_leaves_a_utf8_file_utf8():
    save("d/legacy", "Maß ok".encode("cp1252"))
    save("d/modern", "x" * 65533 + "Maß ok")
    in_place("-r", "--encoding=windows-1252", "ok", "grün", "d").expect("", 2, "d/modern: it is UTF-8")
    assert load("d/legacy") == "Maß ok".encode("cp1252") and load("d/modern").endswith("Maß ok".encode())
    for mode in [], ["--in-place"]:
        result = replace(*mode, "--encoding=windows-1252", "Maß", "size", "d/modern")
        assert result.status == 2 and "--fallback-encoding" in result.errors
    in_place("--encoding=windows-1252", "ok", "fine", "d/modern").expect()
    assert load("d/modern").endswith("Maß fine".encode())


@pytest.mark.parametrize("old, new", [(b"\xa9", b"(c)"), (b"caf", b"th\xe9")])
def test_bytes_that_are_not_utf8_do_not_get_into_a_utf8_file(old, new):
    in_place(old, new, save("t", "café")).expect("", 2, "OLD or NEW is not UTF-8")
    assert load("t") == "café".encode()


@pytest.mark.parametrize("encoding, text, old", [
    ("cp932", "テスト X", "X"), ("cp932", "表示 \\", "\\"), ("big5", "成功了 \\", "\\"), ("gbk", "臺灣 _", "_"),
    ("iso2022_jp", "テスト 9", "9")])
def test_no_letter_is_cut_in_two(encoding, text, old):
    in_place(old, "Y", save("t", text.encode(encoding))).expect("", 2, "cut a letter in two")
    assert load("t") == text.encode(encoding)
    in_place("--encoding", encoding.replace("iso2022_jp", "ISO-2022-JP"), old, "Y", "t").expect()
    assert load("t") == text.replace(old, "Y").encode(encoding)


def test_in_a_text_that_is_not_utf8_only_a_match_after_ascii_is_safe():
    in_place("ll", "LL", save("t", "Müller und Köhler".encode("cp1252"))).expect("", 2, "cut a letter in two")
    in_place("und", "&", "t").expect()
    assert load("t") == "Müller & Köhler".encode("cp1252")


def test_a_diff_shows_nothing_of_a_file_that_cannot_be_encoded():
    save("t", b"\xe9 a\n" + b".\n" * 200_000 + b"b\n")
    result = replace("--diff", "--encoding=latin1", "--pairs", save("p", "a\tA\nb\tж\n"), "t")
    result.expect("", 2, "cannot hold")


def test_a_diff_names_a_file_that_could_not_be_rewritten():
    os.chmod(save("t", "old\n"), 0o444)
    result = run(*unprivileged(), "dowse-replace", "--diff", "old", "new", "t")
    assert "+new" in result.text
    assert "t: warning: --in-place would refuse it: Permission denied" in result.errors


@pytest.mark.parametrize("glob", ["[ÉA].txt", "?.txt", "[!a-z].txt", "[[:upper:]].*"])
def test_a_glob_counts_characters(glob):
    in_place("-r", "--exclude", glob, "old", "new", os.path.dirname(save("d/É.txt", "old"))).expect()
    in_place("-r", "--include", "??.txt", "old", "new", "d").expect("", 0, "no file was read")
    assert load("d/É.txt") == b"old"


def test_a_flag_between_old_and_the_name_of_a_file_is_refused():
    save("run.sh", "cp FLAG a b")
    in_place("FLAG", "-r", "run.sh").expect("", 2, "put -- before OLD")
    assert load("run.sh") == b"cp FLAG a b"
    in_place("--", "FLAG", "-r", "run.sh").expect()
    in_place("a b", "-r", "c d").expect()
    in_place("-r", "cp", "run.sh").expect()
    assert load("run.sh") == b"run.sh -r c d"


@pytest.mark.skipif(POSIX_ONLY, reason="POSIX has no file flags")
def test_a_files_flags_are_kept():
    if not shutil.which("chattr") or run("chattr", "+dA", save("t", "old")).status != 0:
        pytest.skip("this file system has no such flags")
    before = run("lsattr", "t").text
    in_place("old", "new", "t").expect()
    assert run("lsattr", "t").text == before and load("t") == b"new"


def test_a_message_escapes_a_files_name():
    os.link(save("d/x\x1b[2J\ny", "old"), "twin")
    in_place("-r", "old", "new", "d").expect("", 2, "d/x\\x1b[2J\\x0ay: it has 2 hard links")


ENCODINGS = [("utf-8", b"", "é中"), ("utf-8", codecs.BOM_UTF8, "é"), ("utf-16-le", codecs.BOM_UTF16_LE, "é😀"),
             ("utf-16-be", codecs.BOM_UTF16_BE, "ж"), ("utf-32-le", codecs.BOM_UTF32_LE, "😀"),
             ("cp1252", b"", "éß"), ("cp932", b"", "スソ表"), ("gb18030", b"", "中é"), ("koi8-r", b"", "жя")]


@pytest.mark.parametrize("seed", range(45))
def test_replacing_there_and_back_gives_the_same_bytes(seed):
    dice = random.Random(seed)
    encoding, bom, letters = ENCODINGS[seed % len(ENCODINGS)]
    ends = dice.choice([["\n"], ["\r\n"], ["\r"], ["\n", "\r\n"]])
    old = "<" + dice.choice(["X", letters]) + ">"
    new = "{" + dice.choice(["", "long one", letters[::-1]]) + "}"
    words = [old, "X", " ", "a", *letters, *ends]
    with open("t", "wb") as file:
        text = old + "".join(dice.choices(words, k=dice.choice([5, 500, 150_000])))
        file.write(bom + text.encode(encoding))
        for _ in range(dice.choice([0, 0, 3])):
            file.seek(4 * dice.randrange(1 << 18, 1 << 19), os.SEEK_CUR)
            file.write("".join(dice.choices(words, k=dice.choice([0, 50]))).encode(encoding))
        file.truncate()
    before, blocks = load("t"), os.stat("t").st_blocks
    flags = ["-a"] if encoding.startswith("utf") else ["-a", "--encoding", encoding]
    in_place(*flags, old, new, "t").expect()
    assert load("t") == bom + before[len(bom):].decode(encoding).replace(old, new).encode(encoding)
    in_place(*flags, new, old, "t").expect()
    assert load("t") == before
    assert os.stat("t").st_blocks <= blocks + 64


NAMINGS = ["--encoding=windows-1252", "--fallback-encoding=windows-1252"]


@pytest.mark.parametrize("naming", NAMINGS)
@pytest.mark.parametrize("pack", [bytes, gzipped, lambda content: gzipped(tarred({"a": content}))])
@pytest.mark.parametrize("content", [
    b"caf\xe9 " + "Müller\n".encode(), b"\xff\0" + "Müller".encode() + b"\xf0\0",
    "Herr Müller\n".encode("utf-16-le"), "Herr Müller\n".encode("utf-32-be")])
def test_decoding_hides_no_match_that_is_stored_in_unicode(content, pack, naming):
    assert in_place(naming, "Müller", "X", save("t", pack(content))).status == 2
    in_place(naming, "Köhler", "X", "t").expect()


@pytest.mark.parametrize("naming", NAMINGS)
@pytest.mark.parametrize("old, line", [("©", "thé"), ("€", "it’s"), ("\u00a0", "voilà")])
def test_a_match_in_a_misread_letter_of_utf8_is_refused(old, line, naming):
    content = "café\nnaïve\n".encode("cp1252") + line.encode() + b"\n"
    in_place(naming, old, "X", save("t", content)).expect("", 2, "two encodings")
    assert load("t") == content


@pytest.mark.parametrize("naming", NAMINGS)
def test_a_list_of_pairs_is_read_exactly_and_in_one_encoding(naming):
    text = save("t", "a thé\n".encode("cp1252"))
    in_place(naming, "--pairs", save("p", b"a\tb\x81\n"), text).expect("", 2, "line 1 is not valid")
    mixed = save("p", b"caf\xe9\tx\n" + "a\tcrème\n".encode())
    in_place(naming, "--pairs", mixed, text).expect("", 2, "line 2 could be UTF-8")
    in_place(naming, "--pairs", save("p", "thé\tcrème\n".encode("cp1252")), text).expect()
    assert load(text) == "a crème\n".encode("cp1252")


def test_a_pair_that_is_utf8_by_chance_is_not_misread():
    pairs = save("p", "北京\tBJ\n学校\tschool\n".encode("gbk"))
    text = save("t", "北京的学校\n".encode("gbk"))
    in_place("--fallback-encoding=gbk", "--pairs", pairs, text).expect("", 2, "line 2 could be UTF-8")
    in_place("--encoding=gbk", "--pairs", pairs, text).expect()
    assert load(text) == "BJ的school\n".encode("gbk")
