#!/usr/bin/env python3
"""Prints the table of textbook claims in docs/algorithms.md, with counts from dowse-explain.

Usage: bench/claims.py [BIN_DIR]    (default: build/bin)

The counts are the same on every machine. The English is the GNU GPL 3, as Debian and Ubuntu ship it.
"""
import json
import re
import subprocess
import sys
from pathlib import Path
from statistics import mean
from typing import Any, Iterator

PROGRAMS = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[1] / "build/bin"
ENGLISH = " ".join(Path("/usr/share/common-licenses/GPL-3").read_text(encoding="ascii").split())
RUN = "a" * 10_000
SAMPLES = 10

Row = tuple[str, str, str]


def explain(algorithm: str, patterns: list[str], text: str, *flags: str) -> Any:
    """Empty `text` leaves it to `flags`."""
    command = [str(PROGRAMS / "dowse-explain"), "--json", f"--algorithm={algorithm}", *flags,
               *(f"--pattern={pattern}" for pattern in patterns), *(["--file=-"] if text else [])]
    return json.loads(subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout)


def cost(algorithm: str, patterns: list[str], text: str, *flags: str) -> dict[str, float]:
    """An algorithm's counts, each divided by the text's length."""
    report = explain(algorithm, patterns, text, "--compare", *flags)
    counts = report["algorithms"][0]
    return {name: counts[name] / report["text_bytes"] for name in ("comparisons", "hashes", "spurious_hits")}


def comparisons(algorithm: str, pattern: str, text: str, *flags: str) -> float:
    return cost(algorithm, [pattern], text, *flags)["comparisons"]


def on_english(algorithm: str, length: int) -> float:
    """The mean over patterns cut from the text at even distances."""
    starts = [len(ENGLISH) * (2 * k + 1) // (2 * SAMPLES) for k in range(SAMPLES)]
    return mean(comparisons(algorithm, ENGLISH[start:start + length], ENGLISH) for start in starts)


def on_random(algorithm: str, pattern: str, alphabet: str) -> float:
    return comparisons(algorithm, pattern, "", "--random=100000", f"--alphabet={alphabet}")


def naive_and_kmp() -> Iterator[Row]:
    claim = "Naive: about 1.1 N on ordinary text"
    yield claim, "English, M = 8", f"{on_english('naive', 8):.2f} N"
    yield "", "random DNA, M = 8", f"{on_random('naive', 'GATTACAG', 'ACGT'):.2f} N"
    yield "", "random bits, M = 8", f"{on_random('naive', '01101001', '01'):.2f} N"
    worst = "a" * 19 + "b"
    yield "Naive: M N at worst", "a¹⁹b in a run of a, M = 20", f"{comparisons('naive', worst, RUN):.2f} N"
    yield "KMP: at most 2 N", "English, M = 8", f"{on_english('kmp', 8):.2f} N"
    yield "", "a¹⁹b in a run of a", f"{comparisons('kmp', worst, RUN):.3f} N"


def boyer_moore() -> Iterator[Row]:
    claim = "Boyer-Moore: about N / M"
    for length in (4, 16, 64):
        yield claim, f"English, M = {length}", f"{on_english('boyer-moore', length) * length:.1f} N / M"
        claim = ""
    primer = "GATTACAGGCTTAACG"
    yield "", "random DNA, M = 16", f"{on_random('boyer-moore', primer, 'ACGT') * len(primer):.1f} N / M"
    half = "a" * 50
    tight = comparisons("boyer-moore", f"b{half}b{half}", f"{half}ab" * 1000, "--first")
    yield "Boyer-Moore: at most 3 N to the first match", "ba⁵⁰ba⁵⁰ in (a⁵¹b)¹⁰⁰⁰", f"{tight:.2f} N"
    # Without the rule, the shifts are the same, and the letters that it knows are compared too.
    steps = explain("boyer-moore", ["a" * 20], RUN)["steps"]
    made = sum(step["kind"] == "compare" for step in steps)
    saved = sum(step.get("known", 0) for step in steps[:-1])
    claim = "Boyer-Moore: linear on many hits only with Galil's rule"
    yield claim, "a²⁰ in a run of a, with it", f"{made / len(RUN):.2f} N"
    yield "", "the same, without", f"{(made + saved) / len(RUN):.2f} N"


def rabin_karp() -> Iterator[Row]:
    claim = "Rabin-Karp: spurious hits at 1 / Q a window"
    for modulus in (11, 997, 256):
        counts = [cost("rabin-karp", [word], ENGLISH, "--radix=256", f"--modulus={modulus}")
                  for word in ("software", "warranty", "conveyed", "modified")]
        rate = mean(count["spurious_hits"] / count["hashes"] for count in counts)
        yield claim, f"English, M = 8, radix 256, Q = {modulus}", f"{rate * modulus:.2f} / Q"
        claim = ""
    words = sorted(set(re.findall(r"\b[a-z]{8}\b", ENGLISH)))[:100]
    claim = "Rabin-Karp: wins on many patterns"
    for algorithm in ("rabin-karp", "aho-corasick", "boyer-moore", "kmp"):
        count = cost(algorithm, words, ENGLISH)
        work = count["comparisons"] + count["hashes"]
        yield claim, f"English, {len(words)} words of 8 letters, `{algorithm}`", f"{work:.2f} N"
        claim = ""


def main() -> None:
    print("| claim | input | our count |\n| --- | --- | --- |")
    for row in (*naive_and_kmp(), *boyer_moore(), *rabin_karp()):
        print(f"| {' | '.join(row)} |".replace("|  |", "| |"))


if __name__ == "__main__":
    main()
