"""Times columns beside Polars and ahocorasick_rs, on real lists with their texts' lines as rows.

Usage: columns.py CORPUS [DIR]    (DIR has further lists: folders with a patterns.txt and a text.txt)
"""
import os
import statistics
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

os.environ["POLARS_MAX_THREADS"] = "1"

import ahocorasick_rs  # noqa: E402
import polars  # noqa: E402

import dowse  # noqa: E402
from timing import lines_of, print_head, print_row, seconds, seconds_on_unseen  # noqa: E402

MANY_BYTES = 30_000_000


def build_peer(patterns: list[str],
               kind: ahocorasick_rs.Implementation | None) -> Any:
    mode = ahocorasick_rs.MatchKind.LeftmostLongest
    automaton = ahocorasick_rs.AhoCorasick(patterns, mode, implementation=kind)
    return automaton.find_matches_as_indexes


def compare(folder: Path) -> list[float]:
    patterns = list(dict.fromkeys(filter(None, lines_of(folder / "patterns.txt"))))
    rows = lines_of(folder / "text.txt")
    column, listed = polars.Series(rows), polars.lit(polars.Series(patterns)).implode()
    contains = seconds(folder.name, [
        lambda: dowse.Finder.any_of(patterns).contains_each(column, threads=1).arg_true().hash().sum(),
        lambda: column.str.contains_any(listed).arg_true().hash().sum()])

    def with_dowse() -> Callable[[list[str]], object]:
        built = dowse.Finder.any_of(patterns)
        return lambda half: len(built.matches_each(half, threads=1))

    def with_peer(kind: ahocorasick_rs.Implementation | None) -> Callable[[list[str]], object]:
        search = build_peer(patterns, kind)
        return lambda half: len(list(map(search, half)))

    finder = dowse.Finder.any_of(patterns)
    peer = build_peer(patterns, None)
    expected = [[(begin, end, index) for index, begin, end in peer(row)] for row in rows]
    if finder.matches_each(rows) != expected:
        sys.exit(f"{folder.name}: the matches differ")
    matches = seconds_on_unseen(
        folder.name,
        [with_dowse, partial(with_peer, None), partial(with_peer, ahocorasick_rs.Implementation.DFA)],
        rows[:len(rows) // 2], rows[len(rows) // 2:])

    large = polars.concat([column] * (MANY_BYTES // (folder / "text.txt").stat().st_size + 1))
    threads = seconds(folder.name, [lambda: finder.count_each(large, threads=1).sum(),
                                    lambda: finder.count_each(large, threads=2).sum()])
    ratios = [contains[1] / contains[0], min(matches[1:]) / matches[0], threads[0] / threads[1]]
    times = [f"{1000 * each:.3g}" for each in (*contains, matches[0], min(matches[1:]))]
    print_row(folder.name, *times[:2], f"{ratios[0]:.2f}", *times[2:], f"{ratios[1]:.2f}", f"{ratios[2]:.2f}")
    return ratios


def main(corpus: str, *further: str) -> None:
    for lists in Path(corpus, "real-lists"), *map(Path, further):
        print_head("milliseconds", "`contains_each`", "Polars", "ratio", "`matches_each`", "ahocorasick_rs",
                   "ratio",
                   "two threads against one")
        rows = [compare(path.parent) for path in sorted(lists.glob("*/patterns.txt"))]
        means = [f"{statistics.geometric_mean(ratios):.2f}" for ratios in zip(*rows)]
        print_row("geometric mean", "", "", means[0], "", "", *means[1:])


main(*sys.argv[1:])
