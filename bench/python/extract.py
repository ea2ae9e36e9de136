"""Times `extract` beside Polars' `extract_many`, on real lists with their texts' lines as rows.

Both run on one thread, and build their automaton within the timing. `extract_many` gives only a list of texts
for each row, so it is also timed with the steps that make dowse's flat table of rows, texts and labels.

Usage: extract.py CORPUS [DIR]    (DIR has further lists: folders with a patterns.txt and a text.txt)
"""
import os
import statistics
import sys
from pathlib import Path

os.environ["POLARS_MAX_THREADS"] = "1"

import polars  # noqa: E402

import dowse  # noqa: E402
from timing import lines_of, print_head, print_row, seconds  # noqa: E402


def compare(folder: Path, overlapping: bool) -> list[float]:
    # Of the matches that begin together, Polars takes the first in the list. So the longest come first.
    patterns = sorted(dict.fromkeys(filter(None, lines_of(folder / "patterns.txt"))), key=len, reverse=True)
    labels = {pattern: f"class {index % 50}" for index, pattern in enumerate(patterns)}
    column = polars.Series("text", lines_of(folder / "text.txt"))
    names = polars.DataFrame({"text": patterns, "label": list(labels.values())})
    listed = polars.lit(names["text"]).implode()

    def extract(given: list[str] | dict[str, str]) -> polars.DataFrame:
        finder = dowse.Finder.any_of(given, mode="overlapping" if overlapping else "leftmost_longest")
        return finder.extract(column, threads=1)

    def extract_many() -> polars.Series:
        return column.str.extract_many(listed, overlapping=overlapping, leftmost=not overlapping)

    def labelled_by_polars() -> polars.DataFrame:
        rows = extract_many().to_frame().with_row_index("row").explode("text").drop_nulls()
        return rows.join(names, on="text")

    fields = ["row", "text", "label"]
    ours, theirs = extract(labels).select(fields), labelled_by_polars().cast({"row": polars.Int64})
    if not ours.sort(fields).equals(theirs.sort(fields)):
        sys.exit(f"{folder.name}: the matches differ")
    times = seconds(folder.name, [lambda: len(extract(patterns)), lambda: extract_many().list.len().sum(),
                                  lambda: len(extract(labels)), lambda: len(labelled_by_polars())])
    ratios = [times[1] / times[0], times[3] / times[2]]
    cells = [f"{1000 * each:.3g}" if each < 1 else f"{1000 * each:.0f}" for each in times]
    print_row(folder.name, f"{len(ours):,}", *cells[:2], f"{ratios[0]:.2f}", *cells[2:], f"{ratios[1]:.2f}")
    return ratios


def main(corpus: str, *further: str) -> None:
    for lists in Path(corpus, "real-lists"), *map(Path, further):
        for overlapping in False, True:
            print_head(f"{'overlapping' if overlapping else 'leftmost-longest'}, milliseconds", "matches",
                       "`extract`", "`extract_many`", "ratio", "with labels", "with a join", "ratio")
            rows = [compare(path.parent, overlapping) for path in sorted(lists.glob("*/patterns.txt"))]
            means = [f"{statistics.geometric_mean(ratios):.2f}" for ratios in zip(*rows)]
            print_row("geometric mean", "", "", "", means[0], "", "", means[1])


main(*sys.argv[1:])
