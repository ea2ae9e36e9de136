"""--ignore-spacing."""
import re
from pathlib import Path
from random import Random

import pytest

from replacing import load, replace, save, save_pairs, sh
from support.packing import gzipped
from support.programs import SANITIZED, peak_megabytes
from support.sparse import TERABYTE, write_sparse

CHUNK = 256 << 10


def loosely(*arguments, **options):
    return replace("--ignore-spacing", *arguments, **options)


def test_a_wrapped_name_is_replaced():
    loosely("Ann Lee", "X", stdin="by Ann\nLee, who\n").expect("by X, who\n")


@pytest.mark.parametrize("flag, old, text, encoding", [
    ("--ignore-spacing", "Ann Lee", "Ann\xa0Lee", "cp1252"),
    ("--ignore-accents", "Muller", "Müller", "cp1252"),
    ("--normalize=compatible", "Ann Lee", "Ann\xa0Lee", "cp1252"),
    ("--ignore-spacing", "中 CT颅MRI", "中 CT颅MRI", "gbk")])
def test_a_text_in_another_encoding_is_refused_until_that_is_named(flag, old, text, encoding):
    # The bytes of the Chinese letter between CT and MRI are those of a soft hyphen in UTF-8.
    save("text", text.encode(encoding))
    replace(flag, "--in-place", old if old.isascii() else "CTMRI", "X", "text").expect("", 2, "--encoding")
    assert load("text") == text.encode(encoding)
    replace(flag, "--encoding", encoding, old, "X", "text").expect("X")


def test_the_spacing_around_a_match_stays():
    loosely("free gift", "X", stdin=" \u200bfr\xadee\xa0\r\n gift\u200b \n").expect(" \u200bX\u200b \n")


@pytest.mark.parametrize("olds", [["ab a", "b b", "aab"], ["aab", "bb"]], ids=["phrases", "words"])
@pytest.mark.parametrize("whole_words", [False, True])
def test_a_large_text_agrees_with_the_oracle(olds, whole_words):
    random = Random(1)
    pieces = [*"aaabbb.", " ", "\n", "\r\n", "\t ", "\xa0", "\u200b", "\xad"]
    block = "".join(random.choices(pieces, k=9973)) + "." + " \n" * 1000 + "."
    nothing, space = "[\u200b\xad]*", "[\u200b\xad]*\\s[\\s\u200b\xad]*"
    choice = "|".join(f"({space.join(nothing.join(word) for word in old.split())})" for old in olds)
    # A word character, with the invisible ones after it, is passed over unless a match begins with it.
    pattern = f"(?:{choice})(?!{nothing}\\w)|\\w[\\w\u200b\xad]*" if whole_words else choice
    wanted = re.sub(pattern, lambda match: f"<{match.lastindex}>" if match.lastindex else match[0], block)
    pairs = {old.encode(): b"<%d>" % number for number, old in enumerate(olds, 1)}
    flags = save_pairs(pairs) + ["-w"] * whole_words
    for threads in "1", "3":
        loosely("--threads", threads, *flags, save("t", block * 70)).expect(wanted * 70)
    loosely(*flags, stdin=gzipped(block.encode() * 70, 1)).expect(wanted * 70)


@pytest.mark.parametrize("run, is_crossed", [(4096, True), (4097, False)])
@pytest.mark.parametrize("before_cut", [1, 2000, 4099])
def test_a_long_run_at_a_chunks_end(run, is_crossed, before_cut):
    start, phrase = "." * (CHUNK - before_cut), "Ann" + "\n" * run + "Lee"
    loosely("Ann Lee", "X", save("t", start + phrase)).expect(start + ("X" if is_crossed else phrase))


def test_memory_is_bounded_on_a_huge_run():
    size = 300 << 20
    script = f"head -c {size} /dev/zero | tr '\\0' ' ' | dowse-replace --ignore-spacing 'a b' X | wc -c"
    result, megabytes = peak_megabytes("bash", "-c", script)
    result.expect(f"{size}\n")
    assert SANITIZED or megabytes < 64


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_the_diff_gives_what_is_written_in_place_and_line_ends_adapt(end):
    text = "one\nby Ann\n\n  Lee, who\n" + "more\n" * 9 + "Ann Lee\n"
    wanted = "one\nby A\nL, who\n" + "more\n" * 9 + "A\nL\n"
    save("a", text.replace("\n", end)), save("b", text.replace("\n", end))
    sh("dowse-replace --ignore-spacing --diff 'Ann Lee' $'A\\nL' a | patch --binary -sp0").expect()
    loosely("--in-place", "Ann\nLee", "A\nL", "b").expect()
    assert load("a") == load("b") == wanted.replace("\n", end).encode()


def test_a_sparse_terabyte_is_rewritten_by_its_data():
    """The long OLD must not widen the margins by the most that its spaces could match."""
    phrase = b"Ann" + b"\n" * 4000 + b"Lee"
    write_sparse(Path("disk"), TERABYTE, {TERABYTE // 2 - len(phrase): phrase, TERABYTE // 4: b"Ann "})
    flags = save_pairs({b"Ann Lee": b"X", b"a " * 20_000: b""})
    result, megabytes = peak_megabytes("dowse-replace", "--ignore-spacing", "--raw", "--in-place", *flags,
                                       "disk")
    result.expect()
    assert SANITIZED or megabytes < 64
    with open("disk", "rb") as disk:
        assert disk.seek(0, 2) == TERABYTE - len(phrase) + 1
        for offset, wanted in (TERABYTE // 4, b"\0Ann \0"), (TERABYTE // 2 - len(phrase), b"\0X\0"):
            disk.seek(offset - 1)
            assert disk.read(len(wanted)) == wanted


def test_text_that_is_held_back_stays_before_a_hole():
    """Under a long OLD, a stream holds back megabytes of such runs."""
    text = (b"b" + b" " * 4095) * 2400
    write_sparse(Path("disk"), 1 << 30, {0: text, 1 << 29: b"old"})
    flags = save_pairs({b"old": b"new", b"a " * 20_000: b""})
    loosely("--raw", "--in-place", *flags, "disk").expect()
    with open("disk", "rb") as disk:
        assert disk.read(len(text) + 1) == text + b"\0"
        assert disk.seek(1 << 29) and disk.read(4) == b"new\0"


@pytest.mark.parametrize("old, text", [("Ann Lee", "by Ann\r\nLee"), ("A\nB", "by A B"), ("Lee\xad", "Lee")])
def test_a_match_in_unmarked_utf16_is_not_left_behind(old, text):
    loosely("--in-place", old, "X", save("t", text.encode("utf-16-le"))).expect("", 2, "UTF-16")
    loosely("--in-place", "--encoding=utf-16le", old, "X", "t").expect()
    assert load("t").decode("utf-16-le").endswith("X")


def test_an_old_of_invisible_characters_is_empty():
    loosely("\u200b\xad", "X").expect("", 2, "OLD is empty")
    loosely(*save_pairs({b"a": b"b", "\u200b".encode(): b"c"})).expect("", 2, "line 3 has an empty OLD")


def test_olds_that_become_equal_must_agree():
    loosely(*save_pairs({b"a b": b"X", b"a  b": b"X"}), stdin="a\tb").expect("X")
    loosely(*save_pairs({b"a b": b"X", b"a  b": b"Y"})).expect("", 2, "line 3 gives another NEW")


def test_it_combines_with_case_and_fields():
    loosely("--keep-case", "--field=t", "new york", "los angeles", stdin=r'{"t":"Ne\u00adw\n\tYork"}').expect(
        '{"t":"Los Angeles"}')
