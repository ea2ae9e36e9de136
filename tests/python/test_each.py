"""Many texts in one call, on Python's own objects: each result is that of the text alone."""
import array
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import dowse
import oracle
from support.programs import run


def check_each(finder, texts, replacements, **options):
    def alone(call):
        return [None if text is None else call(text) for text in texts]

    assert finder.contains_each(
        texts, **options) == alone(finder.contains) == alone(lambda t: bool(finder.find(t)))
    assert finder.count_each(iter(texts), **options) == alone(finder.count)
    assert finder.matches_each(texts, **options) == alone(lambda text: list(finder.matches(text)))
    if replacements is not None:
        assert finder.replace_each(texts, replacements, **
                                   options) == alone(lambda t: finder.replace(t, replacements))


@pytest.mark.parametrize("seed, options", enumerate(oracle.OPTIONS), ids=str)
def test_each_result_is_that_of_its_text_alone(seed, options):
    for dice, text, patterns in oracle.cases(seed, 40, 200):
        cuts = sorted(dice.choices(range(len(text) + 1), k=12))
        texts = [None, *(text[begin:end] for begin, end in zip(cuts, cuts[1:])), "\0\1\n", None]
        replacements = [f"<{n}é\ud800>" for n in range(len(patterns))]
        for encode in str, lambda each: each.encode(errors="surrogatepass"):
            check_each(dowse.Finder.any_of(map(encode, patterns), **options),
                       [t if t is None else encode(t) for t in texts],
                       None if options["mode"] == "overlapping" else list(map(encode, replacements)))


@pytest.mark.parametrize("threads", [None, 1, 3])
def test_many_rows_and_long_ones(threads):
    texts = [None if n % 11 == 0 else f"{n} ёж owl"[:n % 13] for n in range(30_000)]
    texts[7] = texts[-1] = "." * (2**20 - 1) + "owl ёж" + "." * 2**21 + "owl"
    texts[8] = "." * 2**21
    check_each(dowse.Finder.any_of(["owl", "ёж", "77"]), texts, "!", threads=threads)


@pytest.mark.parametrize("rows", [5, 50, 50_000])
def test_few_rows_and_many_under_a_long_list(rows):
    finder = dowse.Finder.any_of([f"ё{number}" for number in range(2000)], whole_words=True)
    texts = [None if n % 7 == 3 else f"ё{n} ё{n}x ё1" * (n % 3) for n in range(rows)]
    check_each(finder, texts, [f"<{number}>" for number in range(2000)])


def test_a_rows_edge_is_a_words_edge_and_no_match_spans_it():
    finder = dowse.Finder.any_of(["ab", "b\nc"], whole_words=True)
    assert finder.count_each(["x", "ab", "c", "a", "b", "c", float("nan")]) == [0, 1, 0, 0, 0, 0, None]


def test_any_buffer_is_a_row():
    rows = [bytearray(b"owl"), memoryview(b"xowl")[1:], array.array("B", b"wren"), b""]
    assert dowse.Finder(b"owl").replace_each(rows, b"jay") == [b"jay", b"jay", b"wren", b""]


@pytest.mark.parametrize("pattern, texts, message", [
    ("a", ["a", None, b"a"], "row 2 must be str, not bytes"), (b"a", [b"a", "a"], "row 1 must be bytes-like"),
    ("a", ["a", 1.5], "row 1 must be a text, not float"), ("a", [["a"]], "row 0"),
    ("a", "abc", "not one str")])
def test_a_wrong_type_is_named_by_its_row(pattern, texts, message):
    with pytest.raises(TypeError, match=message):
        dowse.Finder(pattern).contains_each(texts)


def test_other_wrong_arguments():
    with pytest.raises(ValueError, match="at least 1"):
        dowse.Finder("a").count_each([], threads=0)
    with pytest.raises(TypeError, match="a replacement"):
        dowse.Finder("a").replace_each(["a"], b"b")
    with pytest.raises(ValueError, match="overlapping"):
        dowse.Finder("a", mode="overlapping").replace_each(["a"], "b")


@pytest.mark.parametrize("rows", ["['a' * 999] * 10**6", "['a' * 10**8] * 99"])
def test_ctrl_c_ends_a_search_that_would_take_hours(rows):
    """Another thread can print only once the search has released the GIL."""
    script = f"""if 1:
        import dowse, sys, threading
        finder, rows = dowse.Finder.any_of(["a" * n for n in range(1, 900)], mode="overlapping"), {rows}
        threading.Timer(0.5, print, ["searching"], {{"flush": True}}).start()
        try:
            finder.count_each(rows)
        except KeyboardInterrupt:
            sys.exit(7)"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as child:
        try:
            assert child.stdout.readline() == b"searching\n"
            child.send_signal(signal.SIGINT)
            assert child.wait(20) == 7
        finally:
            child.kill()


@pytest.mark.parametrize("call", [
    "finder.count(text)", "finder.contains(text)", "list(finder.matches(text))", "dowse.find(text, 'owl')",
    "finder.replace(text, '')", "dowse.Stream(finder).feed(text)", "dowse.Finder(text)",
    "finder.count_each([text] * 9)"])
def test_python_exits_cleanly_while_a_daemon_thread_searches(call):
    run(sys.executable, "-c", f"""if 1:
        import dowse, threading, time
        finder, text = dowse.Finder("owl"), "x" * 100_000
        def search():
            while True:
                {call}
        for _ in range(3):
            threading.Thread(target=search, daemon=True).start()
        time.sleep(0.05)""").expect()


def test_the_types_are_generic_and_take_any_buffer(tmp_path):
    (tmp_path / "use.py").write_text("""import array, dowse
strings: dowse.Finder[str] = dowse.Finder.any_of(["a"])
data: dowse.Finder[bytes] = dowse.Finder(bytearray(b"a"))
count: int = data.count(array.array("B"))
rows: list[str | None] = strings.replace_each(["a", None], "b")
match strings.find("a"):
    case dowse.Match(begin, end, pattern):
        count = begin + end + pattern
fields: dict[str, int] = dowse.Match(1, 2, 3)._asdict()
strings.count(b"a")  # type: ignore
data.contains_each(["a"])  # type: ignore
us = dowse.Pattern("US", "country", ignore_case=False)
mixed: dowse.Finder[str] = dowse.Finder.any_of([us, "a"])
labelled: dowse.Finder[bytes] = dowse.Finder.any_of({b"a": 1}, duplicates="first")
new: str = mixed.replace("a", lambda match: f"<{match.label}>") + mixed.replace("a", {us: "", "a": ""})
counts: list[int] = mixed.count_by_pattern(["a", None]) + mixed.which("a")
mixed.match_at(b"a", 0)  # type: ignore
""")
    package = Path(__file__).resolve().parents[2] / "python"
    run("mypy", "--strict", "--follow-imports=silent", f"--cache-dir={os.devnull}", "use.py", cwd=tmp_path,
        env={"MYPYPATH": str(package),
             "PYTHONPATH": ""}).expect("Success: no issues found in 1 source file\n")
