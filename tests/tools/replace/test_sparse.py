"""The holes of a sparse file are not read, and stay where they belong."""
import random
from pathlib import Path

import pytest

from support.programs import run
from support.sparse import TERABYTE, write_sparse

CHUNK = 256 << 10


def test_a_terabyte_is_rewritten_by_its_data():
    """Reading it all would outlast the run's time limit."""
    write_sparse(Path("disk"), TERABYTE, {5: b"old", TERABYTE // 2 - 1: b"old"})
    run("dowse-replace", "-r", "--in-place", "old", "newer").expect("", 2, "it holds a match")
    run("dowse-replace", "--raw", "--in-place", "old", "newer", "disk").expect()
    run("dowse", "--matches", "newer", "disk").expect(f"5:newer\n{TERABYTE // 2 + 1}:newer\n")
    assert Path("disk").stat().st_size == TERABYTE + 4 and Path("disk").stat().st_blocks < 1000


@pytest.mark.parametrize("seed", range(12))
def test_the_result_is_that_of_written_zeros(seed):
    rng = random.Random(seed)
    old = rng.choice([b"old", b"old\0\0", b"\0\0old", b"\0" * 4096, b"old" + b"\0" * 5000])
    edges = [rng.randrange(1, 24) * CHUNK + rng.choice([-4096, -3, -1, 0, 4093]) for _ in range(4)]
    write_sparse(Path("disk"), 24 * CHUNK, {edge: rng.choice([b"old", b"\nold\n"]) for edge in edges})
    wanted = Path("disk").read_bytes().replace(old, b"newer")
    Path("pairs").write_bytes(old + b"\tnewer\n")
    threads = f"--threads={1 + seed % 3}"
    run("dowse-replace", "--raw", threads, "--in-place", "--pairs", "pairs", "disk").expect()
    assert Path("disk").read_bytes() == wanted
