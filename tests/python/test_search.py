"""Results, against the oracle and against Python's own methods."""
import itertools
import re

import pytest

import dowse
import oracle
from oracle import encode


@pytest.mark.parametrize("letters", ["a\xe9", "\u0100\x01", "\U00010000\u0100\x01"])
def test_one_pattern_is_found_as_str_finds_it_in_every_short_text(letters):
    strings = ["".join(each) for size in range(6) for each in itertools.product(letters, repeat=size)]
    for pattern in (each for each in strings if len(each) < 4):
        finder = dowse.Finder(pattern)
        for text in strings:
            assert finder.count(text) == text.count(pattern)
            assert finder.replace(text, "\u044f") == text.replace(pattern, "\u044f")
            for start in (None, 1, 5, 6, -2, -9):
                assert dowse.find(text, pattern, start) == text.find(pattern, start)


@pytest.mark.parametrize("seed, options", enumerate(oracle.OPTIONS), ids=str)
def test_str_agrees_with_the_oracle(seed, options):
    for dice, text, patterns in oracle.cases(seed, 60, 500):
        finder = dowse.Finder.any_of(patterns, **options)
        wanted = oracle.matches(text, patterns, **options)
        assert list(finder.matches(text)) == wanted
        assert finder.count(text) == len(wanted)

        start = dice.randint(0, len(text) + 1)
        assert finder.find(text, start) == next(iter(oracle.matches(text, patterns, start, **options)), None)

        stream = dowse.Stream(finder)
        for most in (0, 40):
            cuts = [0, *sorted(dice.randint(0, len(text)) for _ in range(most)), len(text)]
            found = [match for a, b in itertools.pairwise(cuts) for match in stream.feed(text[a:b])]
            assert found + stream.finish() == wanted

        if options["mode"] != "overlapping":
            news = dice.choices(["", "-", "\xe9", "\u044f\u044f", "\U0001f600"], k=len(patterns))
            assert finder.replace(text, news) == oracle.replaced(text, wanted, news)


@pytest.mark.parametrize("seed, options", enumerate(oracle.OPTIONS), ids=str)
def test_bytes_agree_with_the_oracle(seed, options):
    for _, text, patterns in oracle.cases(seed, 30, 100):
        patterns = [pattern for pattern in patterns if pattern]  # An empty one also matches inside letters.
        finder = dowse.Finder.any_of(map(encode, patterns), **options)
        wanted = [(len(encode(text[:begin])), len(encode(text[:end])), index)
                  for begin, end, index in oracle.matches(text, patterns, **options)]
        assert list(finder.matches(encode(text))) == wanted
        stream = dowse.Stream(finder)
        found = [match for byte in encode(text) for match in stream.feed(bytes([byte]))]
        assert found + stream.finish() == wanted


@pytest.mark.parametrize("letter", ["\xe9", "\u044f", "\u4e2d", "\U0001f600"])
def test_offsets_hold_across_a_long_text(letter):
    text = "".join(f"{letter * (number % 97)}{'x' * (number % 89)} {number} " for number in range(5000))
    patterns = [f"{letter}x", "99 ", " 1"]
    wanted = [match.span() for match in re.finditer("|".join(patterns), text)]
    finder = dowse.Finder.any_of(patterns)
    assert [match[:2] for match in finder.matches(text)] == wanted
    resumed = [finder.find(text)]
    while match := finder.find(text, resumed[-1].end):
        resumed.append(match)
    assert [match[:2] for match in resumed] == wanted


def test_a_replaced_text_is_stored_as_narrowly_as_any_other():
    result = dowse.Finder("\U0001f600").replace("a\U0001f600b", "-")
    assert result == "a-b" and result.isascii() and hash(result) == hash("a-b")
