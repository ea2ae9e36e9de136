import os
import sys
from pathlib import Path

from support.programs import run

ROOT = Path(__file__).parents[3]


def test_the_manual_gives_the_counts_that_the_program_makes():
    table = run(sys.executable, ROOT / "bench/claims.py", Path(os.environ["DOWSE_BUILD"], "bin"))
    assert (table.status, table.errors) == (0, "")
    assert table.text in (ROOT / "docs/algorithms.md").read_text()
