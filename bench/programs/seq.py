#!/usr/bin/env python3
"""Times dowse-seq beside `seqkit locate`. seq_scale.py shows time and memory on huge records."""
import os
import random
import subprocess
from pathlib import Path

from harness import Job, main, script_output, sorted_lines

READS = "reads.2000000.fq.gz"
CPUS = len(os.sched_getaffinity(0))


def make_reads(corpus: Path) -> None:
    """Two million reads of 150 bases from the genomes, of which one in a hundred runs into an adapter."""
    if (corpus / READS).exists():
        return
    rng = random.Random(1)
    bases = (corpus / "dna.txt").read_text()
    qualities = "".join(rng.choices("F:,#", weights=[85, 9, 5, 1], k=1 << 22))
    unfinished = corpus / "reads.unfinished"
    with unfinished.open("wb") as file, subprocess.Popen(
            ["gzip", "-4"], stdin=subprocess.PIPE, stdout=file, text=True) as gzip:
        assert gzip.stdin
        for number in range(2000000):
            at, score = rng.randrange(len(bases) - 150), rng.randrange(len(qualities) - 150)
            read = bases[at:at + 150] if number % 100 else bases[at:at + 137] + "AGATCGGAAGAGC"
            gzip.stdin.write(f"@run.{number} 1:N:0\n{read}\n+\n{qualities[score:score + 150]}\n")
    if gzip.returncode == 0:
        unfinished.rename(corpus / READS)


def job(arguments: str, *settings: str) -> Job:
    """seqkit runs with each of `settings`, the likeliest first. Both programs use every CPU."""
    return Job(f"`{arguments}`",
               {"dowse-seq": f"dowse-seq {arguments}", "dowse-seq -j 1": f"dowse-seq -j 1 {arguments}"},
               {f"seqkit {flag}".strip(): f"seqkit locate -j {CPUS} {flag} {arguments}" for flag in settings},
               sorted_lines)


make_reads(script_output("corpus"))
main([
    job("-p GAATTC genomes.fasta", "", "-F"),
    job("-f kmers.10.fasta genomes.fasta", "", "-F"),
    job("-f kmers.1000.fasta genomes.fasta", "-F", ""),
    job("-f kmers.100000.fasta genomes.fasta", "-F", ""),
    job("-d -p GTGYCAGCMGCCGCGGTAA genomes.fasta", ""),
    job("-m 2 -p GTGCCAGCAGCCGCGGTAAT genomes.fasta", ""),
    job(f"-p AGATCGGAAGAGC {READS}", ""),
])
