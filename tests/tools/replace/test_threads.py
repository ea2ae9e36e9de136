"""The result does not depend on the threads."""
import os
from random import Random

import pytest

from replacing import load, oracle, random_bytes, replace, save, save_pairs, tree
from support.packing import gzipped


def large_text():
    """Lines both short and longer than a chunk."""
    random = Random(1)
    block = random_bytes(random, b"aabbcdefg \n", 99_991, 99_991)
    return block * 7 + block.replace(b"\n", b" ") * 8 + block * 7


@pytest.mark.parametrize("pairs, flags", [
    ({b"ab": b"", b"abba": b"<>", b"g a": b"ab"}, []),
    ({b"ab": b"X", b"a": b"Y"}, ["-w"]),
    ({b"a\nb": b"\n", b"aa": b"a"}, []),
    ({b"ab": b"0123456789" * 20}, []),
], ids=["plain", "words", "across lines", "swelling"])
def test_a_large_text_agrees_with_the_oracle(pairs, flags):
    text = large_text()
    expected = oracle(text, pairs, whole_words=bool(flags))
    flags = flags + save_pairs(pairs)
    for threads in "1", "4":
        replace("--threads", threads, *flags, save("t", text)).expect(expected)
    replace("--threads=3", *flags, stdin=gzipped(text, 1)).expect(expected)


def test_large_and_small_files_are_rewritten_together():
    texts = {"a": b"fab", "b": large_text() * 4, "c": b"fab fab", "d": large_text()}
    replace("--threads=3", "--in-place", "fab", "X", *(save(*item) for item in texts.items())).expect()
    assert tree() == {name: text.replace(b"fab", b"X") for name, text in texts.items()}


def test_a_file_reached_twice_is_rewritten_once():
    names = [save(f"d/{i}", "x") for i in range(40)]
    os.symlink("d", "folder")
    os.symlink("d/0", "link")
    twice = [spelling for name in names for spelling in (name, "./" + name)]
    replace("--threads=4", "-r", "--in-place", "x", "xx", "link", *twice, "d", "folder", ".").expect()
    assert {load(name) for name in names} == {b"xx"} and len(os.listdir("d")) == 40


@pytest.mark.parametrize("mode", [[], ["--diff"]])
def test_output_and_messages_for_a_tree_keep_their_order(mode):
    for i in range(300):
        save(f"d/{i % 7}/{i}", f"{i} {'old' * (i % 3)}\n".encode() if i % 50 else b"\xff\xfeo\0l\0d\0!")
    alone, together = (replace("--threads", n, "-r", *mode, "old", "new", "missing", "d") for n in "15")
    assert alone == together
    assert (alone.stdout.count(b"new\n"), alone.stderr.count(b"\n")) == (196, 7)
