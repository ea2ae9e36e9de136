#!/usr/bin/env python3
"""Draws the README's chart from the benchmarks' tables in bench/RESULTS.md.

Usage: bench/chart.py >docs/images/speed.svg
"""
import math
import re
import statistics
from pathlib import Path

PAGE = Path(__file__).resolve().with_name("RESULTS.md")
# A heading of the page, whose first table is drawn, and that line's title and peers.
LINES = [
    ("One pattern in 1 MB", "one pattern, 1 MB", "glibc, memchr, StringZilla, Hyperscan"),
    ("One pattern in 32 MB", "one pattern, 32 MB", "the same"),
    ("All matches of a sampled list", "sampled lists of up to a million",
     "Hyperscan, aho-corasick, daachorse"),
    ("All matches of a real list", "real lists, all matches", "the same"),
    ("Leftmost-longest matches of a real list", "real lists, leftmost-longest", "aho-corasick, daachorse"),
    ("One call a line", "real lists, one call a line", "Hyperscan, aho-corasick, daachorse"),
    ("dowse", "dowse", "GNU grep, ripgrep, ugrep"),
    ("dowse with real lists", "dowse with real lists", "the same"),
    ("dowse-replace", "dowse-replace", "sed, sd, Perl, jq"),
    ("dowse-seq", "dowse-seq", "seqkit"),
    ("Lists in Python", "lists in Python", "pyahocorasick, re"),
]
NOT_RACES = ("| geometric mean", "| start-up", "| 10,000 pairs")
TICKS = [0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000]
WIDTH, LEFT, RIGHT, TOP, STEP = 760, 250, 735, 54, 36


def ratios(page: str, heading: str) -> list[float]:
    """A row's ratio is its first in brackets, or else its last cell."""
    table = re.findall(rf"^#+ {heading}\n.*?^\| ---[^\n]*\n((?:\|[^\n]*\n)+)", page, re.M | re.S)[0]
    rows = [row for row in table.splitlines() if not row.startswith(NOT_RACES)]
    found = (re.search(r"\(([\d.]+)x\)|\| ([\d.]+) \|$", row) for row in rows)
    return [float(match[1] or match[2]) for match in found if match]


def place(ratio: float) -> str:
    return f"{LEFT + (RIGHT - LEFT) * math.log(ratio / TICKS[0], TICKS[-1] / TICKS[0]):.1f}"


def main() -> None:
    page = PAGE.read_text(encoding="utf-8")
    bottom = TOP + STEP * len(LINES)
    print(f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 28}" '
          'font-family="sans-serif" font-size="13" fill="#222">')
    print('<rect width="100%" height="100%" fill="#fff"/>')
    print('<text x="12" y="22" font-size="15" font-weight="bold">Speed against the fastest peer</text>')
    print('<text x="12" y="40" fill="#555">Each dot is a benchmark; the bar is their geometric mean.</text>')
    for tick in TICKS:
        print(f'<path d="M{place(tick)} {TOP}V{bottom}" stroke="{"#222" if tick == 1 else "#ddd"}"/>'
              f'<text x="{place(tick)}" y="{bottom + 18}" text-anchor="middle">{tick}x</text>')
    for index, (heading, title, peers) in enumerate(LINES):
        y = TOP + STEP * index + STEP // 2
        print(f'<text x="12" y="{y - 1}">{title}</text>'
              f'<text x="12" y="{y + 12}" font-size="11" fill="#555">{peers}</text>')
        values = ratios(page, heading)
        for value in values:
            print(f'<circle cx="{place(value)}" cy="{y + 5}" r="4" fill="#1769aa" opacity="0.4"/>')
        mean = statistics.geometric_mean(values)
        print(f'<path d="M{place(mean)} {y - 3}v16" stroke="#b34700" stroke-width="3"/>'
              f'<text x="{place(mean)}" y="{y - 6}" text-anchor="middle" font-weight="bold" fill="#b34700">'
              f'{mean:.1f}x</text>')
    print("</svg>")


if __name__ == "__main__":
    main()
