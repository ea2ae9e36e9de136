"""Names the tests that skipped themselves, from their output or from ctest's log of it.

Under CI=true the status is 1 if a skip's reason is not in tests/expected_skips.txt.

Usage: check_skips.py LOG
"""
import os
import re
import sys
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path

EXPECTED = Path(__file__).resolve().parents[1] / "tests/expected_skips.txt"
# How each framework reports a skip, with the options that tests/harness.cmake gives it.
REPORTS = [
    r"^SKIPPED \[\d+\] (?P<place>\S+): (?P<reason>.*)",  # pytest
    r"^(?P<place>\S+:\d+): Skipped\n(?P<reason>.*)",  # GoogleTest
    r"^ *YOU HAVE (?P<place>\d+ DISABLED TESTS?)(?P<reason>)",  # GoogleTest
    r"^ *(?:not )?ok \d+ - (?P<place>.*) # (?:SKIP|TODO) ?(?P<reason>.*)",  # Node.js
]


def skips_in(log: str) -> Iterator[tuple[str, str]]:
    """Gives each skip's place and reason. In ctest's log, the place begins with the name of the test."""
    # The split gives the text before the first test, and then each test's name and its output in turn.
    parts = ["", *re.split(r"^\d+/\d+ Test: (.*)$", log, flags=re.M)]
    for test, output in zip(parts[::2], parts[1::2]):
        for report in REPORTS:
            for skip in re.finditer(report, output, re.M):
                yield f"{test} {skip['place']}".strip(), skip["reason"]


def main() -> int:
    expected = re.findall(r"^[^#\n].*", EXPECTED.read_text(encoding="utf-8"), re.M)
    unexpected = 0
    for place, reason in skips_in(Path(sys.argv[1]).read_text(encoding="utf-8", errors="replace")):
        is_expected = any(fnmatchcase(reason, pattern) for pattern in expected)
        print(f"{'Skipped' if is_expected else 'Skipped unexpectedly'}: {place}: {reason or 'no reason'}")
        unexpected += not is_expected
    if unexpected and os.environ.get("CI") == "true":
        print("check_skips: in CI a test may skip itself only for a reason in tests/expected_skips.txt",
              file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
