"""What people read in a terminal, and what they are told when something is wrong."""
import re
import unicodedata

import pytest

from support.packing import gzipped
from support.programs import SANITIZED, on_terminal, run, shell


def shown(*arguments, columns=100, **options):
    result = run("dowse-explain", *arguments, env={"COLUMNS": str(columns)}, **options)
    assert (result.status, result.errors) == (0, "")
    return result.stdout.decode()


def width(line):
    visible = (letter for letter in line if unicodedata.category(letter) not in ("Mn", "Cf"))
    return sum(2 if unicodedata.east_asian_width(letter) == "W" else 1 for letter in visible)


def test_each_fate_of_a_letter_has_its_own_sign():
    assert ("Shift 2\n"
            "  text    a b a b a c x\n"
            "  pattern     a b a b c\n"
            "              ~ ~ = x .\n") in shown("ababc", "ababacx")


@pytest.mark.parametrize("arguments, reason", [
    ("naive ab ac", "Shift by 1, to the next place."),
    ("kmp abac abab", "3 letters matched and border[3] = 1: shift by 3 − 1 = 2, keeping 1 letter matched."),
    ("kmp-dfa aab aaab", "dfa['a'][2] = 2: shift by 1, keeping 2 letters matched."),
    ("bad-character NEEDLE FINDIN", "Bad character: shift by j − last['N'] = 5 − 0 = 5."),
    ("bad-character ABB BBB", "j − last['B'] = 0 − 2 = -2 would go backwards, so shift by 1."),
    ("horspool BARBER JIM_SA", "shift['A'] = 4: shift by 4."),
    ("boyer-moore ABCBAB ABBBAB", "Good suffix: shift by good_suffix[2] = 4."),
    ("boyer-moore abab abab", "good_suffix[0] = 2, keeping 2 letters matched (Galil's rule)."),
    ("rabin-karp --alphabet=0123456789 --modulus=997 26535 314159",
     "Hash = ((508 − 3×30) × 10 + 9) mod 997 = 201, not 613."),
    ("two-way GCAGAGAG GCATCGCA", "The right part failed at j = 3: shift by j − cut + 1 = 3 − 2 + 1 = 2."),
])
def test_a_shift_names_its_rule_and_entry(arguments, reason):
    assert reason in shown("-a", *arguments.split())


def test_aho_corasick_is_told_as_a_walk():
    output = shown("-e", "she", "-e", "hers", "sher")
    assert ("""("she") there is no edge for T[3] = 'r': follow the failure link to state 5 ("he").\n"""
            """  From state 5 ("he"), the edge for T[3] = 'r' leads to state 6 ("her").\n""") in output
    assert "shift" not in output.lower()


@pytest.mark.parametrize("flags, suggested", [
    ("-a rabin-karp", True), ("-a rabin-karp-monte-carlo --radix 10", True),
    ("-a rabin-karp --modulus 11", False), ("-a kmp", False)])
def test_a_small_modulus_is_suggested(flags, suggested):
    assert ("--modulus 997" in shown(*flags.split(), "ab", "aab")) == suggested


def test_totals_come_last():
    assert shown("-anaive", "aa", "aaab").endswith("2 matches, at 0, 1.\n6 comparisons in 3 alignments.\n")
    assert shown("-a", "naive", "long", "no").endswith("No match.\n0 comparisons in 0 alignments.\n")


def test_colour_is_for_terminals_and_adds_to_the_signs():
    command = ("dowse-explain", "ab", "aab")
    plain, coloured = run(*command).text, on_terminal(*command).text
    assert "\33" not in plain and "\33[1;32m=" in coloured
    assert re.sub("\33\\[[0-9;]*m", "", coloured).split() == plain.split()
    assert on_terminal(*command, env={"NO_COLOR": "1"}).text == plain
    assert run(*command, "--color=always").text == coloured


@pytest.mark.parametrize("before",
                         ["日本語", "привет", "e\u0301", "😀", "שלום", "\t\r\n \33[2J", "\u202e", "\udcff"])
def test_the_pattern_stands_under_its_match_whatever_comes_before(before):
    output = shown("-a", "naive", "--first", "Z", before + "Z")
    text, pattern = (re.findall(f"  {label} .*Z", output)[-1] for label in ("text", "pattern"))
    assert width(text) == width(pattern)
    assert not set(output) & set("\t\r\33\u202e")


def test_a_long_text_and_a_long_pattern_keep_to_the_screen():
    pattern = "ab" * 30 + "c"
    output = shown("-a", "horspool", pattern, "x" * 500 + pattern, columns=50)
    drawn = [line for line in output.splitlines() if re.match(r"  (text|pattern|\d+…) |[ =x.]+$", line)]
    assert max(map(len, drawn)) <= 50
    assert "".join(drawn).count("=") == len(pattern)


def test_compare_tabulates():
    lines = shown("--compare", "-a", "naive", "-a", "kmp", "aab", "a" * 10).splitlines()
    assert lines[2].split()[:3] == ["algorithm", "matches", "comparisons"]
    assert [line.split()[:8] for line in lines[3:5]] == [
        "naive 0 24 - - 2.400 8 0".split(), "kmp 0 18 - - 1.800 9 4".split()]


@pytest.mark.parametrize("content, flags", [
    ("un café".encode("utf-8-sig"), []),
    ("un café".encode("utf-16"), []),
    (gzipped("un café".encode()), []),
    ("un café".encode("latin-1"), ["--encoding=latin1"]),
    ("un café".encode("latin-1"), ["--fallback-encoding=latin1"]),
    ("un café".encode(), ["--fallback-encoding=latin1"]),
    ("un café\r\n".encode(), ["--alphabet=un café"]),
], ids=["bom", "utf-16", "gzip", "latin-1", "fallback", "no fallback", "line end"])
def test_a_file_gives_the_same_run_however_it_was_saved(content, flags):
    assert shown("fé", "--file", "-", *flags, stdin=content) == shown("fé", "un café")


def test_no_messages_is_accepted_and_changes_nothing():
    run("dowse-explain", "-s", "fé", "-", stdin="un café").expect(shown("fé", "un café"))


@pytest.mark.parametrize("arguments, message", [
    ("", "no pattern was given"),
    ("a", "no text was given"),
    ("a b c", '"c" is one argument too many'),
    ("-a quick a b", "'quick' is not one of naive, kmp,"),
    ("--modulus 1 a b", "--modulus: 1 is less than 2"),
    ("--alphabet ab a abéa", 'the text has "é" at index 2, which is not in the alphabet "ab"'),
    ("--alphabet é è é", 'the pattern has "è" at index 0'),
    ("--alphabet= a b", "--alphabet: the alphabet has no letters"),
    ("-a kmp -e a -e b ab", "for several, use aho-corasick or --compare"),
    ("a --file /nonexistent/text", "dowse-explain: /nonexistent/text: No such file"),
    ("a --file f --random 3", "choose one"),
    ("--random 200000 a", "more than 100,000 steps here, too many to show; --compare"),
    ("--random 9 " + "a" * 1001, "1,001 bytes of pattern are more than the 1,000"),
    ("--random 20001 --html - a", "the page takes 20,000 bytes of text"),
    ("--html /nonexistent/page a b", "/nonexistent/page: No such file"),
    ("--html /dev/full a b", "No space left"),
    ("--serve 70000", "70000 is more than 65535"),
], ids=lambda value: value[:30])
def test_a_mistake_is_named(arguments, message):
    run("dowse-explain", *arguments.split()).expect(status=2, stderr_has=message)


@pytest.mark.parametrize("script, message", [
    ("a --random 1000000000000", "--random: 1000000000000 is more than 500000000"),
    ("a --random 500000000", "more than 100,000 steps"),
    ("a --random 500000000 --html page", "the page takes 20,000 bytes"),
    ("a --random 500000000 --serve=0", "the page takes 20,000 bytes"),
    ("a --file 3G --compare", "3G: the text has more than 2,000,000,000 bytes"),
    ("a --file 1G", "1G: a text this long takes more than 100,000 steps"),
    ("a --file 1G --html page", "1G: the page takes 20,000 bytes"),
    ("a --file /dev/zero --html page", "/dev/zero: the page takes 20,000 bytes"),
    ("a --html page - < <(gzip -1 </dev/zero 2>/dev/null)", "the page takes 20,000 bytes"),
])
def test_a_huge_text_is_refused_before_it_is_held(tmp_path, script, message):
    caps = "" if SANITIZED else "ulimit -t 2 -v 200000;"
    shell(f"truncate -s 1G 1G; truncate -s 3G 3G; {caps} dowse-explain {script}", tmp_path).expect(
        "", 2, message)


def test_a_closed_pipe_ends_it_quietly(tmp_path):
    shell("dowse-explain --random 5000 abc | head -c 5", tmp_path).expect("Knuth")
