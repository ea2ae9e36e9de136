"""Times the Python package beside str's methods, re and pyahocorasick. Run by bench/python/run."""
import random
import re
import sys
from collections.abc import Callable
from pathlib import Path

import ahocorasick

import dowse
from timing import print_head, print_row, seconds, seconds_on_unseen

CORPUS = Path(sys.argv[1])
SIZE = 8 << 20
MOST_FOR_RE = 100  # Its time grows with the list.


def text_of(name: str) -> str:
    return (CORPUS / name).read_bytes()[:SIZE].decode(errors="ignore")


def compare(title: str, work: float, times: list[float], columns: int) -> None:
    speeds = [work / each / 1e6 for each in times]
    cells = [f"{speed:,.0f}" if speed >= 10 else f"{speed:.1f}" for speed in speeds]
    print_row(title, *cells, *["-"] * (columns - len(cells)), f"{speeds[0] / max(speeds[1:]):.1f}")


def one_pattern(title: str, text: str, size: int, calls: int) -> None:
    """Each pattern is a piece of the text with its middle changed, so the whole text is searched."""
    dice = random.Random(1)
    pieces = (text[at:at + 12] for at in iter(lambda: dice.randrange(len(text) - 12), None))
    near_misses = (piece[:5] + piece[8:4:-1] + piece[9:] for piece in pieces)
    patterns = [next(each for each in near_misses if each not in text) for _ in range(10)]
    text = text[:size]
    compiled = [re.compile(re.escape(pattern)) for pattern in patterns] * calls
    patterns *= calls
    compare(title, len(text) * len(patterns), seconds(title, [
        lambda: [dowse.find(text, pattern) for pattern in patterns],
        lambda: [text.find(pattern) for pattern in patterns],
        lambda: [match.start() if (match := each.search(text)) else -1 for each in compiled]]), 3)


def many_patterns(title: str, text: str, patterns: list[str]) -> None:
    def with_dowse() -> Callable[[str], object]:
        finder = dowse.Finder.any_of(patterns, mode="overlapping")
        return lambda half: sum(end * index for _, end, index in finder.matches(half))

    def with_automaton() -> Callable[[str], object]:
        automaton = ahocorasick.Automaton()
        for index, pattern in enumerate(patterns):
            automaton.add_word(pattern, index)
        automaton.make_automaton()
        return lambda half: sum((last + 1) * index for last, index in automaton.iter(half))

    def with_re() -> Callable[[str], object]:
        expression = re.compile(f"(?=({'|'.join(map(re.escape, patterns))}))")
        indices = {pattern: index for index, pattern in enumerate(patterns)}
        return lambda half: sum(match.end(1) * indices[match[1]] for match in expression.finditer(half))

    builders = [with_dowse, with_automaton]
    # re gives one match at a position, so it takes part only where no pattern begins with another.
    ordered = sorted(patterns)
    if len(patterns) <= MOST_FOR_RE and not any(map(str.startswith, ordered[1:], ordered)):
        builders.append(with_re)
    first, second = text[:len(text) // 2], text[len(text) // 2:]
    compare(title, len(second), seconds_on_unseen(title, builders, first, second), 3)


def spacing(title: str, text: str, count: int) -> None:
    """Counts phrases that may be wrapped. The peers collapse the spacing first, which loses the offsets."""
    text = re.sub("[\x1c-\x1f]", "", text)  # Python takes these for white space, and Unicode does not.
    invisible = re.compile("[\xad\u200b-\u200f\u202a-\u202e\u2060-\u206f\ufe00-\ufe0f\ufeff]")
    words = invisible.sub("", text).split()
    phrases = [" ".join(words[at:at + 4]) for at in random.Random(1).sample(range(len(words) - 4), count)]
    spaced = dowse.Finder.any_of(phrases, ignore_spacing=True)
    plain = dowse.Finder.any_of(phrases)
    runs = re.compile(r"\s{2,}|[^\S ]")  # A single space needs no replacing.
    compare(title, len(text), seconds(title, [
        lambda: spaced.count(text),
        lambda: plain.count(" ".join(invisible.sub("", text).split())),
        lambda: plain.count(runs.sub(" ", invisible.sub("", text)))]), 3)


def main() -> None:
    english, russian, dna = map(text_of, ["english.txt", "russian.txt", "dna.txt"])
    print_head("one pattern, million characters a second", "dowse.find", "str.find", "re", "ratio")
    for title, text in {"English": english, "Russian": russian, "DNA": dna}.items():
        one_pattern(title, text, SIZE, 1)
    for size in (100, 1000):
        one_pattern(f"English, {size:,} characters", english, size, 2000)

    print_head("all matches of a list, million characters a second", "dowse", "pyahocorasick", "re", "ratio")
    for count in (10, 100, 1000, 10_000, 100_000):
        many_patterns(f"{count:,} words, English", english, text_of(f"words.{count}").split())
    for count in (10, 1000, 100_000):
        many_patterns(f"{count:,} k-mers, DNA", dna, text_of(f"kmers.{count}").split())
    words = sorted(set(re.findall("[а-я]{6,}", russian)))
    for count in (10, 1000, 10_000):
        many_patterns(f"{count:,} words, Russian", russian, random.Random(1).sample(words, count))

    print_head("wrapped phrases, million characters a second", "ignore_spacing", "str.split, then dowse",
               "re.sub, then dowse", "ratio")
    for title, text in {"English": english, "Russian": russian}.items():
        for count in (1, 1000):
            spacing(f"{count:,} of four words, {title}", text, count)


if __name__ == "__main__":
    main()
