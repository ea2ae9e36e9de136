"""Labels, the tables of Python's own texts, and replacing by a mapping or a function."""
import array
import collections
import dataclasses

import pytest

import dowse
from dowse import Finder, Pattern


def test_labels_come_from_patterns_or_from_a_mapping():
    finder = Finder.any_of([Pattern("a", [1]), "b", Pattern("c", 0, whole_words=True)])
    assert (finder.patterns, finder.labels) == (("a", "b", "c"), ([1], None, 0))
    assert Finder.any_of({"a": 1, Pattern("b"): 2, Pattern("c", 3): None}).labels == (1, 2, 3)
    assert Finder(Pattern("a", "")).labels == ("",)
    assert Finder.any_of(["a", "b"]).labels == (None, None)
    with pytest.raises(ValueError, match="'a' has two labels"):
        Finder.any_of({Pattern("a", 1): 2})


def test_a_pattern_is_a_value_that_never_changes():
    text = bytearray(b"a")
    pattern = Pattern(text, ["unhashable"], ignore_case=True)
    text[:] = b"b"
    assert {pattern} == {Pattern(b"a", ["unhashable"], ignore_case=True)} != {Pattern(b"a", ["unhashable"])}
    with pytest.raises(dataclasses.FrozenInstanceError):
        pattern.text = b"b"


@pytest.mark.parametrize("patterns, duplicates, count", [
    (["a", "A"], None, 1), (["a", "A"], "all", 2), (["a", Pattern("A")], None, 1),
    (dict.fromkeys("aA"), None, 1), ({"a": 0, "A": 0}, None, 2), (["a", Pattern("A", "")], None, 2),
    ({"a": 1, "A": 2}, "first", 1)])
def test_equal_patterns_are_all_reported_if_there_are_labels(patterns, duplicates, count):
    finder = Finder.any_of(patterns, ignore_case=True, duplicates=duplicates)
    assert finder.count("a") == count and finder.replace("aa", ["1", "2"]) == "11"


def test_extract_gives_named_tuples_with_the_labels_themselves():
    label = object()
    [found] = Finder.any_of({"owl": label}, ignore_case=True).extract([None, "x", "\u044f OWL"])
    assert found._asdict() == {"row": 2, "begin": 2, "end": 5, "text": "OWL", "pattern": 0, "label": label}
    [found] = Finder(b"owl").extract([bytearray(b"an owl")])
    assert repr(found) == "ExtractedMatch(row=0, begin=3, end=6, text=b'owl', pattern=0)"
    assert Finder.any_of({}).extract(["a"]) == Finder.any_of([]).count_by_pattern(["a"]) == []


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("patterns", [["\u0451\u0436", "1", "none", "11", "1"], ["", "owl"]])
def test_tables_of_many_rows_and_long_ones(threads, patterns):
    texts = [None if n % 11 == 0 else f"{n} \u0451\u0436 1111"[:n % 17] for n in range(20_000)]
    texts[7] = "\U0001f989" * 2**18 + "\u0451\u0436 11"
    finder = Finder.any_of(patterns, mode="overlapping", duplicates="all")
    wanted = [(row, begin, end, text[begin:end], index) for row, text in enumerate(texts) if text is not None
              for begin, end, index in finder.matches(text)]
    assert finder.extract(texts, threads=threads) == wanted
    counts = collections.Counter(match[-1] for match in wanted)
    assert finder.count_by_pattern(texts, threads=threads) == [counts[n] for n in range(len(patterns))]


def replacing_calls(finder):
    return [finder.replace, lambda text, replacements: finder.replace_each([text], replacements)[0]]


@pytest.mark.parametrize("size", [2, 500])
def test_a_mapping_must_have_each_pattern_and_no_other_key(size):
    mapping = {f"<{number}>": str(number) for number in range(size)}
    for replace in replacing_calls(Finder.any_of([*reversed(mapping), "<0>"])):
        assert replace("<0><1>", mapping) == "01"
        with pytest.raises(ValueError, match="the key 'owl', which belongs to no pattern"):
            replace("", mapping | {"owl": ""})
        fewer = collections.defaultdict(str, list(mapping.items())[1:])
        for wrong in fewer, fewer | {"owl": ""}:
            with pytest.raises(ValueError, match="lack the pattern '<0>'"):
                replace("", wrong)


@pytest.mark.parametrize("size", [2, 500])
def test_a_mapping_may_change_between_calls(size):
    mapping = {f"<{number}>": "old" for number in range(size)}
    finder = Finder.any_of(mapping)
    assert finder.replace("<1>", mapping) == "old"
    mapping["<1>"] = "new"
    assert finder.replace("<1>", mapping) == "new"
    mapping["owl"] = ""
    with pytest.raises(ValueError, match="the key 'owl'"):
        finder.replace("<1>", mapping)
    del mapping["<1>"]
    with pytest.raises(ValueError, match="lack the pattern '<1>'"):
        finder.replace("<1>", mapping)


def test_a_long_mapping_is_read_whole_only_once():
    class Counting(dict):
        lookups = 0

        def __contains__(self, key):
            self.lookups += 1
            return super().__contains__(key)

    mapping = Counting({f"<{number}>": "" for number in range(5000)})
    finder = Finder.any_of(mapping)
    finder.replace("", mapping)
    mapping.lookups = 0
    assert finder.replace("a<7>", mapping) == "a" and mapping.lookups <= 2
    del mapping["<7>"]
    mapping["typo"] = ""
    with pytest.raises(ValueError, match="lack the pattern '<7>'"):
        finder.replace("a<7>", mapping)


def test_a_key_is_a_pattern_or_its_text():
    exact = Pattern("US", ignore_case=False)
    for replace in replacing_calls(Finder.any_of([exact, "US"], ignore_case=True)):
        assert replace("US us", {exact: "USA", "US": "we"}) == "USA we"
        assert replace("US us", {"US": "-"}) == "- -"


def test_a_function_gets_each_match_once_with_its_text_and_label():
    def tagged(match):
        seen.append(match)
        return f"[{match.text}/{match.label}]"

    finder = Finder.any_of([Pattern("paris", "city"), Pattern("paris", "person"), "\u044f"], ignore_case=True)
    for replace in replacing_calls(finder):
        seen = []
        assert replace("\u042f \ud800Paris.", tagged) == "[\u042f/None] \ud800[Paris/city]."
        assert seen == [(0, 1, 2), (3, 8, 0)] and isinstance(seen[0], dowse.Match)


def test_a_function_works_on_any_buffer():
    for replace in replacing_calls(Finder(b"b")):
        assert replace(array.array("H", b"abcd"), lambda match: bytearray(match.text.upper())) == b"aBcd"
        assert replace(bytearray(b"x"), pytest.fail) == b"x"


@pytest.mark.parametrize("text, result", [("a", None), ("a", b""), ("a", 1), (b"a", ""), (b"a", 1)])
def test_a_wrong_result_or_an_error_of_the_function_is_raised(text, result):
    for replace in replacing_calls(Finder(text)):
        with pytest.raises(TypeError, match=f"return {type(text).__name__}.* {type(result).__name__} for"):
            replace(text, lambda match: result)
        with pytest.raises(ZeroDivisionError):
            replace(text, lambda match: 1 / 0)
    with pytest.raises(ValueError, match="overlapping"):
        Finder(text, mode="overlapping").replace(text, str)
