"""Seeded texts for the tests that compare dowse with another implementation."""
import os
import random

from support.programs import SANITIZED

CHUNK = 192 << 10
SEED = int(os.environ.get("DOWSE_TEST_SEED", "0"))
LETTERS = ["a", "a", "b", "b", "A", "B", " ", " ", "_", "-", "é", "É", "я", "Я", "—", "\r"]


def seeds(count: int) -> range:
    """Fewer under a sanitizer. DOWSE_TEST_SEED=N picks the Nth other set."""
    return range(SEED * count, SEED * count + (max(2, count // 12) if SANITIZED else count))


def word(rng: random.Random, shortest: int, longest: int, letters: list[str] = LETTERS) -> bytes:
    return "".join(rng.choices(letters, k=rng.randint(shortest, longest))).encode()


def pattern(rng: random.Random) -> bytes:
    return b"" if rng.random() < 0.04 else word(rng, 1, rng.choice([1, 2, 2, 3]), LETTERS[:-1])


def small_text(rng: random.Random, end: bytes = b"\n") -> bytes:
    lines = [word(rng, 0, rng.choice([2, 6, 40])) for _ in range(rng.choice([0, 1, 3, 12, 30]))]
    return end.join(lines) + rng.choice([end, end, b""])


def large_text(rng: random.Random, end: bytes = b"\n") -> bytes:
    """Several chunks of filler, in lines from empty to longer than two chunks, with letters at the seams."""
    text = bytearray()
    for seam in range(CHUNK, rng.randint(3, 9) * CHUNK, CHUNK):
        line = b"." * rng.choice([30, 700, 50_000, CHUNK, CHUNK, CHUNK]) + end
        room = seam - len(text) - rng.randint(0, 12)
        text += (line * (room // len(line) + 1))[:max(room, 0)]
        text += rng.choice([b"", word(rng, 4, 20), word(rng, 4, 20), small_text(rng, end)])
    return bytes(text)
