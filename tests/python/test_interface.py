"""Types, memory, threads and pickles."""
import base64
import collections
import copy
import io
import mmap
import pickle
import sys
import threading
import tracemalloc
import types

import pytest

import dowse
from dowse import EagerStream, Finder, Pattern, Stream
from support.programs import peak_megabytes


@pytest.mark.parametrize("kind", [bytes, bytearray, memoryview])
def test_any_bytes_like_object_is_a_text_a_pattern_or_a_replacement(kind):
    finder = Finder(kind(b"\0b"))
    assert dowse.find(kind(b"a\0b"), kind(b"b")) == 2
    assert finder.find(kind(b"a\0b")) == (1, 3, 0)
    assert finder.replace(kind(b"a\0b"), kind(b"\xff")) == b"a\xff"
    assert finder.count(kind(b"")) == 0


def test_a_match_is_a_named_tuple():
    match = Finder.any_of(["x", "owl"]).find("an owl")
    assert (match.begin, match.end, match.pattern) == match == (3, 6, 1)
    assert isinstance(match, dowse.Match)
    assert pickle.loads(pickle.dumps(match)).end == 6
    assert match._fields == ("begin", "end", "pattern") and match._field_defaults == {}
    assert match._asdict() == {"begin": 3, "end": 6, "pattern": 1}
    assert repr(match._replace(end=7)) == "dowse.Match(begin=3, end=7, pattern=1)"
    assert dowse.Match(3, 6, pattern=1) == dowse.Match._make([3, 6, 1]) == copy.deepcopy(match) == match
    with pytest.raises(TypeError):
        dowse.Match(3, 6)


def test_every_call_gives_that_type_of_match():
    finder = Finder("a")
    found = [*finder.matches("a"), *finder.matches_each(["a"])[0], *Stream(finder).feed("a" + " " * 99)]
    assert [(type(match), hash(match)) for match in found] == [(dowse.Match, hash((0, 1, 0)))] * 3


def test_a_match_that_the_first_release_pickled_opens():
    stored = b"cdowse\nMatch\n((I3\nI6\nI1\nt(dtR."
    assert pickle.loads(stored)._asdict() == {"begin": 3, "end": 6, "pattern": 1}


@pytest.mark.parametrize("kind", [dict, types.MappingProxyType, collections.ChainMap, collections.UserDict])
def test_a_mapping_is_not_taken_for_its_keys(kind):
    mapping = kind({"cat": "dog", "owl": "jay"})
    finder = Finder.any_of(mapping)
    assert finder.labels == tuple(mapping.values())
    assert finder.replace("cat owl", mapping) == "dog jay" == finder.replace_each(["cat owl"], mapping)[0]
    with pytest.raises(TypeError, match=r"give its \.values\(\)"):
        finder.contains_each(mapping)
    assert finder.replace("cat owl", mapping.values()) == "dog jay"
    assert Finder.any_of(mapping.values()).replace("dog jay", mapping.keys()) == "cat owl"


class Letters(collections.abc.Set):
    __contains__, __iter__, __len__ = "xy".__contains__, "xy".__iter__, "xy".__len__


@pytest.mark.parametrize("replacements", [{"x", "y"}, frozenset("xy"), Letters()], ids=type)
def test_a_set_is_no_list_of_replacements(replacements):
    with pytest.raises(TypeError, match="a set has no order"):
        Finder.any_of(["a", "b"]).replace("a", replacements)


def test_an_open_file_is_no_list_of_patterns():
    with pytest.raises(TypeError, match="splitlines"):
        Finder.any_of(io.StringIO("cat\nowl\n"))


def test_a_short_text_reads_only_its_own_replacements_of_a_long_list():
    finder = Finder.any_of(f"<{number}>" for number in range(10_000))
    replacements = [None] * 10_000  # Reading one of these raises TypeError.
    for new in "x", "\u044f", "\U0001f989":
        replacements[7], replacements[9999] = new, ""
        assert finder.replace("<7>\xe9<9999><7>", replacements) == f"{new}\xe9{new}"
        assert finder.replace_each(["<7>", None, "a<9999>", "b"], replacements) == [new, None, "a", "b"]
    assert finder.replace("none", replacements) == "none"
    with pytest.raises(TypeError, match="a replacement must be str"):
        finder.replace("<8>", replacements)
    with pytest.raises(TypeError, match="a replacement must be str"):
        finder.replace_each(["<8>"], replacements)


@pytest.mark.parametrize("every", [1, 2, 3, 7])
def test_a_match_that_is_kept_never_changes(every):
    expected = [(at, at + 1, 0) for at in range(1000)]
    kept, hashes = [], []
    for match in Finder("a").matches("a" * 1000):
        hashes.append(hash(match))
        if match.begin % every == 0:
            kept.append(match)
    assert kept == expected[::every] and hashes == list(map(hash, expected))


def test_an_empty_list_matches_nothing_of_either_kind():
    finder = Finder.any_of([])
    assert (finder.count("\u044f"), finder.find(b"a"), finder.replace("a", [])) == (0, None, "a")
    assert Stream(finder).feed("\u044f") == []


def test_a_map_is_held_open_only_while_matches_remain(tmp_path):
    (tmp_path / "text").write_bytes(b"owl owl")
    with open(tmp_path / "text", "rb") as file, mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ) as text:
        matches = Finder(b"owl").matches(text)
        assert next(matches).begin == 0
        with pytest.raises(BufferError):
            text.close()
        assert [match.begin for match in matches] == [4]
    assert next(matches, None) is None


def test_buffers_are_not_copied():
    # The text is written to, because kernels differ on whether pages that are only read take memory.
    script = """if True:
        import dowse, mmap
        text = mmap.mmap(-1, 128 << 20)
        for _ in range(128):
            text.write(b"x" * (1 << 20))
        finder = dowse.Finder.any_of([b"owl", b"wren"])
        for each in text, memoryview(text):
            print(dowse.find(each, b"owl"), finder.count(each), *finder.matches(each),
                  dowse.Stream(finder).feed(each))
    """
    result, megabytes = peak_megabytes(sys.executable, "-c", script)
    result.expect("-1 0 []\n" * 2)
    assert megabytes < 1.5 * 128  # a copy would double it


def test_a_str_is_left_without_a_cached_copy():
    text = "\u044f" * 1000
    size = sys.getsizeof(text)
    assert Finder.any_of([text, "a"]).count(text) == 1
    assert sys.getsizeof(text) == size


def test_matches_leak_nothing():
    finder, text = Finder("a"), "a" * 50_000
    references = sys.getrefcount(text)
    tracemalloc.start()
    assert len(list(finder.matches(text))) == len(Stream(finder).feed(text))
    assert sum(1 for _ in finder.matches(text)) == len(text)
    assert all(next(finder.matches(text)) for _ in range(1000))
    kept, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert kept < 10_000 and sys.getrefcount(text) == references


def test_a_finder_keeps_its_own_copy_of_a_mutable_pattern():
    pattern = bytearray(b"owl")
    finder = Finder(pattern)
    pattern[:] = b"wren"
    assert finder.patterns == (b"owl",) and copy.copy(finder).count(b"owl") == 1


@pytest.mark.parametrize("call", [
    lambda: dowse.find("a", b"a"), lambda: dowse.find(b"a", "a"), lambda: dowse.find(None, "a"),
    lambda: dowse.find(b"a", 97), lambda: dowse.find("a", "a", 0.5),
    lambda: dowse.find(memoryview(b"abcd")[::2], b"a"),
    lambda: Finder(1), lambda: Finder(["a"]), lambda: Finder("a", mode=1),
    lambda: Finder("a", ignore_case=None), lambda: dowse.find("a"), lambda: dowse.find("a", "a", end=1),
    lambda: Finder("a", whole_words="no"), lambda: Finder.any_of("abc"), lambda: Finder.any_of(b""),
    lambda: Finder.any_of(None), lambda: Finder.any_of(["a", b"b"]), lambda: Finder.any_of([b"a", 1]),
    lambda: Finder("a").find(b"a"), lambda: Finder(b"a").count("a"), lambda: Finder("a").matches(1),
    lambda: Finder("a").replace("a", b"b"), lambda: Finder("a").replace("a", [1]),
    lambda: Finder("a").replace("a", {"a": 1}), lambda: Stream("a"), lambda: Stream(Finder("a")).feed(b"a"),
    lambda: Pattern(1), lambda: Pattern(["a"]), lambda: Pattern("a", whole_words=1), lambda: Finder({"a": 1}),
    lambda: Finder.any_of(Pattern("a")), lambda: Finder.any_of(["a", Pattern(b"b")]),
    lambda: Finder("a", ignore_spacing="no"), lambda: Finder("a", ignore_spacing=None),
    lambda: Finder("a", duplicates=True), lambda: Finder("a").which(b"a"), lambda: Finder("a").rfind(b"a"),
    lambda: Finder(b"a").match_at("a", 0), lambda: Finder("a").match_whole(None), lambda: EagerStream("a"),
    lambda: pickle.dumps(EagerStream(Finder("a", mode="overlapping")), 0), lambda: Finder("a").extract("a"),
    lambda: pickle.dumps(Stream(Finder("a")), 0),
    lambda: (kind := type(Finder("").matches(""))).__new__(kind),
])
def test_wrong_types_raise_type_error(call):
    with pytest.raises(TypeError):
        call()


@pytest.mark.parametrize("call, message", [
    (lambda: Finder("a", mode="longest"), "mode must be one of 'leftmost_longest', "),
    (lambda: Finder("a", ignore_case="yes"), "ignore_case"),
    (lambda: Pattern("a", words="hosts"), "words must be one of"),
    (lambda: Finder("a", duplicates="last"), "duplicates must be one of 'first', 'all'"),
    (lambda: EagerStream(Finder("a")), "mode='overlapping'"),
    (lambda: Finder("a", mode="overlapping").replace("a", "b"), "overlapping"),
    (lambda: Finder.any_of(["a", "b"]).replace("a", ["c"]), "1 replacements for 2 patterns"),
    (lambda: Finder.any_of([mmap.mmap(-1, (2 << 30) + 1, flags=mmap.MAP_PRIVATE)]), "the limit is 2 GiB"),
])
def test_wrong_values_raise_value_error(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_start_of_any_size_is_taken():
    assert (dowse.find("\u044fa", "a", start=-10**30), dowse.find("\u044fa", "", 10**30)) == (1, -1)
    assert Finder("a", ignore_case=True).find("\u044fa", 10**30) is None


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_finder_pickles_with_its_options(protocol):
    finder = Finder.any_of(["a", "A B"], mode="overlapping", ignore_case=True, whole_words=True)
    assert list(pickle.loads(pickle.dumps(finder, protocol)).matches("a b ab")) == [(0, 1, 0), (0, 3, 1)]


def test_a_pickle_of_the_first_release_opens():
    stored = base64.b64decode(
        "gASVfwAAAAAAAACMBWRvd3NllIwGRmluZGVylJOUKYGUfZQojAhwYXR0ZXJuc5SMA293bJSMBHdyZW6UhpSMBG1vZGWUjBBs"
        "ZWZ0bW9zdF9sb25nZXN0lIwLaWdub3JlX2Nhc2WUjAVhc2NpaZSMC3dob2xlX3dvcmRzlIiMBXdvcmRzlGgMdWIu")
    assert list(pickle.loads(stored).matches("Owl, \xe9wren owls")) == [(0, 3, 0), (6, 10, 1)]


def test_a_pickle_of_the_second_release_opens():
    stored = (b"(cdowse\nFinder\n)\x81(dVpatterns\n(Vresume\ntsVmode\nVleftmost_first\nsVignore_case\nI01\n"
              b"sVwhole_words\nI00\nsVwords\nVspaced\nsVnormalize\nVignore_accents\nsb"
              b"cdowse\nMatch\n(I2\nI8\nI0\nt\x81t.")
    finder, match = pickle.loads(stored)
    assert list(finder.matches("a R\xe9sum\xe9")) == [match] == [dowse.Match(2, 8, 0)]


def beside(work, other):
    """Repeats `work` until another thread has run `other`, which takes a release of the GIL."""
    go, results = threading.Event(), []
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    thread = threading.Thread(target=lambda: go.wait() and results.append(other()))
    try:
        thread.start()
        go.set()
        for _ in range(5000):
            work()
            if results:
                return results[0]
        return None
    finally:
        sys.setswitchinterval(interval)
        thread.join()


@pytest.mark.parametrize("letter", ["x", "\u044f"])
@pytest.mark.parametrize("search", [
    lambda finder, text: dowse.find(text, "owl"), Finder.find, Finder.count, Finder.rfind, Finder.which,
    lambda finder, text: list(finder.matches(text)), lambda finder, text: finder.replace(text, ""),
    lambda finder, text: Stream(finder).feed(text), lambda finder, text: Finder(text),
])
def test_searches_release_the_gil(search, letter):
    finder, text = Finder.any_of(["owl", "wren"]), letter * (4 << 20)
    assert beside(lambda: search(finder, text), lambda: True)


def test_a_stream_refuses_a_second_thread():
    stream, text = Stream(Finder("owl")), "x" * (4 << 20)
    refusal = beside(lambda: stream.feed(text), lambda: pytest.raises(RuntimeError, stream.finish))
    assert "another thread" in str(refusal.value)
