"""Writes the corpus's pattern lists into the current folder, which holds its texts. Run by bench/corpus."""
import hashlib
import random
from collections.abc import Iterable
from pathlib import Path

KMER = 31


def write(name: str, lines: Iterable[bytes]) -> None:
    Path(name).write_bytes(b"".join(line + b"\n" for line in lines))


def distinct_kmers(dice: random.Random, dna: bytes, count: int) -> list[bytes]:
    found: set[bytes] = set()
    while len(found) < count:
        begin = dice.randrange(len(dna) - KMER)
        kmer = dna[begin:begin + KMER]
        if not kmer.translate(None, b"ACGT"):
            found.add(kmer)
    return sorted(found)


def main() -> None:
    dice = random.Random(1)
    words = Path("words.txt").read_bytes().split()
    dictionary = [word for word in words if word.isalpha() and len(word) >= 6]
    for count in (10**power for power in range(1, 6)):
        write(f"words.{count}", dice.sample(dictionary, count))
    for count in (1000, 1_000_000):
        write(f"hashes.{count}", (hashlib.md5(b"%d" % i).hexdigest().encode() for i in range(count)))
    dna = Path("dna.txt").read_bytes()
    for count in (10, 1000, 100_000):
        kmers = distinct_kmers(dice, dna, count)
        write(f"kmers.{count}", kmers)
        write(f"kmers.{count}.fasta", (b">k%d\n%s" % (number, kmer) for number, kmer in enumerate(kmers)))


if __name__ == "__main__":
    main()
