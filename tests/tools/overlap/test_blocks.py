"""--blocks against difflib."""
import random
from difflib import SequenceMatcher

import pytest

from documents import overlap, prose, write


def check(a, b):
    blocks = SequenceMatcher(None, a, b, autojunk=False).get_matching_blocks()[:-1]
    rows = "".join(f"{i} {j} {size}\n" for i, j, size in blocks)
    overlap("--blocks", *write({"a": a, "b": b})).expect(rows)


def test_the_textbook_example():
    overlap("--blocks", *write({"a": "ctgacttggcactcg", "b": "tgactacgcac"})).expect("1 0 5\n8 7 4\n")


@pytest.mark.parametrize("a, b", [
    ("", ""), ("", "a"), ("a", ""), ("abc", "xyz"), ("aaaa", "aa"), ("ab", "ba"), ("A b\r\n", "a B\n"),
    ("né 😀 é", "😀 è né"), ("<html>", "html"),
])
def test_edge_cases(a, b):
    check(a, b)


@pytest.mark.parametrize("alphabet", ["ab", "aab", "acgt", "abcdefghij \n", "aé猫😀"])
def test_random_texts(alphabet):
    rng = random.Random(alphabet)
    for size in [4, 8, 16, 50, 300] * 4:
        a = "".join(rng.choices(alphabet, k=rng.randint(1, size)))
        check(a, "".join(rng.choices(alphabet, k=rng.randint(1, size))))
        check(a, "".join(rng.choice([letter] * 8 + ["", letter + rng.choice(alphabet)]) for letter in a))


def test_characters_are_counted_however_the_file_was_saved():
    write({"a": "déjà vu".encode("utf-16"), "b": "à vu".encode("cp1252")})
    overlap("--blocks", "a", "b").expect("3 0 4\n")
    overlap("--blocks", "-", "b", stdin="déjà vu".encode("utf-8-sig")).expect("3 0 4\n")


def test_a_text_edited_at_even_steps_is_not_quadratic():
    a = prose(1, 20_000)
    b = "".join(f"{a[i:i + 19]}#" for i in range(0, len(a), 20))
    done = overlap("--blocks", "--stats", *write({"a": a, "b": b}))
    assert done.text.count("\n") > 10 and int(done.errors.split()[-1]) < 20 * len(a)


@pytest.mark.parametrize("arguments, message", [
    (["a"], "exactly two"), (["a", "missing"], "missing: No such file"),
    (["a", "binary"], "binary: not text"),
    (["--json", "a", "a"], "does not go with"), (["-", "-"], "only one"),
])
def test_refusals(arguments, message):
    write({"a": "text", "binary": bytes(range(256))})
    overlap("--blocks", *arguments).expect("", 2, message)


def test_a_text_past_the_limit_is_refused():
    write({"a": "a" * 10_000_001, "b": "a"})
    overlap("--blocks", "a", "b").expect("", 2, "a: --blocks takes at most 10,000,000")
