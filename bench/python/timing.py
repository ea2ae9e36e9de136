"""Times calls that must give the same result, and prints Markdown rows."""
import statistics
import sys
import time
from collections.abc import Callable, Sequence

ROUNDS = 5
LONG_ENOUGH = 2.0  # A call that takes this many seconds is timed only once.


def seconds(title: str, calls: Sequence[Callable[[], object]]) -> list[float]:
    """The median time of each. They take turns, so that a spell of noise falls on all of them."""
    times: list[list[float]] = [[] for _ in calls]
    results: dict[int, object] = {}
    for _ in range(ROUNDS):
        for index, call in enumerate(calls):
            if not times[index] or times[index][0] < LONG_ENOUGH:
                results.pop(index, None)
                start = time.perf_counter()
                results[index] = call()
                times[index].append(time.perf_counter() - start)
    if any(result != results[0] for result in results.values()):
        sys.exit(f"{title}: the results differ")
    return [statistics.median(each) for each in times]


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_head(*columns: str) -> None:
    print()
    print_row(*columns)
    print_row(*["---"] * len(columns))
