"""`normalize` and spaced words, against Python's own normalisation."""
import base64
import itertools
import pickle
import random
import unicodedata

import pytest

from dowse import EagerStream, Finder, Stream

LETTERS = ["e", "\xe9", "\u0301", "\u0323", "\u1eb9", "f", "i", "\ufb01", "\xa0", " ", "\U0001d41e", "\u4e2d"]


def key(text, form):
    codes = unicodedata.normalize("NFD" if form == "canonical" else "NFKD", text)
    kept = ""
    for code in codes:
        if not (form == "ignore_accents" and unicodedata.combining(code) and kept[-1:] in set("efi")):
            kept += code
    return kept


def occurrences(text, pattern, form):
    edges = [at for at in range(len(text) + 1) if at in (0, len(text)) or not unicodedata.combining(text[at])]
    return [(begin, end, 0) for index, begin in enumerate(edges) for end in edges[index + 1:index + 8]
            if key(text[begin:end], form) == key(pattern, form)]


@pytest.mark.parametrize("form", ["canonical", "compatible", "ignore_accents"])
def test_offsets_count_the_texts_own_characters(form):
    dice = random.Random(form)
    for _ in range(25):
        text = "".join(dice.choices(LETTERS, k=dice.choice([9, 400])))
        pattern = "".join(dice.choices(LETTERS, k=dice.randint(1, 2)))
        finder = Finder(pattern, mode="overlapping", normalize=form)
        wanted = occurrences(text, pattern, form)
        assert list(finder.matches(text)) == wanted
        assert finder.matches_each([text, ""]) == [wanted, []]
        start = dice.randrange(len(text))
        assert finder.find(text, start) == next((match for match in wanted if match[0] >= start), None)
        longest = {match[0]: match for match in wanted}
        assert finder.match_at(text, start) == longest.get(start)
        assert finder.rfind(text, start) == max((each for each in wanted if each[0] <= start), default=None)
        assert finder.which(text) == ([0] if wanted else [])
        assert finder.extract([text]) == [(0, begin, end, text[begin:end], 0) for begin, end, _ in wanted]
        for begin, end, _ in wanted[:3]:
            assert finder.match_whole(text[begin:end]) == (0, end - begin, 0)
        cuts = [0, *sorted(dice.choices(range(len(text)), k=20)), len(text)]
        for stream, order in (Stream(finder), list), (EagerStream(finder), sorted):
            found = [match for a, b in itertools.pairwise(cuts) for match in stream.feed(text[a:b])]
            assert order(found + stream.finish()) == wanted


def test_long_matches_that_overlap_have_their_own_lengths():
    letters = random.Random(1).choices(["\xe9", "e\u0301"], k=3000)
    edges = [0, *itertools.accumulate(map(len, letters))]
    finder = Finder("\xe9" * 700, mode="overlapping", normalize="canonical")
    wanted = [(begin, end, 0) for begin, end in zip(edges, edges[700:])]
    assert list(finder.matches("".join(letters))) == wanted == finder.matches_each(["".join(letters)])[0]
    for stream in Stream(finder), EagerStream(finder):
        assert [match for letter in letters for match in stream.feed(letter)] + stream.finish() == wanted


def test_replacing_and_spaced_words():
    finder = Finder("cafe", normalize="ignore_accents", whole_words=True, words="spaced")
    assert finder.replace("\u4e2dcafe\u0301 caf\xe9s", "bar") == "\u4e2dbar caf\xe9s"
    assert finder.replace_each(["cafe\u0301!"], "bar") == ["bar!"]
    assert Finder("\xe9".encode(), normalize="canonical").find("-e\u0301".encode()) == (1, 4, 0)
    with pytest.raises(ValueError, match="normalize must be one of 'none', 'canonical'"):
        Finder("a", normalize="NFC")


def test_a_pickle_of_version_2_opens():
    stored = base64.b64decode(
        "gASVlgAAAAAAAACMBWRvd3NllIwGRmluZGVylJOUKYGUfZQojAhwYXR0ZXJuc5SMBGNhZmWUhZSMBG1vZGWUjBBsZWZ0bW9z"
        "dF9sb25nZXN0lIwLaWdub3JlX2Nhc2WUiYwLd2hvbGVfd29yZHOUiIwFd29yZHOUjAZzcGFjZWSUjAlub3JtYWxpemWUjA5p"
        "Z25vcmVfYWNjZW50c5R1Yi4=")
    for finder in (pickle.loads(stored), pickle.loads(pickle.dumps(pickle.loads(stored)))):
        assert list(finder.matches("\u4e2dcafe\u0301 cafes")) == [(1, 6, 0)]
