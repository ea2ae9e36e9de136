"""What --json prints: worked examples from courses, and every algorithm against an oracle."""
import random

import pytest

from explaining import ALGORITHMS, explained

DNA = "cgacggcgacga cgacggcgacggcgggcgaccgacggcgacgac"
DECIMAL = "--alphabet 0123456789 --radix 10"
WORKED_EXAMPLES = [
    (f"naive --first {DNA}", {"matches": [20], "comparisons": 62}),
    (f"kmp --first {DNA}", {"matches": [20], "comparisons": 37}),
    (f"boyer-moore --first {DNA}", {"matches": [20], "comparisons": 32}),
    ("naive GCT AGCATGCTGCAGTCATGCTTAGGGCTA", {"matches": [5, 16, 23]}),
    ("naive AAAAB AAAAAAAAAB", {"matches": [5], "comparisons": 30}),
    (f"kmp {DNA}", {"borders": [-1, 0, 0, 0, 1, 2, 0, 1, 2, 3, 4, 5, 3]}),
    ("kmp --first abacab abacaabaccabacabaabb",
     {"failure": [0, 0, 1, 0, 1, 2], "matches": [10], "comparisons": 19}),
    ("kmp ababaca bacbabababacaca", {"failure": [0, 0, 1, 2, 3, 0, 1], "matches": [6]}),
    ("kmp-dfa aab aaabaab",
     {"dfa": {"a": [1, 2, 2, 1], "b": [0, 0, 3, 0]}, "matches": [1, 4], "comparisons": 7}),
    ("bad-character abacab abacab", {"last_occurrence": {"a": 4, "b": 5, "c": 3}}),
    ("bad-character gccgaga gccgaga", {"delta1": {"a": 0, "c": 4, "g": 1}}),
    ("bad-character --first NEEDLE FINDINAHAYSTACKNEEDLEINA",
     {"alignments": [0, 5, 11, 15], "comparisons": 10}),
    ("bad-character ABBBB BBBBBBBBBB", {"matches": [], "comparisons": 30}),
    ("horspool --first BARBER JIM_SAW_ME_IN_A_BARBERSHOP",
     {"shift": {"A": 4, "B": 2, "E": 1, "R": 3}, "alignments": [0, 4, 5, 11, 13, 16]}),
    ("boyer-moore ABCBAB ABCBAB", {"good_suffix": [4, 4, 4, 4, 2, 1]}),
    ("boyer-moore gatcacacatca gatcacacatca", {"delta2": [23, 22, 21, 20, 19, 18, 17, 11, 15, 5, 11, 1]}),
    (f"rabin-karp --first {DECIMAL} --modulus 997 26535 3141592653589793",
     {"pattern_hash": 613, "window_hashes": [508, 201, 715, 971, 442, 929, 613], "matches": [6]}),
    (f"rabin-karp {DECIMAL} --modulus 11 26 31415926535", {"spurious_hits": [3, 4, 5], "matches": [6]}),
    (f"rabin-karp-monte-carlo {DECIMAL} --modulus 11 26 31415926535", {"matches": [3, 4, 5, 6]}),
]


@pytest.mark.parametrize("arguments, expected", WORKED_EXAMPLES)
def test_worked_example(arguments, expected):
    trace = explained("--algorithm", *arguments.split())
    values = {**trace, **trace["tables"]}
    assert {key: values[key] for key in expected} == expected


def test_galils_rule_keeps_many_hits_linear(tmp_path):
    (tmp_path / "text").write_text("a" * 1000)
    trace = explained("--algorithm", "boyer-moore", "aaaaaa", "--file", tmp_path / "text")
    assert (len(trace["matches"]), trace["comparisons"]) == (995, 1000)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_steps_and_totals_agree_with_an_oracle_and_with_compare(algorithm):
    chance = random.Random(algorithm)
    for length in (0, 1, 2, 3, 5):
        pattern, text = (bytes(chance.choices(b"a\xe9", k=size)) for size in (length, 60))
        trace = explained("-a", algorithm, pattern, text)
        assert trace["algorithm"] == algorithm
        assert trace["matches"] == [at for at in range(61) if text.startswith(pattern, at)]
        looks = [step for step in trace["steps"] if "i" in step]
        assert len(looks) == trace["comparisons"]
        for step in looks:
            assert step["at"] == step["i"] - step["j"]
            assert step["equal"] == (text[step["i"]:][:1] == pattern[step["j"]:][:1])
        if pattern:
            places = {step["at"] for step in trace["steps"] if step["kind"] != "shift"}
            assert trace["alignments"] == sorted(places)
            [cost] = explained("--compare", "-a", algorithm, pattern, text)["algorithms"]
            assert (cost["matches"], cost["comparisons"], cost["alignments"]) == (
                len(trace["matches"]), trace["comparisons"], len(places))


def test_several_patterns_choose_aho_corasick():
    trace = explained("-e", "he", "-e", "she", "-e", "his", "-e", "hers", "ushers")
    assert (trace["algorithm"], trace["matches"]) == ("aho-corasick", [1, 2, 2])
    assert trace["tables"]["failure"] == [0, 0, 0, 0, 1, 2, 0, 3, 0, 3]
    assert [step["found"] for step in trace["steps"] if step["kind"] == "match"] == [1, 0, 3]


def test_two_way_gives_its_factorisation():
    assert explained("-a", "two-way", "GCAGAGAG", "x")["tables"] == {
        "critical_position": 2, "period": 7, "periodic": False}


def test_positions_count_bytes_and_each_byte_has_a_key():
    trace = explained("-a", "horspool", 'é"', 'café"')
    assert (trace["matches"], trace["tables"]["shift"]) == ([3], {'"': 3, "0xA9": 1, "0xC3": 2})


def test_hashes_are_exact_with_a_64_bit_modulus():
    radix, modulus = 2**64 - 3, 2**64 - 59
    tables = explained("-a", "rabin-karp", f"--radix={radix}", f"--modulus={modulus}", "bc", "abc")["tables"]
    assert tables["window_hashes"] == [(97 * radix + 98) % modulus, (98 * radix + 99) % modulus]


def test_the_radix_follows_the_modulus_or_else_the_seed():
    def radix(*flags):
        return explained("-a", "rabin-karp", *flags, "a", "ab")["tables"]["radix"]

    assert (radix("--modulus=7"), radix("--modulus=7", "--alphabet=abc")) == (256, 3)
    assert radix() == radix("--seed=1") != radix("--seed=2")


def test_monte_carlo_owns_up_to_its_false_matches():
    arguments = f"-a rabin-karp-monte-carlo {DECIMAL} --modulus 11 26 31415926535".split()
    assert explained(*arguments)["tables"]["spurious_hits"] == [3, 4, 5]
    assert explained("--compare", *arguments)["algorithms"][0]["spurious_hits"] == 3


def test_compare_covers_every_algorithm_on_a_text_too_long_to_trace():
    comparison = explained("--compare", "abcab", "-", stdin=b"abcab." * 200_000)
    assert comparison["text_bytes"] == 1_200_000
    assert [cost["algorithm"] for cost in comparison["algorithms"]] == ALGORITHMS
    assert all(cost["matches"] == 200_000 and cost["seconds"] > 0 for cost in comparison["algorithms"])


def test_compare_gives_up_on_a_hopeless_case_and_goes_on():
    report = explained("--compare", "-anaive", "-akmp", "a" * 2000 + "b", "-", stdin=b"a" * 1_000_000)
    assert [(cost["finished"], cost["comparisons"]) for cost in report["algorithms"]] == [
        (False, 10**9), (True, 1_998_000)]


def test_compare_passes_once_over_the_text_only_for_the_algorithms_that_can():
    comparison = explained("--compare", "-e", "ab", "-e", "bc", "-e", "ab", "abcx" * 25)
    costs = {cost["algorithm"]: cost for cost in comparison["algorithms"]}
    assert {cost["matches"] for cost in costs.values()} == {50}
    assert (costs["kmp-dfa"]["comparisons"], costs["rabin-karp"]["hashes"]) == (200, 99)


def test_random_text_is_repeatable_and_keeps_to_its_alphabet():
    def places(letter, *flags):
        return explained("--random=300", "--alphabet=aé", *flags, letter)["matches"]

    assert places("a") == places("a", "--seed=1") != places("a", "--seed=2")
    assert len(places("a")) + len(places("é")) == 300
    assert explained("--random=2000", "--alphabet=abcdef")["matches"], "the pattern is cut from the text"
