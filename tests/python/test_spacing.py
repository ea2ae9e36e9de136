"""`ignore_spacing` where random cases seldom reach. test_rules.py compares every call with the oracle."""
import itertools
import re
import sys

import pytest

import oracle
from dowse import EagerStream, Finder, Pattern, Stream
from support.programs import peak_megabytes


def test_white_space_is_unicodes_and_not_pythons():
    finder = Finder("a b", ignore_spacing=True)
    chars = [chr(code) for code in range(0x3100)]
    found = set(itertools.compress(chars, finder.contains_each([f"a{char}b" for char in chars])))
    assert found == set(filter(str.isspace, chars)) - set("\x1c\x1d\x1e\x1f")
    assert found == set(re.findall(f"[{oracle.WHITE}]", "".join(chars)))


def test_it_combines_with_case_accents_and_words():
    finder = Finder("free gift", ignore_case=True, normalize="ignore_accents", whole_words=True,
                    ignore_spacing=True)
    text = "\u044f \u200bFR\xc9\xade\u0301\r\n\xa0 g\u200bi\uff46t\u200b, free gift\u200bs"
    assert list(finder.matches(text)) == [(3, 18, 0)]
    assert finder.replace(text, "-") == "\u044f \u200b-\u200b, free gift\u200bs"
    assert finder.extract([text]) == [(0, 3, 18, text[3:18], 0)]
    assert "ignore_spacing=True" in repr(finder)


@pytest.mark.parametrize("char", ["\n", "\xa0", "\u3000"])
def test_a_match_crosses_the_longest_run_wherever_a_str_is_cut_into_blocks(char):
    run = char * (oracle.LONGEST_RUN // len(char.encode()))
    phrase = run.join("\u044f" * 30)
    finder = Finder(" ".join("\u044f" * 30), ignore_spacing=True, mode="overlapping")
    broken = phrase[:-1] + char + "\u044f"
    for padding in 127, 40_000:
        text = "x" * padding + phrase + "x" + broken + "x"
        wanted = (padding, padding + len(phrase), 0)
        assert list(finder.matches(text)) == finder.matches_each([text])[0] == [wanted]
        assert finder.find(text) == finder.rfind(text) == finder.match_at(text, padding) == wanted
    for stream in Stream(finder), EagerStream(finder):
        found = [match for at in range(0, len(text), 5000) for match in stream.feed(text[at:at + 5000])]
        assert found + stream.finish() == [wanted]
    assert finder.match_whole(f"\xad{phrase}" + "\u200b" * 1000) == (1, len(phrase) + 1, 0)
    assert finder.match_whole(broken) is finder.match_whole(phrase + "x") is None


def test_a_word_goes_on_beyond_many_invisible_characters():
    finder = Finder("owl", whole_words=True, ignore_spacing=True)
    for count in 1, 30, 300, 2048:
        before, after = "b" + "\xad" * count + "owl", "owl" + "\xad" * count + "s"
        assert finder.match_at(before, count + 1) is finder.find(before, count) is None
        assert finder.rfind(before) is None
        assert finder.match_at(after, 0) is finder.rfind(after, 0) is None
    assert finder.match_at("b" + "\xad" * 2049 + "owl", 2050) == (2050, 2053, 0)


def test_a_pattern_of_invisible_characters_does_not_occur_inside_a_character():
    finder = Finder.any_of([Pattern("\xad", whole_words=True), "b"], ignore_spacing=True)
    assert finder.which("a\u2014b") == [1]


def test_a_long_row_is_searched_across_its_blocks():
    phrase = "\u044f" + " " * 3001 + "b"
    found = Finder("\u044f b", ignore_spacing=True).matches_each([phrase * 800])[0]
    assert found == [(at * len(phrase), (at + 1) * len(phrase), 0) for at in range(800)]


def test_a_call_at_one_place_converts_little_of_a_long_str():
    script = """if True:
        import dowse
        finder = dowse.Finder.any_of(["\u044f b", "c" * 20_000], ignore_spacing=True)
        text = "\u044f b" * 10_000_000
        print(finder.find(text, 1).begin, finder.rfind(text, 9).begin, finder.match_at(text, 6).begin,
              finder.match_whole(text))
    """
    result, megabytes = peak_megabytes(sys.executable, "-c", script)
    result.expect("3 9 6 None\n")
    _, with_short_text = peak_megabytes(sys.executable, "-c", script.replace("10_000_000", "10"))
    assert megabytes - with_short_text < 60 + 20  # The text has 60 MB, and its UTF-8 would have 40 MB.
