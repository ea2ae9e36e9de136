#!/usr/bin/env python3
"""Times `dowse --hex` with 1,000 signatures that have wildcards beside YARA, and compares every occurrence.

YARA gets compiled rules, and dowse prepares its signatures in each run. YARA searches a file on one thread,
so dowse gets one too.
"""
import random
import re
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from harness import Job, option_parser, run_tables, script_output

COUNT = 1000
BLOCK = 4096


def with_wildcards(rng: random.Random, piece: bytes, longest_run: int) -> str:
    """Keeps runs of at least four bytes, and hides an address, a byte or a digit after each."""
    pairs = [f"{byte:02x}" for byte in piece]
    at = rng.randint(4, longest_run)
    while at + 4 < len(pairs):
        gap = rng.choice([["??"] * 4, ["??"], [pairs[at][0] + "?"]])
        pairs[at:at + len(gap)] = gap
        at += len(gap) + rng.randint(4, longest_run)
    return " ".join(pairs)


def signatures(piece: Callable[[random.Random, int], bytes], longest_run: int) -> list[str]:
    """As an author would, this leaves out pieces of padding and tables, which have few distinct bytes."""
    rng = random.Random(longest_run)
    found: dict[str, None] = {}
    while len(found) < COUNT:
        chosen = piece(rng, rng.randint(20, 48))
        if len(set(chosen)) >= 14:
            found[with_wildcards(rng, chosen, longest_run)] = None
    return list(found)


def occurrences(output: bytes) -> bytes:
    """The sorted offsets and numbers of the signatures, from either program's output."""
    ours = [(int(at), int(number)) for at, number in re.findall(rb"^(\d+):.*\t(\d+)$", output, re.M)]
    yaras = [(int(at, 16), int(number)) for at, number in re.findall(rb"^0x(\w+):\$s(\d+):", output, re.M)]
    return repr(sorted(ours + yaras)).encode()


def write_rules(stem: Path, chosen: list[str]) -> None:
    rows = "".join(f"{each},{number}\n" for number, each in enumerate(chosen))
    stem.with_suffix(".csv").write_text("pattern,label\n" + rows)
    strings = "".join(f"$s{number} = {{ {each} }}\n" for number, each in enumerate(chosen))
    stem.with_suffix(".yar").write_text(f"rule all_of {{ strings:\n{strings} condition: any of them }}\n")
    subprocess.run(["yarac", "-w", stem.with_suffix(".yar"), stem.with_suffix(".yarc")], check=True)


def main() -> None:
    options = option_parser().parse_args()
    corpus = script_output("corpus")
    program = (corpus / "binary.bin").read_bytes()

    def cut(rng: random.Random, size: int) -> bytes:
        at = rng.randrange(len(program) - size)
        return program[at:at + size]

    lists = {"cut from a program": signatures(cut, 12), "cut, in short runs": signatures(cut, 5),
             "random": signatures(random.Random.randbytes, 12)}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rng = random.Random(0)
        with (folder / "image").open("wb") as image:
            for _ in range(4000):
                image.write(cut(rng, BLOCK) + bytes(BLOCK * rng.randint(0, 16)))
        texts = {"the program": corpus / "binary.bin", "a mostly empty image": folder / "image",
                 "English": corpus / "english.txt", "compressed data": corpus / "source.txt.gz"}
        jobs = []
        for index, (kind, chosen) in enumerate(lists.items()):
            stem = folder / str(index)
            write_rules(stem, chosen)
            ours = f"dowse --raw --hex --overlapping --threads 1 --table {stem}.csv"
            jobs += [Job(f"{kind}, in {where}", {"dowse --threads 1": f"{ours} {path}"},
                         {"YARA": f"yara -w -s -C {stem}.yarc {path}"}, occurrences)
                     for where, path in texts.items()]
        run_tables(options, [jobs])


if __name__ == "__main__":
    main()
