#!/usr/bin/env python3
"""Times dowse beside GNU grep, ripgrep and ugrep, and beside a loop that only reads the file."""
from harness import Job, main, sorted_lines

SINGLE_FILE = [
    "-n PM_RESUME source.txt",
    "-c return source.txt",
    "-n return source.txt",
    "-ci spin_lock_irqsave source.txt",
    "-cw len source.txt",
    "-cv ';' source.txt",
    "-c -f words.100 source.txt",
    "-c -f words.10000 source.txt",
    "-c -f words.100000 english.txt",
    "-ci -f words.10000 english.txt",
    "-ow -f words.10000 english.txt",
    "-c -f hashes.1000000 english.txt",
]


def ours(arguments: str) -> dict[str, str]:
    return {"dowse": f"dowse {arguments}", "dowse --threads 1": f"dowse --threads 1 {arguments}"}


def peers(grep: str, ripgrep: str, ugrep: str) -> dict[str, str]:
    # In a UTF-8 locale GNU grep takes minutes over a list with -i. The patterns are ASCII, so it gets C.
    grep = f"env LC_ALL=C {grep}" if " -ci " in grep else grep
    # Unlike the others, ripgrep prints no count of 0 unless asked.
    return {"GNU grep": grep, "ripgrep": f"rg --no-config --include-zero -F {ripgrep}",
            "ugrep": f"ugrep -F {ugrep}"}


def reading(job: str) -> dict[str, str]:
    """A loop that only reads the job's file, on one thread and in chunks of the size that dowse takes."""
    return {"reading alone": f"dd if={job.split()[-1]} of=/dev/null bs=192K status=none"}


COMPRESSED = "-c PM_RESUME source.txt.gz"
TREE = "-rn PM_RESUME linux"
SMALL = "-c GPL linux/COPYING"

main([
    *(Job(f"`{job}`", ours(job), peers(f"grep -F {job}", job, job), baselines=reading(job))
      for job in SINGLE_FILE),
    Job(f"`{COMPRESSED}`", ours(COMPRESSED),
        peers(f"zgrep -F {COMPRESSED}", f"-z {COMPRESSED}", f"-z {COMPRESSED}")),
    Job(f"`{TREE}`", {"dowse": f"dowse {TREE}"},
        peers(f"grep -F {TREE}", "-uu -n PM_RESUME linux", f"--hidden {TREE}"), sorted_lines),
    Job(f"start-up: `{SMALL}`", ours(SMALL), peers(f"grep -F {SMALL}", SMALL, SMALL), in_mean=False),
])
