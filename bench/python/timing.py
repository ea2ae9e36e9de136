"""Reads the lists, times calls that must give the same result, and prints Markdown rows."""
import statistics
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

Text = TypeVar("Text")

ROUNDS = 5
LONG_ENOUGH = 2.0  # A call that takes this many seconds is timed only once.


def lines_of(path: Path) -> list[str]:
    return path.read_bytes().decode(errors="replace").removesuffix("\n").split("\n")


def seconds(title: str, calls: Sequence[Callable[[], object]]) -> list[float]:
    """The median time of each call. The calls take turns, so that noise affects all of them alike."""
    return median_times(title, [partial(time_once, call) for call in calls])


def seconds_on_unseen(title: str, builders: Sequence[Callable[[], Callable[[Text], object]]],
                      first: Text, second: Text) -> list[float]:
    """As `seconds`, but each round builds a search anew, runs it on `first`, and times it on `second`."""
    def run_round(build: Callable[[], Callable[[Text], object]]) -> tuple[float, object]:
        search = build()
        search(first)
        return time_once(partial(search, second))

    return median_times(title, [partial(run_round, build) for build in builders])


def time_once(call: Callable[[], object]) -> tuple[float, object]:
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def median_times(title: str, rounds: Sequence[Callable[[], tuple[float, object]]]) -> list[float]:
    times: list[list[float]] = [[] for _ in rounds]
    results: dict[int, object] = {}
    for _ in range(ROUNDS):
        for index, run_round in enumerate(rounds):
            if not times[index] or times[index][0] < LONG_ENOUGH:
                results.pop(index, None)
                taken, results[index] = run_round()
                times[index].append(taken)
    if any(result != results[0] for result in results.values()):
        sys.exit(f"{title}: the results differ")
    return [statistics.median(each) for each in times]


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_head(*columns: str) -> None:
    print()
    print_row(*columns)
    print_row(*["---"] * len(columns))
