#!/usr/bin/env python3
"""Times dowse-replace beside sed and sd, and many pairs beside counting their matches."""
import shlex
import tempfile
from pathlib import Path

from harness import Job, main, script_output


def in_shell(command: str) -> str:
    return f"sh -c {shlex.quote(command)}"


def ours(arguments: str) -> dict[str, str]:
    commands = "dowse-replace", "dowse-replace --threads 1"
    return {command: in_shell(f"exec {command} {arguments}") for command in commands}


def one_pair(old: str, new: str, text: str) -> Job:
    # The C locale spares sed the decoding of characters; sd prints only what it reads from standard input.
    peers = {"sed": f"env LC_ALL=C sed s/{old}/{new}/g {text}",
             "sd": in_shell(f"exec sd -s {old} {new} <{text}")}
    return Job(f"`{old} {new} {text}`", ours(f"{old} {new} {text}"), peers, baselines={"cat": f"cat {text}"},
               in_mean=False)


def many_pairs(pairs: Path, text: str) -> Job:
    return Job(f"10,000 pairs, `{text}`, output discarded", ours(f"--pairs {pairs} {text} >/dev/null"),
               {"counting": in_shell(f"exec dowse --matches -c -f words.10000 {text}")}, normalise=None,
               in_mean=False)


with tempfile.TemporaryDirectory() as scratch:
    words = (script_output("corpus") / "words.10000").read_bytes().splitlines()
    capitals = Path(scratch) / "pairs"
    capitals.write_bytes(b"".join(word + b"\t" + word.upper() + b"\n" for word in words))
    main([one_pair("return", "RETURN", "source.txt"), one_pair("the", "a", "english.txt"),
          many_pairs(capitals, "english.txt"), many_pairs(capitals, "source.txt")])
