"""Patterns' own rules, duplicates and hosts in every call, and the calls that look at one place."""
import itertools
import random
import sys

import pytest

import oracle
from dowse import EagerStream, Finder, Pattern, Stream
from oracle import encode
from support.programs import peak_megabytes


def in_pieces(dice, text):
    cuts = [0, *sorted(dice.choices(range(len(text) + 1), k=dice.choice([0, 5, 200]))), len(text)]
    return [text[begin:end] for begin, end in itertools.pairwise(cuts)]


def fed(stream, pieces):
    return [match for piece in pieces for match in stream.feed(piece)] + stream.finish()


def check_one_text(dice, finder, text, wanted, every, whole, mode):
    assert list(finder.matches(text)) == wanted
    assert (finder.count(text), finder.contains(text)) == (len(wanted), bool(wanted))
    assert finder.find(text) == next(iter(wanted), None)
    assert finder.which(text) == sorted({index for _, _, index in every})
    assert finder.match_whole(text) == next((match for match in every if match[:2] == whole), None)

    best = {at: oracle.best(here, mode) for at, here in itertools.groupby(every, lambda match: match[0])}
    assert finder.rfind(text) == best.get(max(best, default=None))
    for at in 0, len(text), len(text) + 1, *dice.choices([*range(len(text) + 1), *best], k=12):
        assert finder.match_at(text, at) == best.get(at)
        assert finder.rfind(text, at) == best.get(max((begin for begin in best if begin <= at), default=None))

    assert fed(Stream(finder), in_pieces(dice, text)) == wanted
    if mode == "overlapping":
        stream = EagerStream(finder)
        for _ in range(2):
            assert sorted(fed(stream, in_pieces(dice, text))) == wanted
    else:
        news = [f"<{index}\u044f>" for index in range(len(finder.patterns))]
        news = news if isinstance(text, str) else list(map(encode, news))
        for given in news, lambda match: news[match.pattern]:
            assert finder.replace(text, given) == oracle.replaced(text, wanted, news)
            assert finder.replace_each([None, text], given) == [None, oracle.replaced(text, wanted, news)]


def seeds(plain, spaced):
    return pytest.mark.parametrize("seed, ignore_spacing", [*((seed, False) for seed in range(plain)),
                                                            *((seed, True) for seed in range(spaced))])


@seeds(20, 4)
def test_str_agrees_with_the_oracle(seed, ignore_spacing):
    longest = [4, 40, 600, 600][seed % 4]
    for dice, text, patterns, options in oracle.cases_with_rules(seed, 60, longest, ignore_spacing):
        check_one_text(dice, Finder.any_of(patterns, **options), text,
                       oracle.matches(text, patterns, **options),
                       oracle.occurrences(text, patterns, **options),
                       oracle.whole_span(text, ignore_spacing), options["mode"])


@seeds(10, 2)
def test_bytes_agree_with_the_oracle(seed, ignore_spacing):
    def in_bytes(found):
        return [(len(encode(text[:begin])), len(encode(text[:end])), index) for begin, end, index in found]

    longest = [4, 100][seed % 2]
    for dice, text, patterns, options in oracle.cases_with_rules(seed, 60, longest, ignore_spacing):
        # An empty pattern also matches inside letters.
        patterns = [each for each in patterns if not oracle.is_empty(each, ignore_spacing)] or ["k"]
        whole = tuple(len(encode(text[:at])) for at in oracle.whole_span(text, ignore_spacing))
        check_one_text(dice, Finder.any_of(map(encode, patterns), **options), encode(text),
                       in_bytes(oracle.matches(text, patterns, **options)),
                       in_bytes(oracle.occurrences(text, patterns, **options)),
                       whole, options["mode"])


@seeds(10, 2)
def test_columns_agree_with_the_oracle(seed, ignore_spacing):
    for dice, text, patterns, options in oracle.cases_with_rules(seed, 40, 200, ignore_spacing):
        finder, texts = Finder.any_of(patterns, **options), [None, *in_pieces(dice, text)[:30], None]
        wanted = [None if row is None else oracle.matches(row, patterns, **options) for row in texts]
        assert finder.matches_each(texts) == wanted
        assert finder.count_each(texts) == [None if found is None else len(found) for found in wanted]
        assert finder.contains_each(texts) == [None if found is None else bool(found) for found in wanted]
        flat = [(row, begin, end, texts[row][begin:end], index)
                for row, found in enumerate(wanted) for begin, end, index in found or []]
        assert finder.extract(texts) == flat
        indices = [match[-1] for match in flat]
        assert finder.count_by_pattern(iter(texts)) == list(map(indices.count, range(len(patterns))))


@pytest.mark.parametrize("host, before, after", [
    ("bad.example", "", ".org"), ("192.0.2.1", "\u044f.", ""), ("192.0.2.1", "", ".5"), ("a::1", "", ":2")])
def test_a_host_is_judged_on_two_characters_wherever_a_str_is_cut_into_blocks(host, before, after):
    finder = Finder(host, whole_words=True, words="host")
    for padding in range(100, 400):
        text = "\u2014" * padding + before + host + after + "\u2014" * (500 - padding)
        assert finder.find(text) is finder.rfind(text) is finder.match_at(text, padding + len(before)) is None
        assert finder.count(text.replace(before + host + after, host)) == 1


def test_one_pattern_follows_its_own_rules_in_a_wide_str():
    assert Finder(Pattern("\u042f", ignore_case=True)).count("\u044f") == 1
    assert Finder(Pattern("\u044f", whole_words=True)).find("\u044f\u044f \u044f") == (3, 4, 0)
    assert Finder(Pattern("\u044f", ignore_case=False), ignore_case=True).count("\u042f\u044f") == 1


def test_a_pattern_may_have_spaced_words():
    finder = Finder.any_of([Pattern("a", words="spaced"), "b"], whole_words=True)
    assert finder.which("\u4e2da\u4e2db") == [0]


def test_the_empty_pattern_does_not_occur_inside_a_character():
    finder = Finder.any_of([Pattern("", whole_words=True), Pattern("", whole_words=False)])
    assert finder.which("a\u2014b") == [1]
    assert Finder("", whole_words=True).rfind("a\u2014b") is None


def test_a_negative_position_counts_from_the_end():
    finder = Finder("\u044f")
    assert finder.match_at("\u044fa\u044f", -1) == (2, 3, 0)
    assert finder.rfind("\u044fa\u044f", -2) == (0, 1, 0)


def test_an_eager_stream_reports_within_the_feed():
    patterns = ["\u0451\u0436", Pattern("owl", whole_words=True), "a long \u0451\u0436!"]
    stream = EagerStream(Finder.any_of(patterns, mode="overlapping"))
    assert [stream.feed(chunk) for chunk in ("a long \u0451", "\u0436", "! owl", " ", "owl")] == [
        [], [(7, 9, 0)], [(0, 10, 2)], [(11, 14, 1)], []]
    assert stream.finish() == [(15, 18, 1)]


@pytest.mark.parametrize("kind, ignore_spacing", [("Stream", False), ("EagerStream", False),
                                                  ("Stream", True), ("EagerStream", True)])
def test_an_open_stream_keeps_no_chunk(kind, ignore_spacing):
    script = f"""if True:
        import dowse
        finder = dowse.Finder.any_of(["owl", "\u0451\u0436" * 10], mode="overlapping",
                                     ignore_spacing={ignore_spacing})
        streams = [dowse.{kind}(finder) for _ in range(5000)]
        print(sum(len(stream.feed("\u044f" * 20_000 + "owl" + ". " * 60)) for stream in streams))
    """
    result, megabytes = peak_megabytes(sys.executable, "-c", script)
    result.expect("5000\n")
    _, without_streams = peak_megabytes(sys.executable, "-c", script.replace("5000", "1"))
    assert megabytes - without_streams < 10  # The chunks are 200 MB in all, and a bit for each byte is 25 MB.


def test_memory_usage_grows_with_the_list():
    dice = random.Random(1)
    patterns = [dice.randbytes(20) for _ in range(10_000)]
    assert 0 < Finder(b"a").memory_usage() < 20 * 10_000 < Finder.any_of(patterns).memory_usage()
