#!/usr/bin/env python3
"""Times dowse-seq on one generated record of up to three billion bases. It needs 4.4 GB of disk."""
import random
import sys
import tempfile
from pathlib import Path

from harness import Job, main

MILLIONS = [300, 1000, 3000]
SEARCHES = ["-c -p GAATTCGAATTC", "-f kmers.1000.fasta", "-d -m 2 -p GTGYCAGCMGCCGCGGTAA"]


def write_record(path: Path, millions: int) -> None:
    rng = random.Random(1)
    to_bases = bytes(b"ACGT"[byte % 4] for byte in range(256))
    with path.open("wb") as file:
        file.write(b">chromosome\n")
        for _ in range(millions):
            lines = bytearray(rng.randbytes(12500 * 81).translate(to_bases))
            lines[80::81] = b"\n" * 12500
            file.write(lines)


sys.argv.append("--no-peers")
with tempfile.TemporaryDirectory() as folder:
    for size in MILLIONS:
        write_record(Path(folder, str(size)), size)
    main([Job(f"`{search}`, {size:,} million bases",
              {"dowse-seq": f"dowse-seq {search} '{folder}/{size}'"}, {})
          for search in SEARCHES for size in MILLIONS])
